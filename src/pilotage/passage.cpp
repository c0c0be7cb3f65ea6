#include "pilotage/passage.hpp"

#include <algorithm>
#include <numeric>
#include <queue>

namespace hw {
namespace {

/// Sails one leg at a time.
class Helm {
public:
    Helm(Waters& waters, const SafeWater& limits)
        : waters_(waters),
          limits_(limits),
          spacing_(std::max(std::min(waters.scene().terrain->lattice().spacing, 5.0),
                            glm::length(waters.scene().bounds.size()) / 20'000)) {}

    double spacing() const { return spacing_; }

    /// Visits its points after the first, while `visit` returns true. Returns whether it always did.
    template <class Visit>
    bool sail(glm::dvec2 from, glm::dvec2 to, double time, const Visit& visit) {
        const double length = glm::distance(from, to), count = std::ceil(length / spacing_);
        for (int i = 1; i <= count; ++i) {
            if (!visit(
                    at(glm::mix(from, to, i / count), (to - from) / length, time + length * i / count / limits_.speed)))
                return false;
        }
        return true;
    }

    bool isClear(glm::dvec2 from, glm::dvec2 to, double time) {
        return sail(from, to, time, [](const Passage::Point& point) { return point.peril == Peril::None; });
    }

    Passage::Point at(glm::dvec2 point, glm::dvec2 ahead, double time) {
        const Scene& scene = waters_.scene();
        HullWater water(scene, waters_.at(time), point, ahead, {limits_.beamM, 0});
        water.isModelled = water.isModelled && scene.bounds.contains(point);
        if (scene.buildings && scene.buildings->contains({point, water.level})) water.depthM = 0;
        return {
            {point, water.level}, time, water.depthM, water.crossCurrent, waters_.perilOf(water, point, time, limits_)};
    }

private:
    Waters& waters_;
    SafeWater limits_;
    double spacing_;
};

/// A* over a lattice through `from`, in 32 directions. A leg is sailed only when its end comes to the top.
std::vector<glm::dvec2> search(Helm& helm, const Box2& area, glm::dvec2 from, glm::dvec2 to, double departure,
                               double speed, const std::function<bool()>& keepGoing) {
    const double cell = std::max(std::sqrt(area.size().x * area.size().y) / 300, helm.spacing());
    const glm::ivec2 start(glm::floor((from - area.min) / cell)), size = glm::ivec2(area.size() / cell) + 1;
    const int goal = size.x * size.y;
    const auto pointOf = [&](int node) {
        return node == goal ? to : from + glm::dvec2(glm::ivec2(node % size.x, node / size.x) - start) * cell;
    };
    struct Leg {
        double whole, sailed;
        int node, parent;
        bool operator<(const Leg& other) const { return whole > other.whole; }
    };
    std::vector<int> parents(goal + 1, -1);
    std::priority_queue<Leg> open;
    const int first = start.y * size.x + start.x;
    open.push({0, 0, first, first});
    while (!open.empty() && parents[goal] < 0 && (!keepGoing || keepGoing())) {
        const Leg leg = open.top();
        open.pop();
        if (parents[leg.node] >= 0) continue;
        const glm::dvec2 here = pointOf(leg.node), last = pointOf(leg.parent);
        if (!helm.isClear(last, here, departure + (leg.sailed - glm::distance(last, here)) / speed)) continue;
        parents[leg.node] = leg.parent;
        const auto offer = [&](int node) {
            const double sailed = leg.sailed + glm::distance(here, pointOf(node));
            if (parents[node] < 0) open.push({sailed + glm::distance(pointOf(node), to), sailed, node, leg.node});
        };
        if (glm::distance(here, to) < 6 * cell) offer(goal);
        for (int way = 0; way < 49 && leg.node != goal; ++way) {
            const glm::ivec2 step(way % 7 - 3, way / 7 - 3),
                next = glm::ivec2(leg.node % size.x, leg.node / size.x) + step;
            if (std::gcd(step.x, step.y) == 1 && next == glm::clamp(next, glm::ivec2(0), size - 1))
                offer(next.y * size.x + next.x);
        }
    }
    std::vector<glm::dvec2> route;
    for (int node = goal; parents[goal] >= 0 && node != first; node = parents[node]) route.push_back(pointOf(node));
    if (!route.empty()) route.push_back(from);
    std::ranges::reverse(route);
    return route;
}

/// Leaves out each waypoint that the next can be reached without.
std::vector<glm::dvec2> straightened(Helm& helm, const std::vector<glm::dvec2>& route, double time, double speed) {
    std::vector<glm::dvec2> kept{route[0]};
    for (std::size_t next = 1; next < route.size(); ++next) {
        while (next + 1 < route.size() && helm.isClear(kept.back(), route[next + 1], time)) ++next;
        time += glm::distance(kept.back(), route[next]) / speed;
        kept.push_back(route[next]);
    }
    return kept;
}

}  // namespace

Passage::Passage(Waters& waters, std::span<const glm::dvec2> waypoints, double departure, const SafeWater& limits) {
    Helm helm(waters, limits);
    const glm::dvec2 way = waypoints[1] - waypoints[0];
    points.push_back(helm.at(waypoints[0], way / std::max(glm::length(way), 1e-9), departure));
    for (std::size_t i = 1; i < waypoints.size(); ++i) {
        helm.sail(waypoints[i - 1], waypoints[i], departure + lengthM / limits.speed, [&](const Point& point) {
            points.push_back(point);
            return true;
        });
        lengthM += glm::distance(waypoints[i - 1], waypoints[i]);
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (points[i].peril == Peril::None) continue;
        if (i == 0 || points[i - 1].peril != points[i].peril) warnings.push_back({i, i, points[i].peril});
        warnings.back().last = i;
    }
}

std::vector<glm::dvec2> proposeRoute(Waters& waters, glm::dvec2 from, glm::dvec2 to, double departure,
                                     const SafeWater& limits, const std::function<bool()>& keepGoing) {
    Helm helm(waters, limits);
    const auto isSafe = [&](const std::vector<glm::dvec2>& route) {
        return !route.empty() && Passage(waters, route, departure, limits).warnings.empty();
    };
    if (isSafe({from, to})) return {from, to};
    const Box2 all = waters.scene().bounds.intersection(waters.scene().flood->bounds());
    if (!all.contains(from) || !all.contains(to)) return {};
    Box2 ends{from, from};
    ends.add(to);
    for (const double margin : {0.6, 4.0}) {
        const Box2 area = ends.grown(margin * glm::distance(from, to)).intersection(all);
        std::vector<glm::dvec2> route = search(helm, area, from, to, departure, limits.speed, keepGoing);
        // A shorter way comes to each point sooner, when the water is not the same.
        if (auto shorter = route.empty() ? route : straightened(helm, route, departure, limits.speed); isSafe(shorter))
            return shorter;
        if (isSafe(route)) return route;
        if (area.min == all.min && area.max == all.max) break;
    }
    return {};
}

}  // namespace hw
