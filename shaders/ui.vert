#version 450
// Dear ImGui's triangles, whose positions are in points from the top left.

layout(push_constant) uniform Push {
    vec2 targetSize;
    vec2 plainUv;  // of the white texel that untextured shapes use
    float pixelsPerPoint;
};

layout(location = 0) in vec2 position;
layout(location = 1) in vec2 uv;
layout(location = 2) in vec4 colour;

layout(location = 0) out vec2 fragmentUv;
layout(location = 1) out vec4 fragmentColour;

void main() {
    vec2 pixel = position * pixelsPerPoint;
    // Glyphs are made at the target's resolution, and are sharp at any scale only if they sit on its rows.
    if (uv != plainUv) pixel.y = floor(pixel.y + 0.47);
    gl_Position = vec4(pixel / targetSize * 2.0 - 1.0, 0.0, 1.0);
    fragmentUv = uv;
    fragmentColour = colour;
}
