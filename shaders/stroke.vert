#version 450
// A Stroke (flow/strokes.hpp), as a rectangle on the screen.
#include "frame.glsl"

layout(push_constant) uniform Part {
    uint isEdge;
};

layout(location = 0) in vec3 from;
layout(location = 1) in vec4 fromColour;
layout(location = 2) in vec3 to;
layout(location = 3) in vec4 toColour;
layout(location = 4) in vec4 shifts;
layout(location = 5) in vec2 widthAndEdge;

layout(location = 0) out vec4 colour;
layout(location = 1) out vec4 shape;  // in points: along the line and across it; its length; its radius

void main() {
    const float nearest = 0.01;
    vec4 a = toClip(from), b = toClip(to);
    if (max(a.w, b.w) < nearest) {
        gl_Position = vec4(2.0, 2.0, 0.0, 1.0);
        return;
    }
    if (a.w < nearest) a = mix(a, b, (nearest - a.w) / (b.w - a.w));
    if (b.w < nearest) b = mix(b, a, (nearest - b.w) / (a.w - b.w));
    vec2 start = a.xy / a.w / frame.point.xy + shifts.xy, end = b.xy / b.w / frame.point.xy + shifts.zw;
    float span = distance(start, end);
    vec2 way = span > 1e-4 ? (end - start) / span : vec2(1.0, 0.0);

    const vec2 corners[6] = {{0.0, -1.0}, {1.0, -1.0}, {1.0, 1.0}, {0.0, -1.0}, {1.0, 1.0}, {0.0, 1.0}};
    vec2 corner = corners[gl_VertexIndex];
    float edge = widthAndEdge.y;
    float radius = widthAndEdge.x / 2.0 + (isEdge != 0 ? max(edge, 0.9) : 0.0), reach = radius + 0.5 / frame.point.z;
    // Round ends overlap, which shows in what is not opaque.
    float beyond = edge > 1.0 || (isEdge == 0 && min(fromColour.a, toColour.a) > 0.99) ? reach : 0.0;
    shape = vec4(mix(-beyond, span + beyond, corner.x), corner.y * reach, span, radius);
    gl_Position = vec4((start + way * shape.x + vec2(-way.y, way.x) * shape.y) * frame.point.xy, 0.5, 1.0);
    colour = mix(fromColour, toColour, corner.x);
    if (isEdge != 0) colour = vec4(edge < 0.0 ? vec3(1.0) : vec3(0.05, 0.08, 0.12), colour.a * min(abs(edge), 1.0));
}
