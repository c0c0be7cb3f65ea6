#include "tablet/viewer/water_frame.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bit>

#include "state/captions.hpp"
#include "tablet/viewer/packet.hpp"

namespace hw {
namespace {

constexpr int longestSide = 2560;
constexpr double mostPixels = 2.2e6;
/// Of a depth's float, these last bits are rounding from the rasteriser, and would not compress. What is left is good
/// to 4 mm in a kilometre.
constexpr int noiseBits = 6;

View readView(const JsonValue& request) {
    const std::vector<double> eye = request.require("eye", "[0, 0, 100]").numbers("[x, y, z]");
    const Pose pose{{eye[0], eye[1], eye[2]},
                    request.require("heading", "0").number(-1e3, 1e3),
                    request.require("pitch", "-0.5").number(-1.571, 1.571)};
    const JsonValue height = request.require("height", "720");
    const glm::ivec2 size(request.require("width", "1280").integer(1, longestSide), height.integer(1, longestSide));
    if (1.0 * size.x * size.y > mostPixels) height.fail("a frame may have 2.2 million pixels.");
    const double slope = request.require("slope", "0.414").number(0.02, 3);
    if (slope * size.x / size.y > 6) height.fail("the view would be too wide.");
    return View::centred(pose, size, 2 * std::atan(slope));
}

/// A plane's depths and a smooth bed's values are close to a line along a row, so what is sent is how each differs from
/// the line through the two before it: with its sign in its lowest bit, and with each of its bytes in a run of its own.
template <class Word>
std::vector<std::uint8_t> planesOf(const std::vector<Word>& words) {
    std::vector<std::uint8_t> planes(words.size() * sizeof(Word));
    Word last = 0, trend = 0;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const auto change = static_cast<Word>(words[i] - std::exchange(last, words[i]));
        const auto bend = static_cast<Word>(change - std::exchange(trend, change));
        const auto folded = static_cast<Word>(bend << 1U ^ (bend >> (8 * sizeof(Word) - 1) != 0 ? ~0U : 0U));
        for (std::size_t byte = 0; byte < sizeof(Word); ++byte)
            planes[byte * words.size() + i] = static_cast<std::uint8_t>(folded >> 8 * byte);
    }
    return planes;
}

std::vector<float> valuesAt(const std::vector<glm::dvec3>& points, const Scene& scene, double time, bool speeds) {
    const FloodMoment moment(*scene.flood, time);
    std::vector<float> values(points.size());
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, points.size(), 4096), [&](const auto& range) {
        std::optional<IndexedMesh::Location> near;
        for (std::size_t i = range.begin(); i < range.end(); ++i) {
            const FloodSample sample =
                speeds || scene.flood->info().bedMoves ? moment.at(points[i], near) : FloodSample();
            const double value = speeds ? glm::length(sample.velocity.value_or(glm::dvec2(0)))
                                        : points[i].z - scene.terrain->heightAt(points[i]).value_or(points[i].z) -
                                              riseOfGround(scene, sample);
            values[i] = static_cast<float>(std::max(value, 0.0));
        }
    });
    return values;
}

}  // namespace

HttpResponse waterFrame(const JsonValue& request, const Workshop::Stage& stage, PanePainter& painter) {
    const Scene& scene = *stage.scene;
    const View view = readView(request);
    const double time = readTime(request, stage);
    const auto field = request.find("field");
    const bool speeds = field && field->choice({"depth", "speed"}) == 1;

    std::vector<glm::dvec3> points = painter.water(stage.scene, time, view);
    std::vector<std::uint8_t> mask((points.size() + 7) / 8);
    std::vector<std::uint32_t> depths;
    for (std::size_t pixel = 0; pixel < points.size(); ++pixel) {
        if (std::isnan(points[pixel].x)) continue;
        mask[pixel / 8] |= 1U << pixel % 8;
        const auto depth = static_cast<float>(std::abs(glm::dot(view.eye - points[pixel], view.worldFromView[2])));
        points[depths.size()] = points[pixel];
        depths.push_back((std::bit_cast<std::uint32_t>(depth) + (1U << (noiseBits - 1))) >> noiseBits);
    }
    points.resize(depths.size());

    // No finer than a 2000th of what the colours span, as that too would be noise.
    const std::vector<float> values = valuesAt(points, scene, time, speeds);
    const double most = std::max<double>(32 * usualDepthM(scene.bounds), values.empty() ? 0 : std::ranges::max(values));
    std::vector<std::uint16_t> steps(values.size());
    std::ranges::transform(values, steps.begin(), [&](float value) { return std::lround(value / most * UINT16_MAX); });

    const ClockCaption caption = clockCaption(scene.flood->info(), scene.timeZone, time);
    Packet packet({{"wet", depths.size()},
                   {"range", {0, most}},
                   {"time", time},
                   {"clock", caption.clock},
                   {"zone", caption.zone},
                   {"date", caption.line},
                   {"label", scene.flood->info().label}});
    packet.add(mask);
    packet.add(planesOf(depths));
    packet.add(planesOf(steps));
    return packet.deflated();
}

}  // namespace hw
