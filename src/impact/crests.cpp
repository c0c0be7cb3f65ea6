#include "impact/crests.hpp"

#include "city/store.hpp"
#include "core/traceable.hpp"

namespace hw {

std::vector<Crest> crestsOf(const Scene& scene, const DiskCache& cache, const std::function<void(double)>& progress) {
    const std::string run = identityOf(scene.flood->source());
    CacheKey key("crests-1");
    const Buildings::Store& store = Buildings::Store::of(*scene.buildings);
    key.add(run).add(scene.crs.wkt()).add(scene.sources.floodCrs.wkt()).add(store.origin.x).add(store.origin.y);
    key.add({reinterpret_cast<const char*>(store.buildings.data()), store.buildings.size_bytes()});
    if (const auto entry = run.empty() ? std::nullopt : cache.load(key); entry && entry->parts.size() == 1)
        return {entry->part<Crest>(0).begin(), entry->part<Crest>(0).end()};

    // A ripple on the way up would make a crest of every step.
    constexpr float leastFallM = 0.01F;
    struct Record {
        float levelM = -INFINITY;
        bool noted = true;
    };
    std::vector<Record> records(scene.buildings->count());
    std::vector<Crest> crests;
    const auto note = [&](std::size_t step, std::span<const float> levels) {
        for (std::uint32_t building = 0; building < levels.size(); ++building) {
            Record& record = records[building];
            if (levels[building] > record.levelM) record = {levels[building], false};
            if (record.noted || levels[building] > record.levelM - leastFallM) continue;
            crests.push_back({building, static_cast<std::uint32_t>(step - 1), record.levelM});
            record.noted = true;
        }
    };
    scanRun(scene, Sites::ofBuildings(scene), {.velocities = false, .afterStep = note, .progress = progress});
    if (!run.empty()) cache.store(key, {std::as_bytes(std::span(crests))});
    return crests;
}

}  // namespace hw
