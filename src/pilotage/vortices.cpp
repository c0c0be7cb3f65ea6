#include "pilotage/vortices.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "core/polyline.hpp"

namespace hw {
namespace {

constexpr double leastSpeed = 0.3;
constexpr std::size_t mostTried = 3000, mostFound = 200;

struct Seed {
    glm::dvec2 centre;
    double size;
    double swirl;  ///< the speed that it would give across its own size
};

/// The triangles in which the flow turns more than it strains.
std::vector<Seed> seedsOf(const FloodMoment& water) {
    const IndexedMesh& mesh = water.flood().mesh();
    std::vector<glm::vec2> velocities(mesh.nodes().size());
    for (std::uint32_t node = 0; node < velocities.size(); ++node) {
        const FloodSample sample = water.at({{node, node, node}, {1, 0, 0}});
        velocities[node] = sample.velocity && sample.wetness > 0.99
                               ? water.flood().toSceneAxes(*sample.velocity, mesh.nodes()[node])
                               : glm::vec2(NAN);
    }
    std::vector<Seed> seeds;
    for (const Triangle& corners : mesh.triangles()) {
        const glm::dvec2 origin = mesh.nodes()[corners[0]], a = mesh.nodes()[corners[1]] - origin,
                         b = mesh.nodes()[corners[2]] - origin;
        const glm::dvec2 alongA = velocities[corners[1]] - velocities[corners[0]],
                         alongB = velocities[corners[2]] - velocities[corners[0]];
        const glm::dvec2 byX = (alongA * b.y - alongB * a.y) / wedge(a, b),
                         byY = (alongB * a.x - alongA * b.x) / wedge(a, b);
        const double turning = wedge(byX, byY) - std::pow(byX.x + byY.y, 2) / 4,
                     size = std::sqrt(std::abs(wedge(a, b)));
        if (turning * size * size > std::pow(leastSpeed / 100, 2))
            seeds.push_back({origin + (a + b) / 3.0, size, std::sqrt(turning) * size});
    }
    std::ranges::stable_sort(seeds, std::greater(), &Seed::swirl);
    return seeds;
}

/// Its speed is zero unless the water goes round all of the circle.
Vortex circle(const FloodMoment& water, glm::dvec2 centre, double radius) {
    constexpr int count = 16;
    std::array<glm::dvec2, count> ways, velocities;
    std::optional<IndexedMesh::Location> near;
    glm::dvec2 drift(0);
    Vortex vortex{{centre, 0}, radius};
    for (int i = 0; i < count; ++i) {
        ways.at(i) = {std::cos(2 * std::numbers::pi * i / count), std::sin(2 * std::numbers::pi * i / count)};
        const FloodSample sample = water.at(centre + ways.at(i) * radius, near);
        if (!sample.velocity || !sample.level || *sample.level <= sample.bed) return vortex;
        velocities.at(i) = water.flood().toSceneAxes(*sample.velocity, centre);
        drift += velocities.at(i) / double{count};
        vortex.centre.z += *sample.level / count;
    }
    std::array<double, count> round{};
    double mean = 0;
    for (int i = 0; i < count; ++i) mean += (round.at(i) = wedge(ways.at(i), velocities.at(i) - drift)) / count;
    if (std::ranges::all_of(round, [&](double speed) { return speed * mean > 0.3 * mean * mean; })) vortex.speed = mean;
    return vortex;
}

/// Moves and sizes the circle to where it is fastest.
Vortex climb(const FloodMoment& water, const Seed& seed) {
    Vortex best = circle(water, seed.centre, seed.size);
    double step = 0.3;
    for (int round = 0; round < 80 && step > 0.02 && best.speed != 0; ++round) {
        const Vortex from = best;
        for (const glm::dvec3& way : {glm::dvec3(0, 0, 1), {0, 0, -1}, {1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}}) {
            const Vortex tried = circle(water, glm::dvec2(from.centre) + glm::dvec2(way) * (step * from.radiusM),
                                        from.radiusM * (1 + step * way.z));
            if (tried.speed / best.speed > 1.0005) best = tried;
        }
        if (best == from) step /= 2;
    }
    return best;
}

}  // namespace

std::vector<Vortex> findVortices(const FloodMoment& water) {
    if (!water.flood().info().hasVelocity) return {};
    std::vector<Vortex> met;
    const auto isMet = [&](glm::dvec2 point) {
        return std::ranges::any_of(
            met, [&](const Vortex& each) { return glm::distance(glm::dvec2(each.centre), point) < each.radiusM; });
    };
    std::size_t tried = 0;
    for (const Seed& seed : seedsOf(water)) {
        if (isMet(seed.centre)) continue;
        if (++tried > mostTried) break;
        if (const Vortex found = climb(water, seed); found.speed != 0 && !isMet(found.centre)) met.push_back(found);
    }
    std::erase_if(met, [](const Vortex& each) { return std::abs(each.speed) < leastSpeed; });
    std::ranges::stable_sort(met, std::greater(), [](const Vortex& each) { return std::abs(each.speed); });
    met.resize(std::min(met.size(), mostFound));
    return met;
}

}  // namespace hw
