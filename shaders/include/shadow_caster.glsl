// The vertex shader of a shadow map, for objects or, with BUILDING defined, for buildings.
#include "frame.glsl"
#include "markup.glsl"
#include "placement.glsl"

layout(push_constant) uniform Cascade {
    int index;
};

layout(location = 0) in vec3 vertex;
#ifdef BUILDING
layout(location = 1) in uint building;
layout(location = 2) in vec3 origin;
layout(location = 3) in vec3 turn;
#else
layout(location = 1) in vec3 origin;
layout(location = 2) in vec3 turn;
#endif

void main() {
    vec3 lit = origin + turned(vertex, turn);
    if (index < SHADOW_CASCADES) lit *= mat3(frame.sunRight.xyz, frame.sunUp.xyz, frame.towardSun.xyz);
    vec4 cascade = frame.cascade[index];
    gl_Position = vec4(lit.xy * cascade.z + cascade.xy, 0.5 + lit.z * cascade.w, 1.0);
#ifdef BUILDING
    if (isRemoved(buildingTint(building))) gl_Position = NOWHERE;
#endif
}
