#include <algorithm>

#include "state/captions.hpp"
#include "ui/panels/panel.hpp"

namespace hw {
namespace {

/// A headline, and the lines under it.
std::vector<std::string> linesOf(const Reading& reading, const Scene& scene, LengthUnit unit) {
    const Probe& water = reading.water;
    if (reading.pick.kind == Pick::Kind::Building) {
        return {reading.building.empty() ? "Building" : reading.building, reading.position};
    }
    if (water.wet && water.level) {
        const std::string speed = water.velocity ? "   Speed " + formatSpeed(glm::length(*water.velocity), unit) : "";
        return {water.depth ? formatLength(*water.depth, unit) + " deep" : "Depth unknown",
                "Level " + formatLength(*water.level, unit) + speed, reading.position};
    }
    const bool modelled = scene.flood && scene.flood->covers(reading.pick.position);
    return {modelled ? "Dry" : "Not modelled",
            "Ground " + formatLength(water.ground.value_or(reading.pick.position.z), unit), reading.position};
}

}  // namespace

void drawReadout(const PanelFrame& frame, glm::dvec2 spot, bool crosshair) {
    const Pen pen = frame.widgets.bottomPen();
    if (crosshair) {
        pen.ring(spot, 6, theme::card, 3.5);
        pen.ring(spot, 6, theme::text, 1.5);
    }
    const auto& reading = frame.session.analyst().reading();
    if (!reading) return;
    std::vector<std::string> lines = linesOf(*reading, frame.scene(), frame.state().unit);
    const auto styleOf = [](std::size_t line) { return line == 0 ? TextStyle::Strong : TextStyle::Small; };
    glm::dvec2 size(0, 17.0 * static_cast<double>(lines.size()) + 18);
    for (std::size_t i = 0; i < lines.size(); ++i) {
        lines[i] = pen.shortened(lines[i], styleOf(i), 260);
        size.x = std::max(size.x, pen.measure(lines[i], styleOf(i)).x + 20);
    }
    glm::dvec2 corner = spot + 18.0;
    if (corner.x + size.x > frame.size.x) corner.x = spot.x - size.x - 10;
    if (corner.y + size.y > frame.size.y - timeBarHeight - 2 * theme::margin) corner.y = spot.y - size.y - 10;
    corner = glm::round(corner);
    pen.fill(boxAt(corner, size), theme::card, 6);
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const double y = 17.0 * static_cast<double>(i) + (i == 0 ? 8 : 12);
        pen.text(corner + glm::dvec2(10, y), lines[i], styleOf(i), i + 1 < lines.size() ? theme::text : theme::muted);
    }
}

}  // namespace hw
