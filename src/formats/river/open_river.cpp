#include "formats/river/open_river.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "formats/river/survey_files.hpp"
#include "formats/river/survey_set.hpp"
#include "formats/run/given_terrain.hpp"
#include "formats/table/gauge.hpp"
#include "ground/raster_layer.hpp"
#include "river/river_flood.hpp"

namespace hw {
namespace {

using Reading = RiverSection::Reading;

/// The lower of its two banks.
float brimOf(const RiverSection& section) {
    const auto deepest = std::ranges::min_element(section.bed);
    return std::min(*std::max_element(section.bed.begin(), deepest + 1), *std::max_element(deepest, section.bed.end()));
}

/// What is steady is put at a time that the run has anyway.
double someTimeOf(const std::vector<RiverReach>& reaches) {
    for (const RiverReach& reach : reaches) {
        for (const RiverSection& section : reach.sections) {
            if (!section.readings.empty()) return section.readings[0].time;
        }
    }
    return 0;
}

void forget(std::vector<RiverReach>& reaches, float Reading::*quantity) {
    for (RiverReach& reach : reaches) {
        for (RiverSection& section : reach.sections) {
            for (Reading& reading : section.readings) reading.*quantity = NAN;
            std::erase_if(section.readings, [](const Reading& each) {
                return std::isnan(each.level) && std::isnan(each.discharge) && each.velocities.empty();
            });
        }
    }
}

void setLevels(std::vector<RiverReach>& reaches, const RiverSource& source, const ReadContext& context,
               FloodInfo& info) {
    info.taken.level = "the sections' own";
    if (!source.level && source.gauge.empty() && !source.isBankFull) return;
    forget(reaches, &Reading::level);
    std::vector<Reading> readings{{someTimeOf(reaches), static_cast<float>(source.level.value_or(NAN))}};
    info.taken.level = source.isBankFull ? "the lower bank of each section" : "the one that was given";
    if (source.isBankFull) info.label = "Bank-full, not measured";
    if (!source.gauge.empty()) {
        const FloodOverrides said{.start = context.overrides.start, .dateOrder = context.overrides.dateOrder};
        const Gauge gauge = gaugeIn(WaterTable(source.gauge, {said, context.cache, context.reporter}), source.gauge);
        if (!info.epoch) info.epoch = gauge.epoch;
        const double shift = gauge.epoch.value_or(info.epoch.value_or(0)) - info.epoch.value_or(0);
        const double scale = context.overrides.metresPerZUnit.value_or(gauge.metresPerUnit);
        readings.clear();
        for (std::size_t i = 0; i < gauge.times.size(); ++i)
            readings.push_back(
                {gauge.times[i] + shift, static_cast<float>(gauge.levels[i] * scale + context.overrides.zOffsetM)});
        info.files.push_back(source.gauge);
        info.taken.level = "the gauge's, all along the river";
    }
    for (RiverReach& reach : reaches) {
        std::vector<Reading>& first = reach.sections[0].readings;
        if (!source.isBankFull) first.insert(first.end(), readings.begin(), readings.end());
        for (RiverSection& section : reach.sections) {
            if (source.isBankFull && section.isSurveyed())
                section.readings.push_back({readings[0].time, brimOf(section)});
        }
    }
}

RiverFlood::Ground groundUnder(const SurveySet& survey, const ReadContext& context) {
    if (context.terrain.files.empty()) return {};
    const auto terrain = std::make_shared<GivenTerrain>(context);
    const Transform toTerrain(survey.crs.known() ? survey.crs : rasterExtent(context.terrain).crs, terrain->crs());
    return {[terrain, toTerrain, scale = survey.fileFromPlane](glm::dvec2 point) {
                return terrain->heights().heightAt(toTerrain(point * scale)).value_or(NAN);
            },
            terrain->heights().lattice().spacing};
}

}  // namespace

OpenedRiver openRiver(const RiverSource& source, const ReadContext& context) {
    context.reporter.progress("Reading the sections");
    SurveySet survey(source, context);
    const auto surveyed = std::ranges::count_if(survey.sections, &RiverSection::isSurveyed);
    std::vector<RiverReach> reaches = arrangeReaches(std::move(survey.sections), survey.course, survey.remark);
    if (reaches.empty()) {
        throw InputError(
            source.sections[0],
            fmt::format("a river needs two surveyed sections, one after the other, and {} found. {}",
                        surveyed == 1   ? "one was"
                        : surveyed == 0 ? "none was"
                                        : "no such pair was",
                        surveyed == 0 ? "Lines need their points, or their tables of stations, as well."
                                      : "If the points were not parted rightly, add a column \"section\"."));
    }
    FloodInfo info{.files = survey.files, .epoch = survey.epoch, .crs = survey.crs.wkt()};
    info.metresPerXyUnit = survey.crs.known() ? 1 : 1 / survey.fileFromPlane.x;
    setLevels(reaches, source, context, info);
    if (context.overrides.start) info.epoch = context.overrides.start;
    if (source.discharge) {
        forget(reaches, &Reading::discharge);
        reaches[0].sections[0].readings.push_back({someTimeOf(reaches), NAN, static_cast<float>(*source.discharge)});
        if (reaches.size() > 1) survey.remark("the discharge is given to the longest reach alone.");
    }
    context.reporter.progress("Interpolating the river");
    auto flood = std::make_unique<RiverFlood>(reaches, std::move(info), groundUnder(survey, context),
                                              survey.fileFromPlane, survey.remark);
    if (flood->info().taken.level.empty())
        survey.remark("it has no water level, so the bed is shown dry. Give --level M, or --bank-full.");
    RiverShape shape{flood->surveyedMesh(), flood->thalwegs(), flood->widthM()};
    return {{std::move(flood), !survey.crs.isGeographic()}, std::move(shape)};
}

bool holdsSections(std::span<const std::filesystem::path> paths) {
    Reporter unheard;
    const DiskCache none;
    try {
        const SurveySet survey({{paths.begin(), paths.end()}}, {{}, none, unheard});
        return !arrangeReaches(survey.sections, survey.course, survey.remark).empty();
    } catch (const std::exception&) {
        return false;
    }
}

std::vector<std::string> riverRoles() {
    std::vector<std::string> keys;
    for (const ColumnRole& role : surveyRoles().first(surveyRoles().size() - 3)) keys.emplace_back(role.key);
    return keys;
}

}  // namespace hw
