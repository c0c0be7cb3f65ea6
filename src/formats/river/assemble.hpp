#pragma once

#include "formats/river/survey_files.hpp"
#include "river/survey.hpp"

namespace hw {

/// Joins points, lines, tables of stations and readings into sections. Positions must be in metres on one plane, and
/// times on one axis. A line's own table is looked up by `tableOf`, which may return null.
std::vector<RiverSection> assembleSections(const std::vector<SurveyFile>& files,
                                           const std::function<const SurveyFile*(const SurveyFile::Line&)>& tableOf,
                                           const Remark& remark);

}  // namespace hw
