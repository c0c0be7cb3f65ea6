#include "ui/hud.hpp"

#include <algorithm>
#include <cmath>

#include "state/captions.hpp"
#include "state/surroundings.hpp"
#include "ui/legends.hpp"

namespace hw {
namespace {

using theme::margin;
using theme::padding;

constexpr double leastCardWidth = 210;
constexpr double mostCardWidth = 300;

Box2 drawTitle(const Pen& pen, const Scene& scene, double time, bool waterShown) {
    ClockCaption caption;
    if (scene.flood) {
        caption = waterShown ? clockCaption(scene.flood->info(), scene.timeZone, time)
                             : ClockCaption{"", "", "Reading the water\u2026"};
    }
    const std::string name = pen.shortened(scene.name, TextStyle::Strong, 2.5 * mostCardWidth);
    const std::string datum = pen.shortened(scene.datum.empty() ? "Datum not stated" : "Datum: " + scene.datum,
                                            TextStyle::Small, mostCardWidth);
    // A name that needs two lines is broken near its middle.
    const double unbroken = pen.measure(name, TextStyle::Strong).x;
    const double wrap = unbroken <= mostCardWidth ? 0 : std::min(0.65 * unbroken, mostCardWidth);
    const glm::dvec2 nameSize = pen.measure(name, TextStyle::Strong, wrap);
    const double clockWidth = pen.measure(caption.clock, TextStyle::Clock).x;
    const double clockHeight = caption.clock.empty() ? 6 : 44;
    const std::string label =
        pen.shortened(scene.flood ? scene.flood->info().label : "", TextStyle::Strong, 1.25 * mostCardWidth);
    const double width = std::max({leastCardWidth, nameSize.x, clockWidth + 50, pen.measure(datum, TextStyle::Small).x,
                                   pen.measure(label, TextStyle::Strong).x});
    Box2 card = boxAt({margin, margin}, {std::ceil(width) + 2 * padding, nameSize.y + clockHeight + 38 + 2 * padding});
    if (!label.empty()) card.max.y += 24;

    pen.card(card);
    glm::dvec2 at = card.min + glm::dvec2(padding, padding - 1);
    pen.text(at, name, TextStyle::Strong, theme::text, {}, wrap);
    at.y += nameSize.y + 3;
    pen.text(at - glm::dvec2(1, 0), caption.clock, TextStyle::Clock, theme::text);
    pen.text(at + glm::dvec2(clockWidth + 6, 20), caption.zone, TextStyle::Strong, theme::muted);
    at.y += clockHeight - 1;
    pen.text(at, caption.line, TextStyle::Body, caption.clock.empty() ? theme::warning : theme::text);
    pen.text(at + glm::dvec2(0, 22), datum, TextStyle::Small, theme::muted);
    pen.text(at + glm::dvec2(0, 43), label, TextStyle::Strong, theme::warning);
    return card;
}

void drawLabelAlone(const Pen& pen, const std::string& label) {
    const std::string line = pen.shortened(label, TextStyle::Strong, 1.5 * mostCardWidth);
    const Box2 card = boxAt({margin, margin}, pen.measure(line, TextStyle::Strong) + glm::dvec2(2 * padding, padding));
    pen.card(card);
    pen.text(card.centre(), line, TextStyle::Strong, theme::warning, {0.5, 0.5});
}

void drawCredit(const Pen& pen, const std::string& credit, glm::dvec2 size) {
    if (credit.empty()) return;
    const std::string line = pen.shortened(credit, TextStyle::Small, size.x - 12);
    pen.fill({size - pen.measure(line, TextStyle::Small) - glm::dvec2(12, 0), size}, theme::faded(theme::card, 0.75));
    pen.text(size - glm::dvec2(6, 0), line, TextStyle::Small, theme::text, {1, 1});
}

/// The scale is that of the surface in the middle of the view.
Box2 drawScale(const Pen& pen, const Scene& scene, const FrameState& state, const View& view, glm::dvec2 corner,
               double north) {
    const double height = view.eye.z - Surroundings(scene, state).surfaceHeight(view.eye);
    if (height <= 0) return {};
    const double metresPerPoint = height * view.window.size().y / view.size.y * pen.pixelsPerPoint();
    const glm::dvec3 up = view.worldFromView[1];
    return drawScaleCard(pen, corner, metresPerPoint, state.unit, north - std::atan2(up.x, up.y));
}

}  // namespace

void drawCompass(const Pen& pen, glm::dvec2 centre, double angle) {
    const glm::dvec2 north(std::sin(angle), -std::cos(angle));
    const glm::dvec2 east(-north.y, north.x);
    const glm::dvec2 hub = centre - north * 5.0;
    pen.triangle(hub + north * 13.0, hub + east * 4.5, hub - east * 4.5, theme::error);
    pen.triangle(hub - north * 13.0, hub + east * 4.5, hub - east * 4.5, theme::text);
    pen.text(centre + north * 15.0, "N", TextStyle::Small, theme::text, {0.5, 0.5});
}

Box2 drawScaleCard(const Pen& pen, glm::dvec2 corner, double metresPerPoint, LengthUnit unit, double north) {
    const ScaleBar bar = scaleBar(150 * metresPerPoint, unit);
    const double length = bar.metres / metresPerPoint;
    Box2 card{corner - glm::dvec2(length + 2 * padding + 50, 56), corner};
    pen.card(card);
    const glm::dvec2 left(card.min.x + padding, card.max.y - 16);
    const glm::dvec2 right = left + glm::dvec2(length, 0);
    pen.fill({left, right + glm::dvec2(0, 2)}, theme::text);
    for (const glm::dvec2& end : {left, right}) pen.fill(boxAt(end - glm::dvec2(1, 6), {2, 8}), theme::text);
    pen.text((left + right) * 0.5 - glm::dvec2(0, 8), bar.label, TextStyle::Body, theme::text, {0.5, 1});
    drawCompass(pen, {card.max.x - 30, card.centre().y}, north);
    return card;
}

double Hud::northAt(const Scene& scene, glm::dvec2 point) {
    if (!(scene.crs == crs_)) {
        crs_ = scene.crs;
        toLonLat_ = Transform(crs_, Crs::lonLat());
    }
    return trueNorth(toLonLat_, glm::clamp(point, scene.bounds.min, scene.bounds.max));
}

void Hud::draw(const Pen& pen, const Scene& scene, const FrameState& state, const View& view,
               const HudOptions& options) {
    const glm::dvec2 size = glm::dvec2(view.size) / pen.pixelsPerPoint();
    if (!state.hud)
        return drawLabelAlone(pen, scene.flood->info().isWhatIf() ? scene.flood->info().label : notForNavigation);
    std::vector<Box2> taken = options.panels;
    taken.push_back(drawTitle(pen, scene, state.floodTime, options.waterShown));
    const Box2 title = taken.back();
    double bottom = size.y - options.bottomInset;
    for (const Box2& panel : options.panels) {
        if (panel.min.x < title.centre().x && panel.min.y > title.max.y) bottom = std::min(bottom, panel.min.y);
    }
    taken.push_back(drawLegends(pen, scene, state, title, bottom));
    if (scene.imagery && state.layers.imagery) drawCredit(pen, scene.imagery->attribution(), size);
    if (const bool looksDown = view.worldFromView[2].z > 0.9999; looksDown) {
        const glm::dvec2 corner = size - glm::dvec2(margin, margin + 6 + options.bottomInset);
        taken.push_back(drawScale(pen, scene, state, view, corner, northAt(scene, view.eye)));
    }
    const Box2 foot{glm::dvec2(margin), size - glm::dvec2(margin, margin + 10 + options.bottomInset)};
    taken.push_back(drawCaption(pen, state.caption, foot, taken));
    // Labels would hang in the dark, pointing at nothing.
    if (state.layers.places && state.fade < 0.25F) drawPlaceLabels(pen, scene, state, view, std::move(taken));
}

}  // namespace hw
