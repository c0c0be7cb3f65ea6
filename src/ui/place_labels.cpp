#include <algorithm>

#include "state/surroundings.hpp"
#include "ui/hud.hpp"

namespace hw {
namespace {

constexpr std::size_t mostLabels = 40;

/// The nearest places that may be in sight, nearest first.
std::vector<const Place*> candidates(const Scene& scene, const View& view) {
    constexpr double beyondAnyGroundM = 12000;
    std::vector<const Place*> places;
    for (const Place& place : scene.places) {
        const Box3 column = extrude({place.position, place.position}, -beyondAnyGroundM, beyondAnyGroundM);
        if (scene.bounds.contains(place.position) && view.maySee(column)) places.push_back(&place);
    }
    std::ranges::stable_sort(places, {},
                             [&](const Place* p) { return glm::distance(p->position, glm::dvec2(view.eye)); });
    places.resize(std::min(places.size(), mostLabels));
    return places;
}

/// The share of the way to a place at which a building or a hill first hides it; 1 if none does.
double clearShare(const Scene& scene, bool buildings, const Place& place, glm::dvec3 foot, glm::dvec3 eye) {
    const double reach = glm::distance(eye, foot) - place.radiusM;
    if (reach <= 0) return 1;
    const Ray ray{eye, glm::normalize(foot - eye)};
    const auto hit = buildings && scene.buildings ? scene.buildings->raycast(ray, reach) : std::nullopt;
    const double share = hit ? hit->distance / reach : 1;
    constexpr double checks = 16;
    for (int i = 1; i < share * checks; ++i) {
        const glm::dvec3 point = ray.at(reach * i / checks);
        if (point.z < scene.terrain->heightAt(point).value_or(point.z)) return i / checks;
    }
    return share;
}

}  // namespace

void drawPlaceLabels(const Pen& pen, const Scene& scene, const FrameState& state, const View& view,
                     std::vector<Box2> taken) {
    const Surroundings around(scene, state);
    const Box2 screen{{0, 0}, glm::dvec2(view.size) / pen.pixelsPerPoint()};
    for (const Place* place : candidates(scene, view)) {
        const glm::dvec3 foot(place->position, around.surfaceHeight(place->position));
        const auto pixel = view.pixelOf(foot);
        if (!pixel) continue;
        const glm::dvec2 spot = *pixel / pen.pixelsPerPoint();
        const auto isFree = [&](const Box2& box) {
            return std::ranges::none_of(taken, [&](const Box2& other) { return other.overlaps(box); });
        };
        if (!screen.contains(spot) || !isFree({spot, spot})) continue;

        // A place just behind something is named faintly and with no dot. One far behind it would seem to be its name.
        const double clear = clearShare(scene, state.layers.buildings, *place, foot, view.eye);
        if (clear < 0.6) continue;
        const bool hidden = clear < 1;
        const double opacity = hidden ? 0.7 : 1;
        const std::string name = pen.shortened(place->name, TextStyle::Small, 240);
        const glm::dvec2 size = pen.measure(name, TextStyle::Small) + glm::dvec2(18, 10);
        const double left = std::max(4.0, std::min(spot.x - size.x / 2, screen.max.x - size.x - 4));
        for (const double stem : {22.0, 52.0, 82.0}) {
            const Box2 tag = boxAt(glm::round(glm::dvec2(left, spot.y - stem - size.y)), size);
            const Box2 pole{{spot.x, tag.max.y}, spot};
            if (tag.min.y < 0 || !isFree(tag.grown(2)) || !isFree(pole)) continue;
            pen.line(pole.min, spot, theme::faded(theme::text, 0.85 * opacity), 1.5);
            if (!hidden) {
                pen.disc(spot, 5, theme::card);
                pen.disc(spot, 3.2, theme::text);
            }
            pen.fill(tag, theme::faded(theme::card, opacity), size.y / 2);
            pen.text(tag.centre(), name, TextStyle::Small, theme::faded(theme::text, hidden ? 0.85 : 1), {0.5, 0.5});
            taken.push_back(tag);
            break;
        }
    }
}

}  // namespace hw
