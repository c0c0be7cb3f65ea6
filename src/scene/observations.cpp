#include "scene/observations.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"
#include "core/units.hpp"
#include "formats/run/names.hpp"
#include "formats/table/gauge.hpp"
#include "scene/places/locate.hpp"

namespace hw {
namespace {

std::string outside(glm::dvec2 point) {
    return fmt::format("{},{} lies outside the scene. Give x or longitude first.", point.x, point.y);
}

/// A point that a flag gave has no key.
glm::dvec2 positionOf(const GivenPoint& point, const Scene& scene, const SceneFile& file) {
    try {
        if (point.key.empty()) return typedPoint(scene, point.value);
    } catch (const InputError& error) {
        throw InputError(std::string("--gauge: ") + error.what());
    }
    const glm::dvec2 position = GivenPoints(scene, file.path).locate(point);
    if (!isInScene(scene, position)) throw InputError(file.path, point.key, outside(point.value));
    return position;
}

GaugeStation readStation(const GivenGauge& given, const Scene& scene, const SceneFile& file, const DiskCache& cache) {
    GaugeStation station{given.name.empty() ? fmt::format("Gauge {}", scene.gauges.size() + 1) : given.name,
                         positionOf(given.point, scene, file)};
    if (given.record.empty()) return station;
    FloodOverrides said{.dateOrder = file.floodOverrides.dateOrder};
    if (!given.field.empty()) said.fields["level"] = given.field;
    const WaterTable table(given.record, {said, cache, *scene.reporter, file.terrain});
    if (table.points().size() > 1)
        throw InputError(given.record, "it has several positions. Give each gauge its own file.");
    const Gauge record = gaugeIn(table, given.record);
    const FloodInfo& run = scene.flood->info();
    if (record.epoch && !run.epoch)
        throw InputError(given.record, "it has dates, and the run has none. Give the run its date with --start.");
    for (std::size_t i = 0; i < record.times.size(); ++i) {
        const double time = record.times[i] + (record.epoch ? *record.epoch - *run.epoch : 0);
        if (time < run.times.front() || time > run.times.back()) continue;
        station.times.push_back(time);
        station.levels.push_back(static_cast<float>(record.levels[i] * record.metresPerUnit + given.zOffsetM));
    }
    if (station.times.empty())
        scene.reporter->warn(given.record.string() +
                             ": none of its times lies within the run. Check their dates and zone.");
    return station;
}

std::size_t levelColumnOf(const PlaceList& list, const std::filesystem::path& file, const std::string& named) {
    std::vector<std::size_t> fitting;
    for (std::size_t column = 0; column < list.header.size(); ++column) {
        const Words name(list.header[column]);
        const bool isLevel = name.hasAny({"elevation", "elev", "level", "wse", "wl", "z", "stage", "observed"}) &&
                             !name.hasAny({"ground", "gnd", "bed", "terrain", "quality", "uncertainty"});
        if (named.empty() ? isLevel : lowercase(list.header[column]) == lowercase(named)) fitting.push_back(column);
    }
    if (fitting.size() == 1) return fitting[0];
    throw InputError(file, fmt::format("{}. Name the column in high_water_marks.fields.level.",
                                       !fitting.empty() ? fmt::format("{} and {} could each be the level",
                                                                      inQuotes(list.header[fitting[0]]),
                                                                      inQuotes(list.header[fitting[1]]))
                                       : named.empty()  ? "no column is called elevation or level"
                                                        : "it has no column " + inQuotes(named)));
}

void addMarks(const PlaceList& list, const std::filesystem::path& file, const PlaceFiles& source,
              const std::string& named, std::vector<HighWaterMark>& marks) {
    const std::size_t column = levelColumnOf(list, file, named);
    const double metresPerUnit =
        source.metresPerZUnit.value_or(Words(list.header[column]).hasAny({"ft", "feet"}) ? metresPerFoot : 1);
    const auto valueOf = [&](const PlaceList::Item& item) {
        return column < item.cells.size() ? bareValue(item.cells[column]) : "";
    };
    NumberStyle numbers;
    for (const PlaceList::Item& item : list.items) numbers.learn(valueOf(item));
    for (const PlaceList::Item& item : list.items) {
        const std::string value = valueOf(item);
        const std::optional<double> level = numbers.read(value);
        if (!value.empty() && !level)
            throw InputError(file, item.where, inQuotes(value) + " is no level. Correct it, or leave it empty.");
        // Surveys mark a missing one with -999 or 9999.
        if (!level || *level <= -999 || *level >= 9999) continue;
        if (marks.size() == mostHighWaterMarks)
            throw InputError(file, item.where,
                             fmt::format("a scene may have {} marks. Keep those that matter.", mostHighWaterMarks));
        marks.push_back(
            {item.name.empty() ? item.where : item.name, item.shape->centre, *level * metresPerUnit + source.zOffsetM});
    }
}

}  // namespace

glm::dvec2 typedPoint(const Scene& scene, glm::dvec2 point) {
    const glm::dvec2 position = isInScene(scene, point) ? point : Transform(Crs::lonLat(), scene.crs)(point);
    if (!isInScene(scene, position)) throw InputError(outside(point));
    return position;
}

void addObservations(Scene& scene, const SceneFile& file, const DiskCache& cache) {
    const auto attempt = [&](const std::string& key, const std::function<void()>& add) {
        try {
            add();
        } catch (const InputError& error) {
            if (key.empty()) throw;
            scene.reporter->warn(fmt::format("{} {} is left out.", error.what(), key));
        }
    };
    for (const GivenGauge& gauge : file.gauges) {
        attempt(gauge.point.key, [&] {
            if (scene.gauges.size() == mostGauges)
                throw InputError(fmt::format("A scene may have {} gauges.", mostGauges));
            scene.sources.observations.push_back(gauge.record);
            scene.gauges.push_back(readStation(gauge, scene, file, cache));
        });
    }
    attempt(file.highWaterMarks.key, [&] {
        PlaceFiles source = file.highWaterMarks;
        const std::string named = source.fields["level"];
        source.fields.erase("level");
        std::vector<HighWaterMark> marked;
        for (const std::filesystem::path& marks : source.files) {
            scene.sources.observations.push_back(marks);
            for (const PlaceList& list : locatePoints(marks, source, scene))
                addMarks(list, marks, source, named, marked);
        }
        scene.highWaterMarks = marked;
    });
    attempt("section", [&] {
        std::vector<glm::dvec2> line;
        line.reserve(file.section.size());
        for (const GivenPoint& point : file.section) line.push_back(positionOf(point, scene, file));
        scene.section = line;
    });
}

}  // namespace hw
