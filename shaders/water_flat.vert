#version 450
// Water that needs no tessellation.
#include "frame.glsl"
#include "water_vertex.glsl"

layout(location = 0) out vec4 rest;
layout(location = 1) out vec2 velocity;
layout(location = 2) out vec3 offset;

void main() {
    rest = vertexAtRest();
    velocity = vertexVelocity();
    offset = vec3(0.0);
    gl_Position = toClip(waterFromEye(rest.xyz));
}
