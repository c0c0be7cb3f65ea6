#include "ui/room/covers.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace hw {
namespace {

using Screen = Layout::Screen;

constexpr std::size_t mostWalls = 6;
/// Of the angle from a cube's axis to a corner that it may cover. Beyond, the picture would be mostly margin.
constexpr double leastCosine = 0.4;

std::array<glm::dvec3, 4> cornersOf(const Screen& screen) {
    return {screen.at(0, 0), screen.at(1, 0), screen.at(1, 1), screen.at(0, 1)};
}

/// The screens that have no cover yet. It gives up once there are more than `most` walls.
std::vector<Cover> wallsAmong(const std::vector<const Screen*>& all, const std::vector<bool>& covered,
                              std::size_t most) {
    std::vector<Cover> walls;
    for (std::size_t i = 0; i < all.size() && walls.size() <= most; ++i) {
        if (covered[i]) continue;
        auto wall = std::ranges::find_if(
            walls, [&](const Cover& other) { return inOnePlane(*all[other.screens[0]], *all[i]); });
        if (wall == walls.end()) wall = walls.emplace(wall);
        wall->screens.push_back(i);
    }
    for (Cover& wall : walls) {
        std::vector<const Screen*> screens;
        screens.reserve(wall.screens.size());
        for (const std::size_t index : wall.screens) screens.push_back(all[index]);
        wall.place = ScreenPlacement::around(screens, *screens[0]);
    }
    return walls;
}

/// Takes the screens whose middles are on that side of the cube.
Cover sideOfCube(const std::vector<const Screen*>& all, std::vector<bool>& covered, glm::dvec3 head,
                 const glm::dmat3& axes) {
    Cover cover{.flat = false};
    Box2 window;
    double nearest = Layout::farthestMetres;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const glm::dvec3 middle = (all[i]->at(0.5, 0.5) - head) * axes;
        if (covered[i] || -middle.z < std::max(std::abs(middle.x), std::abs(middle.y))) continue;
        Box2 own;
        bool fits = true;
        for (const glm::dvec3& corner : cornersOf(*all[i])) {
            const glm::dvec3 seen = (corner - head) * axes;
            fits = fits && -seen.z > leastCosine * glm::length(seen);
            own.add(glm::dvec2(seen) / -seen.z);
        }
        if (!fits) continue;
        covered[i] = true;
        cover.screens.push_back(i);
        window.add(own);
        nearest = std::min(nearest, glm::length(middle));
    }
    if (!cover.screens.empty())
        cover.place = {head + axes * glm::dvec3(window.centre(), -1) * nearest, axes, window.size() * nearest};
    return cover;
}

}  // namespace

glm::dvec2 Cover::uvOf(glm::dvec3 point) const {
    glm::dvec3 local = (point - place.centre) * place.axes;
    if (!flat) {
        const glm::dvec3 eye = (head - place.centre) * place.axes;
        local = glm::mix(eye, local, eye.z / (eye.z - local.z));
    }
    return glm::dvec2(local.x, -local.y) / place.metres + 0.5;
}

std::vector<Cover> coversOf(const Layout& layout, glm::dvec3 head) {
    const std::vector<const Screen*> all = layout.screens();
    std::vector<bool> covered(all.size());
    std::vector<Cover> covers = wallsAmong(all, covered, mostWalls);
    if (covers.size() > mostWalls) {
        std::vector<Cover> sides;
        for (const glm::dvec2& turn :
             std::to_array<glm::dvec2>({{0, 0}, {90, 0}, {180, 0}, {-90, 0}, {0, 90}, {0, -90}})) {
            Cover side = sideOfCube(all, covered, head, axesFromAngles({turn, 0}));
            if (!side.screens.empty()) sides.push_back(std::move(side));
        }
        covers = wallsAmong(all, covered, all.size());
        covers.insert(covers.end(), sides.begin(), sides.end());
    }
    for (Cover& cover : covers) cover.head = head;
    return covers;
}

Layout layoutOfCovers(glm::dvec3 head, const std::vector<Cover>& covers, double pixels) {
    double squareMetres = 0;
    for (const Cover& cover : covers) squareMetres += cover.place.metres.x * cover.place.metres.y;
    Layout::Window window;
    for (const Cover& cover : covers) {
        // In steps, so that a drag does not need new images in every frame.
        const glm::dvec2 steps = glm::round(cover.place.metres * std::sqrt(pixels / squareMetres) / 16.0);
        window.screens.push_back({.size = glm::clamp(steps, 1.0, 128.0) * 16.0,
                                  .lowerLeft = cover.place.at(0, 0),
                                  .lowerRight = cover.place.at(1, 0),
                                  .upperLeft = cover.place.at(0, 1)});
    }
    return {.head = head, .nodes = {{.windows = {window}}}};
}

}  // namespace hw
