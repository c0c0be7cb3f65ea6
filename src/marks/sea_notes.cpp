#include "marks/sea_notes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "marks/classes.hpp"
#include "pilotage/passage.hpp"
#include "scene/probe.hpp"
#include "state/aboard.hpp"
#include "state/captions.hpp"
#include "state/layer_names.hpp"

namespace hw {
namespace {

std::string formatDistance(double metres, LengthUnit unit) {
    return fmt::format("{:.0f} {}", inUnit(metres, unit), unitSymbol(unit));
}

std::string formatKnots(double speed, LengthUnit unit) {
    return fmt::format("{:.1f} kn ({})", speed / metresPerSecondInAKnot, formatSpeed(speed, unit));
}

void noteRoute(Waters& waters, const FrameState& state, const std::function<bool()>& keepGoing, SeaNotes& notes) {
    const Voyage& voyage = state.voyage;
    const SafeWater limits = limitsInForce(waters.scene(), state);
    std::vector<glm::dvec2> route = voyage.route;
    if (route.size() == 1) route.push_back(route[0]);
    bool proposed = false;
    if (voyage.proposes && voyage.route.size() > 1) {
        const auto found = proposeRoute(waters, route.front(), route.back(), state.floodTime, limits, keepGoing);
        proposed = !found.empty();
        if (proposed) route = found;
    }
    const Passage passage(waters, route, state.floodTime, limits);
    const std::vector<Passage::Point>& points = passage.points;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const bool goesOn =
            i > 0 && i + 1 < points.size() && i % 20 != 0 && points[i].peril == points[i - 1].peril &&
            glm::length(glm::dvec2(points[i + 1].position + points[i - 1].position - 2.0 * points[i].position)) < 1e-3;
        if (!goesOn) notes.route.push_back({points[i].position, points[i].peril});
    }
    for (const Passage::Stretch& stretch : passage.warnings) {
        const Passage::Point& first = points[stretch.first];
        notes.warnings.push_back({stretch.peril, points[(stretch.first + stretch.last) / 2].position, "",
                                  fmt::format("Route, after {}: {}",
                                              formatDistance((first.time - state.floodTime) * limits.speed, state.unit),
                                              lowercase(titleOf(stretch.peril)))});
    }
    const std::string size =
        fmt::format("{}, {:.0f} min", formatDistance(passage.lengthM, state.unit), passage.lengthM / limits.speed / 60);
    notes.verdict = voyage.route.size() == 1   ? "Route: mark its next point"
                    : proposed                 ? "Proposed route: " + size
                    : voyage.proposes          ? "No safe route from this time"
                    : passage.warnings.empty() ? "Route is clear: " + size
                                               : "Route is not safe: " + size;
    if (limits.draughtM == 0 && voyage.route.size() > 1 && passage.warnings.empty())
        notes.verdict = "Route: give a draught to check it";
}

}  // namespace

bool wantsSeaNotes(const Scene& scene, const FrameState& state) {
    const bool hasVessels = scene.fleet || (state.markup && state.markup->shipping.live);
    return !scene.flood->info().isAbsent() &&
           (!state.voyage.route.empty() ||
            (state.layers.warnings && ((hasVessels && state.layers.vessels) || state.voyage.limits.draughtM > 0)));
}

SafeWater limitsInForce(const Scene& scene, const FrameState& state) {
    const SafeWater& given = state.voyage.limits;
    const auto selected = given.draughtM == 0 ? findShown(scene, state, state.voyage.vessel) : std::nullopt;
    return selected ? limitsFor(*selected->vessel, given) : given;
}

SeaNotes noteSea(Waters& waters, const FrameState& state, const std::function<bool()>& keepGoing) {
    constexpr std::size_t mostWarnings = 500;
    SeaNotes notes;
    if (!state.voyage.route.empty()) noteRoute(waters, state, keepGoing, notes);
    if (!state.layers.warnings) {
        notes.warnings.clear();
        return notes;
    }
    const FloodMoment moment = waters.at(state.floodTime);
    for (const Underway& each : vesselsShown(waters.scene(), state)) {
        const Peril peril = waters.perilOf(HullWater(waters.scene(), moment, each), each.fix.position, state.floodTime,
                                           limitsFor(*each.vessel, state.voyage.limits));
        if (peril > Peril::Unknown)
            notes.warnings.push_back(
                {peril, {}, each.vessel->id, each.vessel->title() + ": " + lowercase(titleOf(peril))});
    }
    notes.vortices = waters.vorticesAt(state.floodTime);
    for (const Vortex& vortex : notes.vortices) {
        notes.warnings.push_back({Peril::Vortex, vortex.centre, "",
                                  fmt::format("Vortex, {} across, {}", formatDistance(2 * vortex.radiusM, state.unit),
                                              formatSpeed(std::abs(vortex.speed), state.unit))});
    }
    notes.warnings.resize(std::min(notes.warnings.size(), mostWarnings));
    return notes;
}

std::shared_ptr<const Paint> paintShoals(const Scene& scene, const FrameState& state) {
    const SafeWater limits = limitsInForce(scene, state);
    if (!state.layers.warnings || !state.layers.water || limits.draughtM == 0 ||
        surfaceLayerOf(state.layers) != nullptr || !knowsDepths(scene) || scene.flood->info().isAbsent())
        return nullptr;
    const double needed = limits.draughtM + limits.clearanceM;
    Rgba tint = colourOf(Peril::Shallow);
    tint.a = 120;
    Paint paint = Classes{
        "Too shallow for a draught of " + formatLength(limits.draughtM, state.unit),
        {0, needed, 2 * needed},
        {tint, {}},
        {"under " + formatLength(needed, state.unit),
         "deeper"}}.paint();
    paint.source = Paint::Source::Depth;
    return std::make_shared<const Paint>(std::move(paint));
}

std::optional<Card> describeSelected(const Moment& moment) {
    const FrameState& state = moment.state;
    if (!state.markup || state.markup->shipping.selected.empty() || !state.layers.vessels) return std::nullopt;
    const auto found = findShown(moment.scene, state, state.markup->shipping.selected);
    if (!found) return Card{state.markup->shipping.selected, "Not here at this time"};
    const Vessel::Hull& hull = found->vessel->hull;
    Card card{found->vessel->title(),
              hull.length > 0 ? fmt::format("{} long, {}", formatDistance(hull.length, state.unit),
                                            hull.draught > 0 ? "draught " + formatLength(hull.draught, state.unit)
                                                             : "draught not known")
                              : "Size not known",
              {{"Speed", formatKnots(found->fix.speed, state.unit)}}};
    if (!moment.waterKnown()) return card;
    const HullWater water(moment.scene, FloodMoment(*moment.scene.flood, state.floodTime), *found);
    if (water.current) {
        card.rows.emplace_back("Current", formatKnots(glm::length(*water.current), state.unit));
        card.rows.emplace_back("Cross-current",
                               fmt::format("{} to {}", formatSpeed(std::abs(water.crossCurrent), state.unit),
                                           water.crossCurrent < 0 ? "port" : "starboard"));
    }
    card.rows.emplace_back(hull.draught > 0 ? "Under the keel" : "Depth",
                           water.isModelled ? formatLength(water.depthM - hull.draught, state.unit) : "not modelled");
    return card;
}

}  // namespace hw
