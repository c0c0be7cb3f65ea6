#include "impact/exposure.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <deque>
#include <future>

#include "ground/bed_terrain.hpp"
#include "impact/hazard.hpp"

namespace hw {
namespace {

using Step = std::shared_ptr<const FloodStep>;

/// The worst among a site's wet points, at one step.
struct Reading {
    float depthM = 0;
    float levelM = NAN;
    float speed = 0;
    int hazard = 0;
};

class SiteReader {
public:
    SiteReader(const Scene& scene, const Sites& sites, double leastDepthM)
        : flood_(*scene.flood),
          sites_(sites),
          leastDepthM_(static_cast<float>(leastDepthM)),
          leastWetness_(static_cast<float>(WetRule(flood_.info()).least)),
          groundMoves_(sites.onTerrain && flood_.info().bedMoves && isBedOf(*scene.terrain, flood_)) {}

    /// As FloodMoment::at() is on a step, in a form that is several times quicker.
    /// `velocities` are in the file's order, or empty.
    Reading read(std::size_t site, const FloodStep& step, std::span<const glm::vec2> velocities = {}) const {
        Reading worst;
        const float ground = sites_.ground[site];
        if (!(step.highest() > ground)) return worst;
        for (const Sites::Point& point : sites_.pointsOf(site)) {
            const glm::vec3 levels(step.level[point.nodes[0]], step.level[point.nodes[1]], step.level[point.nodes[2]]);
            if (!(levels.x > ground || levels.y > ground || levels.z > ground)) continue;
            float wetness = 0, level = 0, rise = 0;
            glm::vec2 velocity(0);
            for (int corner = 0; corner < 3; ++corner) {
                const float weight = point.weights[corner];
                if (groundMoves_ && !step.bedRise.empty()) rise += weight * step.bedRise[point.nodes[corner]];
                if (std::isnan(levels[corner])) continue;
                wetness += weight;
                level += weight * levels[corner];
                if (!velocities.empty())
                    velocity += weight * velocities[flood_.mesh().sourceNode()[point.nodes[corner]]];
            }
            level /= wetness;
            const float depth = level - ground - rise, speed = glm::length(velocity) / wetness;
            if (wetness <= leastWetness_ || depth <= leastDepthM_) continue;
            if (depth > worst.depthM) worst.levelM = level;
            worst = {std::max(worst.depthM, depth), worst.levelM, std::max(worst.speed, speed),
                     std::max(worst.hazard, hazardOf(depth, speed))};
        }
        return worst;
    }

    /// The fraction of the way between two steps at which a site that is wet at just one of them changes.
    double change(std::size_t site, const Step& before, const Step& after, bool wetAtFirst) const {
        constexpr int halvings = 12;
        double early = 0, late = 1;
        for (int i = 0; i < halvings; ++i) {
            const double middle = (early + late) / 2;
            // Not owning them spares two counts that every thread would share.
            const FloodMoment moment(flood_, Step(Step(), before.get()), Step(Step(), after.get()), middle);
            const bool wet = std::ranges::any_of(sites_.pointsOf(site), [&](const Sites::Point& point) {
                const FloodSample water = moment.at({point.nodes, point.weights});
                return water.level &&
                       *water.level - sites_.ground[site] - (groundMoves_ ? water.bedRise : 0) > leastDepthM_;
            });
            (wet == wetAtFirst ? early : late) = middle;
        }
        return (early + late) / 2;
    }

private:
    const Flood& flood_;
    const Sites& sites_;
    float leastDepthM_;
    float leastWetness_;
    bool groundMoves_;
};

template <class Visit>
void forEachSite(const Sites& sites, const Visit& visit) {
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, sites.size(), 1024), [&](const auto& range) {
        for (std::size_t site = range.begin(); site < range.end(); ++site) visit(site);
    });
}

}  // namespace

std::vector<Exposure> scanRun(const Scene& scene, const Sites& sites, const ScanOptions& options) {
    const Flood& flood = *scene.flood;
    const std::vector<double>& times = flood.info().times;
    // Not through the flood, which would let go of the steps that are being drawn.
    const auto startReading = [&](std::size_t step) {
        return std::async(std::launch::async, [&, step] {
            const FloodSource& source = flood.source();
            StepValues values = options.velocities || flood.info().bedMoves ? source.readStep(step)
                                                                            : StepValues{source.readLevels(step)};
            // Few are looked at, so they are not worth putting in the mesh's order.
            std::vector<glm::vec2> velocities = std::exchange(values.velocity, {});
            return std::pair(Step(std::make_shared<FloodStep>(flood.mesh(), values)), std::move(velocities));
        });
    };
    const SiteReader reader(scene, sites, options.leastDepthM);
    std::vector<Exposure> exposures(sites.size());
    std::vector<float> levels(sites.size(), NAN);
    std::deque<decltype(startReading(0))> coming;
    Step before;
    for (std::size_t step = 0; step < times.size(); ++step) {
        if (options.progress) options.progress(static_cast<double>(step) / static_cast<double>(times.size()));
        // One is put in order while the next is read.
        while (coming.size() < 3 && step + coming.size() < times.size())
            coming.push_back(startReading(step + coming.size()));
        const auto read = coming.front().get();
        coming.pop_front();
        const Step& now = read.first;
        const double interval = step > 0 ? times[step] - times[step - 1] : 0;
        forEachSite(sites, [&](std::size_t site) {
            const Reading reading = reader.read(site, *now, read.second);
            const bool was = !std::isnan(levels[site]), is = reading.depthM > 0;
            if (!was && !is) return;
            levels[site] = reading.levelM;
            Exposure& sum = exposures[site];
            const double changed = was != is && before ? reader.change(site, before, now, was) : 0;
            const double wetFor = interval * (is ? 1 - changed : changed);
            if (!sum.floods())
                sum = {.levelM = reading.levelM,
                       .firstWetSeconds = static_cast<float>(times[step] - times[0] - wetFor)};
            sum.wetSeconds += static_cast<float>(wetFor);
            if (reading.depthM > sum.depthM) sum.peakStep = step;
            sum.depthM = std::max(sum.depthM, reading.depthM);
            sum.levelM = std::fmax(sum.levelM, reading.levelM);
            sum.speed = std::max(sum.speed, reading.speed);
            sum.hazard = std::max<int>(sum.hazard, reading.hazard);
        });
        if (options.afterStep) options.afterStep(step, levels);
        before = now;
    }
    return exposures;
}

std::vector<float> depthsAt(const Scene& scene, const Sites& sites, std::size_t step) {
    const SiteReader reader(scene, sites, 0);
    const Step water = scene.flood->step(step);
    std::vector<float> depths(sites.size());
    forEachSite(sites, [&](std::size_t site) { depths[site] = reader.read(site, *water).depthM; });
    return depths;
}

}  // namespace hw
