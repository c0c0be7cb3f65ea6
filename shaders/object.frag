#version 450
#include "frame.glsl"
#include "geometry_out.glsl"

layout(set = 1, binding = 0) uniform sampler2D skin;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec3 colour;

void main() {
    vec4 texel = texture(skin, uv);
    // Models are drawn from both sides, and wound either way.
    vec3 face = cross(dFdy(position), dFdx(position));
    if (texel.a < 0.5 || (reflecting && position.z < frame.mirrorLevel)) discard;
    vec3 facing = normalize(dot(normal, face) < 0.0 ? -normal : normal);
    // Shaded as a plain wall far above its ground.
    emit(KIND_OTHER, position, uvec3(packSnorm4x8(vec4(facing, 0.0)), packUnorm4x8(vec4(colour * texel.rgb, 0.0)), 0xffff0000u));
}
