// libFuzzer's entry to every parser. $HIGHWATER_FUZZ is TARGET:FILE, and each input is saved as that file, beside
// whatever else its run needs. tools/fuzz sets that up.
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <map>

#include "cluster/link/messages.hpp"
#include "cluster/wire.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "display/layout.hpp"
#include "display/warp_file.hpp"
#include "formats/adcirc/control_file.hpp"
#include "formats/model_time.hpp"
#include "formats/netcdf_classic.hpp"
#include "formats/open_flood.hpp"
#include "formats/raster/raster_names.hpp"
#include "formats/river/open_river.hpp"
#include "formats/table/role_table.hpp"
#include "geo/typed_coordinate.hpp"
#include "input/bindings.hpp"
#include "input/dtrack.hpp"
#include "input/vrpn.hpp"
#include "scene/places/place_file.hpp"
#include "state/tour_file.hpp"
#include "support/shore_scene.hpp"
#include "vessels/track_files.hpp"

namespace hw {
namespace {

using Path = std::filesystem::path;

template <class Refusal = InputError, class Parse>
void attempt(const Parse& parse) {
    try {
        parse();
    } catch (const Refusal&) {
        // That is how bad input should end.
    }
}

void require(bool holds) {
    if (!holds) std::abort();
}

/// Whatever opens must keep FloodSource's contract.
void run(const Path& file, const std::string&) {
    Reporter unheard;
    const DiskCache none;
    const Path folder = file.parent_path();
    const OpenedRun opened = openFlood({&folder, 1}, {{}, none, unheard});
    const FloodInfo& info = opened.source->info();
    require(!info.times.empty() && std::ranges::adjacent_find(info.times, std::greater_equal()) == info.times.end());
    const Mesh mesh = opened.source->readMesh();
    require(mesh.bed.size() == mesh.nodes.size());
    for (std::size_t i = 0; i < mesh.bed.size(); ++i)
        require(std::isfinite(mesh.nodes[i].x + mesh.nodes[i].y + mesh.bed[i]));
    for (const Triangle& triangle : mesh.triangles) require(std::ranges::max(triangle) < mesh.nodes.size());
    for (const std::size_t step : {std::size_t{0}, info.times.size() - 1}) {
        const StepValues values = opened.source->readStep(step);
        require(values.level.size() == mesh.nodes.size() &&
                values.velocity.size() == (info.hasVelocity ? mesh.nodes.size() : 0));
        for (const float level : values.level) require(!std::isinf(level));
        for (const glm::vec2& velocity : values.velocity) require(std::isfinite(velocity.x + velocity.y));
    }
}

void survey(const Path& file, const std::string& bytes) {
    Reporter unheard;
    const DiskCache none;
    // What is not delimited text would go to GDAL.
    if (!isPlainText(decodeText(bytes))) return;
    const OpenedRiver river = openRiver({{file}}, {{}, none, unheard});
    const Mesh mesh = river.run.source->readMesh();
    for (std::size_t i = 0; i < mesh.bed.size(); ++i)
        require(std::isfinite(mesh.nodes[i].x + mesh.nodes[i].y + mesh.bed[i]));
    for (const glm::vec2& velocity : river.run.source->readStep(0).velocity)
        require(std::isfinite(velocity.x + velocity.y));
}

void tracks(const Path& file, const std::string&) {
    Reporter unheard;
    for (const auto& each : readTracks({{file}}, {}, unheard).vessels) {
        const std::vector<Fix>& fixes = each.second.fixes;
        require(!fixes.empty() && std::ranges::adjacent_find(fixes, std::greater_equal(), &Fix::time) == fixes.end());
    }
}

void layout(const Path& file, const std::string&) {
    Reporter unheard;
    openLayout(file, unheard);
}

void json(const Path& file, const std::string&) {
    static const auto scene = test::shoreScene();
    Reporter unheard;
    attempt([&] { readSceneFile(file, unheard); });
    attempt([&] { readTour(file, *scene, scene->places, unheard); });
    attempt([&] { readBindings(file, unheard); });
}

void wire(const Path& file, const std::string& bytes) {
    parseDTrack(bytes);
    attempt<VrpnError>([&] { VrpnReader().take(bytes); });
    attempt<std::runtime_error>([&] { message::fromMaster(bytes); });
    attempt<std::runtime_error>([&] { message::fromNode(bytes); });
    attempt([&] { readClassicLayout(InputFile(file)); });
}

void text(const Path& file, const std::string& bytes) {
    Reporter unheard;
    const std::string line = bytes.substr(0, bytes.find('\n'));
    parseCoordinate(line);
    parseTimeUnits(line);
    parseModelDate(line);
    attempt([&] { timesInNames(std::array{Path(line), Path(bytes.substr(0, 60))}); });
    attempt([&] { adcirc::parseControl(bytes); });
    attempt([&] { adcirc::readBaseDate(file); });
    attempt([&] { readWarpMesh(file, 1); });
    // What is not delimited text would go to GDAL.
    if (bytes.find_first_of(std::string_view("{<\0", 3)) == std::string::npos) readPlaceFile(file, {}, unheard);
}

}  // namespace
}  // namespace hw

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace hw;
    static const std::map<std::string, void (*)(const Path&, const std::string&)> targets{
        {"run", run},   {"layout", layout}, {"json", json},    {"wire", wire},
        {"text", text}, {"survey", survey}, {"tracks", tracks}};
    static const char* const given = std::getenv("HIGHWATER_FUZZ");
    require(given != nullptr);
    const std::string_view chosen = given;
    const Path file = chosen.substr(chosen.find(':') + 1);
    const std::string bytes(data, data + size);
    std::ofstream(file, std::ios::binary) << bytes;
    attempt([&] { targets.at(std::string(chosen.substr(0, chosen.find(':'))))(file, bytes); });
    return 0;
}
