#pragma once

#include "formats/flood_format.hpp"
#include "formats/table/role_table.hpp"

namespace hw {

/// What the rows of a survey's files say, before it is known what belongs together.
struct SurveyFile {
    /// A point of the bed. In a table of stations, its x is the distance across.
    struct Sounding {
        glm::dvec2 at;
        float bed = NAN;
        std::uint32_t section = 0;  ///< into `names`
    };
    /// What was measured at a sounding, or with none, at a whole section.
    struct Measure {
        std::uint32_t owner = 0;  ///< a sounding; in a file that has none, a name or a line
        double time = 0;
        float level = NAN, discharge = NAN;
        glm::vec2 velocity{NAN};  ///< as RiverSection::Velocity
    };
    struct Line {
        std::string name;
        std::vector<glm::dvec3> vertices;
        std::string table;  ///< the file of its stations, as it names that
        RoleTable::Fields columns;
    };
    enum class Kind : std::uint8_t { Points, Stations, Readings, Lines, Course };

    std::filesystem::path path;
    Kind kind = Kind::Points;
    Crs crs;
    std::vector<std::string> names;  ///< one that is empty stands for rows that name no section
    std::vector<Sounding> soundings;
    std::vector<Measure> measures;
    std::vector<Line> lines;  ///< a course has one
    std::optional<double> epoch;
    bool isTimed = false;
};

std::span<const ColumnRole> surveyRoles();

/// One for each of its layers; none if it holds nothing of a survey. Heights are in metres. Throws InputError.
std::vector<SurveyFile> readSurveyFile(const std::filesystem::path& file, const ReadContext& context,
                                       const RoleTable::Fields& fields);

}  // namespace hw
