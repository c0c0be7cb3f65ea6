#pragma once

#include "river/survey.hpp"

namespace hw {

/// A reach in river coordinates: rows across it, each of as many points, from the left bank to the right.
struct Channel {
    struct Row {
        double along = 0;  ///< metres down the axis
        std::vector<glm::dvec2> points;
        std::vector<float> bed;
    };

    /// Adds rows between the sections, about `rowsPerWidth` for each width of the river, and more in bends.
    Channel(const RiverReach& reach, int columns, double rowsPerWidth);

    std::vector<Row> rows;
    std::vector<std::size_t> rowOfSection;
    std::vector<glm::dvec2> thalweg;  ///< through the deepest point of each surveyed section, following the flow
};

/// NaN where it is not known.
using GroundAt = std::function<double(glm::dvec2)>;

/// Each end of a row gets this many more points.
inline constexpr int bankColumns = 8;

/// Carries each row on over the ground, to where that meets the row's highest level, and a little beyond. An end that
/// is high enough already gets copies of itself. Returns how many ends met no bank.
std::size_t extendToBanks(Channel& channel, std::span<const double> highestLevels, const GroundAt& groundAt,
                          double groundSpacing);

}  // namespace hw
