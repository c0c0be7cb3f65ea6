#version 450
#include "frame.glsl"
#include "facade.glsl"
#include "markup.glsl"

// A BuildingVertex (city/building_mesh.hpp).
layout(location = 0) in vec3 vertex;
layout(location = 1) in uvec4 words;
layout(location = 2) in uint building;
layout(location = 3) in vec3 tileOrigin;

layout(location = 0) out vec3 position;
layout(location = 1) flat out vec4 wall;  // xy: where it starts; z: the building's ground; w: bays per metre
layout(location = 2) flat out uvec2 look;  // normal and facade; colour
layout(location = 3) flat out vec2 storeys;  // per metre; how many are whole
layout(location = 4) flat out float wetLine;  // from the eye

void main() {
    position = tileOrigin + vertex;
    gl_Position = toClip(position);
    float wallLength = max(float(words.z & 0xffffu) * 0.1, 0.1);
    float bays = floor(wallLength / bayWidth(words.x >> 24) + 0.35);
    wall = vec4(position.xy, position.z + float(bitfieldExtract(int(words.w), 0, 16)) * 0.1, bays / wallLength);
    look = words.xy;
    storeys.x = 100.0 / float(words.z >> 16);
    storeys.y = floor(float(words.w >> 16) * 0.1 * storeys.x + 0.15);

    wetLine = wetLineOf(building) - frame.eyeHeight;

    vec4 tint = buildingTint(building);
    if (isRemoved(tint)) gl_Position = NOWHERE;
    if (tint.a > 0.0) {
        vec4 own = unpackUnorm4x8(words.y);
        uint facade = words.x >> 24 > FACADE_ROOF ? FACADE_STOREYS : words.x >> 24;
        look = uvec2(words.x & 0xffffffu | (facade | FACADE_TINTED) << 24, packUnorm4x8(vec4(tint.rgb + own.rgb * (1.0 - tint.a), own.a)));
    }
}
