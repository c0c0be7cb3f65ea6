#version 450
#include "frame.glsl"
#include "facade.glsl"

// A BuildingVertex (city/building_mesh.hpp).
layout(location = 0) in vec3 vertex;
layout(location = 1) in uvec4 words;
layout(location = 2) in vec3 tileOrigin;

layout(location = 0) out vec3 position;
layout(location = 1) flat out vec4 wall;  // xy: where it starts; z: the building's ground; w: bays per metre
layout(location = 2) flat out uvec3 look;  // normal and facade; colour; storey height and eaves

void main() {
    position = tileOrigin + vertex;
    gl_Position = toClip(position);
    float wallLength = max(float(words.z & 0xffffu) * 0.1, 0.1);
    float bays = floor(wallLength / bayWidth(words.x >> 24) + 0.35);
    wall = vec4(position.xy, position.z + float(bitfieldExtract(int(words.w), 0, 16)) * 0.1, bays / wallLength);
    look = uvec3(words.xy, words.z >> 16 | words.w & 0xffff0000u);
}
