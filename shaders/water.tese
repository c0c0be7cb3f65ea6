#version 450
#include "frame.glsl"
#include "pages.glsl"
#include "waves.glsl"

layout(triangles, fractional_odd_spacing) in;

layout(location = 0) in vec4 restIn[];
layout(location = 1) in vec3 flowIn[];
layout(location = 0) out vec4 rest;
layout(location = 1) out vec2 velocity;
layout(location = 2) out vec3 offset;

// The least depth over the triangles around a vertex, so that one which crosses the waterline stays still.
float depthAround(vec3 position, float spacing) {
    float depth = depthUnder(position);
    const vec2 around[4] = {{1.3, 0.0}, {0.0, 1.3}, {-1.3, 0.0}, {0.0, -1.3}};
    for (int tap = 0; tap < 4; ++tap) depth = min(depth, depthUnder(position + vec3(around[tap] * spacing, 0.0)));
    return depth;
}

void main() {
    // Sums are precise, so that both triangles on an edge put its vertices in the same place.
    vec3 share = gl_TessCoord;
    precise vec4 point = restIn[0] * share.x + restIn[1] * share.y + restIn[2] * share.z;
    precise vec3 flow = flowIn[0] * share.x + flowIn[1] * share.y + flowIn[2] * share.z;

    // Each node counts by its wetness, as in flood/flood.cpp. A dry corner keeps its own level.
    precise vec3 weight = share * (vec3(restIn[0].w, restIn[1].w, restIn[2].w) + 1e-6);
    precise float total = weight.x + weight.y + weight.z;
    precise float level = (restIn[0].z * weight.x + restIn[1].z * weight.y + restIn[2].z * weight.z) / total;
    if (max(max(share.x, share.y), share.z) < 1.0) point.z = level;

    vec3 fromEye = waterFromEye(point.xyz);
    float spacing = waterVertexSpacing(length(fromEye));
    // Between steps, a node that is joining the shore is still before its triangles can be cut.
    vec2 freedom = clamp(vec2(flow.z * 2.0 - 1.0, flow.z * 4.0 - 1.0), 0.0, 1.0);
    offset = hasWaves ? waveOffset(fromEye, depthAround(point.xyz, spacing), spacing) * freedom.xxy : vec3(0.0);

    rest = point;
    velocity = flow.xy;
    precise vec3 position = fromEye + offset;
    gl_Position = toClip(position);
}
