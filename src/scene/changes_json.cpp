#include "scene/changes_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "json/json_save.hpp"
#include "scene/places.hpp"
#include "scene/places/locate.hpp"

namespace hw {
namespace {

using Json = nlohmann::ordered_json;

constexpr double highestM = 10000;

std::vector<glm::dvec2> readLine(const JsonValue& item, std::size_t most, const Scene& scene) {
    const JsonValue points = item.require("points", "[[0, 0], [100, 50]]");
    const std::vector<JsonValue> given = points.list();
    if (given.size() < 2 || given.size() > most)
        points.failAsNot(most == 2 ? "a list of two points" : fmt::format("a list of 2 to {} points", most));
    std::vector<glm::dvec2> line;
    Box2 reach;
    for (const JsonValue& point : given) reach.add(line.emplace_back(readScenePoint(point, scene)));
    if (!reach.overlaps(scene.bounds) || !std::isfinite(reach.size().x + reach.size().y))
        points.fail("the line lies outside the scene. Give x or longitude first.");
    return line;
}

Json jsonOf(const Barrier& barrier) {
    Json points = Json::array();
    for (const glm::dvec2& point : barrier.points) points.push_back({point.x, point.y});
    return {{"points", points}, {"crest", barrier.crestM}};
}

Json jsonOf(const Breach& breach) {
    return {{"points", {{breach.from.x, breach.from.y}, {breach.to.x, breach.to.y}}},
            {"floor", breach.floorM},
            {"width", breach.widthM}};
}

Json jsonOf(const Pour& pour) {
    return {{"x", pour.position.x}, {"y", pour.position.y}, {"volume", pour.volumeM3}, {"after", pour.afterSeconds}};
}

template <class Change>
void putList(Json& into, const char* key, const std::vector<Change>& now, const std::vector<Change>& before,
             const Json* earlier) {
    const Json* written = member(earlier, key);
    for (const Change& change : now) {
        const std::size_t same = std::ranges::find(before, change) - before.begin();
        into[key].push_back(same == before.size() ? jsonOf(change)
                            : written->is_array() ? written->at(same)
                                                  : *written);
    }
}

}  // namespace

glm::dvec2 readScenePoint(const JsonValue& value, const Scene& scene) {
    if (!value.isList()) return GivenPoints(scene, scene.sources.sceneFile).locate(readPoint(value));
    const std::vector<double> pair = value.numbers("[x, y]");
    const glm::dvec2 point(pair[0], pair[1]);
    const Box2 near = scene.bounds.grown(glm::length(scene.bounds.size()));
    if (near.contains(point) || std::abs(point.x) > 360 || std::abs(point.y) > 90) return point;
    const glm::dvec2 projected = Transform(Crs::lonLat(), scene.crs)(point);
    return near.contains(projected) ? projected : point;
}

std::vector<JsonValue> itemsOf(const JsonValue& object, const char* key, std::size_t most) {
    const auto value = object.find(key);
    if (!value) return {};
    std::vector<JsonValue> items = value->isList() ? value->list() : std::vector{*value};
    if (items.size() > most) value->fail(fmt::format("there may be {} of these. Remove some.", most));
    return items;
}

Changes readChanges(const JsonValue& object, const Scene& scene) {
    Changes changes;
    for (const JsonValue& item : itemsOf(object, "barriers", Changes::most)) {
        item.expectKeys({"name", "points", "crest"}, *scene.reporter);
        changes.barriers.push_back(
            {readLine(item, Barrier::mostPoints, scene), item.require("crest", "4.5").number(-highestM, highestM)});
    }
    for (const JsonValue& item : itemsOf(object, "breaches", Changes::most)) {
        item.expectKeys({"name", "points", "floor", "width"}, *scene.reporter);
        const std::vector<glm::dvec2> ends = readLine(item, 2, scene);
        const auto width = item.find("width");
        changes.breaches.push_back({ends[0], ends[1], item.require("floor", "0.5").number(-highestM, highestM),
                                    width ? width->number(0, 1e5) : 0});
    }
    for (const JsonValue& item : itemsOf(object, "pours", Changes::most)) {
        item.expectKeys({"name", "x", "y", "lon", "lat", "volume", "after"}, *scene.reporter);
        const auto after = item.find("after");
        changes.pours.push_back({readScenePoint(item, scene), item.require("volume", "5000").number(1e-9, 1e12),
                                 after ? after->number(0, 1e9) : 0});
        if (!isInScene(scene, changes.pours.back().position))
            item.fail("it lies outside the scene. Check that its coordinates are not swapped.");
    }
    return changes;
}

void readGridChoice(const JsonValue& object, Scenario& into) {
    if (const auto cell = object.find("cell")) into.cellM = cell->number(1e-3, 1e5);
    const auto bounds = object.find("bounds");
    if (!bounds) return;
    const std::vector<double> edges = bounds->numbers("[west, south, east, north]");
    if (edges[0] >= edges[2] || edges[1] >= edges[3])
        bounds->failAsNot("[west, south, east, north], with the smaller numbers first");
    into.area = {edges[0], edges[1], edges[2], edges[3]};
}

std::vector<Scenario> readScenarios(const JsonValue& simulation, const Scene& scene) {
    std::vector<Scenario> scenarios;
    PlaceNames names;
    for (const JsonValue& item : itemsOf(simulation, "scenarios", Scenario::most)) {
        item.expectKeys({"name", "bounds", "cell", "barriers", "breaches", "pours"}, *scene.reporter);
        scenarios.push_back(
            {names.claim(tidyName(item.require("name", R"("Sea wall")").text())), readChanges(item, scene)});
        readGridChoice(item, scenarios.back());
    }
    return scenarios;
}

void putScenarios(Json& root, const JsonValue* file, std::span<const Scenario> scenarios, const Scene& scene) {
    const auto simulation = file != nullptr ? file->find("simulation") : std::nullopt;
    const std::vector<Scenario> before = simulation ? readScenarios(*simulation, scene) : std::vector<Scenario>();
    if (std::ranges::equal(before, scenarios)) return;
    const Json* written = member(member(&root, "simulation"), "scenarios");
    Json list = Json::array();
    for (const Scenario& scenario : scenarios) {
        std::size_t same = std::ranges::find(before, scenario.name, &Scenario::name) - before.begin();
        // It may have been renamed.
        if (same == before.size())
            same = std::ranges::find(before, scenario.changes, &Scenario::changes) - before.begin();
        const Json* earlier = same == before.size() ? nullptr : written->is_array() ? &written->at(same) : written;
        const Changes was = earlier != nullptr ? before[same].changes : Changes();
        Json now = {{"name", scenario.name}};
        if (const auto& area = scenario.area) now["bounds"] = {area->x, area->y, area->z, area->w};
        if (scenario.cellM) now["cell"] = *scenario.cellM;
        putList(now, "barriers", scenario.changes.barriers, was.barriers, earlier);
        putList(now, "breaches", scenario.changes.breaches, was.breaches, earlier);
        putList(now, "pours", scenario.changes.pours, was.pours, earlier);
        list.push_back(merged(earlier, now, {"bounds", "cell", "barriers", "breaches", "pours"}));
    }
    root["simulation"]["scenarios"] = list;
}

}  // namespace hw
