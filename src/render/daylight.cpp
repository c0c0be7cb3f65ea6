#include "render/daylight.hpp"

#include "display/sun.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

using shader::SkyColours;

// In linear units, where white ground in the open is about one.
const SkyColours day{{1.38, 1.25, 1.04, 0}, {0.23, 0.29, 0.39, 1}, {0.25, 0.235, 0.215, 0}, {0.085, 0.19, 0.48, 0},
                     {0.24, 0.42, 0.72, 0}, {0.58, 0.68, 0.80, 0}, {0.86, 0.82, 0.76, 0},   {0.93, 0.92, 0.91, 0}};
const SkyColours sunset{{1.5, 0.74, 0.30, 0},  {0.30, 0.31, 0.40, 0.6}, {0.26, 0.21, 0.19, 0}, {0.05, 0.10, 0.27, 0},
                        {0.17, 0.23, 0.42, 0}, {0.44, 0.38, 0.46, 0},   {1.05, 0.56, 0.26, 0}, {0.80, 0.52, 0.42, 0}};
const SkyColours night{{0.13, 0.16, 0.23, 0},   {0.08, 0.10, 0.16, 0.16}, {0.06, 0.065, 0.085, 0},
                       {0.003, 0.006, 0.02, 0}, {0.008, 0.014, 0.04, 0},  {0.035, 0.045, 0.08, 0},
                       {0.04, 0.05, 0.085, 0},  {0.04, 0.046, 0.07, 0}};
const SkyColours overcast{{0.10, 0.10, 0.10, 1}, {0.76, 0.79, 0.84, 0.85}, {0.36, 0.36, 0.36, 0},
                          {0.33, 0.36, 0.41, 0}, {0.40, 0.43, 0.48, 0},    {0.54, 0.57, 0.61, 0},
                          {0.62, 0.63, 0.65, 0}, {0.58, 0.60, 0.63, 0}};

constexpr std::array everyColour{
    &SkyColours::sun,    &SkyColours::sky,     &SkyColours::bounced,        &SkyColours::zenith,
    &SkyColours::midSky, &SkyColours::horizon, &SkyColours::sunwardHorizon, &SkyColours::cloud};

SkyColours blend(SkyColours from, const SkyColours& to, double share) {
    for (const auto colour : everyColour) from.*colour = glm::mix(from.*colour, to.*colour, static_cast<float>(share));
    return from;
}

}  // namespace

Daylight Almanac::at(const Scene& scene, const FrameState& state) {
    Daylight light{facingTheSun(), day};
    const std::optional<double>& epoch = scene.flood->info().epoch;
    if (state.settings.realSun && epoch && scene.crs.known()) {
        if (!site_) {
            const Transform toLonLat(scene.crs, Crs::lonLat());
            site_ = {toLonLat(scene.bounds.centre()), trueNorth(toLonLat, scene.bounds.centre())};
        }
        const Pose sun = sunAt(*epoch + state.floodTime, *site_);
        const double degrees = glm::degrees(sun.pitch);
        light.colours =
            blend(night, blend(sunset, day, glm::smoothstep(2.0, 20.0, degrees)), glm::smoothstep(-9.0, 2.0, degrees));
        // The light changes its source while there is none.
        light.colours.sun *= static_cast<float>(glm::smoothstep(0.0, 3.0, std::abs(degrees + 1)));
        // A lower sun would cast shadows from beyond every shadow map.
        if (degrees > -1) light.source = {{}, sun.heading + site_->z, std::max(sun.pitch, glm::radians(3.0))};
    }
    if (!state.settings.overcast) return light;
    const float brightness = light.colours.sky.a;
    for (const auto colour : everyColour) light.colours.*colour = overcast.*colour * brightness;
    light.colours.sun.a = 1;
    return light;
}

}  // namespace hw
