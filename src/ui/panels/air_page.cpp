#include "ui/panels/air_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "air/air.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "marks/transfer.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

/// Concentrations are of any size, so they are shown to four figures.
void drawNumber(const PanelFrame& frame, const std::string& name, const Box2& box, double value,
                std::function<void(AirLook&, double)> set) {
    const int decimals =
        value == 0 ? 2 : std::clamp(3 - static_cast<int>(std::floor(std::log10(std::abs(value)))), 0, 14);
    frame.number(name, name, box, value, decimals,
                 [&commands = frame.commands, look = frame.state().air.value_or(AirLook()), set = std::move(set)](
                     Programme& programme, double typed) mutable {
                     set(look, typed);
                     if (!look.isSound())
                         throw InputError(
                             "The range must rise, from above zero if it is logarithmic, and the path be above zero.");
                     programme.setAir(look);
                     commands.emplace_back(command::SetAir{look});
                 });
}

void drawRange(const PanelFrame& frame, AirLook& look) {
    Widgets& widgets = frame.widgets;
    std::vector<std::string> names;
    for (const Palette& palette : palettes()) names.push_back(palette.name);
    if (const auto chosen = widgets.choice(widgets.row(26), names, std::nullopt)) {
        for (Transfer::Stop& stop : look.stops) {
            const Rgba colour = colourAt(palettes()[*chosen].stops, stop.at);
            stop.colour = {colour.r, colour.g, colour.b, stop.colour.a};
        }
    }
    if (const auto chosen = widgets.choice(widgets.row(26), {"Linear", "Logarithmic"}, look.isLogarithmic ? 1 : 0);
        chosen && look.range.y > 0)
        look.setLogarithmic(chosen == 1);
    const Box2 row = widgets.row(numberHeight);
    drawNumber(frame, "From", partOf(row, 0, 3), look.range.x, [](AirLook& own, double typed) { own.range.x = typed; });
    drawNumber(frame, "To", partOf(row, 1, 3), look.range.y, [](AirLook& own, double typed) { own.range.y = typed; });
    const double scale = inUnit(1, frame.state().unit);
    drawNumber(frame, std::string("Path, ") + unitSymbol(frame.state().unit), partOf(row, 2, 3), look.pathM * scale,
               [scale](AirLook& own, double typed) { own.pathM = typed / scale; });
}

void drawCuts(Widgets& widgets, AirLook& look, const Box3& whole, LengthUnit unit) {
    const std::size_t current = look.slice ? 3 - look.slice->axis : 0;
    if (const auto chosen = widgets.choice(widgets.row(26), {"No slice", "Flat", "W\u2013E", "S\u2013N"}, current)) {
        const int axis = 3 - static_cast<int>(*chosen);
        look.slice.reset();
        look.showsCloud = chosen == 0U;
        if (axis < 3) look.slice = {axis, std::lerp(whole.min[axis], whole.max[axis], axis == 2 ? 0.15 : 0.5)};
    }
    if (auto& slice = look.slice) {
        widgets.slider("Slice", slice->at, whole.min[slice->axis], whole.max[slice->axis]);
        if (slice->axis == 2) widgets.paragraph("At a height of " + formatLength(slice->at, unit));
        look.showsCloud = widgets.toggle("The cloud too", look.showsCloud) != look.showsCloud;
    }
    const bool clips = look.clipLow != AirLook().clipLow;
    if (widgets.toggle("Clipping box", clips)) {
        look.clipLow = clips ? AirLook().clipLow : whole.min;
        look.clipHigh = clips ? AirLook().clipHigh : whole.max;
    }
    constexpr std::array names{"West", "East", "South", "North", "Bottom", "Top"};
    for (int axis = 0; axis < 3 && clips; ++axis) {
        const double gap = 0.005 * whole.size()[axis];
        double low = look.clipLow[axis], high = look.clipHigh[axis];
        widgets.slider(names.at(2 * axis), low, whole.min[axis], whole.max[axis]);
        widgets.slider(names.at(2 * axis + 1), high, whole.min[axis], whole.max[axis]);
        look.clipLow[axis] = std::min(low, look.clipHigh[axis] - gap);
        look.clipHigh[axis] = std::max(high, look.clipLow[axis] + gap);
    }
}

}  // namespace

void AirPage::drawSpecies(const PanelFrame& frame, AirLook& look) {
    Widgets& widgets = frame.widgets;
    const std::shared_ptr<const Air>& air = frame.scene().air;
    try {
        if (const auto survey = survey_->take()) {
            look = survey->look;
            whole_ = survey->whole;
        }
    } catch (const InputError& error) {
        fault_ = error.what();
    }
    for (std::uint32_t index = 0; index < air->species().size(); ++index) {
        const Species& species = air->species()[index];
        const bool isShown = index == look.species;
        if (!(isShown || listsSpecies_ || air->species().size() < 5) ||
            !widgets.item(fmt::format("Species {}", index), species.name, species.unit, isShown))
            continue;
        listsSpecies_ = !listsSpecies_ && isShown;
        fault_.clear();
        if (!isShown) survey_->start([air, index](const auto&) { return surveyAir(*air, index); });
    }
    if (survey_->busy()) widgets.progressBar(widgets.row(4), -1);
    if (!fault_.empty()) widgets.paragraph(fault_, TextStyle::Small, theme::warning);
    if (const std::string& assumed = air->species().at(look.species).assumption; !assumed.empty())
        widgets.paragraph("Note: " + assumed + '.');
}

/// Each stop is a point: to the right for its value, and upward for its opacity.
void AirPage::drawCurve(Widgets& widgets, std::vector<Transfer::Stop>& stops) {
    const Box2 box = widgets.row(96), plot = box.grown(-7);
    const auto spotOf = [&](const Transfer::Stop& stop) {
        return plot.min + plot.size() * glm::dvec2(stop.at, 1 - stop.colour.a / 255.0);
    };
    const Widgets::Touch touch = widgets.area("Transfer function", box);
    const glm::dvec2 share = glm::clamp((touch.pointer - plot.min) / plot.size(), 0.0, 1.0);
    if (touch.held && !held_) {
        auto stop = std::ranges::min_element(
            stops, {}, [&](const auto& each) { return glm::distance(spotOf(each), touch.pointer); });
        if (glm::distance(spotOf(*stop), touch.pointer) > 12 && stops.size() < Transfer::mostStops)
            stop = stops.insert(std::ranges::upper_bound(stops, share.x, {}, &Transfer::Stop::at),
                                {share.x, colourAt(stops, share.x)});
        held_ = stop - stops.begin();
    }
    if (const std::size_t index = held_.value_or(SIZE_MAX); index < stops.size()) {
        stops[index].at = std::clamp(share.x, index > 0 ? stops[index - 1].at : 0,
                                     index + 1 < stops.size() ? stops[index + 1].at : 1);
        stops[index].colour.a = static_cast<std::uint8_t>(std::lround(255 * (1 - share.y)));
        if (!touch.held && stops.size() > 2 && box.distanceTo(touch.pointer) > 30)
            stops.erase(stops.begin() + static_cast<std::ptrdiff_t>(index));
    }
    if (!touch.held) held_.reset();

    const Pen pen = widgets.pen();
    pen.fill(box, theme::faint, 4);
    constexpr int strips = 64;
    for (int i = 0; i < strips; ++i) {
        Rgba colour = colourAt(stops, (i + 0.5) / strips);
        const double height = std::exchange(colour.a, 255) / 255.0;
        pen.fill({plot.min + plot.size() * glm::dvec2(1.0 * i / strips, 1 - height),
                  {plot.min.x + plot.size().x * (i + 1) / strips, plot.max.y + 3}},
                 colour);
    }
    for (std::size_t i = 0; i < stops.size(); ++i) {
        if (i > 0) pen.line(spotOf(stops[i - 1]), spotOf(stops[i]), theme::text, 1.5);
        pen.disc(spotOf(stops[i]), 5, theme::text);
    }
    widgets.paragraph(
        "Drag a point: up is more opaque over the path. Press to add one, and drag it away to remove it.");
}

void AirPage::draw(const PanelFrame& frame, Layers& layers) {
    Widgets& widgets = frame.widgets;
    const Scene& scene = frame.scene();
    const std::optional<AirLook>& shown = frame.state().air;
    if (!scene.airSurvey || !shown)
        return widgets.paragraph("Drop a netCDF file of concentrations here to see a plume.");
    if (std::exchange(air_, scene.air).lock() != scene.air) {
        whole_ = scene.airSurvey->whole;
        survey_->cancel();
    }
    layers.air = widgets.toggle("Concentrations", layers.air) != layers.air;
    AirLook look = *shown;
    drawSpecies(frame, look);
    drawCurve(widgets, look.stops);
    drawRange(frame, look);
    if (look != *shown) frame.edit([look](Agenda& agenda) { agenda.programme().setAir(look); });
    drawCuts(widgets, look, whole_, frame.state().unit);
    if (look != *shown && look.isSound()) frame.send(command::SetAir{look});
}

}  // namespace hw
