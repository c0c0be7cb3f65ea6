#pragma once

#include "formats/river/open_river.hpp"
#include "river/survey.hpp"

namespace hw {

/// All of a river's files, on one plane in metres and one axis of time.
struct SurveySet {
    /// Throws InputError.
    SurveySet(const RiverSource& source, const ReadContext& context);

    /// Warns of it, naming the survey.
    Remark remark;
    std::vector<std::filesystem::path> files;
    std::vector<RiverSection> sections;
    std::vector<glm::dvec2> course;
    Crs crs;
    glm::dvec2 fileFromPlane{1};
    std::optional<double> epoch;
};

}  // namespace hw
