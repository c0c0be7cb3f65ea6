#include "tablet/viewer/ground_tile.hpp"

#include <algorithm>

#include "city/store.hpp"
#include "tablet/jpeg.hpp"
#include "tablet/viewer/packet.hpp"
#include "tiles/terrain_tile.hpp"

namespace hw {
namespace {

constexpr int deepestLevel = 20;
/// As in the window: finer pictures have no roofs, as the buildings are all drawn by then.
constexpr double paintRoofsFromM = 2.4;
constexpr double buildingTriangles = 4000;

/// Level ground keeps its own colour.
float lightOn(glm::vec3 normal) {
    const glm::vec3 towardSun = glm::normalize(glm::vec3(-0.5, -0.6, 0.62));
    return 0.64F + 0.08F * normal.z + 0.45F * std::max(glm::dot(normal, towardSun), 0.0F);
}

/// A page, with its northern row first.
Picture pictureOf(const Scene& scene, const SampleGrid& page) {
    const glm::vec3 bare(172, 168, 142);
    std::vector<Rgba> colours = scene.imagery ? scene.imagery->sample(page) : std::vector<Rgba>(page.count());
    if (scene.buildings && page.spacing >= paintRoofsFromM) scene.buildings->paint(page, colours);
    const int across = page.columns + 2;
    const std::vector<float> heights =
        scene.terrain->sample({page.origin - page.spacing, page.spacing, across, across});
    Picture picture{page.columns, page.rows};
    for (int row = page.rows - 1; row >= 0; --row) {
        for (int column = 0; column < page.columns; ++column) {
            const float* const here = &heights[(row + 1) * across + column + 1];
            const glm::vec3 tilt(here[-1] - here[1], here[-across] - here[across], 2 * page.spacing);
            const Rgba colour = colours[row * page.columns + column];
            const float light = lightOn(std::isnan(tilt.x + tilt.y) ? glm::vec3(0, 0, 1) : glm::normalize(tilt));
            picture.pixels.push_back(fromChannels((channels(colour) + bare * (1 - colour.a / 255.0F)) * light));
        }
    }
    return picture;
}

}  // namespace

HttpResponse groundTile(const JsonValue& request, const Scene& scene) {
    const TileGrid grid = TileGrid::covering(scene.bounds, scene.terrain->lattice());
    const auto level = static_cast<int>(request.require("level", "0").integer(0, deepestLevel));
    const auto index = [&](const char* key) { return request.require(key, "0").integer(0, (1LL << level) - 1); };
    const TileKey key{.level = level, .index = {index("column"), index("row")}};
    const Box2 square = grid.square(key);
    const SampleGrid page = grid.page(key);

    const bool inScene = square.overlaps(scene.bounds);
    const TerrainTile terrain = inScene ? makeTerrainTile(scene, grid, key) : TerrainTile();
    const BuildingMesh town = inScene && scene.buildings ? scene.buildings->mesh(square.intersection(scene.bounds),
                                                                                 page.spacing, buildingTriangles)
                                                         : BuildingMesh();
    std::vector<glm::vec3> corners;
    std::vector<Rgba> colours;
    for (const BuildingVertex& vertex : town.vertices) {
        corners.emplace_back(town.origin - glm::dvec3(square.min, 0) + glm::dvec3(vertex.position));
        colours.push_back(
            fromChannels(channels(vertex.colour) *
                         lightOn(glm::vec3(vertex.normal[0], vertex.normal[1], vertex.normal[2]) / 127.0F)));
    }
    const std::string jpeg = terrain.indices.empty() ? "" : jpegOf(pictureOf(scene, page), 82);

    Box3 bounds = terrain.bounds;
    bounds.add(town.bounds);
    const bool hasFiner = terrain.hasFinerData || !town.complete || terrain.errorM > 0.05 ||
                          (scene.buildings && page.spacing >= paintRoofsFromM) ||
                          (scene.imagery && scene.imagery->bounds().overlaps(square) &&
                           page.spacing > 1.02 * scene.imagery->resolution());
    Packet packet(
        {{"corner", {square.min.x, square.min.y}},
         {"side", grid.side(level)},
         {"bounds", bounds.empty() ? Json() : Json{jsonOf(bounds.min), jsonOf(bounds.max)}},
         {"error", terrain.errorM},
         {"finer", hasFiner && level < deepestLevel},
         {"counts",
          {terrain.vertices.size(), terrain.indices.size(), corners.size(), town.indices.size(), jpeg.size()}}});
    packet.add(terrain.vertices);
    packet.add(terrain.indices);
    packet.add(corners);
    packet.add(colours);
    packet.add(town.indices);
    packet.add(jpeg);
    return packet.deflated();
}

}  // namespace hw
