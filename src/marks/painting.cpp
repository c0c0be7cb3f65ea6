#include "marks/painting.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "marks/transfer.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

/// Up to about 50,000 of them, in order.
std::vector<float> someOf(const std::vector<float>& values) {
    std::vector<float> some;
    for (std::size_t i = 0; i < values.size(); i += values.size() / 50000 | 1) {
        if (std::isfinite(values[i])) some.push_back(values[i]);
    }
    std::ranges::sort(some);
    return some;
}

/// Round numbers about all but the outliers.
glm::dvec2 usualRangeOf(const std::vector<float>& sorted) {
    if (sorted.empty()) return {0, 1};
    const double low = sorted[sorted.size() / 50], high = sorted[sorted.size() - 1 - sorted.size() / 50];
    const double step = roundedDown(std::max({high - low, 1e-3 * std::abs(high), 1e-9}) / 4);
    return glm::dvec2(std::floor(low / step), std::floor(high / step) + 1) * step;
}

/// Over most roofs of a town, and in proportion to a scene of any size.
double usualPlaneZ(const Scene& scene) {
    const std::vector<float> ground =
        someOf(scene.terrain->sample({scene.bounds.min, glm::length(scene.bounds.size()) / 32, 32, 32}));
    const double z =
        (ground.empty() ? 0 : std::max(ground[ground.size() / 2], 0.0F)) + 0.004 * glm::length(scene.bounds.size());
    const double step = roundedDown(z / 10);
    return std::ceil(z / step) * step;
}

void colourIn(Paint& paint, const FieldValues& field) {
    const int rows = static_cast<int>((field.values.size() + field.columns - 1) / field.columns);
    paint.colours = {field.columns, rows, std::vector<Rgba>(static_cast<std::size_t>(field.columns) * rows)};
    const double scale = (Paint::rampLength - 1) / (paint.range.y - paint.range.x);
    std::ranges::transform(field.values, paint.colours.pixels.begin(), [&](float value) {
        if (std::isnan(value)) return Rgba();
        return paint.ramp[static_cast<std::size_t>(
            std::clamp((value - paint.range.x) * scale + 0.5, 0.0, Paint::rampLength - 1.0))];
    });
}

}  // namespace

OverlayChoice OverlayChoice::parse(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    const std::vector<std::string> names = surfaceNames();
    const auto found = colon == std::string_view::npos
                           ? names.end()
                           : std::ranges::find(names, lowercase(trimmed(text.substr(colon + 1))));
    if (found == names.end()) return {std::string(text)};
    return {std::string(text.substr(0, colon)), static_cast<Surface>(found - names.begin())};
}

PaintUnits::PaintUnits(const Paint& paint, LengthUnit unit) : title(paint.title) {
    const bool isLength = paint.unit == "m" || paint.unit == "m/s";
    if (isLength) scale = inUnit(1, unit);
    symbol = isLength ? unitSymbol(unit) + paint.unit.substr(1) : paint.unit;
    if (!symbol.empty()) title += ", " + symbol;
}

const Painting& Painter::paint(const Scene& scene, std::span<const Field> fields, const OverlayChoice& choice,
                               double time, const DiskCache& cache, const std::stop_token& stop) {
    const Field& field = findField(fields, choice.field);
    const Surface on = choice.on.value_or(field.on);
    const StepPair steps = scene.flood->stepsAt(time);
    const std::size_t step = !field.followsClock() ? 0 : steps.fraction < 0.5F ? steps.before : steps.after;
    const bool sameField = sampled_ && std::get<0>(*sampled_) == field.name && std::get<1>(*sampled_) == on;
    const bool isLive = sameField && values_.source >= Paint::Source::Depth;
    if (!sameField || (std::get<2>(*sampled_) != step && !isLive)) {
        values_ = sampleField(scene, field, on, step, cache, stop);
        sampled_ = {field.name, on, step};
        painted_.reset();
        // Colours must keep their meaning while time runs.
        if (!sameField) usualRange_ = field.transfer.range.value_or(usualRangeOf(someOf(values_.values)));
    }
    if (painted_ == choice) return painting_;

    const Transfer transfer{choice.transfer.range.value_or(usualRange_),
                            choice.transfer.stops.empty() ? field.transfer.stops : choice.transfer.stops};
    const auto paint = std::make_shared<Paint>(Paint{.on = on,
                                                     .source = values_.source,
                                                     .bounds = values_.bounds,
                                                     .planeZ = choice.planeZ ? *choice.planeZ : usualPlaneZ(scene),
                                                     .range = *transfer.range,
                                                     .title = field.title,
                                                     .unit = field.unit});
    for (int i = 0; i < Paint::rampLength; ++i)
        paint->ramp.push_back(colourAt(transfer.stops, i / (Paint::rampLength - 1.0)));
    if (values_.source < Paint::Source::Depth) {
        colourIn(*paint, values_);
        const FloodInfo& run = scene.flood->info();
        if (field.followsClock() && run.times.size() > 1)
            paint->note = "At " + clockCaption(run, scene.timeZone, run.times[step]).brief();
    }

    const std::vector<float> some = someOf(values_.values);
    painting_ = {{field.name, on, transfer, paint->planeZ},
                 paint,
                 some.empty() ? paint->range : glm::dvec2(some.front(), some.back())};
    auto& counts = painting_.histogram;
    for (const float value : some) {
        const double share = (value - paint->range.x) / (paint->range.y - paint->range.x);
        if (share >= 0 && share < 1) ++counts.at(static_cast<std::size_t>(share * counts.size()));
    }
    const float fullest = std::max(std::ranges::max(counts), 1.0F);
    for (float& count : counts) count /= fullest;
    painted_ = choice;
    return painting_;
}

}  // namespace hw
