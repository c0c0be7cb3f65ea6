#pragma once

#include <vector>

#include "ground/mosaic.hpp"

namespace hw {

/// Where a grid's points fall in a mosaic, a row at a time. Two tiles reach a point that they share by different sums,
/// so points are first rounded to 2^-20 of the mosaic's pixel: then both get the same bits.
class GridPixels {
public:
    GridPixels(const Mosaic& mosaic, const SampleGrid& grid);

    /// Calls `visit(index, pixel)` for each point that the mosaic covers, from the north, as files are stored.
    template <class Visit>
    void forEach(const Visit& visit) {
        for (std::size_t y = ys_.size(); y-- > 0;) {
            findRow(y);
            for (std::size_t x = 0; x < row_.size(); ++x) {
                if (mosaic_.covers(row_[x])) visit(y * row_.size() + x, row_[x]);
            }
        }
    }

    /// About the pixels that the grid spans.
    Box2 span();

private:
    void findRow(std::size_t y);

    const Mosaic& mosaic_;
    std::vector<double> xs_, ys_;
    Transform::OfTile fromScene_;
    std::vector<glm::dvec2> row_;
};

}  // namespace hw
