#version 450
#include "frame.glsl"

layout(location = 0) in vec4 colour;
layout(location = 1) in vec4 shape;
layout(location = 0) out vec4 picture;

void main() {
    float away = length(vec2(shape.x - clamp(shape.x, 0.0, shape.z), shape.y));
    picture = vec4(colour.rgb, colour.a * saturate((shape.w - away) * frame.point.z + 0.5));
}
