#include "formats/run/chosen.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/model_time.hpp"

namespace hw {
namespace {

/// These mean "no value" whether or not a file declares them. A sea bed may be deeper than -999, but not at it.
bool isNoValue(float value) {
    return !(std::abs(value) < 3e4F) || value == -999 || value == -9999;
}

/// A maximum may be kept for each stretch of the run.
Variable overWholeRun(Variable peak) {
    if (!peak.times || peak.times->size() < 2) return peak;
    peak.read = [read = peak.read, records = peak.times->size()](std::size_t, std::span<float> highest) {
        std::vector<float> values(highest.size());
        std::ranges::fill(highest, NAN);
        for (std::size_t record = 0; record < records; ++record) {
            read(record, values);
            for (std::size_t i = 0; i < values.size(); ++i) {
                if (!isNoValue(values[i])) highest[i] = std::fmax(highest[i], values[i]);
            }
        }
    };
    peak.times = sharedTimes({peak.times->back()});
    return peak;
}

class Chooser {
public:
    Chooser(const RawRun& run, const ReadContext& context) : run_(run), context_(context) {}

    /// On `site` if there is one there.
    std::optional<Series> byRole(Role role, std::optional<Site> site = {}) const {
        const Variable* best = nullptr;
        const auto order = [&](const Variable& each) { return std::pair(site && each.site != *site, each.rank); };
        for (const Variable& each : run_.variables) {
            const bool usable = each.role == role && (!each.times || !each.times->empty());
            if (usable && (best == nullptr || order(each) < order(*best))) best = &each;
        }
        if (best == nullptr) return std::nullopt;
        return seriesOf(role == Role::PeakLevel || role == Role::PeakDepth ? overWholeRun(*best) : *best);
    }

    std::optional<Series> byName(const char* key, Role role) const {
        const auto given = context_.overrides.fields.find(key);
        if (given == context_.overrides.fields.end()) return std::nullopt;
        for (Variable each : run_.variables) {
            if (lowercase(each.name) != lowercase(given->second)) continue;
            if (each.times && each.times->empty()) reportCut(each.file, 0, context_.reporter);
            each.role = role;
            each.positiveDown = each.positiveDown && role == Role::Bed;
            return seriesOf(std::move(each));
        }
        fail(fmt::format("it has no variable {} on its mesh. Correct flood.fields.{}", inQuotes(given->second), key));
    }

    [[noreturn]] void fail(const std::string& causeAndAdvice) const {
        constexpr std::size_t mostListed = 30;
        std::vector<std::string> names;
        for (const Variable& each : run_.variables) {
            if (names.size() < mostListed) names.push_back(inQuotes(each.name));
        }
        throw InputError(run_.info.files[0],
                         fmt::format("{}. It has {}.", causeAndAdvice, names.empty() ? "none" : listOf(names, "and")));
    }

private:
    Series seriesOf(Variable variable) const {
        const std::size_t count = run_.count(variable.site);
        return {std::move(variable), count, context_.reporter};
    }

    const RawRun& run_;
    const ReadContext& context_;
};

}  // namespace

Series::Series(Variable variable, std::size_t count, Reporter& reporter)
    : variable_(std::move(variable)), count_(count), records_{0} {
    if (!variable_.times) return;
    for (const double time : *variable_.times) {
        if (!(std::abs(time) < 1e12)) throw InputError(variable_.file, "one of its times is no number. Copy it again.");
    }
    records_ = recordsInTimeOrder(*variable_.times);
    for (const std::size_t record : records_) times_.push_back((*variable_.times)[record]);
    if (times_ != *variable_.times) warnOfRepeatedTimes(variable_.file, reporter);
}

std::size_t Series::stepAt(double time) const {
    return std::max<std::ptrdiff_t>(std::ranges::upper_bound(times_, time + sameTimeS) - times_.begin() - 1, 0);
}

bool Series::has(double time) const {
    return times_.empty() || std::abs(times_[stepAt(time)] - time) < sameTimeS;
}

bool Series::covers(double time) const {
    return times_.empty() || (time > times_.front() - sameTimeS && time < times_.back() + sameTimeS);
}

std::vector<float> Series::at(double time) const {
    std::vector<float> values(count_);
    variable_.read(records_[stepAt(time)], values);
    const float sign = variable_.positiveDown ? -1 : 1;
    for (float& value : values) value = isNoValue(value) ? NAN : sign * value;
    return values;
}

std::vector<float> Series::between(double time) const {
    std::vector<float> values = at(time);
    const std::size_t step = stepAt(time);
    if (has(time) || step + 1 == times_.size() || variable_.role == Role::Direction) return values;
    const std::vector<float> next = at(times_[step + 1]);
    const auto share = static_cast<float>((time - times_[step]) / (times_[step + 1] - times_[step]));
    for (std::size_t i = 0; i < count_; ++i) values[i] += (next[i] - values[i]) * share;
    return values;
}

ChosenVariables::ChosenVariables(const RawRun& run, const ReadContext& context) {
    const Chooser choose(run, context);
    level = choose.byName("level", Role::Level);
    depth = choose.byName("depth", Role::Depth);
    if (!level && !depth) {
        level = choose.byRole(Role::Level);
        depth = choose.byRole(Role::Depth, level ? std::optional(level->variable().site) : std::nullopt);
        peakLevel = choose.byRole(Role::PeakLevel);
        peakDepth = choose.byRole(Role::PeakDepth);
    }
    if (!level && !depth) {
        isMaximum = true;
        level = std::exchange(peakLevel, std::nullopt);
        depth = std::exchange(peakDepth, std::nullopt);
    }
    if (!level && !depth) {
        for (const Variable& each : run.variables) {
            if (each.role == Role::Level || each.role == Role::Depth) reportCut(each.file, 0, context.reporter);
        }
        choose.fail("no variable is known as the water's level or depth. Name one in flood.fields");
    }
    const Site site = water().variable().site;
    if (depth && depth->variable().site != site) depth.reset();
    bed = choose.byName("bed", Role::Bed);
    if (!bed) bed = choose.byRole(Role::Bed, site);
    if (isMaximum) return;
    flag = choose.byRole(Role::Wet, site);
    if (!flag) flag = choose.byRole(Role::Dry, site);
    if (flag && flag->variable().site == Site::Nodes) dryCells = choose.byRole(Role::Dry, Site::Cells);
    if (dryCells && dryCells->variable().site != Site::Cells) dryCells.reset();

    first = choose.byName("u", Role::U);
    second = choose.byName("v", Role::V);
    if (first.has_value() != second.has_value()) choose.fail("flood.fields has only one of u and v. Give both");
    for (const auto& [one, other] :
         {std::pair(Role::U, Role::V), std::pair(Role::FlowX, Role::FlowY), std::pair(Role::Speed, Role::Direction)}) {
        if (first && second) return;
        first = choose.byRole(one);
        second = choose.byRole(other);
    }
    if (!first || !second) first = second = std::nullopt;
}

void reportCut(const std::filesystem::path& file, std::size_t whole, Reporter& reporter) {
    if (whole == 0) {
        throw InputError(file,
                         "it has no whole time step, so there is no water to show. Copy it again, or let the model "
                         "write a step.");
    }
    reporter.warn(fmt::format("{}: it is cut, as when a run is stopped or still going. Its {} whole step{} used.",
                              file.string(), whole, whole == 1 ? " is" : "s are"));
}

}  // namespace hw
