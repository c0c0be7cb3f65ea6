#pragma once

#include <glm/mat3x3.hpp>
#include <optional>

#include "core/geometry.hpp"

namespace hw {

/// A position and a direction of gaze, with no roll.
struct Pose {
    glm::dvec3 position;
    double heading = 0;  ///< radians clockwise from the scene's north
    double pitch = 0;    ///< radians above the horizon

    /// Straight up or down, the heading is north.
    static Pose lookingAt(glm::dvec3 eye, glm::dvec3 target);

    glm::dvec3 forward() const;
    glm::dvec3 right() const;
    glm::dvec3 up() const { return glm::cross(right(), forward()); }
    bool operator==(const Pose&) const = default;
};

/// What one screen sees: an eye and a rectangle, which need not be centred before it.
struct View {
    glm::dvec3 eye;
    glm::dmat3 worldFromView{1};  ///< its columns are the screen's right, up and backward
    Box2 window;                  ///< the rectangle, on the plane one metre before the eye
    glm::ivec2 size;              ///< in pixels
    /// The angle that a pixel subtends. Detail follows this and the eye alone, so screens that share both agree.
    double pixelAngle = 0;

    static View centred(const Pose& pose, glm::ivec2 size, double verticalFovRadians);

    /// Pixels count from the top left corner, so the first one's centre is (0.5, 0.5).
    Ray rayThrough(glm::dvec2 pixel) const;
    /// Nothing for a point that is not before the eye.
    std::optional<glm::dvec2> pixelOf(glm::dvec3 point) const;
    /// False only if none of the box is in sight.
    bool maySee(const Box3& box) const;
};

}  // namespace hw
