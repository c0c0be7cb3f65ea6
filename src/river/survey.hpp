#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/polyline.hpp"

namespace hw {

/// One line across a river. All is in metres, on a plane.
struct RiverSection {
    struct Velocity {
        glm::dvec2 at;
        glm::vec2 value;  ///< along x and y; or downstream, with a y of NaN
    };
    struct Reading {
        double time = 0;
        float level = NAN;
        float discharge = NAN;
        std::vector<Velocity> velocities;
    };

    std::string name;
    std::vector<glm::dvec2> points;  ///< from one bank to the other
    std::vector<float> bed;          ///< at each; empty for a line that only shows the river's course
    std::vector<Reading> readings;

    bool isSurveyed() const { return !bed.empty(); }
    glm::dvec2 span() const { return points.back() - points.front(); }
    glm::dvec2 middle() const { return (points.front() + points.back()) / 2.0; }
    /// Downstream, once the section runs from the left bank to the right.
    glm::dvec2 normal() const { return leftOf(glm::normalize(span())); }
};

/// Sections in order downstream, each from the left bank to the right. The first and the last are surveyed.
struct RiverReach {
    std::vector<RiverSection> sections;
    std::vector<glm::dvec2> course;  ///< a surveyed line along it, downstream; may be empty
};

/// Takes a sentence on what was put right or left out.
using Remark = std::function<void(const std::string&)>;

/// Sorts points into sections, by the order that they were taken in, or else by which lie together. Returns the number
/// of each one's section. The points must be distinct.
std::vector<std::uint32_t> groupIntoSections(std::span<const glm::dvec2> points);

/// Makes a section of points in any order. It is straightened if they stray little from a line.
void lineUp(RiverSection& section);

/// Puts right what is repeated, crossing, reversed or out of order. The longest reach comes first; there may be none.
std::vector<RiverReach> arrangeReaches(std::vector<RiverSection> sections, const std::vector<glm::dvec2>& course,
                                       const Remark& remark);

}  // namespace hw
