// Gerstner waves, steered by the model's velocity through overlapping patches (flood/waves.hpp).
#include "tessellation.glsl"

// The summed amplitude is at most this share of the depth.
const float WAVE_DEPTH_SHARE = 0.22;

// sin(2 pi x), to a thousandth.
vec4 sinTurns(vec4 x) {
    x = 1.0 - 2.0 * fract(x);
    vec4 y = 4.0 * x * (1.0 - abs(x));
    return y * (0.775 + 0.225 * abs(y));
}

// The four patches of one octave that overlap at a point.
struct Patches {
    vec4 dx, dy;  // directions
    vec4 sine, cosine;
    vec4 weight;            // times strength
    vec4 weightX, weightY;  // its gradient, per metre
};

// `roughness`, up to one, gives each patch a height and a phase of its own, which breaks endless crests into short ones.
Patches patchesAt(int octave, vec2 position, float roughness) {
    vec4 lattice = frame.waveLattice[octave];
    vec2 point = position * lattice.z + lattice.xy;
    vec2 corner = floor(point);
    vec2 f = point - corner;
    // Signed, and with shifts for divisions: a software driver is far quicker at both.
    ivec4 both = ivec4(textureGather(wavePoints, vec3((corner + 1.0) / WAVE_WINDOW_POINTS, octave)));
    ivec2 own = ivec2(corner);
    ivec4 random = (own.x + ivec4(0, 1, 1, 0) & WAVE_WINDOW_POINTS - 1) * 0x1e3779b1 ^
                   (own.y + ivec4(1, 1, 0, 0) & WAVE_WINDOW_POINTS - 1) * 0x05ebca6b;
    random *= random >> 15;

    // A patch that turns between two steps dies down and rises again, each at a moment of its own.
    const int strengthShift = WAVE_DIRECTION_BITS + WAVE_PHASE_BITS;
    ivec4 before = both & 0xffff, after = both >> 16 & 0xffff;
    vec4 sinceTurn = frame.stepFraction - 0.2 - vec4(random >> 8 & 0xff) * (0.6 / 255.0);
    ivec4 wave = mix(before, after, greaterThan(sinceTurn, vec4(0.0)));
    vec4 strength = mix(vec4(wave >> strengthShift) * min(abs(sinceTurn) * 5.0, 1.0),
                        mix(vec4(before >> strengthShift), vec4(after >> strengthShift), frame.stepFraction),
                        equal((before ^ after) & WAVE_DIRECTIONS - 1, ivec4(0)));
    strength *= (1.0 + roughness * vec4(random >> 24) / 160.0) / (WAVE_STRENGTHS - 1);

    Patches p;
    vec4 heading = vec4(wave & WAVE_DIRECTIONS - 1) / WAVE_DIRECTIONS;
    p.dx = sinTurns(heading + 0.25);
    p.dy = sinTurns(heading);
    vec4 phase = vec4(wave >> WAVE_DIRECTION_BITS) / WAVE_PHASES - lattice.w +
                 roughness * (vec4(random >> 16 & 0xff) / 640.0 - 0.2) + p.dx * (f.x - vec4(0, 1, 1, 0)) +
                 p.dy * (f.y - vec4(1, 1, 0, 0));
    p.sine = sinTurns(phase);
    p.cosine = sinTurns(phase + 0.25);

    const vec4 signX = vec4(0.5, -0.5, -0.5, 0.5), signY = vec4(-0.5, -0.5, 0.5, 0.5);
    vec4 blend = sinTurns(vec4(f * 0.5 + 0.25, f * 0.5));
    vec4 alongX = 0.5 + signX * blend.x, alongY = 0.5 + signY * blend.y;
    p.weight = strength * alongX * alongY;
    p.weightX = strength * alongY * signX * (-PI * lattice.z * blend.z);
    p.weightY = strength * alongX * signY * (-PI * lattice.z * blend.w);
    return p;
}

// The mean width of a pixel on level water. tiles/wave_selection.cpp has the same rule.
float waveFootprint(vec3 position) {
    float distance = length(position);
    return distance * frame.wavePixelAngle * inversesqrt(max(abs(position.z) / distance, WAVE_LEAST_SINE));
}

// Octave n is a little shorter than 2^n times the shortest, so none at or below this shows when `limit` is too short.
float octaveBelow(float limit) {
    return max(log2(limit / WAVE_SHORTEST_M), -0.001);
}

// Loops start here and test at their end: Mesa's software driver runs the whole body again to leave by a test at the top.
int firstOctave(float below) {
    return min(int(floor(below)) + 1, WAVE_OCTAVES - 1);
}

// The shallows keep the short waves and lose the long ones.
float amplitudeIn(vec4 shape, float depth) {
    return clamp(WAVE_DEPTH_SHARE * depth - shape.y, 0.0, shape.x);
}

vec3 waveOffset(vec3 position, float depth, float vertexSpacing) {
    float limit = max(waveFootprint(position) * WAVE_FADE_PIXELS, vertexSpacing * WAVE_FADE_VERTICES);
    vec3 offset = vec3(0.0);
    int octave = firstOctave(octaveBelow(limit));
    do {
        vec4 shape = frame.waveShape[octave];
        Patches p = patchesAt(octave, position.xy, 0.0);
        vec4 along = p.weight * p.cosine;
        offset += amplitudeIn(shape, depth) * smoothstep(1.0, 2.0, shape.z / limit) *
                  vec3(dot(along, p.dx), dot(along, p.dy), dot(p.weight, p.sine));
    } while (++octave < WAVE_OCTAVES);
    return offset;
}

// The analytic normal, from the `count` finest octaves that show. `crest` is their height, each as a share of its own
// amplitude. At low quality distant water has one octave at a time, with slicks between them that `gust` bends.
vec3 waveNormal(vec3 position, float depth, vec2 depthGradient, int count, float gust, out float crest) {
    float limit = waveFootprint(position) * WAVE_FADE_PIXELS * (quality == 0 ? 1.0 + saturate(2.0 * gust - 0.6) : 1.0);
    float below = octaveBelow(limit);
    // At a whole number only one octave shows either way, so the change cannot be seen.
    bool single = quality == 0 && below >= 3.0;
    float slick = saturate(3.5 - 7.0 * abs(fract(below + 0.6) - 0.5));
    float distanceSquared = dot(position, position);
    vec2 limitGradient = 1.5 * position.xy / distanceSquared;  // of its logarithm
    // Toward the horizon a sample is long, and blurs the waves that run along it.
    vec2 sampleLength = position.xy * (frame.sampleAngle * sqrt(distanceSquared) / max(abs(position.z), 1e-3));

    float shortestMoved = waterVertexSpacing(sqrt(distanceSquared)) * WAVE_FADE_VERTICES;

    vec3 alongX = vec3(1.0, 0.0, 0.0), alongY = vec3(0.0, 1.0, 0.0);
    crest = 0.0;
    int octave = firstOctave(single ? below + 0.6 : below), end = min(octave + (single ? 1 : count), WAVE_OCTAVES);
    do {
        vec4 shape = frame.waveShape[octave];
        // An octave that moves vertices is shaded just as it moves them.
        Patches p = patchesAt(octave, position.xy, saturate(2.0 - shape.z / shortestMoved));

        float span = shape.z / limit, t = saturate(span - 1.0);
        float fade = t * t * (3.0 - 2.0 * t) * (single ? slick : saturate(2.0 * (below + float(count - octave))));
        float allowed = amplitudeIn(shape, depth);
        float amplitude = allowed * fade;
        vec2 amplitudeGradient = -allowed * 6.0 * t * (1.0 - t) * span * limitGradient +
                                 (allowed > 0.0 && allowed < shape.x ? fade * WAVE_DEPTH_SHARE * depthGradient : vec2(0.0));

        vec4 sharp = clamp(1.5 - 3.0 * abs(p.dx * sampleLength.x + p.dy * sampleLength.y) / shape.z, 0.0, 1.0);
        vec4 sine = p.sine * sharp, cosine = p.cosine * sharp;
        vec4 steepness = p.weight * (amplitude * 2.0 * PI / shape.z);
        vec4 gainX = p.weightX * amplitude + p.weight * amplitudeGradient.x;
        vec4 gainY = p.weightY * amplitude + p.weight * amplitudeGradient.y;
        vec4 swayX = gainX * cosine - steepness * p.dx * sine, swayY = gainY * cosine - steepness * p.dy * sine;
        alongX += vec3(dot(swayX, p.dx), dot(swayX, p.dy), dot(gainX, sine) + dot(steepness * p.dx, cosine));
        alongY += vec3(dot(swayY, p.dx), dot(swayY, p.dy), dot(gainY, sine) + dot(steepness * p.dy, cosine));
        crest += dot(p.weight, sine) * amplitude / shape.x;
    } while (++octave < end);
    return normalize(cross(alongX, alongY));
}
