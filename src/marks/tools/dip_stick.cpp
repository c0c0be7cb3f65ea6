#include <fmt/core.h>

#include <array>
#include <cmath>

#include "marks/tool.hpp"
#include "scene/probe.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

constexpr Rgba dark{16, 20, 26, 255};
constexpr Rgba light{250, 250, 244, 255};
constexpr Rgba waterColour{70, 200, 255, 255};

/// The least of 1, 2, 5, 10 and so on that is over `least`.
double roundedUp(double least) {
    return roundedDown(2.5 * least);
}

std::string depthOf(const Moment& moment, const Mark& mark) {
    if (!moment.scene.flood->covers(mark.position)) return "Not modelled";
    if (!knowsDepths(moment.scene)) return "Depth unknown";
    if (!moment.waterKnown()) return "Reading\u2026";
    const auto depth = probe(moment.scene, mark.position, moment.state.floodTime).depth;
    return depth ? formatLength(*depth, moment.state.unit) : "Dry";
}

const char* compassPoint(glm::dvec2 way) {
    constexpr std::array points{"north", "north-east", "east", "south-east",
                                "south", "south-west", "west", "north-west"};
    return points.at((std::lround(std::atan2(way.x, way.y) / (std::numbers::pi / 4)) + 8) % 8);
}

class DipStick final : public Tool {
    Info info() const override {
        return {.name = "dip_stick",
                .title = "Dip-stick",
                .hint = "Point at the water or the ground",
                .most = 8,
                .plotsDepth = true};
    }

    std::optional<Mark> markAt(const Scene& scene, const Pick& pick) const override {
        const auto ground = scene.terrain->heightAt(pick.position);
        return ground ? std::optional(Mark{.position = {glm::dvec2(pick.position), *ground}}) : std::nullopt;
    }

    Card describe(const Moment& moment, const Mark& mark) const override {
        const LengthUnit unit = moment.state.unit;
        Card card{"Dip-stick", depthOf(moment, mark)};
        const Probe water = moment.waterKnown() ? probe(moment.scene, mark.position, moment.state.floodTime) : Probe();
        if (const auto velocity = water.velocity) {
            const double speed = glm::length(*velocity);
            const char* const way = compassPoint(moment.scene.flood->toSceneAxes(*velocity, mark.position));
            card.rows.emplace_back("Current",
                                   speed == 0 ? "Still" : fmt::format("{} to the {}", formatSpeed(speed, unit), way));
        }
        if (water.level) card.rows.emplace_back("Water level", formatLength(*water.level, unit));
        if (knowsDepths(moment.scene))
            card.rows.emplace_back("Ground", formatLength(water.ground.value_or(mark.position.z), unit));
        return card;
    }

    void draw(const Moment& moment, const Mark& mark, Drawing& drawing) const override {
        const auto sample =
            moment.waterKnown() ? moment.scene.flood->sample(mark.position, moment.state.floodTime) : std::nullopt;
        const double depthM = sample && sample->level ? std::max(0.0, *sample->level - mark.position.z) : 0;
        const double perPoint = std::max(moment.metresPerPointAt(mark.position), 1e-5);
        const double perUnit = 1 / inUnit(1, moment.state.unit);
        const auto at = [&](double metres) { return mark.position + glm::dvec3(0, 0, metres); };

        // It is ruled to scale, and is as tall as it must be to be read from here.
        const double wantedM =
            std::max({1.2 * depthM, 56 * perPoint, std::min(2.0, glm::length(moment.scene.bounds.size()) / 20)});
        const double bandM = roundedUp(std::max(5 * perPoint, wantedM / 60) / perUnit) * perUnit;
        const int bands = static_cast<int>(std::ceil(wantedM / bandM));
        const int numbered =
            static_cast<int>(std::lround(roundedUp(std::max(18 * perPoint, bandM / 2) / perUnit) * perUnit / bandM));
        const double width = std::clamp(0.12 / perPoint, 7.0, 16.0);
        drawing.lines.push_back({at(0), at(bands * bandM), dark, width + 3});
        for (int band = 0; band < bands; ++band) {
            drawing.lines.push_back(
                {at(band * bandM), at((band + 1) * bandM), band % 2 == 0 ? mark.colour : light, width});
            if (band > 0 && band % std::max(numbered, 1) == 0)
                drawing.ticks.push_back(
                    {at(band * bandM), dark, {width, 1.5}, fmt::format("{:g}", band * bandM / perUnit)});
        }
        if (depthM > 0) drawing.ticks.push_back({at(depthM), waterColour, {width + 16, 4}});
        const double readM = depthM - riseOfGround(moment.scene, sample.value_or(FloodSample()));
        const std::string reading = !knowsDepths(moment.scene) ? "Depth unknown"
                                    : readM > 0                ? formatLength(readM, moment.state.unit) + " deep"
                                    : !moment.waterKnown()     ? "\u2026"
                                    : sample                   ? "Dry"
                                                               : "Not modelled";
        drawing.labels.push_back({at(bands * bandM), mark.colour, reading});
    }
};

}  // namespace

const Tool& dipStickTool() {
    static const DipStick tool;
    return tool;
}

}  // namespace hw
