#include "ground/grid_pixels.hpp"

namespace hw {

GridPixels::GridPixels(const Mosaic& mosaic, const SampleGrid& grid)
    : mosaic_(mosaic), fromScene_(mosaic.fromScene.ofTile(grid)), row_(grid.columns) {
    const glm::dvec2 anchor = mosaic.firstCentre;
    const double unit = mosaic.pixelM;
    const auto point = [&](int column, int row) {
        return anchor + Mosaic::roundFinely((grid.point(column, row) - anchor) / unit) * unit;
    };
    for (int column = 0; column < grid.columns; ++column) xs_.push_back(point(column, 0).x);
    for (int row = 0; row < grid.rows; ++row) ys_.push_back(point(0, row).y);
}

void GridPixels::findRow(std::size_t y) {
    for (std::size_t x = 0; x < row_.size(); ++x) row_[x] = {xs_[x], ys_[y]};
    fromScene_(row_);
    for (glm::dvec2& point : row_) point = mosaic_.toPixel(point);
}

Box2 GridPixels::span() {
    Box2 box;
    if (ys_.empty()) return box;
    for (const std::size_t y : {std::size_t{0}, ys_.size() - 1}) {
        findRow(y);
        for (const glm::dvec2& pixel : row_) {
            if (std::isfinite(pixel.x)) box.add(pixel);
        }
    }
    return box;
}

}  // namespace hw
