#pragma once

#include "formats/flood_format.hpp"

namespace hw {

/// A quantity with one or two components at every node, as one file records it over time.
struct NodeSeries {
    std::filesystem::path file;
    std::vector<double> times;  ///< of each record, in seconds, in the file's order
    /// Fills `values`, components side by side and in the file's units, with NaN for none. Safe on any thread.
    std::function<void(std::size_t record, std::span<float> values)> read;
};

/// A run whose values lie on its nodes, as its files have it.
struct NodeRun {
    FloodInfo info;                  ///< all but the times and hasVelocity
    std::function<Mesh()> readMesh;  ///< all but the bed
    std::vector<float> bed;          ///< up, in the file's units
    NodeSeries level;
    std::optional<NodeSeries> velocity;
    double metresPerZUnit = 1;
};

/// Puts the records in order, applies units and the user's overrides, tells wet from dry, and interpolates velocities
/// that were saved at other times than the levels. Throws InputError.
std::unique_ptr<FloodSource> makeNodeSource(NodeRun run, const ReadContext& context);

}  // namespace hw
