#include "formats/river/survey_files.hpp"

#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "formats/limits.hpp"
#include "formats/run/names.hpp"

namespace hw {
namespace {

using Kind = SurveyFile::Kind;

enum Column : std::uint8_t {
    X,
    Y,
    Bed,
    Depth,
    Section,
    Station,
    Time,
    Day,
    Level,
    Speed,
    U,
    V,
    Discharge,
    Source,
    Type
};

constexpr std::size_t mostFeatures = 2'000'000;

bool isHeader(const RoleTable& table) {
    const bool hasHeights = table.has(Bed) || table.has(Depth);
    return (table.has(X) && table.has(Y)) || ((table.has(X) || table.has(Station)) && hasHeights) ||
           ((table.has(Section) || table.has(Time) || table.has(Day)) && (table.has(Level) || table.has(Discharge)));
}

class RowReader {
public:
    RowReader(RoleTable& table, const ReadContext& context, Kind kind, const Crs& crs, bool hasShapes)
        : table_(table), context_(context), hasShapes_(hasShapes), file_{table.file(), kind, crs} {
        for (const Column column : {Bed, Depth, Level, Speed, U, V})
            scales_.at(column) = context.overrides.metresPerZUnit.value_or(table.metresPerUnit(column));
        scales_.at(Discharge) = std::pow(table.metresPerUnit(Discharge), 3);
        file_.isTimed = table.has(Time) || table.has(Day);
    }

    SurveyFile read() {
        if (file_.kind == Kind::Course) file_.lines.emplace_back();
        table_.forEachRow([&](const FeatureTable::Row& row) { take(row); });
        const TableTimes times = table_.times(Time, Day, context_);
        file_.epoch = times.epoch;
        for (SurveyFile::Measure& measure : file_.measures) measure.time = times.seconds.at(std::lround(measure.time));
        return std::move(file_);
    }

private:
    float value(Column column) const {
        const double number = table_.number(column);
        return number == -9999 || number == -999 ? NAN : static_cast<float>(number * scales_.at(column));
    }
    float height(Column column) const { return value(column) + static_cast<float>(context_.overrides.zOffsetM); }

    std::uint32_t sectionOfRow() {
        const std::string name(table_.text(Section));
        const auto [entry, isNew] = sections_.try_emplace(name, file_.names.size());
        if (isNew) file_.names.push_back(name);
        return entry->second;
    }

    glm::dvec3 positionOf(const FeatureTable::Row& row) const {
        if (row.shape) return row.shape->vertices.at(0);
        if (file_.kind == Kind::Stations) return {table_.number(table_.has(Station) ? Station : X), 0, NAN};
        return {table_.number(X), table_.number(Y), NAN};
    }

    double heightOfVertex(double z) const {
        return z * context_.overrides.metresPerZUnit.value_or(1) + context_.overrides.zOffsetM;
    }

    std::optional<std::uint32_t> takeSounding(const FeatureTable::Row& row) {
        const glm::dvec3 at = positionOf(row);
        float bed = table_.has(Bed)     ? height(Bed)
                    : table_.has(Depth) ? height(Level) - std::abs(value(Depth))
                                        : static_cast<float>(heightOfVertex(at.z));
        if (!(std::abs(at.x) + std::abs(at.y) < largestLength))
            table_.fail("this row has no position. Give it one, or remove it.");
        const std::uint32_t section = sectionOfRow();
        // Over time a point comes again, but down a wall the same point has two heights.
        const auto [entry, isNew] = soundings_.try_emplace(
            std::tuple(section, at.x, at.y, file_.isTimed || std::isnan(bed) ? 0 : bed), file_.soundings.size());
        if (isNew) file_.soundings.push_back({at, bed, section});
        if (!std::isnan(bed)) file_.soundings[entry->second].bed = bed;
        return entry->second;
    }

    std::optional<std::uint32_t> takeLine(const FeatureTable::Row& row) {
        SurveyFile::Line line{std::string(table_.text(Section)), row.shape.value_or(Shape()).vertices,
                              std::string(table_.text(Source))};
        // TUFLOW's other types are widths and areas, which have no shape.
        const std::string type = lowercase(table_.text(Type));
        if (type == "hw" || type == "cs" || type == "bg" || type == "lc" || type == "na") return std::nullopt;
        const bool isFlat =
            std::ranges::all_of(line.vertices, [&](glm::dvec3 each) { return each.z == line.vertices[0].z; });
        for (glm::dvec3& vertex : line.vertices) vertex.z = isFlat ? NAN : heightOfVertex(vertex.z);
        for (const auto& [column, key] : {std::pair(Type + 1, "station"), {Type + 2, "bed"}}) {
            if (!table_.text(column).empty()) line.columns[key] = table_.text(column);
        }
        file_.lines.push_back(std::move(line));
        return file_.lines.size() - 1;
    }

    void take(const FeatureTable::Row& row) {
        const bool isLine = row.shape && row.shape->vertices.size() > 1;
        if (hasShapes_ && (!row.shape || row.shape->vertices.empty() || isLine != (file_.kind == Kind::Lines))) return;
        if (file_.kind == Kind::Course) return file_.lines[0].vertices.push_back(positionOf(row));
        const auto owner = file_.kind == Kind::Lines      ? takeLine(row)
                           : file_.kind == Kind::Readings ? sectionOfRow()
                                                          : takeSounding(row);
        SurveyFile::Measure measure{owner.value_or(0), 0, height(Level), value(Discharge), {value(U), value(V)}};
        if (std::isnan(measure.velocity.x + measure.velocity.y)) measure.velocity = {value(Speed), NAN};
        if (!owner || (std::isnan(measure.level) && std::isnan(measure.discharge) && std::isnan(measure.velocity.x)))
            return;
        if (file_.isTimed) measure.time = table_.stamp(Time, Day);
        file_.measures.push_back(measure);
    }

    RoleTable& table_;
    const ReadContext& context_;
    bool hasShapes_;
    SurveyFile file_;
    std::array<double, Discharge + 1> scales_{};
    std::unordered_map<std::string, std::uint32_t> sections_;
    std::map<std::tuple<std::uint32_t, double, double, float>, std::uint32_t> soundings_;
};

Kind kindOf(const RoleTable& table) {
    const bool hasHeights = table.has(Bed) || table.has(Depth);
    if (table.has(X) && table.has(Y)) return hasHeights ? Kind::Points : Kind::Course;
    return hasHeights && (table.has(X) || table.has(Station)) ? Kind::Stations : Kind::Readings;
}

}  // namespace

std::span<const ColumnRole> surveyRoles() {
    static const std::vector<ColumnRole> roles{
        {"x", {"x", "easting", "east", "e", "lon", "longitude", "long"}},
        {"y", {"y", "northing", "north", "n", "lat", "latitude"}},
        {"bed", {"bed", "bedlevel", "bedelevation", "zbed", "z", "elevation", "elev", "ground", "bottom", "height"}},
        {"depth", {"depth", "waterdepth"}},
        {"section",
         {"section", "sectionid", "crosssection", "xs", "xsid", "transect", "profile", "riverstation", "rs", "chainage",
          "name", "line"}},
        {"station", {"station", "sta", "offset", "distance", "dist"}},
        {"time", {"time", "datetime", "timestamp", "t"}},
        {"date", {"date"}},
        {"level", {"level", "waterlevel", "wse", "wsel", "stage", "wl", "watersurface", "watersurfaceelevation"}},
        {"velocity", {"velocity", "speed", "vel", "meanvelocity"}},
        {"u", {"u", "vx", "ux", "velocityx", "eastvelocity"}},
        {"v", {"v", "vy", "uy", "velocityy", "northvelocity"}},
        {"discharge", {"discharge", "q", "flow"}},
        {"source", {"source", "file", "table"}},
        // TUFLOW's, of which the last two name the columns of a line's table.
        {"type", {"type"}},
        {"column_1", {"column"}},
        {"column_2", {"column"}}};
    return roles;
}

std::vector<SurveyFile> readSurveyFile(const std::filesystem::path& file, const ReadContext& context,
                                       const RoleTable::Fields& fields) {
    const RoleTable::Search search{surveyRoles(), fields, isHeader, {X, Y, Bed}};
    std::vector<SurveyFile> found;
    if (isPlainText(decodeText(InputFile(file).read(0, 1024)))) {
        auto table = RoleTable::ofText(readTableText(file, 512 << 20, context.reporter), file, search);
        if (!table) return found;
        const bool inDegrees = Words(table->titleOf(X)).hasAny({"lon", "long", "longitude"});
        found.push_back(RowReader(*table, context, kindOf(*table), inDegrees ? Crs::lonLat() : Crs(), false).read());
        return found;
    }
    for (FeatureTable& layer :
         readFeatureTables({.file = file, .mostRows = mostFeatures, .keepsVertices = true}, context.reporter)) {
        const Crs crs = layer.crs;
        const bool hasShapes = layer.hasShapes;
        const bool hasLines = std::ranges::any_of(
            layer.rows, [](const FeatureTable::Row& row) { return row.shape && row.shape->vertices.size() > 1; });
        RoleTable table(std::move(layer), file, search);
        const Kind kind = hasLines ? Kind::Lines : hasShapes ? Kind::Points : kindOf(table);
        if (hasShapes || isHeader(table)) found.push_back(RowReader(table, context, kind, crs, hasShapes).read());
    }
    return found;
}

}  // namespace hw
