// What people have laid over the scene. render/markup_images.cpp fills it. Colours are sRGB, and premultiplied.
layout(set = 0, binding = 9) uniform sampler2D buildingTable;
layout(set = 0, binding = 10) uniform sampler2D paintImage;
// The highest that the water has stood against each building so far.
layout(set = 0, binding = 11) uniform sampler2D wetLineTable;

// As Surface, and Paint::Source.
const int ON_WATER = 0, ON_PLANE = 2;
const int FROM_MAP = 0, FROM_DEPTH = 2, FROM_LEVEL = 3;

vec4 buildingTint(uint building) {
    ivec2 at = ivec2(building % BUILDING_TABLE_WIDTH, building / BUILDING_TABLE_WIDTH);
    return marked && at.y < textureSize(buildingTable, 0).y ? texelFetch(buildingTable, at, 0) : vec4(0.0);
}

float wetLineOf(uint building) {
    ivec2 at = ivec2(building % BUILDING_TABLE_WIDTH, building / BUILDING_TABLE_WIDTH);
    return wetLineShows && at.y < textureSize(wetLineTable, 0).y ? texelFetch(wetLineTable, at, 0).r : NO_GROUND_M;
}

bool isRemoved(vec4 tint) {
    return tint.r > tint.a;
}

// A removed building's vertices all go here, outside the view.
const vec4 NOWHERE = vec4(2.0, 2.0, 0.0, 1.0);

// The paint's map, filtered for a sample `width` metres wide.
vec4 mapPaint(vec2 position, float width) {
    vec2 at = (position + frame.paintFrom.xy) * frame.paintFrom.zw;
    vec2 size = vec2(textureSize(paintImage, 0));
    vec4 colour = textureLod(paintImage, clamp(at, 0.5 / size, 1.0 - 0.5 / size), log2(width * frame.paintFrom.z * size.x));
    return at == clamp(at, 0.0, 1.0) ? colour : vec4(0.0);
}

vec4 rampPaint(float value) {
    float size = float(textureSize(paintImage, 0).x);
    float share = saturate((value + frame.paintFrom.x) * frame.paintFrom.z);
    return textureLod(paintImage, vec2((share * (size - 1.0) + 0.5) / size, 0.5), 0.0);
}
