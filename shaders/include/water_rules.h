// Figures about the water that C++ and the shaders must agree on.
#ifndef HIGHWATER_WATER_RULES_H
#define HIGHWATER_WATER_RULES_H

// Water shows only where the wetness, 1 at wet nodes and 0 at dry ones, is above this.
#define MINIMUM_WETNESS 0.25F

// The drawn level is promised to 2 cm out to this distance, and to 25 cm beyond it.
#define NEAR_RANGE_M 2000.0F
// How much of that a curved triangle may use by being drawn flat.
#define CURVED_NEAR_M 0.012F
#define CURVED_FAR_M 0.1F

// Each octave of waves has a lattice of spacing one wavelength, made in square tiles of points.
#define WAVE_OCTAVES 8
#define WAVE_SHORTEST_M 0.5F
#define WAVE_TILE_POINTS 32
// The GPU holds this many lattice points each way for each octave, wrapped around.
#define WAVE_WINDOW_POINTS 1024
// Half of a lattice point is its wave at one step: direction, phase and strength, from the low bits up.
#define WAVE_DIRECTION_BITS 5
#define WAVE_PHASE_BITS 8
#define WAVE_DIRECTIONS (1 << WAVE_DIRECTION_BITS)
#define WAVE_PHASES (1 << WAVE_PHASE_BITS)
#define WAVE_STRENGTHS 8
// An octave is gone when its wavelength is down to this many pixels, and whole at twice that.
#define WAVE_FADE_PIXELS 2.0F
// A pixel's footprint on the water grows toward the horizon until the sine of the gaze is this small.
#define WAVE_LEAST_SINE 0.01F
// An octave moves vertices only where its wavelength spans this many of them, and in full at twice that.
#define WAVE_FADE_VERTICES 2.5F

// Tessellation is as fine as the screen allows out to this distance, and falls to none at NEAR_RANGE_M.
#define FULL_TESSELLATION_M 100.0F
#define FINEST_TESSELLATION_M 0.2F

// Foam is mapped in tiles of cells, on a few levels, each with cells four times as wide as the last. The GPU holds a
// window of each level, wrapped around, and a level is used out to so many of its cells from the eye.
#define FOAM_LEVELS 3
#define FOAM_FINEST_M 1.0F
#define FOAM_TILE_CELLS 64
#define FOAM_WINDOW_CELLS 1024
#define FOAM_REACH_CELLS 400.0F

// Waves bend a reflection by at most this, measured on the plane one metre before the eye.
#define MIRROR_MARGIN 0.08F

#endif
