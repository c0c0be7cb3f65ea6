#pragma once

#include <array>
#include <numbers>

#include "city/model.hpp"
#include "city/values.hpp"

namespace hw {

/// A level rectangle with its corners cut off.
struct LoftSlice {
    float z = 0;
    float halfWidth = 0;
    float back = 0, front = 0;  ///< y
    float x = 0;
};

/// Builds a model from flat-shaded convex solids.
class Sculptor {
public:
    /// Joins each slice to the next, from the bottom up. `bevel` is the share of the shorter half-side that is cut.
    void loft(std::initializer_list<LoftSlice> slices, float bevel, Rgba colour) {
        std::vector<Ring> rings;
        for (const LoftSlice& s : slices) {
            const float cut = bevel * std::min(s.halfWidth, (s.front - s.back) / 2);
            const float left = s.x - s.halfWidth, right = s.x + s.halfWidth;
            rings.push_back({{left + cut, s.back, s.z},
                             {right - cut, s.back, s.z},
                             {right, s.back + cut, s.z},
                             {right, s.front - cut, s.z},
                             {right - cut, s.front, s.z},
                             {left + cut, s.front, s.z},
                             {left, s.front - cut, s.z},
                             {left, s.back + cut, s.z}});
        }
        skin(rings, colour);
    }

    void box(glm::vec3 a, glm::vec3 b, Rgba colour) {
        const glm::vec3 low = glm::min(a, b), high = glm::max(a, b);
        const float halfWidth = (high.x - low.x) / 2, x = low.x + halfWidth;
        loft({{low.z, halfWidth, low.y, high.y, x}, {high.z, halfWidth, low.y, high.y, x}}, 0, colour);
    }

    /// A box, and its mirror image on the other side.
    void boxes(glm::vec3 a, glm::vec3 b, Rgba colour) {
        box(a, b, colour);
        box({-a.x, a.y, a.z}, {-b.x, b.y, b.z}, colour);
    }

    /// A wheel on each side, whose hubs are `outerX` from the middle.
    void axle(float y, float radius, float outerX, Rgba rubber, Rgba steel) {
        for (const float side : {-1.0F, 1.0F}) {
            disc({side * (outerX - 0.135F), y, radius}, radius, 0.125F, rubber);
            disc({side * (outerX - 0.02F), y, radius}, radius * 0.58F, 0.02F, steel);
        }
    }

    using Ring = std::vector<glm::vec3>;

    /// Each ring runs anticlockwise as seen from the next.
    void skin(const std::vector<Ring>& rings, Rgba colour) {
        const std::size_t count = rings[0].size();
        for (std::size_t i = 0; i < count; ++i) {
            const std::size_t next = (i + 1) % count;
            for (std::size_t k = 1; k < rings.size(); ++k) {
                triangle({rings[k - 1][i], rings[k - 1][next], rings[k][next]}, colour);
                triangle({rings[k - 1][i], rings[k][next], rings[k][i]}, colour);
            }
            triangle({rings.front()[0], rings.front()[next], rings.front()[i]}, colour);
            triangle({rings.back()[0], rings.back()[i], rings.back()[next]}, colour);
        }
    }

    Model finish() {
        model_.parts.push_back({0, static_cast<std::uint32_t>(model_.indices.size())});
        return std::move(model_);
    }

private:
    void disc(glm::vec3 centre, float radius, float halfWidth, Rgba colour) {
        constexpr int sides = 12;
        std::vector<Ring> rings(2);
        for (int i = 0; i < sides; ++i) {
            const float angle = 2 * std::numbers::pi_v<float> * static_cast<float>(i) / sides;
            const glm::vec3 rim = centre + glm::vec3(0, std::cos(angle), std::sin(angle)) * radius;
            rings[0].push_back(rim - glm::vec3(halfWidth, 0, 0));
            rings[1].push_back(rim + glm::vec3(halfWidth, 0, 0));
        }
        skin(rings, colour);
    }

    void triangle(const std::array<glm::vec3, 3>& corners, Rgba colour) {
        const glm::vec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
        if (glm::length(normal) < 1e-7F) return;
        for (const glm::vec3& corner : corners) {
            model_.indices.push_back(static_cast<std::uint32_t>(model_.vertices.size()));
            model_.vertices.push_back({corner, glm::normalize(normal), {}, colour});
            model_.bounds.add(glm::dvec3(corner));
        }
    }

    Model model_;
};

}  // namespace hw
