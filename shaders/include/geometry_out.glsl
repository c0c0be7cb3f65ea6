// What a geometry pass leaves at each sample: its distance along the view's axis, and three words of its own.
layout(location = 0) out uvec4 geometry;

// As SurfacePoint::Kind.
const uint KIND_TERRAIN = 1, KIND_WATER = 2, KIND_BUILDING = 3, KIND_OTHER = 4;

void emit(uint kind, vec3 position, uvec3 words) {
    // Heights are read back as they are, and x and y from the eye.
    if (kind != KIND_WATER) position.z += frame.eyeHeight;
    geometry = readingSurface ? uvec4(floatBitsToUint(position), kind) : uvec4(floatBitsToUint(1.0 / gl_FragCoord.w), words);
}
