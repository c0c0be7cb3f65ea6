#include "ground/colour_maker.hpp"

#include <algorithm>
#include <bit>

namespace hw {
namespace {

constexpr int mostTapsAcross = 8;
constexpr std::size_t mostTapsAtOnce = std::size_t{1} << 20;

/// The values that are shown as black and white.
struct Stretch {
    float black = 0;
    float white = 255;
};

std::size_t colourBands(const RasterInfo& info) {
    return info.bands.size() - (info.hasAlpha ? 1 : 0);
}

/// A colour is missing only if all its bands are, so that pure red survives a no-data value of 0.
bool isMissing(const RasterInfo& info, const float* values) {
    if (std::isnan(values[0])) return true;
    for (std::size_t i = 0; i < colourBands(info); ++i) {
        if (info.bands[i].noData != double{values[i]}) return false;
    }
    return true;
}

std::uint8_t toByte(float value) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): the value is positive, and lround would be a call per pixel
    return value > 0 ? static_cast<std::uint8_t>(std::min(value, 255.0F) + 0.5F) : 0;
}

void decode(const RasterInfo& info, Stretch stretch, std::span<const float> values, std::span<Pixel> pixels) {
    if (info.isByte) stretch = {};
    const float gain = 255 / (stretch.white - stretch.black);
    const std::size_t depth = info.bands.size();
    const std::size_t next = colourBands(info) == 3 ? 1 : 0;
    const auto shade = [&](float value) { return toByte((value - stretch.black) * gain); };
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        const float* value = &values[i * depth];
        pixels[i] = 0;
        if (isMissing(info, value)) continue;
        Rgba colour;
        if (info.content != RasterInfo::Content::Palette) {
            colour = {shade(value[0]), shade(value[next]), shade(value[2 * next]), 255};
        } else if (value[0] >= 0 && value[0] < static_cast<float>(info.palette.size())) {
            colour = info.palette[static_cast<std::size_t>(value[0])];
        }
        if (info.hasAlpha && colour.a != 0) {
            const float alpha = value[depth - 1];  // deep files run it to 255 or to 65535
            colour.a = toByte(alpha > 255 ? alpha / 257 : alpha);
        }
        if (colour.a != 255) {
            const auto times = [&](int channel) { return static_cast<std::uint8_t>((channel * colour.a + 127) / 255); };
            colour = {times(colour.r), times(colour.g), times(colour.b), colour.a};
        }
        pixels[i] = std::bit_cast<Pixel>(colour);
    }
}

/// Eight short runs spread along a side, which touch few blocks however long it is.
std::vector<int> spreadAlong(int size) {
    std::vector<int> picks;
    for (int run = 0; run < 8; ++run) {
        const int first = static_cast<int>((run + 0.25) * size / 8);
        for (int pick = first; pick < std::min(first + 16, size); ++pick) {
            if (picks.empty() || pick > picks.back()) picks.push_back(pick);
        }
    }
    return picks;
}

Stretch measureStretch(const std::vector<Mosaic>& mosaics, RasterReader& reader) {
    int filesLeft = 8;
    std::vector<float> seen;
    for (const Mosaic& mosaic : mosaics) {
        for (const Mosaic::Member& member : mosaic.members) {
            const RasterInfo& info = member.info;
            if (info.isByte || info.content == RasterInfo::Content::Palette || filesLeft-- <= 0) continue;
            const int overview = info.overviewFor(info.grid.size.x / 256.0);
            const glm::ivec2 size = overview < 0 ? info.grid.size : info.overviews[overview];
            reader.pick(info, overview, spreadAlong(size.x), spreadAlong(size.y), [&](auto values, auto) {
                for (std::size_t i = 0; i < values.size(); i += info.bands.size()) {
                    if (!isMissing(info, &values[i]))
                        seen.insert(seen.end(), &values[i], &values[i] + colourBands(info));
                }
            });
        }
    }
    std::erase_if(seen, [](float value) { return !(std::abs(value) < 1e30F); });
    if (seen.empty()) return {};
    std::ranges::sort(seen);
    const std::size_t outliers = seen.size() / 500;
    const float black = std::min(seen[outliers], 0.0F);
    const float bright = seen[seen.size() - 1 - outliers];
    // A picture that fills its range is shown as it is; a sensor's 11 or 12 bits are stretched.
    if (bright <= 1) return {black, 1};
    if (bright <= 255) return {black, 255};
    return {black, bright > 32767 && bright <= 65535 ? 65535 : bright};
}

/// For the taps of a window along one axis: the pixels of a member on which they fall, from tap `first` on.
struct Taps {
    std::size_t first = 0;
    std::vector<int> picks;

    Taps(const Mosaic& mosaic, const PixelWindow& window, int across, const Mosaic::Member& member, int overview,
         int axis) {
        const int stride = (1 << window.level) / across;
        const double reduction = member.info.reduction(overview)[axis];
        for (int tap = 0; tap < window.size[axis] * across; ++tap) {
            // To either side of the middle of each stride in turn, or a pattern of alternate pixels would alias.
            const double within = stride == 1 ? 0.5 : 0.5 * stride + (across == 1 ? 0 : (tap & 1) - 0.5);
            const double position =
                std::min((1.0 * window.first[axis] * across + tap) * stride + within, mosaic.grid.size[axis] - 0.5) -
                member.offset[axis];
            if (position < 0) {
                ++first;
            } else if (position < member.info.grid.size[axis]) {
                picks.push_back(static_cast<int>(position / reduction));
            }
        }
    }
};

void average(const std::vector<Rgba>& taps, glm::ivec2 size, std::size_t across, Pixel* out) {
    const std::size_t width = size.x * across;
    const int shift = 2 * std::countr_zero(across);
    for (std::size_t y = 0; y < size.y * across; y += across) {
        for (std::size_t x = 0; x < width; x += across) {
            glm::ivec4 sum((1 << shift) / 2);
            for (std::size_t row = y; row < y + across; ++row) {
                for (const Rgba& tap : std::span(&taps[row * width + x], across))
                    sum += glm::ivec4(tap.r, tap.g, tap.b, tap.a);
            }
            const glm::vec<4, std::uint8_t> mean = sum >> shift;
            *out++ = std::bit_cast<Pixel>(Rgba{mean.r, mean.g, mean.b, mean.a});
        }
    }
}

class ColourMaker : public PixelMaker {
public:
    explicit ColourMaker(Stretch stretch) : stretch_(stretch) {}

    Pixel blank() const override { return 0; }
    CacheKey key() const override { return CacheKey("imagery-1").add(stretch_.black).add(stretch_.white); }

    std::vector<Pixel> make(const Mosaic& mosaic, std::span<const Mosaic::Member* const> members,
                            const PixelWindow& window, const Pick& pick) const override {
        const int factor = 1 << window.level;
        int across = 1;
        for (const Mosaic::Member* member : members) {
            const double reduction = member->info.reduction(member->info.overviewFor(factor)).x;
            while (across < mostTapsAcross && across * reduction * 1.2 < factor) across *= 2;
        }
        std::vector<Pixel> pixels(window.count());
        const int rowsAtOnce = std::max(1, static_cast<int>(mostTapsAtOnce) / (window.size.x * across * across));
        for (int row = 0; row < window.size.y; row += rowsAtOnce) {
            const PixelWindow band{window.level,
                                   window.first + glm::ivec2(0, row),
                                   {window.size.x, std::min(rowsAtOnce, window.size.y - row)}};
            std::vector<Rgba> taps(band.count() * across * across);
            for (const Mosaic::Member* member : members) layUnder(taps, mosaic, band, across, *member, pick);
            average(taps, band.size, across, &pixels[static_cast<std::size_t>(row) * window.size.x]);
        }
        return pixels;
    }

private:
    void layUnder(std::vector<Rgba>& taps, const Mosaic& mosaic, const PixelWindow& window, int across,
                  const Mosaic::Member& member, const Pick& pick) const {
        const int overview = member.info.overviewFor(1 << window.level);
        const Taps xs(mosaic, window, across, member, overview, 0), ys(mosaic, window, across, member, overview, 1);
        const auto picked = pick(member.info, overview, xs.picks, ys.picks,
                                 [&](auto values, auto pixels) { decode(member.info, stretch_, values, pixels); });
        const Pixel* next = picked.data();
        for (std::size_t y = 0; y < ys.picks.size(); ++y) {
            const std::size_t first = (ys.first + y) * window.size.x * across + xs.first;
            for (Rgba& tap : std::span(taps).subspan(first, xs.picks.size())) {
                const auto under = std::bit_cast<Rgba>(*next++);
                tap = tap.a == 0 ? under : over(tap, under);
            }
        }
    }

    Stretch stretch_;
};

}  // namespace

std::unique_ptr<const PixelMaker> colourMaker(const std::vector<Mosaic>& mosaics, RasterReader& reader) {
    return std::make_unique<ColourMaker>(measureStretch(mosaics, reader));
}

}  // namespace hw
