#pragma once

#include "ground/pyramid.hpp"

namespace hw {

/// Makes Rgba with alpha premultiplied. A pixel of level n is the mean of the 2^n by 2^n finest that it covers.
/// Files deeper than 8 bits share one stretch, from a sample of their pixels that is read here.
std::unique_ptr<const PixelMaker> colourMaker(const std::vector<Mosaic>& mosaics, RasterReader& reader);

/// `top` laid over `bottom`, both premultiplied.
inline Rgba over(Rgba top, Rgba bottom) {
    const auto mix = [&](int a, int b) { return static_cast<std::uint8_t>(a + (b * (255 - top.a) + 127) / 255); };
    return {mix(top.r, bottom.r), mix(top.g, bottom.g), mix(top.b, bottom.b), mix(top.a, bottom.a)};
}

}  // namespace hw
