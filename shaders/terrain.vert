#version 450
#include "frame.glsl"

layout(location = 0) in vec3 vertex;
layout(location = 1) in vec3 tileOrigin;
layout(location = 0) out vec3 position;

void main() {
    position = tileOrigin + vertex;
    gl_Position = toClip(position);
    // The triangles may stand a pixel above the true ground. They give way by that much, and the water is cut against
    // the heights themselves. The pipeline's depth bias does the same where the ground is seen at a slant.
    gl_Position.z *= 1.0 - frame.pixelAngle;
}
