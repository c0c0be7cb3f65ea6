#pragma once

#include "ground/pyramid.hpp"

namespace hw {

/// Makes heights in metres, as floats, with NaN for no data. Pixel i of level n is the height at the centre of the
/// finest pixel i 2^n, so the levels share their points with the renderer's tiles.
/// Throws InputError if a file holds colours, and warns of units that it has to guess.
std::unique_ptr<const PixelMaker> heightMaker(const LayerSource& source, const std::vector<Mosaic>& mosaics,
                                              const std::shared_ptr<Reporter>& reporter);

}  // namespace hw
