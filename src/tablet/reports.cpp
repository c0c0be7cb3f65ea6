#include "tablet/reports.hpp"

#include <algorithm>

#include "display/screen_views.hpp"
#include "marks/transfer.hpp"
#include "scene/transfer_json.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

constexpr std::size_t mostPlacesListed = 200;
constexpr std::size_t mostNotesListed = 24;
constexpr std::size_t mostRows = 40;
constexpr std::size_t plotPoints = 96;

double rounded(double value) {
    return std::round(value * 1e4) / 1e4;
}

Json stopsJson(const std::vector<Transfer::Stop>& stops) {
    Json all = Json::array();
    for (const Transfer::Stop& stop : stops) all.push_back({stop.at, hexOf(stop.colour)});
    return all;
}

double shareOfRun(const std::vector<double>& times, double time) {
    return times.size() < 2 ? 0 : (time - times.front()) / (times.back() - times.front());
}

/// Pairs of a share of the run and a depth. Of the steps that one point stands for, it has the deepest.
Json plotJson(const std::vector<Probe>& history, const std::vector<double>& times, LengthUnit unit) {
    Json points = Json::array();
    const std::size_t stride = (history.size() + plotPoints - 1) / plotPoints;
    for (std::size_t first = 0; first < history.size(); first += stride) {
        const auto some = std::span(history).subspan(first, std::min(stride, history.size() - first));
        const auto deepest = std::ranges::max_element(some, {}, &Probe::depth);
        points.push_back({rounded(shareOfRun(times, times[first + (deepest - some.begin())])),
                          rounded(inUnit(deepest->depth.value_or(0), unit))});
    }
    return points;
}

Json sharingJson(const Workshop::Owner& owner, Audience audience, Workshop::Person person) {
    return {{"owner", owner.name},
            {"colour", hexOf(owner.colour)},
            {"own", owner.person == person},
            {"audience", audienceNames().at(static_cast<std::size_t>(audience))}};
}

Json noteJson(const Workshop::Note& note, const Workshop::Stage& stage, Workshop::Person person) {
    Json all = sharingJson(note.owner, note.audience, person);
    Json rows = Json::array();
    for (const auto& [name, value] : std::span(note.card.rows).first(std::min(mostRows, note.card.rows.size())))
        rows.push_back(Json::array({name.substr(0, 80), value.substr(0, 200)}));
    const std::vector<double>& times = stage.scene->flood->info().times;
    all.update(
        {{"id", note.id},
         {"tool", note.mark.tool},
         {"at", jsonOf(note.mark.position)},
         {"radius", note.mark.radiusM},
         {"place", note.place},
         {"places", note.places},
         {"title", note.card.title.substr(0, 200)},
         {"headline", note.card.headline},
         {"rows", rows},
         {"plot", note.history && times.size() > 1 ? plotJson(*note.history, times, stage.state.unit) : Json()}});
    return all;
}

Json overlayJson(const Workshop::Overlay& overlay, LengthUnit unit, Workshop::Person person) {
    Json all = sharingJson(overlay.owner, overlay.audience, person);
    all.update(
        {{"field", overlay.choice.field}, {"pending", overlay.pending}, {"fault", overlay.fault}, {"paint", nullptr}});
    if (!overlay.painting) return all;
    const Paint& paint = *overlay.painting->paint;
    const PaintUnits units(paint, unit);
    Json histogram = Json::array();
    for (const float count : overlay.painting->histogram) histogram.push_back(std::lround(100 * count));
    all["paint"] = {{"title", units.title},
                    {"note", paint.note},
                    {"unit", units.symbol},
                    {"scale", units.scale},
                    {"on", surfaceNames().at(static_cast<std::size_t>(paint.on))},
                    {"range", {paint.range.x, paint.range.y}},
                    {"stops", stopsJson(overlay.painting->choice.transfer.stops)},
                    {"plane", paint.planeZ},
                    {"histogram", histogram}};
    return all;
}

}  // namespace

Json jsonOf(glm::dvec3 vector) {
    return {vector.x, vector.y, vector.z};
}

Json jsonOf(const glm::dmat3& matrix) {
    Json all = Json::array();
    for (int i = 0; i < 9; ++i) all.push_back(matrix[i / 3][i % 3]);
    return all;
}

std::string textOf(const Json& value) {
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json whatIfJson(const Workshop::Stage& stage, const Show& show) {
    return {{"label", stage.scene->flood->info().label},
            {"mayChange", show.mayChange},
            {"shown", show.whatIf.shown},
            {"line", show.whatIf.line},
            {"points", show.whatIf.sketch.size()}};
}

Json setupJson(std::uint32_t version, const Workshop::Stage& stage, const Show& show, const Workshop::Owner& owner) {
    const Scene& scene = *stage.scene;
    const Layout& layout = *show.room.layout;
    const auto timeAt = [&](double time) { return clockCaption(scene.flood->info(), scene.timeZone, time).brief(); };
    const std::vector<double>& times = scene.flood->info().times;
    Json all = {{"version", version},
                {"scene", scene.name},
                {"name", owner.name},
                {"colour", hexOf(owner.colour)},
                {"measured", show.room.measured},
                {"front", frontScreen(layout)},
                {"mayDrive", show.mayDrive},
                {"steps", times.size()},
                {"start", timeAt(times.front())},
                {"end", timeAt(times.back())},
                {"hasBuildings", scene.buildings != nullptr}};
    for (const char* list : {"screens", "tools", "fields", "palettes", "places"}) all[list] = Json::array();
    for (const Layout::Screen* screen : layout.screens())
        all["screens"].push_back({jsonOf(screen->lowerLeft), jsonOf(screen->lowerRight), jsonOf(screen->at(1, 1)),
                                  jsonOf(screen->upperLeft)});
    for (const Tool* tool : allTools()) {
        const Tool::Info info = tool->info();
        all["tools"].push_back(
            {{"name", info.name}, {"title", info.title}, {"hint", info.hint}, {"hasRadius", info.radiusM > 0}});
    }
    for (const Field& field : *stage.fields) all["fields"].push_back({{"name", field.name}, {"title", field.title}});
    for (const Palette& palette : palettes())
        all["palettes"].push_back({{"name", palette.name}, {"stops", stopsJson(palette.stops)}});
    for (const Place& place : stage.state.places ? *stage.state.places : scene.places) {
        if (show.mayDrive && all["places"].size() < mostPlacesListed) all["places"].push_back(place.name);
    }
    return all;
}

Json statusJson(const Workshop& workshop, const Workshop::Stage& stage, const Show& show, Workshop::Person person) {
    const FloodInfo& run = stage.scene->flood->info();
    const ClockCaption caption = clockCaption(run, stage.scene->timeZone, stage.state.floodTime);
    const auto overlay = workshop.overlayFor(person);
    Json notes = Json::array();
    std::vector<Workshop::Note> listed = workshop.notesFor(person, stage.state.unit);
    std::stable_partition(listed.begin(), listed.end(),
                          [&](const Workshop::Note& note) { return note.owner.person == person; });
    for (const Workshop::Note& note : std::span(listed).first(std::min(mostNotesListed, listed.size())))
        notes.push_back(noteJson(note, stage, person));
    return {{"clock", caption.clock},
            {"zone", caption.zone},
            {"date", caption.line},
            {"share", shareOfRun(run.times, stage.state.floodTime)},
            {"playing", show.playing},
            {"unit", unitSymbol(stage.state.unit)},
            {"whatIf", whatIfJson(stage, show)},
            {"notes", std::move(notes)},
            {"overlay", overlay ? overlayJson(*overlay, stage.state.unit, person) : Json()}};
}

}  // namespace hw
