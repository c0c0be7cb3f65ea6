#version 450
#include "frame.glsl"
#include "water_vertex.glsl"

layout(location = 0) out vec4 rest;
layout(location = 1) out vec3 flow;  // velocity and freedom

void main() {
    rest = vertexAtRest();
    flow = vec3(vertexVelocity(), mix(wetnessAndFreedom.z, wetnessAndFreedom.w, frame.stepFraction));
}
