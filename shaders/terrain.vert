#version 450
#include "frame.glsl"

layout(push_constant) uniform GivingWay {
    float depthScale;
};

layout(location = 0) in vec3 vertex;
layout(location = 1) in vec3 tileOrigin;
layout(location = 0) out vec3 position;

void main() {
    position = tileOrigin + vertex;
    gl_Position = toClip(position);
    gl_Position.z *= depthScale;
}
