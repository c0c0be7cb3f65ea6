#include "pilotage/waters.hpp"

#include <algorithm>
#include <array>

#include "core/polyline.hpp"
#include "pilotage/vortices.hpp"
#include "scene/probe.hpp"

namespace hw {

const char* keyOf(Peril peril) {
    return std::array{"none", "unknown", "shallow", "vortex", "cross_current"}.at(static_cast<std::size_t>(peril));
}

const char* titleOf(Peril peril) {
    return std::array{"Clear", "Not modelled", "Too shallow", "Vortex", "Strong cross-current"}.at(
        static_cast<std::size_t>(peril));
}

Rgba colourOf(Peril peril) {
    constexpr std::array<Rgba, 5> colours{
        {{96, 232, 150, 255}, {170, 176, 184, 255}, {240, 60, 60, 255}, {226, 120, 255, 255}, {255, 196, 48, 255}}};
    return colours.at(static_cast<std::size_t>(peril));
}

HullWater::HullWater(const Scene& scene, const FloodMoment& moment, glm::dvec2 middle, glm::dvec2 ahead,
                     glm::dvec2 size)
    : isModelled(knowsDepths(scene) && !scene.flood->info().isAbsent()), depthM(INFINITY) {
    std::optional<IndexedMesh::Location> near;
    for (const glm::dvec2& share : {glm::dvec2(0, 0), {0.5, 0}, {-0.5, 0}, {0, 0.5}, {0, -0.5}}) {
        const bool isMiddle = share == glm::dvec2(0);
        if (!isMiddle && share * size == glm::dvec2(0)) continue;
        const glm::dvec2 point = middle + leftOf(ahead) * (share.x * size.x) + ahead * (share.y * size.y);
        const FloodSample sample = moment.at(point, near);
        const std::optional<double> ground = scene.terrain->heightAt(point);
        isModelled = isModelled && near && ground;
        depthM = std::min(
            depthM, std::fmax(0, sample.level.value_or(NAN) - ground.value_or(NAN) - riseOfGround(scene, sample)));
        if (!isMiddle) continue;
        level = sample.level.value_or(std::max(ground.value_or(0), 0.0));
        if (sample.velocity) current = scene.flood->toSceneAxes(*sample.velocity, point);
    }
    crossCurrent = wedge(current.value_or(glm::dvec2(0)), ahead);
}

HullWater::HullWater(const Scene& scene, const FloodMoment& moment, const Underway& vessel)
    : HullWater(scene, moment, vessel.fix.position, vessel.ahead(),
                {vessel.vessel->hull.beam, vessel.vessel->hull.length}) {}

bool Waters::covers(double time) const {
    const FloodSource& run = scene_->flood->source();
    return run.info().times.size() == 1 || (time >= run.info().times.front() && time <= run.lastReadyTime());
}

std::shared_ptr<const FloodStep> Waters::step(std::size_t index) {
    const Flood& flood = *scene_->flood;
    const auto found = std::ranges::find(steps_, index, &decltype(steps_)::value_type::first);
    if (found != steps_.end()) return found->second;
    const std::size_t most = std::clamp<std::size_t>(20'000'000 / flood.mesh().nodes().size(), 4, 32);
    if (steps_.size() == most) steps_.erase(steps_.begin());
    return steps_
        .emplace_back(index, flood.holds(index)
                                 ? flood.step(index)
                                 : std::make_shared<FloodStep>(flood.mesh(), flood.source().readStep(index)))
        .second;
}

FloodMoment Waters::at(double time) {
    const StepPair steps = scene_->flood->stepsAt(std::min(time, scene_->flood->source().lastReadyTime()));
    return {*scene_->flood, step(steps.before), step(steps.after), steps.fraction};
}

const std::vector<Vortex>& Waters::vorticesAt(double time) {
    const StepPair steps = scene_->flood->stepsAt(std::min(time, scene_->flood->source().lastReadyTime()));
    const std::size_t nearest = steps.fraction < 0.5F ? steps.before : steps.after;
    if (!vortices_.contains(nearest)) {
        std::vector<Vortex> found = findVortices({*scene_->flood, step(nearest), step(nearest), 0});
        std::erase_if(found, [&](const Vortex& each) { return !scene_->bounds.contains(each.centre); });
        vortices_[nearest] = std::move(found);
    }
    return vortices_[nearest];
}

Peril Waters::perilOf(const HullWater& water, glm::dvec2 middle, double time, const SafeWater& limits) {
    if (!water.isModelled || !covers(time)) return Peril::Unknown;
    if (water.depthM == 0 || (limits.draughtM > 0 && water.depthM < limits.draughtM + limits.clearanceM))
        return Peril::Shallow;
    if (std::ranges::any_of(vorticesAt(time),
                            [&](const Vortex& each) { return each.reaches(middle, limits.beamM / 2); }))
        return Peril::Vortex;
    return std::abs(water.crossCurrent) > limits.mostCrossCurrent ? Peril::CrossCurrent : Peril::None;
}

SafeWater limitsFor(const Vessel& vessel, SafeWater limits) {
    limits.draughtM = vessel.hull.draught;
    limits.beamM = vessel.hull.beam;
    return limits;
}

}  // namespace hw
