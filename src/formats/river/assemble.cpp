#include "formats/river/assemble.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "river/repair.hpp"

namespace hw {
namespace {

using Kind = SurveyFile::Kind;
using Labels = std::vector<std::uint32_t>;

constexpr std::size_t mostSections = 5000;

void record(RiverSection& section, const SurveyFile::Measure& measure, std::optional<glm::dvec2> at) {
    auto& readings = section.readings;
    auto reading = std::ranges::lower_bound(readings, measure.time, {}, &RiverSection::Reading::time);
    if (reading == readings.end() || reading->time != measure.time) reading = readings.insert(reading, {measure.time});
    if (!std::isnan(measure.level)) reading->level = measure.level;
    if (!std::isnan(measure.discharge)) reading->discharge = measure.discharge;
    if (at && !std::isnan(measure.velocity.x)) reading->velocities.push_back({*at, measure.velocity});
}

/// "7", "07" and "7.0" are one name, as are "XS1" and "xs1".
std::string keyOf(const std::string& name) {
    const std::optional<double> number = parseNumber(name);
    return number ? fmt::format("{}", *number) : lowercase(name);
}

class Assembler {
public:
    explicit Assembler(const std::vector<SurveyFile>& files) : files_(files) {}

    void addLines(const SurveyFile& file, const std::function<const SurveyFile*(const SurveyFile::Line&)>& tableOf) {
        const std::size_t first = sections.size();
        for (const SurveyFile::Line& line : file.lines) {
            const std::string stem = std::filesystem::path(line.table).stem();
            RiverSection& section = add(file, !line.name.empty() ? line.name : stem);
            section.points.assign(line.vertices.begin(), line.vertices.end());
            for (const glm::dvec3& vertex : line.vertices) section.bed.push_back(static_cast<float>(vertex.z));
            if (std::ranges::any_of(section.bed, [](float bed) { return !std::isfinite(bed); })) section.bed.clear();
            if (const SurveyFile* own = tableOf(line)) layStations(section, *own, std::nullopt);
            for (const SurveyFile& table : files_) {
                for (std::uint32_t name = 0; table.kind == Kind::Stations && name < table.names.size(); ++name) {
                    const std::string given =
                        table.names[name].empty() ? table.path.stem().string() : table.names[name];
                    if (!section.isSurveyed() && keyOf(given) == keyOf(section.name)) layStations(section, table, name);
                }
            }
        }
        for (const SurveyFile::Measure& measure : file.measures) record(sections[first + measure.owner], measure, {});
        lineCount_ = sections.size();
    }

    void addPoints(const SurveyFile& file) {
        const Labels labels = labelsOf(file);
        std::map<std::uint32_t, std::size_t> made;
        const bool isNamed = file.names.size() > 1 || !file.names.at(0).empty();
        const bool isOne = std::ranges::count(labels, labels[0]) == std::ssize(labels);
        for (std::size_t i = 0; i < labels.size(); ++i) {
            const SurveyFile::Sounding& sounding = file.soundings[i];
            if (std::isnan(sounding.bed)) continue;
            const auto [entry, isNew] = made.try_emplace(labels[i], sections.size());
            if (isNew) add(file, isNamed ? file.names[sounding.section] : isOne ? file.path.stem().string() : "");
            sections[entry->second].points.push_back(sounding.at);
            sections[entry->second].bed.push_back(sounding.bed);
        }
        for (const SurveyFile::Measure& measure : file.measures) {
            if (const auto found = made.find(labels[measure.owner]); found != made.end())
                record(sections[found->second], measure, file.soundings[measure.owner].at);
        }
        for (const auto& each : made) lineUp(sections[each.second]);
    }

    void addReadings(const SurveyFile& file) {
        for (std::uint32_t name = 0; name < file.names.size(); ++name) {
            bool taken = false;
            for (RiverSection& section : sections) {
                if (!file.names[name].empty() && keyOf(section.name) != keyOf(file.names[name])) continue;
                taken = true;
                for (const SurveyFile::Measure& measure : file.measures) {
                    if (measure.owner == name) record(section, measure, {});
                }
            }
            if (!taken) unknown.push_back(file.names[name]);
        }
    }

    std::vector<RiverSection> sections;
    std::vector<std::string> stretched, unknown;

private:
    RiverSection& add(const SurveyFile& file, const std::string& name) {
        if (sections.size() == mostSections) {
            throw InputError(file.path, fmt::format("its points or lines make over {} sections. If they are scattered "
                                                    "soundings, grid them and give that as --terrain.",
                                                    mostSections));
        }
        return sections.emplace_back(RiverSection{name.empty() ? std::to_string(sections.size() + 1) : name});
    }

    /// Stations are spread over the whole line, as a model does.
    void layStations(RiverSection& section, const SurveyFile& table, std::optional<std::uint32_t> name) {
        std::vector<SurveyFile::Sounding> own;
        std::ranges::copy_if(table.soundings, std::back_inserter(own), [&](const SurveyFile::Sounding& each) {
            return each.section == name.value_or(each.section) && !std::isnan(each.bed);
        });
        std::ranges::stable_sort(own, {}, [](const SurveyFile::Sounding& each) { return each.at.x; });
        if (own.size() < 2 || own.back().at.x == own.front().at.x) return;
        const Polyline line(section.points);
        const double scale = line.length() / (own.back().at.x - own.front().at.x);
        if (std::abs(scale - 1) > 0.05) stretched.push_back(section.name);
        const auto place = [&](const SurveyFile::Sounding& each) { return line.at((each.at.x - own[0].at.x) * scale); };
        section.points.resize(own.size());
        section.bed.resize(own.size());
        std::ranges::transform(own, section.points.begin(), place);
        std::ranges::transform(own, section.bed.begin(), &SurveyFile::Sounding::bed);
        for (const SurveyFile::Measure& measure : table.measures) {
            const SurveyFile::Sounding& at = table.soundings[measure.owner];
            if (at.section == name.value_or(at.section)) record(section, measure, place(at));
        }
    }

    /// Empty unless nearly all of them lie on a line.
    Labels linesUnder(const SurveyFile& file) const {
        std::vector<Polyline> lines;
        for (std::size_t i = 0; i < lineCount_; ++i) lines.emplace_back(sections[i].points);
        Labels labels;
        std::size_t astray = 0;
        for (const SurveyFile::Sounding& sounding : file.soundings) {
            std::pair<double, std::uint32_t> best{INFINITY, 0};
            for (std::uint32_t i = 0; i < lines.size(); ++i) {
                if (glm::distance(sounding.at, sections[i].middle()) < lines[i].length())
                    best = std::min(best, {lines[i].nearest(sounding.at).away / lines[i].length(), i});
            }
            // One that is astray is a section by itself, and will be named.
            const bool isOn = best.first < 0.1;
            labels.push_back(isOn ? best.second : static_cast<std::uint32_t>(lines.size() + astray++));
            if (10 * astray > file.soundings.size()) return {};
        }
        return labels;
    }

    Labels labelsOf(const SurveyFile& file) const {
        Labels labels(file.soundings.size());
        std::ranges::transform(file.soundings, labels.begin(), &SurveyFile::Sounding::section);
        // A column of names that are all different names the points.
        if (file.names.size() > 1 && 2 * file.names.size() <= labels.size()) return labels;
        if (Labels onLines = linesUnder(file); !onLines.empty()) return onLines;
        std::vector<glm::dvec2> points;
        std::map<std::pair<double, double>, std::uint32_t> seen;
        for (std::size_t i = 0; i < labels.size(); ++i) {
            const glm::dvec2 at = file.soundings[i].at;
            labels[i] = seen.try_emplace({at.x, at.y}, points.size()).first->second;
            if (labels[i] == points.size()) points.push_back(at);
        }
        const Labels groups = groupIntoSections(points);
        for (std::uint32_t& label : labels) label = groups[label];
        return labels;
    }

    const std::vector<SurveyFile>& files_;
    std::size_t lineCount_ = 0;
};

}  // namespace

std::vector<RiverSection> assembleSections(const std::vector<SurveyFile>& files,
                                           const std::function<const SurveyFile*(const SurveyFile::Line&)>& tableOf,
                                           const Remark& remark) {
    Assembler assembler(files);
    for (const SurveyFile& file : files) {
        if (file.kind == Kind::Lines) assembler.addLines(file, tableOf);
    }
    for (const SurveyFile& file : files) {
        if (file.kind == Kind::Points && !file.soundings.empty()) assembler.addPoints(file);
    }
    for (const SurveyFile& file : files) {
        if (file.kind == Kind::Readings) assembler.addReadings(file);
    }
    if (!assembler.stretched.empty())
        remark(nameSome(assembler.stretched) + ": the stations are not as long as the line, and are scaled to fit it.");
    if (!assembler.unknown.empty())
        remark(nameSome(assembler.unknown) + ": named in the readings, but not surveyed. Check the spelling.");
    return std::move(assembler.sections);
}

}  // namespace hw
