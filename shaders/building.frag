#version 450
#include "frame.glsl"
#include "facade.glsl"
#include "geometry_out.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) flat in vec4 wall;
layout(location = 2) flat in uvec2 look;
layout(location = 3) flat in vec2 storeys;
layout(location = 4) flat in float wetLine;

void main() {
    if (reflecting && position.z < frame.mirrorLevel) discard;
    vec2 at = vec2(distance(position.xy, wall.xy) * wall.w, (position.z - wall.z) * storeys.x);
    // Windows only in whole storeys, between the ground and the eaves.
    bool blank = at.y < 0.0 || at.y >= storeys.y;
    uint facade = look.x >> 24 & ~FACADE_TINTED;
    uint face = blank && facade != FACADE_ROOF ? look.x & (0xffffffu | FACADE_TINTED << 24) : look.x;
    if (wetLineShows && position.z < wetLine) {
        face |= (position.z > wetLine - max(0.07, length(position) * frame.pixelAngle) ? FACADE_STAINED : FACADE_WET) << 24;
    }
    uvec2 steps = uvec2(ivec2(max(at, 0.0) * FACADE_STEPS) & 0xffff);
    emit(KIND_BUILDING, position, uvec3(face, look.y, steps.x | steps.y << 16));
}
