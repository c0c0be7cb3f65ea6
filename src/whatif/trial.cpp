#include "whatif/trial.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "impact/exposure.hpp"
#include "marks/classes.hpp"
#include "scene/compared.hpp"
#include "state/captions.hpp"
#include "whatif/earthworks.hpp"

namespace hw {
namespace {

/// One model may be a whole town's trees, which must not hang beyond the ground.
void crop(SceneObject& object, const Box2& area) {
    const Model& whole = *object.model;
    const glm::dvec2 forward = object.scale * glm::dvec2(std::sin(object.heading), std::cos(object.heading));
    Model kept{whole.vertices, {}, {}, whole.textures, whole.bounds};
    for (const Model::Part& part : whole.parts) {
        const auto first = static_cast<std::uint32_t>(kept.indices.size());
        for (std::uint32_t index = part.firstIndex; index < part.firstIndex + part.indexCount; index += 3) {
            const glm::dvec2 own(whole.vertices[whole.indices[index]].position);
            if (area.contains(glm::dvec2(object.position) + own.y * forward +
                              own.x * glm::dvec2(forward.y, -forward.x)))
                kept.indices.insert(kept.indices.end(), &whole.indices[index], &whole.indices[index] + 3);
        }
        if (kept.indices.size() > first)
            kept.parts.push_back({first, static_cast<std::uint32_t>(kept.indices.size()) - first, part.texture});
    }
    if (kept.indices.size() < whole.indices.size()) object.model = std::make_shared<const Model>(std::move(kept));
}

}  // namespace

Trial::Trial(const std::shared_ptr<const Scene>& model, const SimulationPlan& plan, const Scenario& scenario,
             std::unique_ptr<Trial> earlier) {
    const SampleGrid wanted = plan.gridFor(*model, scenario);
    if (earlier && earlier->grid().origin == wanted.origin && earlier->grid().bounds().max == wanted.bounds().max &&
        earlier->grid().spacing == wanted.spacing)
        baseline_ = std::move(earlier->baseline_);
    earlier.reset();
    if (!baseline_)
        baseline_ = std::make_unique<Recording>(model, plan, Scenario{.area = scenario.area, .cellM = scenario.cellM});
    if (!scenario.changes.empty()) changed_ = std::make_unique<Recording>(model, plan, scenario);
    stage(*model, plan, scenario);
    if (!changed_ || !scene_->buildings) return;
    for (const auto& run : {scene_, withComparedRun(*scene_)}) sites_.emplace_back(run, Sites::ofBuildings(*run));
    fates_.resize(scene_->buildings->count());
}

void Trial::stage(const Scene& model, const SimulationPlan& plan, const Scenario& scenario) {
    Scene scene = model;
    // Ground beyond the area would look dry, where nothing is known of it.
    scene.bounds = grid().bounds().grown(grid().spacing / 2);
    const Box2 kept = scene.bounds.grown(grid().spacing);
    for (SceneObject& object : scene.objects) crop(object, kept);
    std::erase_if(scene.objects, [](const SceneObject& object) { return object.model->parts.empty(); });
    std::erase_if(scene.highWaterMarks, [&](const HighWaterMark& mark) { return !kept.contains(mark.position); });
    std::erase_if(scene.gauges, [&](const GaugeStation& gauge) { return !kept.contains(gauge.position); });
    scene.flood = (changed_ ? changed_ : baseline_)->flood();
    scene.compared = changed_ ? ComparedRun{"with no change", baseline_->flood(), 0, true} : ComparedRun();
    scene.sources.floodCrs = scene.crs;
    scene.sources.floodScale = 1;
    scene.openingTime.reset();

    Changes standing = plan.standing.changes;
    standing.breaches.insert(standing.breaches.end(), scenario.changes.breaches.begin(),
                             scenario.changes.breaches.end());
    scene.terrain = breached(scene.terrain, standing.breaches, grid().spacing);
    for (const Changes* changes : {&std::as_const(standing), &scenario.changes}) {
        const std::vector<Rampart> pieces = rampartsOf(*changes, grid(), *scene.terrain);
        if (pieces.empty()) continue;
        ramparts_.insert(ramparts_.end(), pieces.begin(), pieces.end());
        scene.objects.push_back(
            {std::make_shared<const Model>(modelOf(pieces, rampartWidthM(), grid().origin)), {grid().origin, 0}});
        scene.compared.objectsLeftOut = changes == &standing ? 0 : 1;
    }
    scene_ = std::make_shared<const Scene>(std::move(scene));
}

void Trial::advance(const std::function<void()>& onTheWay) {
    // Whoever can read a step of the first run may read that of the second.
    for (Recording* run : {baseline_.get(), changed_.get()}) {
        if (run != nullptr) run->reach(next_, onTheWay);
    }
    if (!sites_.empty()) count();
    ++next_;
}

void Trial::count() {
    for (std::size_t run = 0; run < sites_.size(); ++run) {
        const std::vector<float> depths = depthsAt(*sites_[run].first, sites_[run].second, next_);
        for (std::size_t i = 0; i < depths.size(); ++i) fates_[i] |= depths[i] > 0 ? 1U << run : 0U;
    }
    const auto howMany = [&](int fate) { return static_cast<std::size_t>(std::ranges::count(fates_, fate)); };
    tally_ = {howMany(2), howMany(1)};
    const FloodInfo& run = scene_->flood->info();
    const Classes classes{fmt::format("Buildings: {} saved, {} newly flooded", tally_.saved, tally_.newlyFlooded),
                          {0, 1, 2, 3},
                          {{40, 200, 130, 255}, {150, 170, 200, 255}, {235, 50, 110, 255}},
                          {"Saved", "Flooded", "Newly flooded"},
                          next_ + 1 == run.times.size()
                              ? "Over the whole simulation"
                              : "So far: up to " + clockCaption(run, scene_->timeZone, run.times[next_]).brief()};
    std::vector<float> values(fates_.size());
    std::ranges::transform(fates_, values.begin(), [](int fate) { return std::array{NAN, 2.5F, 0.5F, 1.5F}.at(fate); });
    Paint paint = classes.paint(values, 2048);
    paint.on = Surface::Buildings;
    paint.source = Paint::Source::Buildings;
    tally_.paint = std::make_shared<const Paint>(std::move(paint));
}

}  // namespace hw
