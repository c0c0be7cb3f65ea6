#pragma once

#include <functional>
#include <span>

#include "scene/scene.hpp"

namespace hw {

/// Things that may flood, each with a ground level and the points of the mesh at which water can reach it.
struct Sites {
    struct Point {
        Triangle nodes;
        glm::vec3 weights;
    };
    /// Fills `points` for that site, and returns its ground; NaN if it has none.
    using Describe = std::function<float(std::size_t site, std::vector<glm::dvec2>& points)>;

    /// Calls `describe` on any thread. Points outside the mesh are dropped.
    Sites(const IndexedMesh& mesh, std::size_t count, const Describe& describe);

    /// Each stands on the terrain.
    static Sites ofPoints(const Scene& scene, std::span<const glm::dvec2> points);
    static Sites ofBuildings(const Scene& scene);

    std::size_t size() const { return ground.size(); }
    std::span<const Point> pointsOf(std::size_t site) const {
        return std::span(points).subspan(firsts[site], firsts[site + 1] - firsts[site]);
    }

    std::vector<float> ground;
    std::vector<std::uint32_t> firsts;  ///< with one more, which ends the last
    std::vector<Point> points;
    bool onTerrain = true;  ///< their ground rises with a bed that moves, if that is the terrain
};

/// Where water first touches a building: its ground, or the underside of a bridge or a deck.
float footOf(const Buildings& buildings, std::uint32_t building);

/// Points on a building's footprint, and just beside it, since models often leave a hole where one stands.
void pointsAround(const Buildings& buildings, std::uint32_t building, std::vector<glm::dvec2>& points);

}  // namespace hw
