#include "state/opening_state.hpp"

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>
#include <numbers>
#include "vessels/fleet.hpp"

namespace hw {
namespace {

/// The tightest group that holds half of the places. Framing all would let one far place shrink the rest to dots.
Box2 mainGroupOfPlaces(const Scene& scene) {
    constexpr std::size_t mostConsidered = 200;
    std::vector<Place> places;
    for (const Place& place : scene.places) {
        if (places.size() < mostConsidered && scene.bounds.contains(place.position)) places.push_back(place);
    }
    const std::size_t wanted = std::min(places.size(), std::max<std::size_t>(3, (places.size() + 1) / 2));
    Box2 tightest;
    for (const Place& centre : std::vector(places)) {
        std::ranges::sort(places, {}, [&](const Place& p) { return glm::distance(p.position, centre.position); });
        Box2 group;
        for (std::size_t i = 0; i < wanted; ++i) {
            group.add(Box2{places[i].position, places[i].position}.grown(4 * places[i].radiusM));
        }
        if (tightest.empty() || glm::length(group.size()) < glm::length(tightest.size())) tightest = group;
    }
    return tightest;
}

/// About the vessel that has the most others near it, and large enough for a few of them.
Box2 busiestWater(const Fleet& fleet) {
    constexpr std::size_t mostConsidered = 400;
    std::vector<glm::dvec2> all;
    for (std::size_t i = 0; i < fleet.vessels.size(); i += fleet.vessels.size() / mostConsidered + 1)
        all.push_back(fleet.vessels[i].fixes[fleet.vessels[i].fixes.size() / 2].position);
    Box2 tightest;
    for (const glm::dvec2& centre : std::vector(all)) {
        std::ranges::sort(all, {}, [&](glm::dvec2 point) { return glm::distance(point, centre); });
        Box2 group;
        for (std::size_t i = 0; i <= all.size() / 10; ++i) group.add(all[i]);
        if (tightest.empty() || glm::length(group.size()) < glm::length(tightest.size())) tightest = group;
    }
    return tightest.empty() ? tightest : tightest.grown(150);
}

/// Empty if the scene has neither places nor buildings.
Box2 town(const Scene& scene) {
    Box2 area = mainGroupOfPlaces(scene);
    if (area.empty() && scene.buildings) area = footprint(scene.buildings->bounds()).grown(30);
    if (area.empty() && scene.fleet && scene.flood->info().isAbsent()) area = busiestWater(*scene.fleet);
    return area.intersection(scene.bounds);
}

/// The height at which the surface of `area` mostly lies. Ground below zero is taken to be under the sea.
double usualHeight(const Terrain& terrain, const Box2& area) {
    constexpr int across = 5;
    std::vector<double> heights;
    for (int row = 0; row < across; ++row) {
        for (int column = 0; column < across; ++column) {
            const glm::dvec2 fraction = (glm::dvec2(column, row) + 0.5) / double{across};
            if (const auto height = terrain.heightAt(area.min + area.size() * fraction)) heights.push_back(*height);
        }
    }
    if (heights.empty()) return 0;
    std::ranges::sort(heights);
    const double median = heights[heights.size() / 2];
    const bool seaLevelIsNear = -heights.back() < 0.25 * glm::length(area.size());
    return median < 0 && seaLevelIsNear ? 0 : median;
}

/// Looks from the lowest ground around `area` toward the highest, which puts the water in the foreground.
double headingUphill(const Terrain& terrain, const Box2& area) {
    constexpr int directions = 16;
    const double middle = usualHeight(terrain, area);
    glm::dvec2 uphill(0, 1);  // on level ground, north
    for (const double reach : {0.3, 0.6}) {
        for (int i = 0; i < directions; ++i) {
            const double angle = 2 * std::numbers::pi * i / directions;
            const glm::dvec2 outward(std::sin(angle), std::cos(angle));
            if (const auto height = terrain.heightAt(area.centre() + outward * (reach * glm::length(area.size())))) {
                uphill += outward * std::clamp(*height - middle, -3.0, 3.0);
            }
        }
    }
    return std::atan2(uphill.x, uphill.y);
}

Pose overview(const Scene& scene, double aspect, double verticalFovRadians) {
    if (scene.airSurvey && scene.flood->info().isAbsent() && town(scene).empty())
        return framing(scene.airSurvey->plume.grown(0.1 * glm::length(scene.airSurvey->plume.size())), 0,
                       glm::radians(-32.0), aspect, verticalFovRadians);
    Box2 area = town(scene);
    double heading = 0;
    double pitch = glm::radians(-52.0);
    const bool isBare = area.empty();
    if (isBare) {
        const glm::dvec2 size = scene.bounds.size();
        // From the side, a long channel would be a thread. So it is seen from over one end.
        const bool isChannel = std::max(size.x, size.y) > 15 * std::min(size.x, size.y);
        area = scene.bounds.grown((isChannel ? 0.004 : 0.04) * glm::length(size));
        if (aspect > 1 && size.y > 3 * size.x) heading = std::numbers::pi / 2;
        if (isChannel) {
            heading = (size.x > size.y ? std::numbers::pi / 2 : 0) - glm::radians(12.0);
            pitch = glm::radians(-16.0);
        }
    } else {
        heading = headingUphill(*scene.terrain, area);
        pitch = glm::radians(-20.0);
    }
    const double height = usualHeight(*scene.terrain, area);
    Box3 box = extrude(area, height, height);
    if (isBare && scene.flood && !scene.flood->mesh().bed().empty()) {
        // A flume may be as deep as it is long.
        const double reach = 0.3 * glm::length(area.size());
        const auto bed = std::ranges::minmax(scene.flood->mesh().bed());
        box.min.z = std::clamp<double>(bed.min, height - reach, height);
        box.max.z = std::clamp<double>(bed.max, height, height + reach);
    }
    Pose pose = framing(box, heading, pitch, aspect, verticalFovRadians);
    const double lowest = scene.terrain->heightAt(pose.position).value_or(height) + 0.1 * glm::length(area.size());
    if (pose.position.z >= lowest) return pose;
    return Pose::lookingAt({glm::dvec2(pose.position), lowest}, {area.centre(), height});
}

}  // namespace

Pose framing(const Box3& box, double heading, double pitch, double aspect, double verticalFovRadians) {
    Pose pose{box.centre(), heading, pitch};
    const double halfHeight = std::tan(verticalFovRadians / 2);
    double distance = 0;
    for (int corner = 0; corner < 8; ++corner) {
        const glm::dvec3 offset = box.size() * (glm::dvec3(corner & 1, (corner >> 1) & 1, corner >> 2) - 0.5);
        const double depth = std::max(std::abs(glm::dot(offset, pose.right())) / (halfHeight * aspect),
                                      std::abs(glm::dot(offset, pose.up())) / halfHeight);
        distance = std::max(distance, depth - glm::dot(offset, pose.forward()));
    }
    pose.position -= pose.forward() * distance;
    return pose;
}

FrameState openingState(const Scene& scene, double aspect, double verticalFovRadians) {
    FrameState state;
    state.section = scene.section;
    if (scene.airSurvey) state.air = scene.airSurvey->look;
    state.head = scene.openingView ? Pose::lookingAt(scene.openingView->eye, scene.openingView->look)
                                   : overview(scene, aspect, verticalFovRadians);
    if (scene.openingTime) {
        state.floodTime = *scene.openingTime;
    } else if (scene.flood && !scene.flood->info().times.empty()) {
        const std::vector<double>& times = scene.flood->info().times;
        state.floodTime = times[times.size() / 2];
    }
    return state;
}

}  // namespace hw
