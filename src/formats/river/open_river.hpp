#pragma once

#include "formats/flood_format.hpp"

namespace hw {

/// What the user says of a river that is known by its cross-sections.
struct RiverSource {
    std::vector<std::filesystem::path> sections;  ///< files or folders; empty if the flood is not a river
    std::filesystem::path thalweg;                ///< may be empty
    // Each of these takes the place of what the sections' own files say.
    std::optional<double> level;
    std::filesystem::path gauge;  ///< a table of levels, for the whole river
    bool isBankFull = false;
    std::optional<double> discharge;  ///< m3/s
};

/// What a river has beyond a flood, in the file's coordinates.
struct RiverShape {
    Mesh surveyed;
    std::vector<std::vector<glm::dvec2>> thalwegs;
    double widthM = 0;
};

struct OpenedRiver {
    OpenedRun run;
    RiverShape shape;
};

/// Throws InputError.
OpenedRiver openRiver(const RiverSource& source, const ReadContext& context);

/// Whether there are at least two surveyed sections among the files or folders. Never throws.
bool holdsSections(std::span<const std::filesystem::path> paths);

/// The keys of a river's "fields".
std::vector<std::string> riverRoles();

}  // namespace hw
