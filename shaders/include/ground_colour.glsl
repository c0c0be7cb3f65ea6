// The ground's own colour: its picture, over a tint by height. Nothing in the tint is blue, so it cannot pass for water.

vec3 tintByHeight(float height) {
    float shore = clamp(0.0, frame.groundRange.x, frame.groundRange.y);
    float rise = sqrt(saturate((height - shore) / max(frame.groundRange.y - shore, 1e-3)));
    float fall = sqrt(saturate((shore - height) / max(shore - frame.groundRange.x, 1e-3)));
    vec3 tint = mix(vec3(0.74, 0.70, 0.58), vec3(0.47, 0.42, 0.35), fall);
    tint = mix(tint, vec3(0.56, 0.62, 0.44), smoothstep(0.02, 0.22, rise));
    tint = mix(tint, vec3(0.44, 0.52, 0.36), smoothstep(0.25, 0.6, rise));
    return mix(tint, vec3(0.63, 0.58, 0.46), smoothstep(0.6, 1.0, rise));
}

vec3 groundAlbedo(vec4 overlay, float height) {
    return fromSrgb(overlay.rgb + tintByHeight(height) * (1.0 - overlay.a));
}
