#pragma once

#include "flood/flood.hpp"
#include "flood/flow_quadtree.hpp"
#include "water_rules.h"

namespace hw {

/// One of the Gerstner waves that show which way the water runs.
struct WaveOctave {
    double lengthM = 0;
    double steepness = 0;  ///< at full strength

    static WaveOctave number(int octave);

    double amplitudeM() const;
    /// The share of a turn that the wave has gone through. It is reduced in doubles, so a long clock does no harm.
    double turnsAt(double clockSeconds) const;
};

/// The sum of every octave's amplitude.
double highestWaveM();

/// A square of one octave's lattice. Lattice point (i, j) lies i and j wavelengths from the mesh's origin.
struct WaveTileAddress {
    int octave = 0;
    glm::ivec2 index;
};

/// The quadtree from which that tile's flow is read, for any step.
FlowQuadtree flowUnder(const IndexedMesh& mesh, const WaveTileAddress& tile);

/// The tile's points, row by row from the south-west, with the first step's wave in the low half of each and the
/// second's in the high half (water_rules.h). Each point steers a patch of waves two wavelengths wide by the mean
/// velocity at its corners. Phases are measured from one origin, so patches that agree add up to one plane wave.
std::vector<std::uint32_t> steerWaves(const Flood& flood, const FlowQuadtree& flow, const WaveTileAddress& tile,
                                      const FloodStep& before, const FloodStep& after);

}  // namespace hw
