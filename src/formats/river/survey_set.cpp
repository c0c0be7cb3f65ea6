#include "formats/river/survey_set.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/trigonometric.hpp>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "formats/river/assemble.hpp"
#include "formats/run/names.hpp"
#include "ground/raster_layer.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using Kind = SurveyFile::Kind;

bool namesCourse(const fs::path& file) {
    return Words(file.stem().string()).hasAny({"thalweg", "talweg", "centreline", "centerline", "axis"});
}

template <class Visit>
void forEachPosition(SurveyFile& file, const Visit& visit) {
    for (SurveyFile::Sounding& sounding : file.soundings) {
        if (file.kind == Kind::Points) visit(sounding.at);
    }
    for (SurveyFile::Line& line : file.lines) {
        for (glm::dvec3& vertex : line.vertices) {
            glm::dvec2 at = vertex;
            visit(at);
            vertex = {at, vertex.z};
        }
    }
}

Box2 boxOf(SurveyFile& file) {
    Box2 box;
    forEachPosition(file, [&](glm::dvec2 at) { box.add(at); });
    return box;
}

class SurveyReader {
public:
    explicit SurveyReader(const ReadContext& context) : context_(context) {}

    void read(const fs::path& path, bool isCourse) {
        if (!fs::is_directory(path)) {
            if (!take(path, isCourse || namesCourse(path))) {
                throw InputError(path,
                                 "it holds no sections. Give a table of x, y and z, lines with their points or "
                                 "their tables of stations, or a table of section, time and level.");
            }
            return;
        }
        constexpr std::array endings{".csv", ".tsv",  ".txt",     ".xyz", ".xy", ".dat",
                                     ".shp", ".gpkg", ".geojson", ".kml", ".fgb"};
        for (const fs::path& file : filesIn(path)) {
            if (std::ranges::count(endings, lowercase(file.extension().string())) > 0 && fs::file_size(file) > 0)
                take(file, namesCourse(file));
        }
        std::erase_if(files, [&](const SurveyFile& file) {
            return file.kind == Kind::Course && !isCourse && !namesCourse(file.path) && file.path.parent_path() == path;
        });
    }

    /// Where it says; or, since models are moved about, beside the lines.
    void readTablesOfLines() {
        for (const SurveyFile& file : files) {
            for (const SurveyFile::Line& line : file.lines) {
                std::string name = line.table;
                std::ranges::replace(name, '\\', '/');
                if (fs::path(name).extension().empty()) continue;
                const fs::path folder = file.path.parent_path() / ".";
                fs::path found = folder / name;
                for (const fs::path& near : fs::is_regular_file(found) ? std::vector<fs::path>() : filesIn(folder)) {
                    if (lowercase(near.filename().string()) == lowercase(fs::path(name).filename().string()))
                        found = near;
                }
                if (!fs::is_regular_file(found)) {
                    throw InputError(file.path, fmt::format("a line's table {} is neither there nor beside this file. "
                                                            "Copy it here, or correct the line's attribute.",
                                                            inQuotes(line.table)));
                }
                std::vector<SurveyFile> own = readSurveyFile(found, context_, line.columns);
                if (!own.empty() && own[0].kind == Kind::Course) asStations(own[0]);
                if (own.empty() || own[0].kind != Kind::Stations)
                    throw InputError(found, "it is not a table of stations and heights. Give it a header such as X,Z.");
                tables.emplace(&line, std::move(own[0]));
            }
        }
    }

    std::vector<SurveyFile> files;
    std::map<const SurveyFile::Line*, SurveyFile> tables;

private:
    /// Two columns with no header.
    void asStations(SurveyFile& table) const {
        const FloodOverrides& said = context_.overrides;
        for (const glm::dvec3& row : table.lines.at(0).vertices)
            table.soundings.push_back(
                {{row.x, 0}, static_cast<float>(row.y * said.metresPerZUnit.value_or(1) + said.zOffsetM)});
        table.lines.clear();
        table.kind = Kind::Stations;
    }

    bool take(const fs::path& path, bool isCourse) {
        std::vector<SurveyFile> found =
            readSurveyFile(path, context_, isCourse ? RoleTable::Fields() : context_.overrides.fields);
        for (SurveyFile& file : found) {
            if (isCourse) {
                SurveyFile::Line whole;
                forEachPosition(file, [&](glm::dvec2 at) { whole.vertices.emplace_back(at, NAN); });
                file = {file.path, Kind::Course, file.crs, {}, {}, {}, {whole}};
            }
            files.push_back(std::move(file));
        }
        return !found.empty();
    }

    const ReadContext& context_;
};

bool couldBeDegrees(const Box2& box) {
    return Box2{{-360, -90}, {360, 90}}.contains(box.min) && glm::length(box.size()) < 3 &&
           glm::length(box.centre()) > 3;
}

/// Files that state no system share that of the others; if those are in degrees, their UTM zone.
Crs commonCrs(std::vector<SurveyFile>& files, const ReadContext& context) {
    Crs stated, local = context.overrides.crs;
    bool anyPlain = false;
    for (SurveyFile& file : files) {
        const Box2 box = boxOf(file);
        if (box.empty()) continue;
        // GeoJSON that states nothing is said to be in degrees, whatever its numbers are.
        if (!file.crs.known() || file.crs.isGeographic())
            file.crs = couldBeDegrees(box) || (file.crs.known() && Box2{{-360, -90}, {360, 90}}.contains(box.max))
                           ? Crs::lonLat()
                           : Crs();
        if (context.overrides.crs.known() && !file.crs.isGeographic()) file.crs = context.overrides.crs;
        anyPlain = anyPlain || !file.crs.known();
        if (!stated.known()) stated = file.crs;
        if (!local.known() && file.crs.known()) local = file.crs.isGeographic() ? Crs::utmAt(box.centre()) : file.crs;
    }
    if (!anyPlain) return context.overrides.crs.known() ? context.overrides.crs : stated;
    if (local.known()) {
        context.reporter.warn(
            fmt::format("{}: some of the survey's files state no coordinate system, so they are taken "
                        "to be in {:.60}. If that is wrong, give --crs or flood.crs.",
                        files[0].path.string(), local.name()));
    }
    return local;
}

/// The metres in a unit of x and of y.
glm::dvec2 scaleOf(const Crs& crs, const Box2& area, const ReadContext& context) {
    if (crs.isGeographic()) {
        constexpr double equatorM = 6378137, eccentricitySquared = 0.00669438;
        const double latitude = glm::radians(area.centre().y);
        const double bulge = 1 - eccentricitySquared * std::pow(std::sin(latitude), 2);
        return glm::radians(equatorM / std::sqrt(bulge)) *
               glm::dvec2(std::cos(latitude), (1 - eccentricitySquared) / bulge);
    }
    if (crs.known()) return glm::dvec2(crs.metresPerUnit());
    const Crs ground = context.terrain.files.empty() ? Crs() : rasterExtent(context.terrain).crs;
    return glm::dvec2(ground.known() ? ground.metresPerUnit() : context.overrides.metresPerZUnit.value_or(1));
}

}  // namespace

SurveySet::SurveySet(const RiverSource& source, const ReadContext& context)
    : remark([&reporter = context.reporter, name = source.sections.at(0).string()](const std::string& text) {
          reporter.warn(name + ": " + text);
      }) {
    SurveyReader reader(context);
    if (!source.thalweg.empty()) reader.read(source.thalweg, true);
    for (const fs::path& path : source.sections) reader.read(path, false);
    reader.readTablesOfLines();
    std::vector<SurveyFile*> all;
    for (SurveyFile& file : reader.files) all.push_back(&file);
    for (auto& table : reader.tables) all.push_back(&table.second);

    crs = commonCrs(reader.files, context);
    Box2 area;
    for (SurveyFile* file : all) {
        const Transform toCommon(file->crs, crs);
        forEachPosition(*file, [&](glm::dvec2& at) { area.add(at = toCommon(at)); });
        if (const fs::path path = file->path.lexically_normal(); std::ranges::count(files, path) == 0)
            files.push_back(path);
        if (file->epoch) epoch = std::min(epoch.value_or(INFINITY), *file->epoch);
    }
    fileFromPlane = 1.0 / scaleOf(crs, area, context);
    double firstTime = INFINITY;
    for (SurveyFile* file : all) {
        forEachPosition(*file, [&](glm::dvec2& at) {
            if (!(glm::length(at /= fileFromPlane) < 1e10))
                throw InputError(file->path, "a point lies nowhere on Earth. Check --crs or flood.crs.");
        });
        if (file->kind == Kind::Course && course.empty())
            course.assign(file->lines[0].vertices.begin(), file->lines[0].vertices.end());
        for (SurveyFile::Measure& measure : file->measures) {
            if (file->epoch) measure.time += *file->epoch - epoch.value_or(0);
            if (file->isTimed) firstTime = std::min(firstTime, measure.time);
        }
    }
    // What has no time holds throughout, and must not add a step.
    for (SurveyFile* file : all) {
        for (SurveyFile::Measure& measure : file->measures) {
            if (!file->isTimed && std::isfinite(firstTime)) measure.time = firstTime;
        }
    }
    const auto tableOf = [&](const SurveyFile::Line& line) {
        const auto found = reader.tables.find(&line);
        return found == reader.tables.end() ? nullptr : &found->second;
    };
    sections = assembleSections(reader.files, tableOf, remark);
}

}  // namespace hw
