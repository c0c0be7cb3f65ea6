#include "formats/raster/raster_names.hpp"

#include <map>

#include "core/text.hpp"
#include "core/time.hpp"
#include "formats/model_time.hpp"
#include "formats/run/join.hpp"
#include "formats/run/names.hpp"
#include "formats/run/result_files.hpp"

namespace hw {
namespace {

constexpr std::string_view digits = "0123456789";

struct Number {
    std::string text;
    std::string unit;  ///< the letters straight after it
};

std::vector<Number> numbersIn(const std::string& name) {
    std::vector<Number> numbers;
    for (std::size_t at = name.find_first_of(digits); at < name.size(); at = name.find_first_of(digits, at)) {
        const std::size_t end = std::min(name.find_first_not_of("0123456789.", at), name.size());
        const std::size_t after = name.find_first_not_of("abcdefghijklmnopqrstuvwxyz", end);
        numbers.push_back({name.substr(at, end - at), name.substr(end, after - end)});
        at = end;
    }
    return numbers;
}

std::optional<double> dateIn(const std::string& name) {
    // RAS Mapper's are like "Depth (02JAN1900 00 05 00)".
    if (const std::size_t open = name.find('('); open != std::string::npos) {
        std::string inside = name.substr(open + 1, name.find(')', open) - open - 1);
        if (inside.size() > 10) inside.erase(std::remove(inside.begin() + 10, inside.end(), ' '), inside.end());
        if (const auto instant = TypedDate(inside).instant()) return instant;
    }
    const std::vector<Number> numbers = numbersIn(name);
    for (std::size_t first = 0; first < numbers.size(); ++first) {
        std::string all = numbers[first].text;
        if (all.size() < 4 || (!all.starts_with("19") && !all.starts_with("20"))) continue;
        std::optional<double> instant = parseIsoTime(all.size() >= 8 ? all : "");
        for (std::size_t next = first + 1; next < numbers.size() && numbers[next].text.size() % 2 == 0; ++next) {
            all += numbers[next].text;
            if (const auto finer = parseIsoTime(all.size() >= 8 ? all : "")) instant = finer;
        }
        if (instant) return instant;
    }
    return std::nullopt;
}

}  // namespace

RasterName::RasterName(const std::filesystem::path& file) : series(skeletonOf(file)) {
    const std::map<std::string, Role> lisflood{{".wd", Role::Depth},
                                               {".elev", Role::Level},
                                               {".max", Role::PeakDepth},
                                               {".mxe", Role::PeakLevel},
                                               {".dem", Role::Bed}};
    const std::string stem = lowercase(file.stem().string());
    const std::size_t code = std::min((stem + "_").rfind("_d_"), (stem + "_").rfind("_h_"));
    if (const auto found = lisflood.find(lowercase(file.extension().string())); found != lisflood.end()) {
        role = found->second;
        isLisflood = true;
        series = stem.substr(0, stem.rfind('-')) + found->first;
    } else if (code != std::string::npos) {
        // What follows the letter, and "HR" for a high-resolution grid, is "Max", another summary, or the time.
        const std::size_t end = code + (stem.compare(code + 2, 3, "_hr") == 0 ? 5 : 2);
        const Words after(stem.substr(end));
        role = stem[code + 1] == 'd' ? Role::Depth : Role::Level;
        if (!after.all().empty()) role = after.hasAny({"max"}) ? peakOf(role) : Role::None;
        isTuflow = true;
        series = stem.substr(0, end);
    }
    if (role == Role::None && !isTuflow) role = roleOf(Words(stem));
    if (const std::size_t open = series.find("(#"); open != std::string::npos) series.resize(open);
    if (role == Role::PeakDepth || role == Role::PeakLevel) series = file.filename().string();
}

RasterTimes timesInNames(std::span<const std::filesystem::path> files) {
    RasterTimes times;
    std::vector<std::vector<Number>> numbers;
    for (const std::filesystem::path& file : files) {
        const std::string stem = lowercase(file.stem().string());
        numbers.push_back(numbersIn(stem));
        const std::optional<double> instant = RasterName(file).isLisflood ? std::nullopt : dateIn(stem);
        if (instant) times.seconds.push_back(*instant);
    }
    const auto differ = [&] { return std::ranges::adjacent_find(times.seconds) == times.seconds.end(); };
    if (times.seconds.size() == files.size() && differ()) {
        times.epoch = std::ranges::min(times.seconds);
        for (double& time : times.seconds) time -= *times.epoch;
        return times;
    }
    const RasterName name(files[0]);
    if (files.size() == 1 && !(name.isLisflood && name.role == Role::Depth)) return {{0}};

    const std::size_t count = numbers[0].size();
    if (count == 0 && files.size() == 1) return {{0}};
    if (count == 0 || std::ranges::any_of(numbers, [&](const auto& each) { return each.size() != count; }))
        failAsSeparateRuns(files);
    std::vector<std::size_t> changing;
    for (std::size_t at = 0; at < count; ++at) {
        if (std::ranges::any_of(numbers, [&](const auto& each) { return each[at].text != numbers[0][at].text; }))
            changing.push_back(at);
    }
    if (changing.empty()) changing = {count - 1};
    const bool isClock = name.isTuflow && count >= 2 && changing[0] + 2 >= count && numbers[0].back().text.size() == 2;
    if (changing.size() > 1 && !isClock) failAsSeparateRuns(files);
    const std::string& unit = numbers[0][changing[0]].unit;
    // Floods of several return periods are no series.
    if (unit == "y" || unit == "yr" || unit.starts_with("year") ||
        (!isClock && Words(files[0].stem().string()).hasAny({"rp", "aep", "ari"})))
        failAsSeparateRuns(files);
    const std::optional<TimeUnits> units = unit.empty() ? std::nullopt : parseTimeUnits(unit);
    times = {.areNumbers = !units && !isClock};
    for (const std::vector<Number>& each : numbers) {
        const auto value = [&](std::size_t at) { return parseNumber(each[at].text).value_or(0); };
        times.seconds.push_back(isClock ? 3600 * value(count - 2) + 60 * value(count - 1)
                                        : value(changing[0]) * units.value_or(TimeUnits()).secondsPerUnit);
    }
    return times;
}

}  // namespace hw
