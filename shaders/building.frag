#version 450
#include "frame.glsl"
#include "facade.glsl"
#include "geometry_out.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) flat in vec4 wall;
layout(location = 2) flat in uvec3 look;

void main() {
    if (reflecting && position.z < frame.mirrorLevel) discard;
    float storeysPerMetre = 100.0 / float(look.z & 0xffffu);
    vec2 at = vec2(distance(position.xy, wall.xy) * wall.w, (position.z - wall.z) * storeysPerMetre);
    // Windows only in whole storeys, between the ground and the eaves.
    bool blank = at.y < 0.0 || floor(at.y) + 0.85 > float(look.z >> 16) * 0.1 * storeysPerMetre;
    uint facade = look.x >> 24;
    uint face = blank && facade != FACADE_ROOF ? look.x & 0xffffffu : look.x;
    uvec2 steps = uvec2(max(at, 0.0) * FACADE_STEPS) & 0xffffu;
    emit(KIND_BUILDING, position, uvec3(face, look.y, steps.x | steps.y << 16));
}
