#include "ui/legends.hpp"

#include <fmt/core.h>

#include "air/air.hpp"
#include "core/text.hpp"
#include "flow/strokes.hpp"
#include "marks/classes.hpp"
#include "marks/layer_drawings.hpp"
#include "marks/painting.hpp"
#include "marks/sea_notes.hpp"
#include "marks/transfer.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

using theme::padding;

/// What one card says. It has a bar if it has colours.
struct Key {
    std::string title;
    std::vector<Rgba> colours;
    bool stepped = false;
    std::vector<Legend::Label> labels;
    std::vector<std::string> notes;
    std::string aside;  ///< at the right of the title
};

Key depthKey(const FrameState& state) {
    const Legend legend = legendOf(state.ramp, state.unit);
    const RampStops ramp = rampStops(state.ramp);
    Key key{legend.title, {}, ramp.stepped, legend.labels, {}, ramp.stepped ? "NHC classes" : ""};
    for (const RampStops::Stop& stop : ramp.stops) key.colours.push_back(stop.colour);
    return key;
}

Key paintKey(const Paint& paint, LengthUnit unit) {
    const PaintUnits units(paint, unit);
    Key key{units.title, {}, paint.classes > 0};
    if (!paint.note.empty()) key.notes = {paint.note};
    if (!key.stepped) {
        for (int i = 0; i < Paint::rampLength; i += 5) key.colours.push_back(paint.ramp[i]);
        for (const double at : {0.0, 0.5, 1.0}) {
            const double value = std::lerp(paint.range.x, paint.range.y, at) * units.scale;
            key.labels.push_back({at, fmt::format("{:.{}g}", value, std::abs(value) < 1000 ? 3 : 7)});
        }
        return key;
    }
    for (int i = 0; i < paint.classes; ++i)
        key.colours.push_back(paint.ramp[(2 * i + 1) * Paint::rampLength / (2 * paint.classes)]);
    const double offset = std::ssize(paint.labels) == paint.classes ? 0.5 : 0;
    for (std::size_t i = 0; i < paint.labels.size(); ++i)
        key.labels.push_back({(static_cast<double>(i) + offset) / paint.classes, paint.labels[i]});
    return key;
}

Key flowKey(const FrameState& state) {
    Key key{"Speed of the flow, " + unitOf(Quantity::Speed, state.unit)};
    for (int i = 0; i <= 3; ++i) key.colours.push_back(flowColour(i / 3.0));
    for (const double at : {0.0, 0.5, 1.0})
        key.labels.push_back(
            {at, fmt::format("{:.2g}{}", inUnit(at * state.settings.topSpeed, state.unit), at == 1 ? "+" : "")});
    return key;
}

Key marksKey(const std::vector<LayerFindings::SurveyedMark>& marks, LengthUnit unit) {
    Agreement agreement;
    for (const LayerFindings::SurveyedMark& mark : marks) agreement.add(mark.modelledM - mark.observed.z);
    return {"The model against high-water marks",
            {colourOfError(-1), colourOfError(0), colourOfError(1), colourOfError(NAN)},
            true,
            {{0.125, "low"},
             {0.375, fmt::format("\u00B1{:.1f} {}", inUnit(closeEnoughM, unit), unitSymbol(unit))},
             {0.625, "high"},
             {0.875, "dry"}},
            {describe(agreement, unit), fmt::format("It wets {} of the {} marks", agreement.count, marks.size())}};
}

Key airKey(const Species& species, const AirLook& look, double time) {
    Key key{species.unit.empty() ? species.name : species.name + ", " + species.unit};
    for (int i = 0; i <= 32; ++i) {
        // The faintest are shown as more than they are, or the bar could not be read.
        Rgba& colour = key.colours.emplace_back(colourAt(look.stops, i / 32.0));
        colour.a = static_cast<std::uint8_t>(255 * std::pow(colour.a / 255.0, 0.3));
    }
    const double size = std::max(std::abs(look.range.x), std::abs(look.range.y));
    const int figures = std::clamp(2 + static_cast<int>(std::log10(size / (look.range.y - look.range.x)) + 0.7), 3, 7);
    const int parts = look.isLogarithmic && size < 1e5 && look.range.x > 9e-5 ? 3 : 2;
    for (int i = 0; i <= parts; ++i)
        key.labels.push_back({1.0 * i / parts, fmt::format("{:.{}g}", look.valueAt(1.0 * i / parts),
                                                           size < 1e5 && size > 999 ? std::max(figures, 5) : figures)});
    if (look.isLogarithmic) key.notes.emplace_back("Logarithmic scale");
    if (!species.assumption.empty()) key.notes.emplace_back("Heights are assumed");
    if (!species.covers(time)) key.notes.emplace_back("No data at this time");
    return key;
}

void addShipKeys(const Scene& scene, const FrameState& state, const SeaNotes* notes, std::vector<Key>& keys) {
    constexpr std::size_t mostListed = 4;
    if (const auto card = describeSelected({scene, state})) {
        Key& key = keys.emplace_back(Key{.title = card->title, .notes = {card->headline}});
        for (const auto& [name, value] : card->rows) key.notes.push_back(fmt::format("{}: {}", name, value));
    }
    if (notes == nullptr) return;
    Key& key = keys.emplace_back(Key{notForNavigation});
    if (!notes->verdict.empty()) key.notes.push_back(notes->verdict);
    const std::size_t count = notes->warnings.size();
    for (std::size_t i = 0; i < std::min(count, mostListed); ++i) key.notes.push_back(notes->warnings[i].text);
    if (count > mostListed) key.notes.push_back(fmt::format("and {} more", count - mostListed));
    if (key.notes.empty()) key.notes.emplace_back("No warning at this time");
}

std::vector<Key> keysOf(const Scene& scene, const FrameState& state) {
    static const Markup none;
    const Markup& markup = state.markup ? *state.markup : none;
    const Layers& layers = state.layers;
    const LayerSettings& settings = state.settings;
    std::vector<Key> keys;
    if (layers.swipe && layers.water && scene.compared.flood)
        keys.push_back({.title = "Two runs compared",
                        .notes = {"Left: " + (scene.flood->info().isWhatIf() ? "the what-if" : scene.name),
                                  "Right: " + scene.compared.name, "Readings are of the left"}});
    const Paint* surface = markup.ofSurfaces().get();
    if (layers.depth && layers.water && (surface == nullptr || surface->classes == 0)) keys.push_back(depthKey(state));
    if (surface != nullptr) keys.push_back(paintKey(*surface, state.unit));
    if (markup.ofBuildings()) keys.push_back(paintKey(*markup.ofBuildings(), state.unit));
    if (const double interval = markup.findings.contourInterval; layers.contours && layers.water && interval > 0) {
        keys.push_back({fmt::format("{}: a contour every {:.4g} {}", titleOf(settings.contoured),
                                    inUnit(interval, state.unit), unitOf(settings.contoured, state.unit))});
    }
    if ((layers.particles || layers.streamlines) && layers.water && scene.flood->info().hasVelocity)
        keys.push_back(flowKey(state));
    if (layers.marks && markup.findings.marks) keys.push_back(marksKey(*markup.findings.marks, state.unit));
    if (const auto& look = markup.air; look && layers.air && scene.air && look->species < scene.air->species().size())
        keys.push_back(airKey(scene.air->species()[look->species], *look, state.floodTime));
    addShipKeys(scene, state, markup.shipping.notes.get(), keys);
    return keys;
}

void drawBar(const Pen& pen, const Key& key, const Box2& bar) {
    const std::size_t pieces = key.colours.size() - (key.stepped ? 0 : 1);
    const double width = bar.size().x / static_cast<double>(pieces);
    pen.fill(bar.grown(1), theme::faded(theme::muted, 0.6));
    for (std::size_t i = 0; i < pieces; ++i) {
        pen.gradient(boxAt(bar.min + glm::dvec2(width * static_cast<double>(i), 0), {width, bar.size().y}),
                     key.colours[i], key.colours[key.stepped ? i : i + 1]);
    }
    for (const Legend::Label& label : key.labels) {
        const glm::dvec2 at(bar.min.x + label.at * bar.size().x, bar.max.y);
        if (!key.stepped) pen.line(at, at + glm::dvec2(0, 4), theme::muted);
        pen.text(at + glm::dvec2(0, 6), label.text, TextStyle::Small, theme::muted,
                 {label.at < 0.05 || label.at > 0.95 ? label.at : 0.5, 0});
    }
}

}  // namespace

Box2 drawLegends(const Pen& pen, const Scene& scene, const FrameState& state, const Box2& title, double bottom) {
    const double width = title.size().x - 2 * padding;
    glm::dvec2 corner(title.min.x, title.max.y + 8);
    Box2 all = title;
    for (const Key& key : keysOf(scene, state)) {
        const std::string heading = pen.shortened(key.title, TextStyle::Small, 2.5 * width);
        const double barTop = 11 + pen.measure(heading, TextStyle::Small, width).y + (key.colours.empty() ? 2 : 8);
        const double notesTop = barTop + (key.colours.empty() ? 0 : 36);
        const double height = notesTop + 18.0 * static_cast<double>(key.notes.size()) + (key.colours.empty() ? 9 : 6);
        if (corner.y + height > bottom - theme::margin && corner.y > title.max.y + 8)
            corner = {all.max.x + 8, title.max.y + 8};
        const Box2 card = boxAt(corner, {title.size().x, height});
        const double left = card.min.x + padding;
        pen.card(card);
        pen.text({left, card.min.y + 11}, heading, TextStyle::Small, theme::text, {}, width);
        pen.text({left + width, card.min.y + 11}, key.aside, TextStyle::Small, theme::muted, {1, 0});
        if (!key.colours.empty()) drawBar(pen, key, boxAt({left, card.min.y + barTop}, {width, 12}));
        for (std::size_t i = 0; i < key.notes.size(); ++i)
            pen.text({left, card.min.y + notesTop + 18.0 * static_cast<double>(i)},
                     pen.shortened(key.notes[i], TextStyle::Small, width), TextStyle::Small, theme::muted);
        all.add(card);
        corner.y = card.max.y + 8;
    }
    return all;
}

}  // namespace hw
