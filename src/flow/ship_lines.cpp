#include "flow/ship_lines.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "state/aboard.hpp"

namespace hw {
namespace {

class ShipStroker {
public:
    explicit ShipStroker(const View& view) : view_(view) {}

    void line(std::size_t group, glm::dvec3 from, glm::dvec3 to, Rgba fromColour, Rgba toColour, float width) {
        groups.at(group).push_back({from - view_.eye, fromColour, to - view_.eye, toColour, {}, width, 0.5F});
    }

    /// Back from its stern, fading, and never across a gap.
    void trail(const Underway& vessel, glm::dvec3 waterline, double time, bool isSelected) {
        const double seconds = isSelected ? 3600 : 600;
        const std::vector<Fix>& fixes = vessel.vessel->fixes;
        const auto colourAt = [&](double when) {
            Rgba colour = isSelected ? Rgba{94, 188, 240} : Rgba{255, 255, 255};
            colour.a = static_cast<std::uint8_t>(230 * std::clamp(1 - (time - when) / seconds, 0.0, 1.0));
            return colour;
        };
        Fix last{time, vessel.fix.position};
        double lastHeard = time;
        const double shortest = std::max(1.0, 3 * view_.pixelAngle * glm::distance(waterline, view_.eye));
        for (auto fix = std::ranges::upper_bound(fixes, time, {}, &Fix::time);
             fix != fixes.begin() && time - last.time < seconds;) {
            if (std::exchange(lastHeard, (--fix)->time) - fix->time > vessel.fleet->longestGapS ||
                time - fix->time > 2 * seconds)
                break;
            if (glm::distance(fix->position, last.position) < shortest) continue;
            line(0, {last.position, waterline.z}, {fix->position, waterline.z}, colourAt(last.time),
                 colourAt(fix->time), isSelected ? 3 : 2);
            last = *fix;
        }
    }

    void ring(glm::dvec3 centre, double radius, Peril peril) {
        constexpr int sides = 40;
        const auto at = [&](int corner) {
            const double angle = 2 * std::numbers::pi * corner / sides;
            return centre + radius * glm::dvec3(std::cos(angle), std::sin(angle), 0);
        };
        for (int i = 0; i < sides; ++i) line(1, at(i), at(i + 1), colourOf(peril), colourOf(peril), 3);
    }

    StrokeGroups groups;

private:
    const View& view_;
};

}  // namespace

StrokeGroups shipLinesOf(const Scene& scene, const FrameState& state, const View& view) {
    static const Shipping none;
    static const SeaNotes blank;
    const Shipping& shipping = state.markup ? state.markup->shipping : none;
    const SeaNotes& notes = shipping.notes ? *shipping.notes : blank;
    ShipStroker stroker(view);
    for (const Underway& each : vesselsShown(scene, state)) {
        const glm::dvec3 waterline = waterlineOf(scene, each, state.floodTime);
        stroker.trail(each, waterline, each.fleet->now.value_or(state.floodTime), each.vessel->id == shipping.selected);
        const auto warning = std::ranges::find(notes.warnings, each.vessel->id, &SeaNotes::Warning::vessel);
        if (warning != notes.warnings.end())
            stroker.ring(waterline, 0.7 * each.vessel->drawnHull().length, warning->peril);
    }
    for (const Vortex& vortex : notes.vortices) {
        for (const double share : {0.5, 1.0, 1.5}) stroker.ring(vortex.centre, share * vortex.radiusM, Peril::Vortex);
    }
    for (std::size_t i = 1; i < notes.route.size(); ++i) {
        const Rgba colour = colourOf(notes.route[i - 1].peril);
        stroker.line(2, notes.route[i - 1].position, notes.route[i].position, colour, colour, 4.5F);
    }
    return std::move(stroker.groups);
}

}  // namespace hw
