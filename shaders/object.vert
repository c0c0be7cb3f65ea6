#version 450
#include "frame.glsl"
#include "placement.glsl"

// A ModelVertex (city/model.hpp).
layout(location = 0) in vec3 vertex;
layout(location = 1) in vec3 vertexNormal;
layout(location = 2) in vec2 vertexUv;
layout(location = 3) in vec4 vertexColour;
layout(location = 4) in vec3 origin;
layout(location = 5) in vec3 turn;

layout(location = 0) out vec3 position;
layout(location = 1) out vec3 normal;
layout(location = 2) out vec2 uv;
layout(location = 3) out vec3 colour;

void main() {
    position = origin + turned(vertex, turn);
    gl_Position = toClip(position);
    normal = turned(vertexNormal, turn);
    uv = vertexUv;
    colour = vertexColour.rgb;
}
