#version 450
#include "shading.glsl"
#include "ground_colour.glsl"
#include "pages.glsl"

void main() {
    Hit hit = readHit();
    PageSpot spot = findHeights(hit.position.xy, hit.distance);
    vec2 tilt = spot.layer < 0.0 ? vec2(0.0) : textureLod(normalPages, pageCoordinate(spot), 0.0).xy;
    vec3 normal = vec3(tilt, sqrt(saturate(1.0 - dot(tilt, tilt))));
    float stretch = 1.0 / max(abs(dot(normal, hit.direction)), 0.02);

    vec4 overlay = groundPicture(hit.position.xy, hit.distance, stretch, quality > 0);
    // Seen at a slant, the painted roofs of a distant town stand for buildings that hide more ground than they cover.
    float hiding = 1.0 + 0.3 * (stretch - 1.0);
    overlay *= hiding / (1.0 + (hiding - 1.0) * overlay.a);
    vec3 albedo = groundAlbedo(overlay, groundAt(spot).z);
    if (quality > 0) {
        // Grain, for when the eye is closer than the picture is fine.
        albedo *= 0.8 + 0.4 * patternAt(hit.position.xy, 8.0, hit.distance * frame.sampleAngle * sqrt(stretch)).a;
    }
    vec3 light = daylightOn(normal, sunVisibleAt(hit.position, normal));
    if (quality > 1) light -= daylightOn(normal, 0.0) * (1.0 - skyVisibleAt(hit.position, normal));
    show(throughHaze(albedo * light, hit.direction, hit.distance));
    if (marked) {
        vec4 paint = mapPaint(hit.position.xy, hit.distance * frame.sampleAngle * sqrt(stretch));
        showMarkup(frame.paintDraped != 0 ? paint : vec4(0.0), false, hit.direction, hit.distance);
    }
}
