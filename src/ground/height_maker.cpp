#include "ground/height_maker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cfloat>

#include "core/error.hpp"
#include "core/text.hpp"
#include "core/unit_names.hpp"

namespace hw {
namespace {

constexpr double deepestM = -11'100;
constexpr double highestM = 9'000;
constexpr Pixel noHeight = std::bit_cast<Pixel>(std::numeric_limits<float>::quiet_NaN());

/// Nothing if neither the band nor the vertical CRS says.
std::optional<double> statedUnit(const RasterInfo& info) {
    const std::string name = lowercase(info.unitName);
    if (name == "cm" || name.starts_with("centimet")) return 0.01;
    if (name == "mm" || name.starts_with("millimet")) return 0.001;
    const auto named = metresPerNamedUnit(name);
    // "ft" is often written for either foot.
    if (named && info.metresPerZUnit && std::abs(*named / *info.metresPerZUnit - 1) < 1e-5) return info.metresPerZUnit;
    return named ? named : info.metresPerZUnit;
}

/// Numbers that programs write for no data without always saying so, and that could pass for heights.
bool isUsualSentinel(float value, const RasterInfo& info) {
    return value == -9999 || value == -32768 || value == -32767 || (info.isFloat && value == -999);
}

/// For the nodes of a window along one axis: which lie in a member, and between which of its pixels.
struct Axis {
    struct Node {
        int inWindow;
        std::size_t low;  ///< an index into `picks`
        float weight;     ///< of the pick after that
    };
    std::vector<int> picks;
    std::vector<Node> nodes;

    Axis(const PixelWindow& window, const Mosaic::Member& member, int overview, int axis) {
        const double reduction = member.info.reduction(overview)[axis];
        for (int i = 0; i < window.size[axis]; ++i) {
            const int pixel = ((window.first[axis] + i) << window.level) - member.offset[axis];
            if (pixel < 0 || pixel >= member.info.grid.size[axis]) continue;
            if (overview < 0) {
                nodes.push_back({i, picks.size(), 0});
                picks.push_back(pixel);
                continue;
            }
            // Outside an overview's outermost centres the weight passes 0 or 1, and the slope carries on.
            const double position = (pixel + 0.5) / reduction - 0.5;
            const int low = std::clamp(static_cast<int>(position), 0, member.info.overviews[overview][axis] - 2);
            for (const int pick : {low, low + 1}) {
                if (picks.empty() || pick > picks.back()) picks.push_back(pick);
            }
            nodes.push_back({i, picks.size() - 2, static_cast<float>(position - low)});
        }
    }
};

float blend(const std::vector<Pixel>& picked, std::size_t width, const Axis::Node& x, const Axis::Node& y) {
    const auto at = [&](bool right, bool down) {
        return std::bit_cast<float>(picked[(y.low + (down ? 1 : 0)) * width + x.low + (right ? 1 : 0)]);
    };
    if (x.weight == 0 && y.weight == 0) return at(false, false);
    const float height = glm::mix(glm::mix(at(false, false), at(true, false), x.weight),
                                  glm::mix(at(false, true), at(true, true), x.weight), y.weight);
    return std::isnan(height) ? at(x.weight > 0.5F, y.weight > 0.5F) : height;
}

class HeightMaker : public PixelMaker {
public:
    HeightMaker(const LayerSource& source, std::shared_ptr<Reporter> reporter)
        : metresPerUnit_(source.metresPerZUnit), offsetM_(source.zOffsetM), reporter_(std::move(reporter)) {}

    Pixel blank() const override { return noHeight; }
    CacheKey key() const override { return CacheKey("terrain-1").add(metresPerUnit_.value_or(0)).add(offsetM_); }

    std::vector<Pixel> make(const Mosaic& mosaic, std::span<const Mosaic::Member* const> members,
                            const PixelWindow& window, const Pick& pick) const override {
        std::vector<Pixel> heights(window.count(), noHeight);
        for (const Mosaic::Member* member : members) {
            const RasterInfo& info = member->info;
            const int overview = window.level == 0 ? -1 : info.overviewFor(1 << window.level);
            const Axis xs(window, *member, overview, 0), ys(window, *member, overview, 1);
            const double unit = metresPerUnit_.value_or(statedUnit(info).value_or(mosaic.crs.metresPerUnit()));
            const auto picked = pick(info, overview, xs.picks, ys.picks,
                                     [&](auto values, auto pixels) { decode(info, unit, values, pixels); });
            for (const Axis::Node& y : ys.nodes) {
                Pixel* row = &heights[static_cast<std::size_t>(y.inWindow) * window.size.x];
                for (const Axis::Node& x : xs.nodes) {
                    Pixel& height = row[x.inWindow];
                    if (!std::isnan(std::bit_cast<float>(height))) continue;
                    height = std::bit_cast<Pixel>(blend(picked, xs.picks.size(), x, y));
                }
            }
        }
        return heights;
    }

private:
    void decode(const RasterInfo& info, double unit, std::span<const float> values, std::span<Pixel> pixels) const {
        const double declared = info.bands[0].noData.value_or(NAN);
        const auto noData = static_cast<float>(std::clamp<double>(declared, -FLT_MAX, FLT_MAX));
        const double factor = info.positiveDown ? -unit : unit;
        const std::size_t depth = info.bands.size();
        for (std::size_t i = 0; i < pixels.size(); ++i) {
            const float value = values[i * depth];
            const double metres = (value * info.scale + info.offset) * factor;
            const bool hidden = value == noData || (info.hasAlpha && values[i * depth + depth - 1] == 0);
            const bool real = metres >= deepestM && metres <= highestM && !isUsualSentinel(value, info);
            pixels[i] = real && !hidden ? std::bit_cast<Pixel>(static_cast<float>(metres + offsetM_)) : noHeight;
            // Beyond 1e30 a number is plainly a sentinel, and is often declared with too few digits to match.
            if (!real && !hidden && std::abs(value) < 1e30F && !warned_.exchange(true)) {
                reporter_->warn(fmt::format(
                    "{}: values such as {} cannot be heights, and are taken as no data. If they are heights, set the "
                    "terrain's z_unit.",
                    info.file.string(), value));
            }
        }
    }

    std::optional<double> metresPerUnit_;
    double offsetM_;
    std::shared_ptr<Reporter> reporter_;
    mutable std::atomic<bool> warned_ = false;
};

}  // namespace

std::unique_ptr<const PixelMaker> heightMaker(const LayerSource& source, const std::vector<Mosaic>& mosaics,
                                              const std::shared_ptr<Reporter>& reporter) {
    bool warned = source.metresPerZUnit.has_value();
    for (const Mosaic& mosaic : mosaics) {
        for (const Mosaic::Member& member : mosaic.members) {
            const RasterInfo& info = member.info;
            if (info.content == RasterInfo::Content::Colour) {
                throw InputError(info.file, "it holds colours, not heights. Give it as imagery instead.");
            }
            const bool inFeet = mosaic.crs.metresPerUnit() != 1;
            if (warned || statedUnit(info) || (!inFeet && info.unitName.empty())) continue;
            warned = true;
            reporter->warn(
                fmt::format("{}: {}, so its heights are taken to be in {}. If they are not, set the terrain's z_unit.",
                            info.file.string(),
                            info.unitName.empty() ? "it gives no unit of height"
                                                  : "its unit " + inQuotes(info.unitName) + " is not known",
                            inFeet ? "feet, like its x and y" : "metres"));
        }
    }
    return std::make_unique<HeightMaker>(source, reporter);
}

}  // namespace hw
