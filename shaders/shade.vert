#version 450
// One triangle that covers the target.
#include "frame.glsl"

// The ray through each sample, scaled to one metre along the view's axis.
layout(location = 0) out vec3 ray;

void main() {
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 2.0;
    ray = frame.rayAtCorner.xyz + frame.rayAcross.xyz * corner.x + frame.rayDown.xyz * corner.y;
    gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0);
}
