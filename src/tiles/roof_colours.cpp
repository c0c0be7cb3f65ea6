#include "tiles/roof_colours.hpp"

#include <unordered_map>

#include "city/store.hpp"

namespace hw {
namespace {

constexpr double coarsestM = 4;

/// Under a few buildings from all over the town, at about its own resolution.
std::vector<Rgba> patchesOf(const Imagery& imagery, const Buildings& buildings) {
    constexpr std::size_t patches = 4;
    constexpr int side = 48;
    const Buildings::Store& store = Buildings::Store::of(buildings);
    const double spacing = std::max(imagery.resolution(), 0.5);
    std::vector<Rgba> all;
    for (std::size_t patch = 0; patch < patches; ++patch) {
        const glm::dvec2 centre =
            store.origin + glm::dvec2(store.buildings[buildings.count() * (2 * patch + 1) / (2 * patches)].centre);
        const std::vector<Rgba> colours = imagery.sample({centre - spacing * side / 2, spacing, side, side});
        all.insert(all.end(), colours.begin(), colours.end());
    }
    return all;
}

}  // namespace

bool looksLikePhotograph(std::span<const Rgba> colours) {
    std::size_t pairs = 0, equal = 0;
    for (std::size_t i = 1; i < colours.size(); ++i) {
        if (colours[i].a < 255) continue;
        ++pairs;
        equal += colours[i] == colours[i - 1] ? 1 : 0;
    }
    return equal * 5 < pairs;
}

bool RoofColours::mayApply() const {
    return scene_.imagery && scene_.imageryIsPhotograph.value_or(scene_.imagery->resolution() <= coarsestM);
}

void RoofColours::apply(BuildingMesh& mesh) const {
    std::call_once(judged_, [&] {
        isPhotograph_ =
            scene_.imageryIsPhotograph || looksLikePhotograph(patchesOf(*scene_.imagery, *scene_.buildings));
    });
    if (!isPhotograph_ || mesh.indices.empty()) return;
    constexpr int mostCells = 384;
    const Box2 area = footprint(mesh.bounds);
    const double spacing =
        std::max(std::max(area.size().x, area.size().y) / mostCells, std::max(scene_.imagery->resolution(), 1.0));
    const glm::ivec2 size = glm::ivec2(area.size() / spacing) + 2;
    const std::vector<Rgba> picture = scene_.imagery->sample({area.min, spacing, size.x, size.y});

    // Each building's is the mean over the middles of its roof's triangles, by their areas.
    std::unordered_map<std::uint32_t, glm::vec4> sums;
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
        const BuildingVertex& first = mesh.vertices[mesh.indices[i]];
        if (first.facade != Facade::Roof) continue;
        const glm::dvec2 a(first.position), b(mesh.vertices[mesh.indices[i + 1]].position),
            c(mesh.vertices[mesh.indices[i + 2]].position);
        const glm::ivec2 at =
            glm::clamp(glm::ivec2(((a + b + c) / 3.0 + glm::dvec2(mesh.origin) - area.min) / spacing + 0.5),
                       glm::ivec2(0), size - 1);
        const Rgba colour = picture[static_cast<std::size_t>(at.y) * size.x + at.x];
        if (colour.a == 255)
            sums[first.building] += glm::vec4(channels(colour), 1) * static_cast<float>(std::abs(cross(b - a, c - a)));
    }
    for (BuildingVertex& vertex : mesh.vertices) {
        const auto sum = vertex.facade == Facade::Roof ? sums.find(vertex.building) : sums.end();
        if (sum != sums.end() && sum->second.a > 0)
            vertex.colour = fromChannels(glm::vec3(sum->second) / sum->second.a, vertex.colour.a);
    }
}

}  // namespace hw
