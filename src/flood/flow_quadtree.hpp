#pragma once

#include <memory>

#include "flood/flood_step.hpp"

namespace hw {

/// A balanced quadtree over one square, about as fine as the model is in each part of it, for reading the flow at any
/// scale. Its shape and the weights from the model's nodes to its leaves are the same for every step.
class FlowQuadtree {
public:
    /// A square of the tree: `level` halvings down, and counted from the south-west.
    struct Address {
        int level = 0;
        glm::ivec2 index;
    };

    /// One value for each cell; NaN where it has no data.
    using Values = std::vector<glm::vec2>;

    /// No leaf is more than `depth` levels down.
    FlowQuadtree(const IndexedMesh& mesh, glm::dvec2 corner, double side, int depth);

    /// The velocity at each leaf's centre, from its wet nodes alone. A parent holds the mean of its children, and a
    /// cell with no data takes the mean of the neighbours that have some.
    Values velocities(const FloodStep& step) const;

    /// Bilinear between the four nearest centres of the point's leaf's level, or of `level` if that is coarser. A finer
    /// neighbour gives its parent's mean, and a coarser one is first interpolated from its own level. NaN if none has
    /// data.
    glm::vec2 reconstruct(const Values& values, glm::dvec2 point, int level) const;

    std::vector<Address> leaves() const;
    std::size_t bytes() const;

private:
    struct Cell {
        Address address;
        std::uint32_t firstChild = 0;  ///< zero for a leaf
    };
    struct Weights;

    void split(std::uint32_t cell);
    void balance();
    /// The cell at that address, or the leaf that covers it.
    std::uint32_t find(const Address& address) const;
    glm::vec2 interpolate(const Values& values, glm::dvec2 fraction, int level) const;

    glm::dvec2 corner_;
    double side_;
    int depth_;
    std::vector<Cell> cells_;
    std::shared_ptr<const Weights> weights_;
};

}  // namespace hw
