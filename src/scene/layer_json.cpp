#include "scene/layer_json.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "scene/transfer_json.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

TimeShift readShift(const JsonValue& item) {
    const auto offset = item.find("time_offset");
    if (!offset) return {};
    if (!offset->isText()) return {offset->number(-1e10, 1e10)};
    if (lowercase(offset->text()) != "start") offset->failAsNot(R"(a number of seconds, or "start")");
    return {.toStart = true};
}

}  // namespace

Crs readCrs(const JsonValue& value) {
    const std::string text = value.isText() ? std::string(trimmed(value.text())) : "";
    if (text.empty()) value.failAsNot(R"(a coordinate system, such as "EPSG:32618")");
    try {
        return Crs::parse(text);
    } catch (const InputError& error) {
        value.fail(error.what());
    }
}

fs::path pathIn(const JsonValue& name, const fs::path& sceneFile) {
    const std::string text = name.text();
    if (trimmed(text).empty() || printable(text) != text) name.failAsNot("a file's name, with / between folders");
    return pathInScene(sceneFile, text);
}

std::vector<fs::path> pathsIn(const JsonValue& names, const fs::path& sceneFile) {
    std::vector<fs::path> paths;
    for (const JsonValue& name : names.isText() ? std::vector{names} : names.list())
        paths.push_back(pathIn(name, sceneFile));
    if (paths.empty()) names.fail("the list is empty. Name a file in it.");
    return paths;
}

std::map<std::string, std::string> readFields(const JsonValue& object, const std::vector<std::string>& roles,
                                              Reporter& reporter) {
    std::map<std::string, std::string> names;
    const auto fields = object.find("fields");
    if (!fields) return names;
    fields->expectKeys(roles, reporter);
    for (const std::string& role : roles) {
        if (const auto field = fields->find(role)) names[role] = trimmed(field->text());
    }
    return names;
}

RiverSource readRiverSource(const JsonValue& flood, const fs::path& sceneFile) {
    RiverSource river{pathsIn(flood.require("sections", R"(["sections.csv"])"), sceneFile)};
    if (const auto thalweg = flood.find("thalweg")) river.thalweg = pathIn(*thalweg, sceneFile);
    if (const auto discharge = flood.find("discharge")) river.discharge = discharge->number(-1e6, 1e6);
    if (const auto level = flood.find("level"); level && !level->isText()) {
        river.level = level->number(-10000, 10000);
    } else if (level && lowercase(level->text()) == "bank-full") {
        river.isBankFull = true;
    } else if (level) {
        river.gauge = pathIn(*level, sceneFile);
    }
    return river;
}

TrackSource readTrackSource(const JsonValue& item, const fs::path& sceneFile, Reporter& reporter) {
    item.expectKeys(
        {"files", "name", "crs", "fields", "date_order", "time_offset", "max_gap", "length", "beam", "draught"},
        reporter);
    TrackSource source{.files = pathsIn(item.require("files", R"(["tracks.csv"])"), sceneFile),
                       .fields = readFields(item, trackRoles(), reporter),
                       .shift = readShift(item),
                       .key = item.place()};
    if (const auto crs = item.find("crs")) source.crs = readCrs(*crs);
    if (const auto order = item.find("date_order"))
        source.dateOrder = static_cast<DateOrder>(order->choice(dateOrderNames()));
    if (const auto gap = item.find("max_gap")) source.longestGapS = gap->number(1, 1e7);
    for (const auto& [key, size] :
         {std::pair("length", &source.hull.length), {"beam", &source.hull.beam}, {"draught", &source.hull.draught}}) {
        if (const auto value = item.find(key)) *size = static_cast<float>(value->number(0.01, 600));
    }
    return source;
}

AirSource readAirSource(const JsonValue& item, const fs::path& sceneFile, Reporter& reporter) {
    item.expectKeys({"files", "name", "variable", "crs", "heights", "time_offset", "scale", "range", "colours", "path"},
                    reporter);
    AirSource source{.files = pathsIn(item.require("files", R"(["plume.nc"])"), sceneFile),
                     .shift = readShift(item),
                     .key = item.place()};
    if (const auto variable = item.find("variable")) source.variable = trimmed(variable->text());
    if (const auto crs = item.find("crs")) source.crs = readCrs(*crs);
    if (const auto heights = item.find("heights")) {
        for (const JsonValue& height : heights->list()) source.heights.push_back(height.number(0, 5e5));
        if (std::ranges::adjacent_find(source.heights, std::greater_equal()) != source.heights.end())
            heights->failAsNot("a list of the layers' edges, from the ground up");
    }
    return source;
}

AirWishes readAirWishes(const JsonValue& item) {
    AirWishes wishes;
    if (const auto scale = item.find("scale")) wishes.isLogarithmic = scale->choice({"linear", "log"}) == 1;
    if (const auto range = item.find("range")) {
        wishes.transfer.range = readRange(*range);
        if (wishes.isLogarithmic == true && wishes.transfer.range->x <= 0)
            range->fail("a logarithmic range must start above zero.");
    }
    if (const auto colours = item.find("colours")) wishes.transfer.stops = readColourStops(*colours);
    if (const auto path = item.find("path")) wishes.pathM = path->number(0.01, 1e7);
    return wishes;
}

}  // namespace hw
