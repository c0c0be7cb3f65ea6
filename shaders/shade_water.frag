#version 450
#include "shading.glsl"
#include "ground_colour.glsl"
#include "pages.glsl"
#include "waves.glsl"
#include "flow_patterns.glsl"

layout(set = 3, binding = 0) uniform sampler2D reflection;

// Silt scatters most in the shallows, where the flow stirs it up.
const vec3 SILTY_WATER = vec3(0.190, 0.158, 0.092);
const vec3 MURKY_WATER = vec3(0.056, 0.118, 0.128);
const vec3 DEEP_WATER = vec3(0.026, 0.070, 0.088);
const vec3 FOAM = vec3(0.80, 0.78, 0.70);
const float MURK_PER_M = 2.4;

vec3 rampColour(float depth) {
    vec3 colour = frame.ramp[0].rgb;
    for (int stop = 1; stop < RAMP_STOPS; ++stop) {
        float along = saturate((depth - frame.ramp[stop - 1].a) / (frame.ramp[stop].a - frame.ramp[stop - 1].a));
        colour = mix(colour, frame.ramp[stop].rgb, frame.rampSteps != 0 ? floor(along) : along);
    }
    return colour;
}

vec2 inReflection(vec3 position) {
    vec4 clip = frame.mirrorFromEye * vec4(position, 1.0);
    return clip.xy / max(clip.w, 1e-3);
}

// What lies along `mirrored`, smeared up and down by slopes too small to see.
vec3 reflected(Hit hit, vec3 mirrored, float rough) {
    vec3 sky = clearSky(mirrored);
    if (quality == 0 || !hasMirror) return sky;

    vec3 onMirror = vec3(hit.position.xy, frame.mirrorLevel);
    // How far off the reflected thing is can only be guessed. On calm water it makes no difference. Too long a guess
    // gives distant water the ghosts of things that stand before it.
    float reach = min(0.3 * hit.distance, 60.0) + 6.0;
    vec2 straight = inReflection(onMirror);
    mat4 rows = transpose(frame.mirrorFromEye);
    vec2 margin = MIRROR_MARGIN * vec2(length(cross(rows[0].xyz, rows[3].xyz)), length(cross(rows[1].xyz, rows[3].xyz)));
    vec3 seen = vec3(0.0);
    const int taps = 6;
    for (int tap = 0; tap < taps; ++tap) {
        vec3 ray = mirrored + vec3(0.0, 0.0, rough * 0.9 * (float(tap) / (taps - 1) - 0.4));
        vec2 bend = (inReflection(onMirror + ray * reach) - straight) / margin;
        bend *= margin * inversesqrt(1.0 + bend * bend);
        seen += fromSrgb(textureLod(reflection, (straight + bend) * 0.5 + 0.5, 0.0).rgb) / taps;
    }
    // Water at quite another level would mirror the wrong things.
    float astray = abs(hit.position.z - frame.mirrorLevel) / (1.0 + 0.004 * hit.distance);
    return mix(seen, sky, smoothstep(1.0, 2.5, astray));
}

void main() {
    Hit hit = readHit();
    vec3 rest = vec3(hit.position.xy - unpackHalf2x16(hit.words.x), hit.position.z);
    vec2 velocity = unpackHalf2x16(hit.words.y);
    vec2 depthAndWetness = unpackHalf2x16(hit.words.z);
    float depth = depthAndWetness.x;
    float down = max(abs(hit.direction.z), 0.01);
    float width = hit.distance * frame.sampleAngle * inversesqrt(down);

    vec3 normal = vec3(0.0, 0.0, 1.0);
    float crest = 0.0;
    vec4 patches = patternAt(rest.xy, 512.0, width);
    vec2 depthGradient = quality == 0 ? vec2(0.0) : -groundAt(findHeights(rest.xy, hit.distance)).xy;
    if (hasWaves) {
        normal = waveNormal(rest, depth, depthGradient, quality == 0 ? 2 : quality == 1 ? 5 : WAVE_OCTAVES, patches.b, crest);
    }
    // Streaks lie along the flow, so that a still picture shows it too. They are about zero, and reach a fifth or so.
    float running = 0.0, broadStreaks = 0.0, fineStreaks = 0.0, speckle = 0.0;
    if (ripplesShow) {
        Drift drift = driftAt(rest.xy, velocity, patches.b * 23.0);
        Grain grain = grainOf(velocity);
        running = smoothstep(0.005, 0.12, length(velocity));
        // A screen with no water that near draws none of this (render/pass_context.cpp), and must match its neighbour.
        if (quality == 0) running *= saturate(3.0 - 3.0 * hit.distance * frame.pixelAngle / RIPPLE_FADE_M);
        vec4 ripples = driftingPattern(drift, RIPPLE_PATTERN_M, width);
        vec4 broad = streaksAt(rest.xy + patches.b * vec2(19.0, 14.0), grain, 128.0, width);
        broadStreaks = (broad.b + broad.a) * running * (0.1 + patches.b);
        vec4 fine = streaksAt(drift.first + 3.0 * broad.b, grain, 8.0, width) * drift.weights.x +
                    streaksAt(drift.second - 3.0 * broad.b, grain, 8.0, width) * drift.weights.y;
        fineStreaks = 0.45 * broad.a + (0.75 * fine.a + 0.2 * fine.b) * saturate(1.3 - 2.0 * width);
        vec4 close = driftingPattern(drift, 4.0, width);
        ripples.xy += 0.6 * close.xy;
        speckle = 0.7 * (ripples.a + close.a);
        fineStreaks = mix(speckle, fineStreaks, running);
        // Slicks smooth the ripples.
        vec2 slope = ripples.xy * (0.2 + 0.55 * patches.b) * saturate(0.85 - 2.5 * broadStreaks);
        if (quality > 0) slope += (patternAt(rest.xy, 128.0, width).xy - 0.5) * 0.16;
        normal = normalize(normal - vec3(slope * saturate(0.25 + depth * 4.0), 0.0));
    }
    // Slopes too small to see still face the eye more often than not.
    float rough = 0.03 + 0.13 * saturate(width * 0.6) * (0.5 + patches.b);
    normal = normalize(normal - vec3(hit.direction.xy * (rough * (1.0 - down)), 0.0));

    float sun = sunVisibleAt(hit.position, vec3(0.0, 0.0, 1.0));
    vec3 light = daylightOn(vec3(0.0, 0.0, 1.0), sun);
    // Snell's law, for small slopes.
    vec2 bent = 0.75 * hit.direction.xy - 0.4 * normal.xy;
    float path = depth * (1.0 + 0.9 * dot(bent, bent));
    vec4 overlay = hasImagery ? groundPicture(rest.xy + bent * min(path, 1.5), hit.distance, 1.0 / down, false) : vec4(0.0);
    vec3 ground = groundAlbedo(overlay, rest.z + frame.eyeHeight - depth) * light;

    float stirred = 1.0 / (1.0 + depth * depth * 0.02 * (0.6 + 1.2 * patches.b)) + 0.5 * broadStreaks;
    // From far off, brown water would pass for dry ground, sooner with no reflections, and always on bare terrain.
    float away = hit.distance / (quality == 0 ? 70.0 : 170.0), muddy = (hasImagery ? 1.0 : 0.0) / (1.0 + away * away);
    vec3 silt = mix(DEEP_WATER, MURKY_WATER, saturate(2.0 * stirred));
    float brown = smoothstep(0.3, 1.0, stirred) * mix(0.06, 1.0, muddy);
    // By way of olive, as the straight way passes through the grey of a road.
    silt = mix(silt, SILTY_WATER, brown) + vec3(-0.05, 0.04, -0.04) * brown * (1.0 - brown);
    silt *= 1.0 + 0.9 * fineStreaks * running;
    // Light spreads through murky water, which softens shadows; and more of it comes through a crest.
    vec3 body = silt * daylightOn(normal, 0.45 + 0.55 * sun) * (1.0 + 0.10 * crest);
    // With no picture of the ground to see through it, even a film must be known for water by its colour.
    float clear = exp(-MURK_PER_M * (path + (hasImagery ? 0.08 : 0.7)));
    vec3 colour = mix(body, ground * vec3(0.56, 0.54, 0.46), vec3(clear, clear, clear * sqrt(sqrt(clear))));

    float grazing = 1.0 - saturate(dot(normal, -hit.direction));
    float fresnel = 0.04 + 0.85 * grazing * grazing * grazing * grazing * grazing;
    // With no buildings in the mirror, a street would be as bright as the open sea.
    if (quality == 0) fresnel *= 1.0 - 0.45 * saturate(stirred) * saturate(3.0 * muddy);
    vec3 mirrored = reflect(hit.direction, normal);
    mirrored.z = abs(mirrored.z);
    colour = mix(colour, reflected(hit, mirrored, rough), fresnel);
    float spread = 0.0006 + rough * rough * 0.7;
    float glint = spread / (spread + 1.0 - dot(mirrored, frame.towardSun.xyz));
    colour += frame.light.sun.rgb * ((1.0 - frame.light.sun.a) * sun * fresnel * glint * glint * 0.12 / spread);

    if (foamShows) {
        // It gathers along the streaks first, and is a lace where the eye is close enough to see that.
        float amount = foamAt(rest.xy, hit.distance, 0.16 * running * saturate(stirred + 2.0 * broadStreaks) * (1.0 + muddy));
        float soft = 0.04 + 0.25 * saturate(width * 1.5);
        float foam = smoothstep(-soft, soft, 1.2 * fineStreaks + 0.3 * speckle + 0.3 * broadStreaks + 0.36 * amount - 0.25) * saturate(5.0 * amount);
        float lace = mix(1.0 - smoothstep(0.0, 0.04 + 0.1 * amount, abs(speckle)), 0.6, saturate(width * 6.0));
        colour = mix(colour, FOAM * daylightOn(normal, 0.3 + 0.7 * sun), foam * (0.22 + 0.62 * lace));
    }
    if (quality > 0) {
        // A thread of scum marks the waterline.
        float fromShore = depth / max(length(depthGradient), 0.004);
        float scum = (1.0 - smoothstep(0.0, max(0.5, 2.0 * width), fromShore)) * patternAt(rest.xy, 8.0, width).a;
        colour = mix(colour, 0.8 * FOAM * light, saturate(scum * 1.1));
    }

    // Where the model ends the water above the ground, it thins out rather than hang in the air.
    float cover = smoothstep(MINIMUM_WETNESS - 0.03, MINIMUM_WETNESS + 0.12, depthAndWetness.y);
    show(throughHaze(mix(ground, colour, cover), hit.direction, hit.distance));
    // The depth layer keeps the legend's colours, with no haze or shadow, and a little relief for the waves.
    if (depthLayer) picture.rgb = rampColour(depth) * (1.0 + 0.025 * crest);
    if (marked) {
        float value = frame.paintSource == FROM_DEPTH ? depth : frame.paintSource == FROM_LEVEL ? rest.z + frame.eyeHeight : length(velocity);
        vec4 paint = frame.paintSource == FROM_MAP ? mapPaint(rest.xy, width) : rampPaint(value);
        showMarkup(frame.paintOn == ON_WATER ? paint : vec4(0.0), false, hit.direction, hit.distance);
    }
}
