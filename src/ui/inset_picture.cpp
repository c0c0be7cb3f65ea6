#include "ui/inset_picture.hpp"

#include <algorithm>
#include <cmath>

namespace hw {
namespace {

constexpr double longestSidePixels = 224;
constexpr Rgba nothing{36, 44, 54, 255};

Rgba opaque(glm::dvec3 colour) {
    const glm::vec<3, std::uint8_t> bytes(glm::clamp(colour, 0.0, 255.0));
    return {bytes.r, bytes.g, bytes.b, 255};
}

SampleGrid gridOver(const Box2& bounds) {
    const double spacing = std::max(bounds.size().x, bounds.size().y) / longestSidePixels;
    const glm::ivec2 count = glm::max(glm::round(bounds.size() / spacing), 1.0);
    return {bounds.centre() - glm::dvec2(count - 1) * (spacing / 2), spacing, count.x, count.y};
}

}  // namespace

InsetPicture::InsetPicture(const Scene& scene)
    : grid_(gridOver(scene.bounds)), heights_(scene.terrain->sample(grid_)), land_(grid_.count()) {
    if (scene.buildings) scene.buildings->paint(grid_, land_);
    const auto columns = static_cast<std::size_t>(grid_.columns);
    for (std::size_t i = 0; i < land_.size(); ++i) {
        // Slopes that face the north-west are lit, as on a printed map.
        const bool inner = i + columns < land_.size() && i % columns > 0;
        const double slope = inner ? (heights_[i] - heights_[i + columns - 1]) / grid_.spacing : 0;
        const double light = std::isnan(slope) ? 1 : 1 + 0.12 * std::tanh(6 * slope);
        const glm::dvec3 colour = glm::mix(glm::dvec3(214, 216, 204), glm::dvec3(146, 146, 150), land_[i].a / 255.0);
        land_[i] = std::isnan(heights_[i]) ? nothing : opaque(colour * light);
    }
}

Picture InsetPicture::at(const Scene& scene, double floodTime) const {
    Picture picture{grid_.columns, grid_.rows, {}};
    picture.pixels.reserve(grid_.count());
    for (int row = grid_.rows - 1; row >= 0; --row) {
        for (int column = 0; column < grid_.columns; ++column) {
            const std::size_t i = static_cast<std::size_t>(row) * grid_.columns + column;
            const auto water = scene.flood ? scene.flood->sample(grid_.point(column, row), floodTime) : std::nullopt;
            const double depth = water && water->level ? *water->level - heights_[i] : 0;
            picture.pixels.push_back(depth > 0 ? opaque(glm::mix(glm::dvec3(104, 176, 224), glm::dvec3(56, 108, 158),
                                                                 std::min(depth / 6, 1.0)))
                                               : land_[i]);
        }
    }
    return picture;
}

}  // namespace hw
