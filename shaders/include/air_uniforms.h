// What shaders/air.frag knows of a frame. C++ and GLSL both read this one definition, which must suit std140.
// Positions are in metres from the eye.
#ifndef HIGHWATER_AIR_UNIFORMS_H
#define HIGHWATER_AIR_UNIFORMS_H

// Empty space is skipped in blocks of this many voxels each way.
#define AIR_BLOCK 8
// A voxel holds from zero to this, or if the model has no value there, a large negative number.
#define AIR_FULL 8192.0F

#ifdef __cplusplus
#include <glm/vec4.hpp>

namespace hw::shader {
using glm::vec4;
#endif

struct AirUniforms {
    vec4 rayAtCorner;  // as in FrameUniforms, but for one pixel each way
    vec4 rayAcross;
    vec4 rayDown;
    vec4 corner;     // of the lattice; w: its stretch
    vec4 perVoxel;   // xy: voxels in a metre; z: voxels for each e-fold of stretched height
    vec4 size;       // in voxels
    vec4 cloudLow;   // the box that is marched through
    vec4 cloudHigh;  // w: one over the path that the ramp's opacities are for; zero for no cloud
    vec4 sliceLow;   // a box with no thickness; w: its axis, or negative for none
    vec4 sliceHigh;
    vec4 values;  // x: the lowest; y: that of a step of a voxel; z: the share of the later step
    vec4 ramp;    // xy: what takes a value, or its logarithm, to a share of the ramp; z: one if logarithmic
};

#ifdef __cplusplus
}  // namespace hw::shader
#endif

#endif
