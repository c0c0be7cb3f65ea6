// Light from the sun and the sky, in the colours of render/daylight.cpp.

const float VISIBILITY_M = 38000.0;
const float HAZE_HEIGHT_M = 1500.0;

vec3 horizonColour(vec3 direction) {
    float sunward = 0.5 + 0.5 * dot(direction, frame.towardSun.xyz);
    return mix(frame.light.horizon.rgb, frame.light.sunwardHorizon.rgb, sunward * sunward * sunward);
}

vec3 clearSky(vec3 direction) {
    float low = 1.0 - saturate(direction.z);
    float low2 = low * low, low4 = low2 * low2;
    vec3 blue = mix(frame.light.zenith.rgb, frame.light.midSky.rgb, low2);
    return mix(blue, horizonColour(direction), low4 * low4);
}

vec3 cloudySky(vec3 direction) {
    float up = max(direction.z, 0.0);
    vec2 overhead = direction.xy / (up + 0.16) * vec2(0.17, 0.23);
    vec2 cover = texture(plainNoise, overhead).ba;
    float density = smoothstep(0.52 - 0.3 * frame.light.sun.a, 0.76, cover.x + 0.12 * (cover.y - 0.5)) * smoothstep(0.01, 0.16, up);
    vec3 cloud = frame.light.cloud.rgb * mix(vec3(1.0), vec3(0.667, 0.717, 0.813), smoothstep(0.60, 0.95, cover.x + 0.3 * (cover.y - 0.5)));
    return mix(clearSky(direction), cloud, 0.9 * density);
}

vec3 daylightOn(vec3 normal, float sunVisible) {
    return frame.light.sun.rgb * (max(dot(normal, frame.towardSun.xyz), 0.0) * sunVisible) +
           mix(frame.light.bounced.rgb, frame.light.sky.rgb, 0.5 + 0.5 * normal.z);
}

// Haze thins with height, so a whole ocean seen from above is as clear as a town is.
vec3 throughHaze(vec3 colour, vec3 direction, float distance) {
    float thinning = 1.0 + max(-direction.z * distance, 0.0) / HAZE_HEIGHT_M;
    return mix(horizonColour(direction), colour, exp(-distance / (VISIBILITY_M * (1.0 - 0.6 * frame.light.sun.a) * thinning)));
}
