#version 450
// Casts a ray through the air, with emission and absorption, over the finished picture. It depends on the ray alone.
#include "air_uniforms.h"

layout(set = 0, binding = 0) uniform AirBlock {
    AirUniforms air;
};
layout(set = 0, binding = 1) uniform usampler2D geometryImage;
// Two steps in time.
layout(set = 0, binding = 2) uniform sampler3D voxels;
// How many blocks away the nearest is that shows anything.
layout(set = 0, binding = 3) uniform usampler3D clearances;
// The colour, and the optical depth of the path.
layout(set = 0, binding = 4) uniform sampler2D ramp;

layout(constant_id = 0) const int samplesEachWay = 1;
layout(constant_id = 1) const bool hasSlice = false;
layout(location = 0) out vec4 picture;

const float FAR = 1e30;

vec3 voxelAt(vec3 position) {
    vec3 above = position - air.corner.xyz;
    return vec3(above.xy, log(max(1.0 + above.z / air.corner.w, 1e-6))) * air.perVoxel.xyz;
}

vec3 positionOf(vec3 voxel) {
    vec3 scaled = voxel / air.perVoxel.xyz;
    return air.corner.xyz + vec3(scaled.xy, air.corner.w * (exp(scaled.z) - 1.0));
}

// Its alpha is negative where the model has no value.
vec4 lookUp(vec3 position) {
    vec2 both = textureLod(voxels, voxelAt(position) / air.size.xyz, 0.0).rg;
    float value = air.values.x + air.values.y * mix(both.x, both.y, air.values.z);
    float share = ((air.ramp.z > 0.0 ? log(max(value, 1e-37)) : value) - air.ramp.x) * air.ramp.y;
    vec4 colour = textureLod(ramp, vec2((clamp(share, 0.0, 1.0) * 255.0 + 0.5) / 256.0, 0.5), 0.0);
    return min(both.x, both.y) < 0.0 ? vec4(0.0, 0.0, 0.0, -1.0) : colour;
}

// `sum` is premultiplied. Each block is cut into whole steps, so that what is skipped changes nothing of the rest.
void march(vec3 way, float from, float to, inout vec4 sum) {
    vec3 forward = step(0.0, way);
    ivec3 lastBlock = textureSize(clearances, 0) - 1;
    float nudge = 1e-5 * to;
    for (int blocks = 0; blocks < 1024 && from < to - nudge && sum.a < 0.998; ++blocks) {
        vec3 start = voxelAt(way * (from + nudge));
        ivec3 block = clamp(ivec3(floor(start / AIR_BLOCK)), ivec3(0), lastBlock);
        float clearance = float(texelFetch(clearances, block, 0).r);
        vec3 face = (vec3(block) + forward + (2.0 * forward - 1.0) * max(clearance - 1.0, 0.0)) * AIR_BLOCK;
        vec3 reach = positionOf(clamp(face, vec3(-AIR_BLOCK), air.size.xyz + AIR_BLOCK)) / way;
        float end = clamp(min(min(reach.x, reach.y), reach.z), from + nudge, to);
        float steps = clearance > 0.0 ? 0.0 : clamp(ceil(1.25 * distance(voxelAt(way * end), start)), 1.0, 24.0);
        float stride = (end - from) / max(steps, 1.0);
        for (float index = 0.5; index < steps; ++index) {
            vec4 here = lookUp(way * (from + index * stride));
            sum += vec4(here.rgb, 1.0) * (1.0 - sum.a) * (1.0 - exp(-max(here.a, 0.0) * stride * air.cloudHigh.w));
        }
        from = end;
    }
}

void main() {
    vec3 ray = air.rayAtCorner.xyz + air.rayAcross.xyz * gl_FragCoord.x + air.rayDown.xyz * gl_FragCoord.y;
    vec3 way = normalize(ray);
    way += step(abs(way), vec3(1e-9)) * 2e-9;

    // A pixel's samples are taken as lying at its nearest or its farthest, which keeps edges smooth.
    float depths[samplesEachWay * samplesEachWay];
    float nearest = FAR, farthest = 0.0, farShare = 0.0;
    for (int index = 0; index < depths.length(); ++index) {
        ivec2 at = ivec2(gl_FragCoord.xy) * samplesEachWay + ivec2(index % samplesEachWay, index / samplesEachWay);
        float stored = uintBitsToFloat(texelFetch(geometryImage, at, 0).x);
        depths[index] = stored > 0.0 ? stored * length(ray) : FAR;
        nearest = min(nearest, depths[index]);
        farthest = max(farthest, depths[index]);
    }
    for (int index = 0; index < depths.length(); ++index) farShare += step(0.5 * (nearest + farthest), depths[index]) / depths.length();

    vec3 low = air.cloudLow.xyz / way, high = air.cloudHigh.xyz / way, entries = min(low, high), exits = max(low, high);
    float from = max(max(entries.x, entries.y), max(entries.z, 0.0));
    float to = air.cloudHigh.w > 0.0 ? min(min(exits.x, exits.y), exits.z) : 0.0;

    float slice = -1.0;
    vec4 face = vec4(0.0);
    if (hasSlice) {
        int axis = int(air.sliceLow.w);
        slice = air.sliceLow[axis] / way[axis];
        vec3 on = way * slice;
        on[axis] = air.sliceLow[axis];
        face = lookUp(on);
        // Where there is nothing it is a faint pane, so that it can be seen where it is.
        float shown = smoothstep(0.0, 0.03, face.a);
        face = vec4(mix(vec3(0.8), face.rgb, shown), 1.0) * (face.a < 0.0 ? 0.0 : mix(0.2, 0.94, shown));
        if (on != clamp(on, air.sliceLow.xyz, air.sliceHigh.xyz)) slice = -1.0;
    }

    vec4 sum = vec4(0.0), near = vec4(0.0);
    for (int part = 0; part < (samplesEachWay > 1 ? 2 : 1); ++part) {
        float start = part == 0 ? 0.0 : nearest, end = part == 0 ? nearest : farthest;
        if (hasSlice && slice > start && slice <= end) {
            march(way, max(from, start), min(to, slice), sum);
            sum += face * (1.0 - sum.a);
            start = slice;
        }
        march(way, max(from, start), min(to, end), sum);
        if (part == 0) near = sum;
    }
    sum = mix(near, sum, farShare);
    picture = vec4(sum.rgb / max(sum.a, 1e-6), sum.a);
}
