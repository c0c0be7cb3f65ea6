#version 450
#include "frame.glsl"
#include "geometry_out.glsl"

layout(location = 0) in vec3 position;

void main() {
    emit(KIND_TERRAIN, position, uvec3(0));
}
