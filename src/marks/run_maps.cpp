#include "marks/run_maps.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "impact/value_map.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

Paint draped(const Classes& classes, const SampleGrid& grid, std::span<const float> values) {
    Paint paint = classes.paint(values, grid.columns);
    paint.bounds = grid.bounds().grown(grid.spacing / 2);
    paint.draped = true;
    return paint;
}

}  // namespace

SampleGrid mapGridOf(const Scene& scene) {
    constexpr int longestSide = 2048;
    return ValueMap(scene.bounds.intersection(scene.flood->bounds()), longestSide).grid;
}

glm::dvec2 usualSpanOf(std::span<const float> values, std::size_t lowCut) {
    std::vector<float> some;
    for (std::size_t i = 0; i < values.size(); i += values.size() / 200000 | 1) {
        if (!std::isnan(values[i])) some.push_back(values[i]);
    }
    std::ranges::sort(some);
    return some.empty() ? glm::dvec2(0)
                        : glm::dvec2(some[some.size() / lowCut], some[some.size() - 1 - some.size() / 50]);
}

Paint paintRunMap(const Scene& scene, const SampleGrid& grid, const FloodMap::Run& run, Mapped what, LengthUnit unit,
                  const Paint* like) {
    std::vector<float> values = run.values(what);
    if (what == Mapped::Hazard) return draped(Classes::ofHazard(scene), grid, values);
    if (what == Mapped::Depth) {
        Classes classes = Classes::ofDepth(scene, unit, false);
        classes.title = fmt::format("Greatest depth of the run, {}", unitSymbol(unit));
        return draped(classes, grid, values);
    }
    // The sea never arrives, and never leaves.
    const std::vector<double>& times = scene.flood->info().times;
    const double hours = (times.back() - times.front()) / 3600;
    for (float& value : values) value = (what == Mapped::Arrival ? value == 0 : value > 0.9999 * hours) ? NAN : value;
    // An ordinary tide wets the foreshore long before the flood comes.
    const glm::dvec2 span = usualSpanOf(values, 8);
    Classes classes = what == Mapped::Arrival ? Classes::ofArrival(scene, span) : Classes::ofDuration(span.y);
    if (classes.note.empty())
        classes.note = what == Mapped::Arrival ? "Clear if wet at the start" : "Clear where it is always wet";
    for (int edge = 0; like != nullptr && edge <= like->classes; ++edge)
        classes.edges[edge] = std::lerp(like->range.x, like->range.y, 1.0 * edge / like->classes);
    return draped(classes, grid, values);
}

Paint paintDifference(const Scene& scene, const SampleGrid& grid, std::span<const float> first,
                      std::span<const float> second, LengthUnit unit) {
    std::vector<float> values(first.size());
    if (scene.compared.isBaseline) std::swap(first, second);
    std::ranges::transform(first, second, values.begin(), [](float a, float b) {
        return std::isnan(a) && std::isnan(b) ? NAN : std::fmax(b, 0.0F) - std::fmax(a, 0.0F);
    });
    Classes classes = Classes::ofDifference(scene, unit);
    const std::string cause = scene.compared.isBaseline ? "the what-if" : inQuotes(scene.compared.name);
    classes.title = fmt::format("Change in depth with {}, {}", cause, unitSymbol(unit));
    return draped(classes, grid, values);
}

}  // namespace hw
