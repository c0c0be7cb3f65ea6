#version 450
// Cuts the water where the model or the ground ends it. It judges the point at rest, so waves never move that line.
#include "frame.glsl"
#include "geometry_out.glsl"
#include "pages.glsl"

layout(location = 0) in vec4 rest;  // w: wetness
layout(location = 1) in vec2 velocity;
layout(location = 2) in vec3 offset;

void main() {
    float depth = depthUnder(rest.xyz);
    if (rest.w <= frame.leastWetness || depth <= 0.0 || any(lessThan(rest.xy, frame.bounds.xy)) ||
        any(greaterThan(rest.xy, frame.bounds.zw))) {
        discard;
    }
    uint flow = ripplesShow || foamShows || marked ? packHalf2x16(velocity) : 0u;
    emit(KIND_WATER, rest.xyz + offset, uvec3(packHalf2x16(offset.xy), flow, packHalf2x16(vec2(depth, rest.w))));
}
