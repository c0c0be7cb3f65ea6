#version 450
// The compared run's picture on one side of a plane through the eye, and a line along that.
#include "frame.glsl"

layout(set = 1, binding = 0) uniform sampler2D compared;
layout(location = 0) in vec3 ray;
layout(location = 0) out vec4 picture;

void main() {
    float side = dot(ray, frame.swipe.xyz);
    float points = side / length(vec2(dFdx(side), dFdy(side))) * frame.pixelAngle / frame.sampleAngle / frame.point.z;
    vec3 line = vec3(mix(1.0, 0.08, saturate(abs(points) - 1.0)));
    vec3 other = texelFetch(compared, ivec2(gl_FragCoord.xy), 0).rgb;
    picture = vec4(mix(line, other, saturate(points - 2.0)), saturate(points + 3.0));
}
