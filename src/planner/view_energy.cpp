#include "planner/view_energy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>

#include "display/sun.hpp"

namespace hw {
namespace {

/// What a broken limit costs. Where one must give way it is the cheapest, so a view will sooner be steep, far off and
/// over land all at once than lose sight of its place. Each also grows with how far it is broken.
constexpr double limitCost = 100;
constexpr double offStreetCost = 50;
constexpr double croppedCost = 150;
constexpr double hiddenCost = 400;
constexpr double offScreenCost = 300;
constexpr double buriedCost = 2000;

/// Over flooded land the eye still has water before it, which beats a speck seen from a distant shore.
constexpr double overFloodCost = 2;
constexpr double streetOverOpenWaterCost = 1.5;
/// A place further than this share of the way from the middle of its screen to the edge is on the bezel.
constexpr double bezelBegins = 0.85;

constexpr double tiltWeight = 40;
constexpr double edgeWeight = 0.5;
constexpr double asideWeight = 0.6;
constexpr double sizeWeight = 3;
constexpr double elevationWeight = 12;
constexpr double sunWeight = 0.1;
constexpr double unseenWeight = 1.5;
constexpr double clutterWeight = 2.5;

constexpr std::size_t mostRivals = 16;

double squared(double value) {
    return value * value;
}

/// Above the street, or the flood in it; infinite outside the scene.
double heightAboveStreet(const std::optional<VisibilityGrid::Cell>& below, glm::dvec3 eye) {
    return below ? eye.z - std::fmax(below->ground, below->water) : std::numeric_limits<double>::infinity();
}

bool isAtEyeHeight(const VisibilityGrid& grid, double heightM) {
    return heightM <= 2 * grid.clearance();
}

double landCost(const std::optional<VisibilityGrid::Cell>& below) {
    if (below && below->openWater) return 0;
    return below && !std::isnan(below->water) ? overFloodCost : limitCost;
}

/// The nearest of the others, each shrunk so that it reaches at most half way to the subject.
std::vector<Subject> rivalsOf(const Subject& subject, std::span<const Subject> all, double reachM) {
    const auto away = [&](const Subject& other) {
        return glm::distance(glm::dvec2(other.target), glm::dvec2(subject.target));
    };
    std::vector<Subject> rivals;
    for (Subject other : all) {
        // One within the subject's own disc is a part of what is being shown.
        if (away(other) <= subject.radiusM || away(other) > reachM + other.radiusM) continue;
        other.radiusM = std::min(other.radiusM, away(other) / 2);
        rivals.push_back(other);
    }
    std::ranges::stable_sort(rivals, {}, away);
    if (rivals.size() > mostRivals) rivals.erase(rivals.begin() + mostRivals, rivals.end());
    return rivals;
}

std::string roughLength(double metres, LengthUnit unit) {
    const double length = inUnit(metres, unit);
    return (length < 10 ? fmt::format("{:.2g} ", length) : fmt::format("{:.0f} ", length)) + unitSymbol(unit);
}

}  // namespace

double lowestEyeAt(const VisibilityGrid& grid, glm::dvec2 point) {
    // With a little to spare, so that the clearance outlasts the rounding of printed coordinates.
    const double clearance = 1.01 * grid.clearance();
    return grid.highestAround(point, clearance) + clearance;
}

Subject::Subject(const VisibilityGrid& grid, const Place& place)
    : target(grid.targetAt(place.position)),
      radiusM(std::max(std::min(place.radiusM, glm::length(grid.scene().bounds.size()) / 2), 4 * grid.clearance())) {}

ViewEnergy::Camera::Camera(const Pose& pose) : eye(pose.position), pitch(pose.pitch) {
    const glm::dvec3 right = pose.right();
    const glm::dvec3 forward(glm::dvec2(-right.y, right.x) * std::cos(pitch), std::sin(pitch));
    sceneFromRoom = {right, glm::cross(right, forward), -forward};
}

ViewEnergy::ViewEnergy(const VisibilityGrid& grid, const ViewRules& rules, std::span<const Subject> all,
                       std::size_t index, double framingM)
    : grid_(grid),
      rules_(rules),
      subject_(all[index]),
      rivals_(rivalsOf(subject_, all, 2 * std::max(rules.mostDistanceM, framingM))),
      framingM_(framingM),
      sunward_(glm::normalize(glm::dvec2(facingTheSun().forward()))),
      sightLines_(grid, subject_.target),
      outlook_(grid, subject_.target, subject_.radiusM, framingM, rules) {}

ScreenMap::Landing ViewEnergy::landing(const Camera& camera) const {
    return rules_.screens.landing((subject_.target - camera.eye) * camera.sceneFromRoom,
                                  glm::dvec3(0, 0, 1) * camera.sceneFromRoom, subject_.radiusM);
}

double ViewEnergy::degreesPastPitchLimit(const Camera& camera) const {
    return glm::degrees(std::abs(camera.pitch)) - rules_.mostPitchDegrees;
}

bool ViewEnergy::isBehindAnotherPlace(glm::dvec3 eye) const {
    // Each is a low dome, which is a ball once heights are stretched.
    const glm::dvec3 stretch(1, 1, 1 / placeHeightInRadii);
    const glm::dvec3 line = (eye - subject_.target) * stretch;
    return std::ranges::any_of(rivals_, [&](const Subject& rival) {
        const glm::dvec3 centre = (rival.target - subject_.target) * stretch;
        const glm::dvec3 miss = centre - line * std::clamp(glm::dot(centre, line) / glm::dot(line, line), 0.0, 1.0);
        return glm::dot(miss, miss) < squared(rival.radiusM);
    });
}

ViewEnergy::Terms ViewEnergy::terms(const Camera& camera, double bound) const {
    const glm::dvec3 away = camera.eye - subject_.target;
    const double distance = std::max(glm::length(away), 1e-9);
    const bool fromStreet = rules_.preset == ViewPreset::Street;
    const ScreenMap::Landing lands = landing(camera);
    Terms terms;

    const double pastPitch = degreesPastPitchLimit(camera);
    terms.rotation = pastPitch > 0 ? limitCost + 0.05 * pastPitch
                                   : rules_.levelWeight * squared(2 * camera.pitch / std::numbers::pi);
    terms.rotation -= lands.facing;
    const double range = distance / rules_.mostDistanceM;
    terms.distance = rules_.distanceWeight * (range > 1 ? limitCost + range : squared(range));

    // Walls all round make a tilt plain to see, as a horizon that slopes along the side walls.
    terms.framing =
        tiltWeight * rules_.levelWeight * squared(squared(rules_.screens.surround())) * std::abs(camera.pitch) +
        asideWeight * (1 - lands.ahead) + edgeWeight * squared(squared(lands.edge));
    if (!lands.onScreen) {
        terms.framing += offScreenCost;
    } else if (lands.spill > 0 || lands.edge > bezelBegins) {
        terms.framing += croppedCost + 10 * lands.spill;
    }
    if (terms.total() >= bound) return terms;

    terms.picture = sizeWeight * squared(std::log(distance / framingM_)) +
                    sunWeight * (1 - glm::dot(glm::dvec2(away), sunward_) / distance);
    if (!fromStreet) terms.picture += elevationWeight * squared(std::asin(away.z / distance) - rules_.bestElevation);
    if (terms.total() >= bound) return terms;

    const auto below = grid_.at(camera.eye);
    terms.land = rules_.landWeight * landCost(below);
    if (fromStreet) {
        const double height = std::min(heightAboveStreet(below, camera.eye), 1e4) / grid_.clearance();
        terms.footing = 0.1 * std::max(height - 1, 0.0) +
                        (isAtEyeHeight(grid_, heightAboveStreet(below, camera.eye)) ? 0 : offStreetCost) +
                        (below && below->openWater ? streetOverOpenWaterCost : 0);
    }
    if (terms.total() >= bound) return terms;

    terms.picture += unseenWeight * outlook_.unseenShare(away);
    if (terms.total() >= bound) return terms;
    terms.picture += clutterWeight * outlook_.clutter(away);
    if (terms.total() >= bound) return terms;

    if (camera.eye.z < lowestEyeAt(grid_, camera.eye)) terms.footing += buriedCost;
    if (terms.total() >= bound) return terms;
    if (!sightLines_.seenFrom(camera.eye)) {
        terms.hiding = rules_.hiddenWeight * hiddenCost;
    } else if (isBehindAnotherPlace(camera.eye)) {
        terms.hiding = rules_.hiddenWeight * limitCost;
    }
    return terms;
}

std::vector<std::string> ViewEnergy::brokenLimits(const Camera& camera, LengthUnit unit) const {
    const std::string clearance = roughLength(grid_.clearance(), unit);
    std::vector<std::string> broken;
    if (camera.eye.z < lowestEyeAt(grid_, camera.eye)) {
        broken.push_back(fmt::format("it is within {} of the ground, the water or a wall", clearance));
    }
    if (!sightLines_.seenFrom(camera.eye)) {
        broken.push_back(fmt::format("its line of sight is blocked, or passes within {} of a wall", clearance));
    } else if (isBehindAnotherPlace(camera.eye)) {
        broken.emplace_back("it looks through another place");
    }

    const ScreenMap::Landing lands = landing(camera);
    if (!lands.onScreen || lands.edge > bezelBegins) {
        broken.emplace_back("the place is not well inside a screen");
    } else if (lands.spill > 0) {
        broken.push_back(
            fmt::format("the place's radius of {} does not fit in the picture", roughLength(subject_.radiusM, unit)));
    }
    // Rounded up, so that the figure never reads as the limit itself.
    if (degreesPastPitchLimit(camera) > 0) {
        broken.push_back(fmt::format("it looks {} by {:.0f} degrees, past the limit of {:g}",
                                     camera.pitch < 0 ? "down" : "up", std::ceil(glm::degrees(std::abs(camera.pitch))),
                                     rules_.mostPitchDegrees));
    }
    if (const double distance = glm::distance(camera.eye, subject_.target); distance > rules_.mostDistanceM) {
        broken.push_back(fmt::format("it is {0:.0f} {2} away, past the limit of {1:g} {2}",
                                     std::ceil(inUnit(distance, unit)), inUnit(rules_.mostDistanceM, unit),
                                     unitSymbol(unit)));
    }

    const auto below = grid_.at(camera.eye);
    if (rules_.landWeight > 0 && landCost(below) == limitCost) broken.emplace_back("it is not over water");
    const double height = heightAboveStreet(below, camera.eye);
    if (rules_.preset == ViewPreset::Street && !isAtEyeHeight(grid_, height)) {
        broken.push_back(below ? fmt::format("it is {} above the street, not at eye height", roughLength(height, unit))
                               : "it is outside the scene, not in a street");
    }
    return broken;
}

}  // namespace hw
