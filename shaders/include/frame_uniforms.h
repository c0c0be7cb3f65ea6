// What every shader knows of a frame. C++ and GLSL both read this one definition, which must suit std140.
// Positions are in metres from the eye, along the scene's axes.
#ifndef HIGHWATER_FRAME_UNIFORMS_H
#define HIGHWATER_FRAME_UNIFORMS_H

#include "page_rules.h"
#include "water_rules.h"

#define RAMP_STOPS 5
#define NOISE_SIZE 256
// At low quality the noise is not filtered, but fades to its mean: wholly, when a sample covers this many texels.
#define NOISE_FADE_TEXELS 6.0F
#define RIPPLE_PATTERN_M 16.0F
// So there are no ripples where a pixel is this wide.
#define RIPPLE_FADE_M (NOISE_FADE_TEXELS * RIPPLE_PATTERN_M / NOISE_SIZE)
#define SHADOW_CASCADES 4
// The maps from straight above follow the cascades. What is further than this from a point hides none of its sky.
#define OVERHEAD_MAPS 2
#define OCCLUSION_REACH_M 22.0F
#define BUILDING_TABLE_WIDTH 2048
// Patterns fixed to the ground repeat within this distance, so the eye's place in them stays exact as a float.
#define PATTERN_PERIOD_M 8192.0F
// Ripples are carried by the flow for this long, and then start again.
#define RIPPLE_PERIOD_S 2.6F

#ifdef __cplusplus
#include <glm/mat4x4.hpp>

namespace hw::shader {
using glm::ivec2;
using glm::mat4;
using glm::vec2;
using glm::vec4;
#endif

struct SkyColours {
    vec4 sun;  // a: one if the sky is overcast
    vec4 sky;  // on level ground; a: the brightness of it all, which is one by day
    vec4 bounced;
    vec4 zenith;
    vec4 midSky;
    vec4 horizon;
    vec4 sunwardHorizon;
    vec4 cloud;
};

struct FrameUniforms {
    mat4 clipFromEye;
    mat4 mirrorFromEye;  // to the clip space of the reflection
    // The ray through the top left corner, one metre along the view's axis, and the picture's sides there.
    vec4 rayAtCorner;
    vec4 rayAcross;
    vec4 rayDown;
    vec4 bounds;  // of the scene: west, south, east, north

    // The eye within the root page, as xy + zw. xy has few enough bits to be exact in the pages of any level.
    vec4 pageEye;

    vec4 waveLattice[WAVE_OCTAVES];  // xy: the eye, in wavelengths, wrapped; z: wavelengths per metre; w: turns gone
    vec4 waveShape[WAVE_OCTAVES];    // x: amplitude; y: the sum of the shorter octaves' amplitudes; z: wavelength
    vec4 ramp[RAMP_STOPS];           // rgb: sRGB; a: depth

    vec4 towardSun;
    vec4 sunRight;
    vec4 sunUp;
    SkyColours light;
    vec4 cascade[SHADOW_CASCADES +
                 OVERHEAD_MAPS];  // xy: the eye in the map; z: one over its radius; w: one over its depth

    vec4 selectionLow;
    vec4 selectionHigh;  // w: the selected building's seed, or negative

    vec4 paintFrom;  // xy: what takes the eye into the paint's map, or a value into its ramp; zw: their scale

    vec4 foamEye[FOAM_LEVELS];  // xy: the eye in that level's window; z: windows per metre; w: one over its reach
    vec4 point;                 // xy: the size of a point in clip space; z: in samples
    vec4 swipe;                 // the normal of the plane through the eye, on whose side the compared run shows

    ivec2 waterEye;     // on the water's integer grid
    vec2 waterEyeRest;  // metres from there to the eye
    vec2 patternEye;    // the eye, wrapped by PATTERN_PERIOD_M
    vec2 groundRange;   // the lowest and highest ground

    float rootPageSide;
    float eyeHeight;
    float waterUnit;  // metres per step of the water's grid
    float stepFraction;
    float wetnessGain;  // these two are the flood's WetRule
    float leastWetness;
    float rippleTurns;

    float pixelAngle;
    float sampleAngle;  // smaller than a pixel's when antialiasing
    float wavePixelAngle;
    float waterVertexAngle;

    float heightSampleAngle;
    float colourSampleAngle;
    int heightLevels;
    int colourLevels;

    int rampSteps;  // 0 or 1
    int cascades;
    float shadowMapSize;

    float mirrorLevel;  // from the eye

    int paintSource;   // as Paint::Source
    int paintOn;       // as Surface, or -1 for no paint
    float paintPlane;  // from the eye
    float unmarkedAlpha;
    int paintDraped;  // 0 or 1
};

#ifdef __cplusplus
}  // namespace hw::shader
#endif

#endif
