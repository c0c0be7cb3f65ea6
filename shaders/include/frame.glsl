// What all of the scene's shaders share. render/scene_bindings.cpp binds it.
#include "frame_uniforms.h"

// As Purpose in render/pass_context.hpp.
layout(constant_id = 0) const int purpose = 0;
const bool readingSurface = purpose == 1, reflecting = purpose == 2;
layout(constant_id = 1) const int quality = 0;
layout(constant_id = 3) const bool depthLayer = false;
// False where it would change nothing: Mesa's software driver runs what a branch leaves out.
layout(constant_id = 4) const bool ripplesShow = true;
layout(constant_id = 5) const bool hasImagery = true;
layout(constant_id = 6) const bool marked = false;
layout(constant_id = 7) const bool foamShows = false;
layout(constant_id = 8) const bool wetLineShows = false;
layout(constant_id = 9) const bool hasWaves = false;
layout(constant_id = 10) const bool hasMirror = false;

layout(set = 0, binding = 0) uniform FrameBlock {
    FrameUniforms frame;
};
layout(set = 0, binding = 1) uniform usampler2DArray heightTable;
layout(set = 0, binding = 2) uniform sampler2DArray heightPages;
layout(set = 0, binding = 3) uniform sampler2DArray normalPages;
layout(set = 0, binding = 4) uniform usampler2DArray colourTable;
layout(set = 0, binding = 5) uniform sampler2DArray colourPages;
layout(set = 0, binding = 6) uniform usampler2DArray wavePoints;
layout(set = 0, binding = 7) uniform sampler2D noise;
// The same with no mip levels, which a software driver reads several times faster.
layout(set = 0, binding = 8) uniform sampler2D plainNoise;
layout(set = 0, binding = 12) uniform sampler2DArray foamMap;

const float PI = 3.14159265;

float saturate(float x) {
    return clamp(x, 0.0, 1.0);
}

// Water carries its level in z, not its height from the eye: seen from far above, a float would lose its depth.
vec3 waterFromEye(vec3 water) {
    precise vec3 position = vec3(water.xy, water.z - frame.eyeHeight);
    return position;
}

// Precise, so that a vertex lands in the same place whichever shader stage puts it there.
vec4 toClip(vec3 position) {
    precise vec4 clip = frame.clipFromEye[0] * position.x + frame.clipFromEye[1] * position.y +
                        frame.clipFromEye[2] * position.z + frame.clipFromEye[3];
    return clip;
}
