#version 450
// Averages each pixel's samples, in light rather than in sRGB.

layout(constant_id = 2) const int samplesEachWay = 2;
layout(set = 1, binding = 0) uniform sampler2D samples;
layout(location = 0) out vec4 picture;

void main() {
    vec3 sum = vec3(0.0);
    for (int index = 0; index < samplesEachWay * samplesEachWay; ++index) {
        vec3 colour = texelFetch(samples, ivec2(gl_FragCoord.xy) * samplesEachWay + ivec2(index % samplesEachWay, index / samplesEachWay), 0).rgb;
        sum += colour * colour;
    }
    picture = vec4(sqrt(sum) / samplesEachWay, 1.0);
}
