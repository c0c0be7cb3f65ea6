// What the shading passes share. Each runs on the samples that its kind of geometry won.
#include "frame.glsl"
#include "markup.glsl"
#include "sky.glsl"

layout(set = 1, binding = 0) uniform usampler2D geometryImage;
layout(set = 2, binding = 0) uniform sampler2DArrayShadow shadowMaps;
layout(location = 0) in vec3 ray;
layout(location = 0) out vec4 picture;

struct Hit {
    vec3 position;
    vec3 direction;
    float distance;
    uvec3 words;
};

Hit readHit() {
    uvec4 stored = texelFetch(geometryImage, ivec2(gl_FragCoord.xy), 0);
    vec3 position = ray * uintBitsToFloat(stored.x);
    float distance = length(position);
    return Hit(position, position / distance, distance, stored.yzw);
}

// Fits, within a level or two of sRGB's curve and far quicker than pow() on a software driver.
vec3 fromSrgb(vec3 c) {
    return c * (c * (c * 0.3053 + 0.6822) + 0.0125);
}

vec3 toSrgb(vec3 c) {
    vec3 root = sqrt(c);
    return max(1.0667 * root + 0.0722 * sqrt(root) - 0.122 * c - 0.0178, 0.0);
}

// Rolls off what is nearly white, and leaves the rest as it is.
void show(vec3 colour) {
    vec3 over = max(colour - 0.7, 0.0);
    picture = vec4(toSrgb(max(colour - over + over / (1.0 + over / 0.3), 0.0)), 1.0);
}

// After show(): lays `paint` over the sample, and then the paint's plane if that is nearer than `distance`.
void showMarkup(vec4 paint, bool tinted, vec3 direction, float distance) {
    float reach = frame.paintPlane / direction.z;
    vec4 plane = mapPaint(direction.xy * reach, abs(reach) * frame.sampleAngle * inversesqrt(abs(direction.z)));
    if (frame.paintOn == ON_PLANE && reach > 0.0 && reach < distance && !reflecting) paint = plane + paint * (1.0 - plane.a);
    picture = vec4(paint.rgb + picture.rgb * (1.0 - paint.a), tinted || paint.a > 0.02 ? 1.0 : frame.unmarkedAlpha);
}

float sunVisibleAt(vec3 position, vec3 normal) {
    if (quality == 0) return 1.0;
    mat3 sunFromScene = transpose(mat3(frame.sunRight.xyz, frame.sunUp.xyz, frame.towardSun.xyz));
    vec3 lit = sunFromScene * position;
    int index = 0;
    while (index < frame.cascades - 1 && max(abs(lit.x), abs(lit.y)) * frame.cascade[index].z > 0.97) ++index;
    vec4 cascade = frame.cascade[index];

    float texel = 1.0 / frame.shadowMapSize;
    lit += (sunFromScene * normal * 1.6 + vec3(0.0, 0.0, 1.2)) * (2.0 * texel / cascade.z);
    vec2 spot = lit.xy * cascade.z + cascade.xy;
    float depth = 0.5 + lit.z * cascade.w;
    float visible = 0.0;
    const vec2 taps[4] = {{-0.25, -0.75}, {0.75, -0.25}, {0.25, 0.75}, {-0.75, 0.25}};
    for (int tap = 0; tap < 4; ++tap) {
        visible += textureGrad(shadowMaps, vec4(spot * 0.5 + 0.5 + taps[tap] * texel, index, depth), vec2(0.0), vec2(0.0));
    }
    float beyond = frame.cascades == 0 || depth < 0.0 ? 1.0 : smoothstep(0.97, 1.0, max(abs(spot.x), abs(spot.y)));
    return mix(visible * 0.25, 1.0, beyond);
}

// Filtered for a sample that covers so many of its texels.
vec4 noiseAt(vec2 at, float texels) {
    if (quality > 0) return textureLod(noise, at, log2(texels));
    return mix(texture(plainNoise, at), vec4(0.5), saturate((texels - 1.0) / (NOISE_FADE_TEXELS - 1.0)));
}

// The noise, repeating every `period` metres, filtered for a sample `width` metres wide.
vec4 patternAt(vec2 position, float period, float width) {
    return noiseAt((position + frame.patternEye) / period, width / period * NOISE_SIZE);
}

// Ambient occlusion, from maps that look straight down, so that it is the same on either side of a screen's edge. Each
// tap asks whether anything stands above a point that lies out and up from this one.
float skyVisibleAt(vec3 position, vec3 normal) {
    if (quality < 2) return 1.0;
    float away = max(abs(position.x), abs(position.y)) + OCCLUSION_REACH_M;
    int index = SHADOW_CASCADES + (away * frame.cascade[SHADOW_CASCADES].z < 1.0 ? 0 : 1);
    vec4 map = frame.cascade[index];
    position += normal * 0.05 + vec3(normal.xy * 3.0 / (frame.shadowMapSize * map.z), 0.0);
    const int taps = 20;
    // Turning the taps from place to place blurs the edges that each alone would draw.
    float turn = 14.0 * patternAt(position.xy + (position.z + frame.eyeHeight) * 0.7, 8.0, length(position) * frame.sampleAngle).a;
    float visible = 0.0;
    for (int tap = 0; tap < taps; ++tap) {
        float share = (float(tap) + 0.5) / taps, reach = 0.5 + (OCCLUSION_REACH_M - 0.5) * share * share;
        vec2 way = vec2(cos(turn + 2.39996 * float(tap)), sin(turn + 2.39996 * float(tap)));
        way -= 2.0 * min(dot(way, normal.xy), 0.0) * normal.xy;
        float rise = reach * (0.25 + 1.1 * fract(0.7549 * float(tap)));
        vec2 spot = (position.xy + way * reach) * map.z + map.xy;
        visible += textureGrad(shadowMaps, vec4(spot * 0.5 + 0.5, index, 0.5 + (position.z + rise) * map.w), vec2(0.0), vec2(0.0));
    }
    return mix(1.0 - 0.75 * saturate(2.0 * (1.0 - visible / taps)), 1.0, smoothstep(0.8, 1.0, away * frame.cascade[SHADOW_CASCADES + 1].z));
}
