#include "impact/sites.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "city/store.hpp"

namespace hw {

Sites::Sites(const IndexedMesh& mesh, std::size_t count, const Describe& describe) : ground(count), firsts(count + 1) {
    constexpr std::size_t perBatch = 2048;
    std::vector<std::vector<Point>> batches((count + perBatch - 1) / perBatch);
    tbb::parallel_for(std::size_t{0}, batches.size(), [&](std::size_t batch) {
        std::vector<glm::dvec2> own;
        std::optional<IndexedMesh::Location> at;
        for (std::size_t site = batch * perBatch; site < std::min(count, (batch + 1) * perBatch); ++site) {
            own.clear();
            ground[site] = describe(site, own);
            for (const glm::dvec2& point : own) {
                at = mesh.locate(point, at);
                if (!at) continue;
                batches[batch].push_back({at->nodes, at->weights});
                ++firsts[site + 1];
            }
        }
        batches[batch].shrink_to_fit();
    });
    std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());
    points.reserve(firsts.back());
    for (std::vector<Point>& batch : batches) {
        const std::vector<Point> taken = std::move(batch);
        points.insert(points.end(), taken.begin(), taken.end());
    }
}

Sites Sites::ofPoints(const Scene& scene, std::span<const glm::dvec2> points) {
    return {scene.flood->mesh(), points.size(), [&](std::size_t site, std::vector<glm::dvec2>& own) {
                own = {points[site]};
                return static_cast<float>(scene.terrain->heightAt(points[site]).value_or(NAN));
            }};
}

Sites Sites::ofBuildings(const Scene& scene) {
    const Buildings& buildings = *scene.buildings;
    Sites sites(scene.flood->mesh(), buildings.count(), [&](std::size_t site, std::vector<glm::dvec2>& own) {
        pointsAround(buildings, site, own);
        return footOf(buildings, site);
    });
    sites.onTerrain = false;
    return sites;
}

float footOf(const Buildings& buildings, std::uint32_t building) {
    const StoredBuilding& stored = Buildings::Store::of(buildings).buildings[building];
    return std::max(stored.ground, stored.bottom);
}

void pointsAround(const Buildings& buildings, std::uint32_t building, std::vector<glm::dvec2>& points) {
    constexpr double besideM = 1;
    const Buildings::Store& store = Buildings::Store::of(buildings);
    const StoredBuilding& stored = store.buildings[building];
    const glm::dvec2 centre = store.origin + glm::dvec2(stored.centre);
    // Walls get a point at least this often, and corners that are much closer share one.
    const double spacing = std::max(20.0, stored.width() / 8.0);
    const auto addBeside = [&](glm::dvec2 onWall) {
        const glm::dvec2 point = centre + onWall * (1 + besideM / std::max(glm::length(onWall), besideM));
        const auto isNear = [&](glm::dvec2 other) { return glm::distance(other, point) < spacing / 6; };
        if (std::ranges::none_of(points, isNear)) points.push_back(point);
    };
    Polygon outline;
    bool holdsCentre = false;
    for (const StoredPart& part : store.partsOf(stored)) {
        if (part.stacked) continue;
        store.outlineOf(part, outline);
        holdsCentre = holdsCentre || outline.contains({0, 0});
        outline.forEachEdge([&](std::uint32_t from, std::uint32_t to) {
            const glm::dvec2 a = outline.points[from], b = outline.points[to];
            const int pieces = static_cast<int>(glm::distance(a, b) / spacing) + 1;
            for (int piece = 0; piece < pieces; ++piece) addBeside(glm::mix(a, b, 1.0 * piece / pieces));
        });
    }
    if (holdsCentre) points.push_back(centre);
}

}  // namespace hw
