#include "vessels/track_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/trigonometric.hpp>
#include <pugixml.hpp>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "core/time.hpp"
#include "formats/run/names.hpp"
#include "formats/table/role_table.hpp"
#include "vessels/nmea.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

enum Column : std::uint8_t { Id, Time, Day, X, Y, Speed, Course, Heading, Name, Type, Length, Beam, Draught };

constexpr std::uintmax_t mostBytes = std::uintmax_t{2} << 30;

std::span<const ColumnRole> columnRoles() {
    static const std::vector<ColumnRole> roles{
        {"id", {"mmsi", "vesselid", "shipid", "trackid", "id", "imo", "callsign"}},
        {"time", {"basedatetime", "timestamp", "datetime", "time", "aispostimestamp", "positiontime", "msgtime", "t"}},
        {"date", {"date"}},
        {"x", {"lon", "longitude", "long", "lng", "x", "easting"}},
        {"y", {"lat", "latitude", "y", "northing"}},
        {"speed", {"sog", "speedoverground", "speed"}},
        {"course", {"cog", "courseoverground", "course"}},
        {"heading", {"heading", "trueheading", "hdg"}},
        {"name", {"vesselname", "shipname", "name", "vessel", "ship"}},
        {"type", {"vesseltype", "shiptype", "type"}},
        {"length", {"length", "loa"}},
        {"beam", {"width", "beam", "breadth"}},
        {"draught", {"draught", "draft"}}};
    return roles;
}

std::optional<RoleTable> tableIn(std::string text, const fs::path& file, const RoleTable::Fields& fields) {
    const auto isHeader = [](const RoleTable& table) {
        return table.has(X) && table.has(Y) && (table.has(Time) || table.has(Day));
    };
    return RoleTable::ofText(std::move(text), file, {columnRoles(), fields, isHeader});
}

void describeFromRow(const RoleTable& table, Vessel& vessel) {
    if (vessel.name.empty()) vessel.name = printable(bareValue(table.text(Name)).substr(0, 60));
    if (vessel.kind == Vessel::Kind::Boat && !table.text(Type).empty())
        vessel.kind = Vessel::kindOf(std::string(table.text(Type)));
    for (const auto& [column, size] :
         {std::pair(Length, &vessel.hull.length), {Beam, &vessel.hull.beam}, {Draught, &vessel.hull.draught}}) {
        if (const double value = *size == 0 ? table.number(column) : 0; value > 0 && value < 2000)
            *size = static_cast<float>(value * table.metresPerUnit(column));
    }
}

void readTable(RoleTable& table, const TrackSource& source, const ReadContext& context, Logbook& log) {
    const Words speedTitle(table.titleOf(Speed));
    const double speedUnit = speedTitle.hasAny({"km", "kmh"})        ? 1 / 3.6
                             : speedTitle.hasAny({"ms", "mps", "m"}) ? 1
                                                                     : metresPerSecondInAKnot;
    const Transform toLonLat(source.crs, Crs::lonLat());
    std::vector<std::pair<const std::string*, Fix>> rows;
    table.forEachRow([&](const FeatureTable::Row& row) {
        if (row.number % 65536 == 0) context.reporter.progress("Reading the tracks");
        std::string id(table.has(Id) ? table.text(Id) : table.text(Name));
        if (id.empty()) id = table.file().stem().string();
        describeFromRow(table, log.vessel(id));
        const glm::dvec2 given(table.number(X), table.number(Y));
        if (!source.crs.known() && (std::abs(given.x) > 360 || std::abs(given.y) > 181))
            table.fail(R"(its position is not in degrees. Give the tracks' "crs" in a scene file.)");
        // Some archives hold the course's twelve bits as if they had a sign.
        const double course = table.number(Course) + (table.number(Course) < 0 ? 409.6 : 0);
        const double heading = table.number(Heading), speed = table.number(Speed);
        const bool hasTime = !table.text(Time).empty() || !table.text(Day).empty();
        rows.emplace_back(&log.vessels.find(id)->first,
                          Fix{hasTime ? table.stamp(Time, Day) : NAN, toLonLat(given),
                              heading >= 0 && heading <= 360 ? glm::radians(heading) : NAN,
                              course >= 0 && course < 359.99 ? glm::radians(course) : NAN,
                              speed >= 0 && speed < 102.2 ? speed * speedUnit : NAN});
    });
    TableTimes times = table.times(Time, Day, context);
    const double first = times.seconds[0];
    if (!times.epoch && first > 1e11) std::ranges::for_each(times.seconds, [](double& time) { time /= 1000; });
    log.isDated = log.isDated && (times.epoch || first > 1e8);
    for (auto& [id, fix] : rows) {
        if (!std::isnan(fix.time)) fix.time = times.seconds[std::lround(fix.time)] + times.epoch.value_or(0);
        log.add(*id, fix);
    }
}

void readGpx(const std::string& text, const fs::path& file, Logbook& log) {
    pugi::xml_document document;
    if (const auto result = document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
        !result) {
        throw InputError(file, fmt::format("line {}", 1 + std::count(text.begin(), text.begin() + result.offset, '\n')),
                         fmt::format("{}. Copy or export it again.", result.description()));
    }
    const auto number = [](const char* digits) { return parseNumber(trimmed(digits)).value_or(NAN); };
    std::size_t count = 0;
    for (const pugi::xml_node& track : document.child("gpx").children("trk")) {
        const std::string name(trimmed(track.child_value("name")));
        const std::string id = !name.empty() ? name : fmt::format("{} {}", file.stem().string(), ++count);
        log.vessel(id).kind = Vessel::kindOf(track.child_value("type"));
        for (const pugi::xml_node& segment : track.children("trkseg")) {
            for (const pugi::xml_node& point : segment.children("trkpt")) {
                log.add(id, {parseIsoTime(trimmed(point.child_value("time"))).value_or(NAN),
                             {number(point.attribute("lon").value()), number(point.attribute("lat").value())},
                             NAN,
                             glm::radians(number(point.child_value("course"))),
                             number(point.child_value("speed"))});
            }
        }
    }
}

bool isGpx(std::string_view head) {
    return head.substr(0, 4096).find("<gpx") != std::string_view::npos;
}

void readFile(const fs::path& file, const TrackSource& source, const ReadContext& context, Logbook& log) {
    const std::size_t before = log.fixes;
    const std::string head = decodeText(InputFile(file).read(0, 4096));
    if (NmeaReader::recognises(head)) {
        // A serial line's noise is no reason to refuse the rest.
        const std::string text = readTextFile(file, mostBytes);
        NmeaReader reader(log);
        for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
            end = std::min(text.find_first_of("\r\n", at), text.size());
            reader.take(std::string_view(text).substr(at, end - at));
        }
        reader.finish();
    } else if (isGpx(head)) {
        readGpx(readTableText(file, mostBytes, context.reporter), file, log);
    } else if (auto table = tableIn(readTableText(file, mostBytes, context.reporter), file, source.fields)) {
        readTable(*table, source, context, log);
    } else {
        throw InputError(file,
                         "it holds no tracks. Give GPX, an NMEA log, or a table with a header such as "
                         "mmsi,time,lon,lat.");
    }
    if (log.fixes == before) {
        throw InputError(file,
                         "it has no position with a time. An AIS log needs RMC or ZDA sentences, a base station's "
                         "reports, or a time on each line; GPX needs a track whose points have times.");
    }
}

}  // namespace

bool holdsTracks(const fs::path& path) {
    try {
        if (fs::is_directory(path)) return std::ranges::any_of(filesIn(path), holdsTracks);
        const std::string head = decodeText(InputFile(path).read(0, 16384));
        if (isGpx(head)) return head.find("<trk") != std::string::npos;
        if (NmeaReader::recognises(head)) return true;
        const auto table = isPlainText(head) ? tableIn(head, path, {}) : std::nullopt;
        return table && (table->has(Id) || table->has(Name) || table->has(Speed) || table->has(Heading));
    } catch (const std::exception&) {
        return false;
    }
}

Logbook readTracks(const TrackSource& source, const DiskCache& cache, Reporter& reporter) {
    const ReadContext context{{.dateOrder = source.dateOrder}, cache, reporter};
    Logbook log;
    for (const fs::path& path : source.files) {
        std::vector<fs::path> files{path};
        if (fs::is_directory(path)) std::erase_if(files = filesIn(path), std::not_fn(holdsTracks));
        if (files.empty()) throw InputError(path, "it holds no tracks. Give a folder of GPX, NMEA logs or AIS tables.");
        for (const fs::path& file : files) {
            try {
                readFile(file, source, context, log);
            } catch (const std::length_error& error) {
                throw InputError(file, std::string(error.what()) + " Keep the area and the hours that matter.");
            }
        }
    }
    std::erase_if(log.vessels, [](const auto& each) { return each.second.fixes.empty(); });
    for (auto& [id, vessel] : log.vessels) {
        cleanTrack(vessel.fixes, log.faults);
        for (const auto size : {&Vessel::Hull::length, &Vessel::Hull::beam, &Vessel::Hull::draught}) {
            if (vessel.hull.*size == 0) vessel.hull.*size = source.hull.*size;
        }
    }
    return log;
}

std::vector<std::string> trackRoles() {
    std::vector<std::string> keys;
    for (const ColumnRole& role : columnRoles()) keys.emplace_back(role.key);
    return keys;
}

}  // namespace hw
