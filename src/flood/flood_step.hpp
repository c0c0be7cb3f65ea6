#pragma once

#include <cmath>

#include "flood/indexed_mesh.hpp"

namespace hw {

/// One step in the order of an IndexedMesh's nodes, with what follows from where its water ends.
class FloodStep : public StepValues {
public:
    FloodStep(const IndexedMesh& mesh, const StepValues& inFileOrder);

    bool wet(std::uint32_t node) const { return !std::isnan(level[node]); }
    /// Whether the node is part of a triangle that has both wet and dry nodes.
    bool onShore(std::uint32_t node) const { return onShore_[node] != 0; }
    /// For a dry node, the mean level of its wet neighbours, if it has any.
    std::optional<float> carriedLevel(std::uint32_t node) const;
    /// The level to interpolate from in time: the node's own, else the carried one, else the bed.
    float levelOrStandIn(const IndexedMesh& mesh, std::uint32_t node) const {
        return wet(node) ? level[node] : carriedLevel(node).value_or(mesh.bed()[node]);
    }

    /// The lowest and highest level of any wet node. If all are dry, the lowest is the greater.
    float lowest() const { return lowest_; }
    float highest() const { return highest_; }

private:
    float lowest_ = std::numeric_limits<float>::max();
    float highest_ = std::numeric_limits<float>::lowest();
    std::vector<std::uint8_t> onShore_;
    std::vector<std::pair<std::uint32_t, float>> carried_;  ///< sorted by node
};

}  // namespace hw
