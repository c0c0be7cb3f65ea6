#version 450
#include "shading.glsl"

// Beyond the scene there is no data: the colour of paper, which is neither land nor water.
const vec3 BACKDROP = vec3(0.66, 0.645, 0.60);

void main() {
    vec3 direction = normalize(ray);
    float sunward = saturate(dot(direction, frame.towardSun.xyz));
    vec3 sky = cloudySky(direction) + frame.light.sun.rgb * (1.0 - frame.light.sun.a) * ((reflecting ? 0.0 : smoothstep(0.99985, 0.99995, sunward) * 4.0) + 0.0012 / (1.003 - sunward));

    float height = max(frame.eyeHeight - clamp(0.0, frame.groundRange.x, frame.groundRange.y), 1.0);
    vec3 beyond = throughHaze(BACKDROP * frame.light.sky.a, direction, height / max(direction.z * direction.z * 3.0, 1e-9));
    show(direction.z > 0.0 ? sky : beyond);
    if (marked) showMarkup(vec4(0.0), false, direction, 1e30);
}
