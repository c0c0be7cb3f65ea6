#version 450
// Buildings and objects.
#include "shading.glsl"
#include "facade.glsl"

const vec3 SELECTED = vec3(1.0, 0.42, 0.04);
const float USUAL_STOREY_M = 3.3;

float hash(vec3 cell) {
    cell = fract(cell * vec3(0.1031, 0.1379, 0.0973));
    cell += dot(cell, cell.yzx + 19.19);
    return fract((cell.x + cell.y) * cell.z);
}

void main() {
    Hit hit = readHit();
    vec3 normal = normalize(unpackSnorm4x8(hit.words.x).xyz);
    uint facade = hit.words.x >> 24 & FACADE_KIND;
    bool tinted = marked && hit.words.x >> 24 >= FACADE_TINTED;
    vec4 paint = unpackUnorm4x8(hit.words.y);
    float seed = paint.a * 255.0;
    vec2 at = vec2(hit.words.z & 0xffffu, hit.words.z >> 16) / FACADE_STEPS;

    // The sample's size on the wall, in bays and storeys.
    float facing = max(abs(dot(normal, hit.direction)), 0.03);
    float level = max(length(hit.direction.xy), 0.03);
    vec2 width = hit.distance * frame.sampleAngle * vec2(level / facing / bayWidth(facade), 1.0 / level / USUAL_STOREY_M);
    width = max(width, 2.0 / FACADE_STEPS);

    vec4 window = windowIn(facade, at.y < 1.0);
    vec2 opening = pulse(at, window.xy, window.zw, width);
    vec4 pane = window + (window.z > 0.0 ? vec4(0.022, 0.025, -0.022, -0.025) : vec4(0.0));
    vec2 panes = pulse(at, pane.xy, pane.zw, width);
    bool framed = facade == FACADE_HOUSE || facade == FACADE_MASONRY;
    if (quality > 0 && framed) panes *= 1.0 - pulse(at, vec2(0.492, 0.55), vec2(0.508, 0.565), width) / max(panes, 0.5);
    float glass = max(panes.x * panes.y, 0.0);

    vec3 albedo = fromSrgb(paint.rgb);
    // A line at each floor, to count storeys by.
    if (facade > FACADE_ROOF) albedo *= 1.0 - 0.22 * pulse(at, vec2(0.0), vec2(1.0, 0.045), width).y;
    albedo = mix(albedo, framed ? vec3(0.62, 0.60, 0.56) : albedo * 0.55, saturate((opening.x * opening.y - glass) / (1.001 - glass)));
    if (quality > 0) {
        vec2 across = facade == FACADE_ROOF ? hit.position.xy : hit.position.xy + (hit.position.z + frame.eyeHeight) * normal.xy * 0.3;
        albedo *= 0.86 + 0.28 * patternAt(across, 32.0, hit.distance * frame.sampleAngle / sqrt(facing)).a;
    }

    // Streets see less of the sky than rooftops do.
    float open = facade == FACADE_ROOF ? 1.0 : 0.72 + 0.28 * saturate(at.y / 7.0);
    open = mix(open, 1.0, quality > 1 ? 0.5 : 0.0) * skyVisibleAt(hit.position, normal);
    float sun = sunVisibleAt(hit.position, normal);
    vec3 light = daylightOn(normal, sun) - daylightOn(normal, 0.0) * (1.0 - open);

    // Each window has its own blind, until they are too small to tell apart.
    float own = mix(hash(vec3(floor(at), seed)), 0.5, saturate(max(width.x, width.y) * 1.5));
    vec3 mirrored = reflect(hit.direction, normal);
    vec3 seen = mix(vec3(0.17, 0.19, 0.21) * frame.light.sky.a, clearSky(mirrored), smoothstep(-0.45, 0.1, mirrored.z)) * open;
    float grazing = 1.0 - facing;
    float mirror = (facade == FACADE_GLASS ? 0.30 : 0.10) * (0.7 + 0.6 * own) + 0.5 * grazing * grazing * grazing * grazing;
    vec3 behind = facade == FACADE_GLASS ? albedo * 0.4 : vec3(0.02, 0.025, 0.03) + 0.13 * own * own * own;
    vec3 colour = mix(albedo * light, behind * light + seen * mirror, glass);
    if (wetLineShows) {
        // A wet wall is darker, and has a film of silt, on its glass too.
        if ((hit.words.x >> 24 & FACADE_WET) != 0) colour = mix(colour * 0.5, vec3(0.10, 0.075, 0.045) * light, 0.4);
        if ((hit.words.x >> 24 & FACADE_STAINED) != 0) colour = vec3(0.045, 0.032, 0.02) * light;
    }

    if (abs(seed - frame.selectionHigh.w) < 0.5 && all(greaterThan(hit.position, frame.selectionLow.xyz)) &&
        all(lessThan(hit.position, frame.selectionHigh.xyz))) {
        colour = mix(colour, SELECTED * (0.25 + 0.75 * light), 0.6);
    }
    // A colour that stands for a number is lit just enough to show the building's shape.
    show(tinted ? albedo * (0.62 + 0.2 * normal.z + 0.2 * dot(normal, frame.towardSun.xyz)) : throughHaze(colour, hit.direction, hit.distance));
    if (marked) showMarkup(vec4(0.0), tinted, hit.direction, hit.distance);
}
