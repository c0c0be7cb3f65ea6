// The spacing of the water's vertices at a distance. Detail::waterVertexSpacing() has the same rule.
float waterVertexSpacing(float distance) {
    float share = clamp((NEAR_RANGE_M - distance) / (NEAR_RANGE_M - FULL_TESSELLATION_M), 1e-6, 1.0);
    return max(distance * frame.waterVertexAngle, FINEST_TESSELLATION_M) / share;
}
