#version 450
// Each edge's factor depends on that edge alone, whichever way round, so neighbours agree and there are no cracks.
#include "frame.glsl"
#include "tessellation.glsl"

layout(vertices = 3) out;

layout(location = 0) in vec4 restIn[];
layout(location = 1) in vec3 flowIn[];
layout(location = 0) out vec4 restOut[];
layout(location = 1) out vec3 flowOut[];

float edgeFactor(int from, int to) {
    vec4 a = restIn[from], b = restIn[to];
    precise float distance = length(max(max(waterFromEye(min(a.xyz, b.xyz)), -waterFromEye(max(a.xyz, b.xyz))), 0.0));
    precise float span = length(a.xy - b.xy);

    float spacing = waterVertexSpacing(distance);
    bool moves = hasWaves && flowIn[from].z + flowIn[to].z > 0.0 &&
                 spacing * WAVE_FADE_VERTICES < frame.waveShape[WAVE_OCTAVES - 1].z;

    // Levels are weighted by wetness, so the surface curves between nodes that differ in both. The margin keeps this
    // within the triangles that SurfaceMesh calls curved.
    float tolerance = 1.01 * (distance < NEAR_RANGE_M ? CURVED_NEAR_M : CURVED_FAR_M);
    float rise = a.w == b.w ? 0.0 : abs(a.z - b.z) / tolerance;
    float curve = rise > 1.0 ? min(3.0 + 2.0 * sqrt(rise), 2.0 * span / (distance * frame.pixelAngle)) : 1.0;
    return clamp(max(moves ? span / spacing : 1.0, curve), 1.0, 63.0);
}

bool outOfSight() {
    // No wave moves a vertex further than this.
    const float margin = 1.0;
    mat4 rows = transpose(frame.clipFromEye);
    vec4 slack = margin * vec4(length(rows[0].xyz) + 1.0, length(rows[1].xyz) + 1.0, 0.0, 0.0).xyxy;
    vec4 inside = vec4(-1e30);
    for (int corner = 0; corner < 3; ++corner) {
        vec4 clip = toClip(waterFromEye(restIn[corner].xyz));
        inside = max(inside, clip.w + vec4(clip.xy, -clip.xy));
    }
    return any(lessThan(inside, -slack));
}

void main() {
    restOut[gl_InvocationID] = restIn[gl_InvocationID];
    flowOut[gl_InvocationID] = flowIn[gl_InvocationID];
    if (gl_InvocationID != 0) return;

    vec3 factors = vec3(edgeFactor(1, 2), edgeFactor(2, 0), edgeFactor(0, 1));
    if (outOfSight() || max(max(restIn[0].w, restIn[1].w), restIn[2].w) <= frame.leastWetness) factors = vec3(0.0);
    gl_TessLevelOuter[0] = factors.x;
    gl_TessLevelOuter[1] = factors.y;
    gl_TessLevelOuter[2] = factors.z;
    gl_TessLevelInner[0] = max(max(factors.x, factors.y), factors.z);
}
