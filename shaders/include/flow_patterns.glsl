// Patterns that show the flow: ripples and grain that it carries, streaks that lie along it, and its foam.

// Two copies of a pattern drift with the flow and take turns to start again, so that neither stretches far. The turn
// comes at another time in each place, so nothing pulses.
struct Drift {
    vec2 first, second;
    vec2 weights;  // which keep the pattern's contrast
};

Drift driftAt(vec2 position, vec2 velocity, float lag) {
    float turns = fract(frame.rippleTurns + lag);
    float share = abs(2.0 * turns - 1.0);
    vec2 drift = (velocity + vec2(0.07, 0.04)) * RIPPLE_PERIOD_S;
    return Drift(position - drift * (turns - 0.5), position - drift * (fract(turns + 0.5) - 0.5) + 5.3,
                 normalize(vec2(1.0 - share, share)));
}

// About zero.
vec4 driftingPattern(Drift drift, float period, float width) {
    return (patternAt(drift.first, period, width) - 0.5) * drift.weights.x + (patternAt(drift.second, period, width) - 0.5) * drift.weights.y;
}

// A pattern turned to each point's own flow would tear. So there are twelve, each stretched along a fixed axis, and a
// point blends the two nearest to its flow. Their axes are whole numbers, so they repeat with the other patterns.
struct Grain {
    vec4 axes;
    vec2 weights;
};

Grain grainOf(vec2 velocity) {
    float turn = mod(atan(velocity.y, velocity.x + 1e-6), PI) * (12.0 / PI);
    vec2 angles = mod(floor(turn) + vec2(0.0, 1.0), 12.0) * (PI / 12.0);
    float share = fract(turn);
    return Grain(round(8.0 * vec4(cos(angles), sin(angles)).xzyw), normalize(vec2(1.0 - share, share)));
}

// About zero. The pattern is `period` metres across the flow and eight times that along it; 128 is the most.
vec4 streaksAt(vec2 position, Grain grain, float period, float width) {
    position += frame.patternEye;
    vec4 at = vec4(dot(position, grain.axes.xy) / 64.0, dot(position.yx, grain.axes.xy * vec2(1.0, -1.0)) / 8.0,
                   dot(position, grain.axes.zw) / 64.0, dot(position.yx, grain.axes.zw * vec2(1.0, -1.0)) / 8.0) / period;
    float texels = 0.7 * width / period * NOISE_SIZE;
    return (noiseAt(at.xy, texels) - 0.5) * grain.weights.x + (noiseAt(at.zw, texels) - 0.5) * grain.weights.y;
}

// The share of the surface that foam covers (tiles/foam.hpp). Each level fades into the next, and the last into none.
float foamAt(vec2 position, float distance, float everywhere) {
    float foam = 0.0;
    for (int level = quality == 0 ? 0 : FOAM_LEVELS - 1; level >= 0; --level) {
        vec4 window = frame.foamEye[level];
        vec2 steps = textureLod(foamMap, vec3(position * window.z + window.xy, level), 0.0).rg;
        foam = mix(foam, everywhere + mix(steps.x, steps.y, frame.stepFraction), saturate(3.0 - 3.0 * distance * window.w));
    }
    return foam;
}
