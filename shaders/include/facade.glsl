// Storeys and windows, as Facade in city/building_mesh.hpp numbers them.
const uint FACADE_PLAIN = 0, FACADE_ROOF = 1, FACADE_HOUSE = 2, FACADE_MASONRY = 3, FACADE_RIBBON = 4, FACADE_GLASS = 5,
           FACADE_SHED = 6;
// A building that markup has coloured has this bit too, and shows its storeys but no windows.
const uint FACADE_TINTED = 128, FACADE_STOREYS = 7;
// These are set below the highest water so far, and along the line of dirt that it left.
const uint FACADE_WET = 64, FACADE_STAINED = 32;
const uint FACADE_KIND = 7;

// A wall's coordinates travel as two fixed-point numbers that wrap around.
const vec2 FACADE_STEPS = vec2(1024.0, 512.0);

float bayWidth(uint facade) {
    return facade == FACADE_SHED ? 5.0 : facade == FACADE_RIBBON || facade == FACADE_GLASS ? 1.7 : 2.9;
}

// The window in a bay of one storey: left, bottom, right, top.
vec4 windowIn(uint facade, bool groundFloor) {
    vec4 window = vec4(0.0);
    window = facade == FACADE_HOUSE ? vec4(0.32, 0.32, 0.68, 0.78) : window;
    window = facade == FACADE_MASONRY ? (groundFloor ? vec4(0.14, 0.16, 0.86, 0.80) : vec4(0.26, 0.27, 0.74, 0.80)) : window;
    window = facade == FACADE_RIBBON ? vec4(0.04, 0.34, 0.96, 0.84) : window;
    window = facade == FACADE_GLASS ? vec4(0.04, 0.17, 0.96, 1.0) : window;
    return facade == FACADE_SHED ? vec4(0.2, 0.62, 0.8, 0.82) : window;
}

// The share of a sample `width` wide that lies between `low` and `high` of each unit.
vec2 pulse(vec2 at, vec2 low, vec2 high, vec2 width) {
    vec2 from = at - width * 0.5, to = at + width * 0.5;
    vec2 sharp = ((floor(to) - floor(from)) * (high - low) + clamp(fract(to), low, high) - clamp(fract(from), low, high)) / width;
    // Near two samples to a unit, a box filter still beats against the pixels.
    return mix(sharp, high - low, smoothstep(0.3, 0.75, width));
}
