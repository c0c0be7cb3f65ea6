// Light from the sun and the sky, in linear units where white ground in the open is about one.

const vec3 SUNLIGHT = vec3(1.38, 1.25, 1.04);
const vec3 SKYLIGHT = vec3(0.23, 0.29, 0.39);
const vec3 BOUNCED_LIGHT = vec3(0.25, 0.235, 0.215);
const float VISIBILITY_M = 38000.0;
const float HAZE_HEIGHT_M = 1500.0;

vec3 horizonColour(vec3 direction) {
    float sunward = 0.5 + 0.5 * dot(direction, frame.towardSun.xyz);
    return mix(vec3(0.58, 0.68, 0.80), vec3(0.86, 0.82, 0.76), sunward * sunward * sunward);
}

vec3 clearSky(vec3 direction) {
    float low = 1.0 - saturate(direction.z);
    float low2 = low * low, low4 = low2 * low2;
    vec3 blue = mix(vec3(0.085, 0.19, 0.48), vec3(0.24, 0.42, 0.72), low2);
    return mix(blue, horizonColour(direction), low4 * low4);
}

vec3 cloudySky(vec3 direction) {
    float up = max(direction.z, 0.0);
    vec2 overhead = direction.xy / (up + 0.16) * vec2(0.17, 0.23);
    vec2 cover = texture(plainNoise, overhead).ba;
    float density = smoothstep(0.52, 0.76, cover.x + 0.12 * (cover.y - 0.5)) * smoothstep(0.01, 0.16, up);
    vec3 cloud = mix(vec3(0.93, 0.92, 0.91), vec3(0.62, 0.66, 0.74), smoothstep(0.60, 0.95, cover.x + 0.3 * (cover.y - 0.5)));
    return mix(clearSky(direction), cloud, 0.9 * density);
}

vec3 daylightOn(vec3 normal, float sunVisible) {
    return SUNLIGHT * (max(dot(normal, frame.towardSun.xyz), 0.0) * sunVisible) +
           mix(BOUNCED_LIGHT, SKYLIGHT, 0.5 + 0.5 * normal.z);
}

// Haze thins with height, so a whole ocean seen from above is as clear as a town is.
vec3 throughHaze(vec3 colour, vec3 direction, float distance) {
    float thinning = 1.0 + max(-direction.z * distance, 0.0) / HAZE_HEIGHT_M;
    return mix(horizonColour(direction), colour, exp(-distance / (VISIBILITY_M * thinning)));
}
