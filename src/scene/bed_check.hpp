#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flood/flood.hpp"
#include "ground/terrain.hpp"

namespace hw {

/// Two heights of one point, in metres.
struct HeightPair {
    double bed = 0;
    double terrain = 0;
};

/// At a few hundred of the model's nodes, picked in groups so that few of the terrain's blocks are read.
std::vector<HeightPair> sampleBedAndTerrain(const Flood& flood, const Terrain& terrain);

/// The height at which the terrain lies flat over an uneven bed while it has land above: the surface of the sea on the
/// day of a survey, which is not ground.
std::optional<double> findFlatSea(std::vector<HeightPair> pairs);

/// A warning, if most pairs differ by one offset or by the factor between feet and metres. Terrain that is flat where
/// the model has a sea bed is left out.
std::optional<std::string> describeDisagreement(std::vector<HeightPair> pairs);

}  // namespace hw
