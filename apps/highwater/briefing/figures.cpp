#include "briefing/figures.hpp"

#include <fmt/core.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include <algorithm>
#include <glm/trigonometric.hpp>

#include "city/store.hpp"
#include "core/text.hpp"
#include "impact/value_map.hpp"
#include "marks/layer_drawings.hpp"
#include "state/captions.hpp"
#include "tablet/jpeg.hpp"

namespace hw {
namespace {

constexpr Rgba alwaysWet{176, 192, 202, 255};

std::string cssOf(Rgba colour) {
    return fmt::format("#{:02x}{:02x}{:02x}", colour.r, colour.g, colour.b);
}

/// Pale and nearly grey, so that only the water has colour.
std::vector<Rgba> backdropOf(const Scene& scene, const FloodMap& map) {
    const SampleGrid& grid = map.grid();
    std::vector<Rgba> colours = scene.imagery ? scene.imagery->sample(grid) : std::vector<Rgba>(grid.count());
    if (scene.buildings) scene.buildings->paint(grid, colours);
    const std::vector<float>& ground = map.ground();
    for (std::size_t i = 0; i < colours.size(); ++i) {
        const float slope = i % grid.columns > 0 ? (ground[i] - ground[i - 1]) / static_cast<float>(grid.spacing) : 0;
        const float relief = 215 + (std::isnan(slope) ? 0 : std::clamp(slope * 150, -50.0F, 30.0F));
        const glm::vec3 own = channels(colours[i]) + relief * (1 - static_cast<float>(colours[i].a) / 255);
        const glm::vec3 pale =
            glm::vec3(150, 147, 138) + 0.46F * glm::mix(glm::vec3((own.r + own.g + own.b) / 3), own, 0.3F);
        colours[i] = fromChannels(std::isnan(ground[i]) ? glm::vec3(255) : pale);
    }
    return colours;
}

std::string legendOf(const Classes& classes, LengthUnit unit, bool hasSea) {
    std::string html = fmt::format("<b>Greatest depth, {}</b>", unitSymbol(unit));
    const auto add = [&](Rgba colour, const std::string& text) {
        html += fmt::format(R"(<span><i style="background:{}"></i>{}</span>)", cssOf(colour), text);
    };
    for (std::size_t i = 0; i < classes.colours.size(); ++i)
        add(classes.colours[i], i + 1 < classes.colours.size() ? classes.labels[i] + "\u2013" + classes.labels[i + 1]
                                                               : "over " + classes.labels[i]);
    if (hasSea) add(alwaysWet, "always under water");
    return R"(<figcaption class="legend">)" + html + "</figcaption>";
}

std::string signsOf(const Scene& scene, const SampleGrid& grid, std::span<const Place> places, LengthUnit unit) {
    const double size = std::max(grid.columns, grid.rows) / 55.0;
    std::string svg =
        fmt::format(R"(<svg viewBox="0 0 {} {}" font-size="{:.1f}">)", grid.columns, grid.rows, 1.1 * size);
    for (std::size_t i = 0; i < places.size(); ++i) {
        const glm::dvec2 at = (places[i].position - grid.origin) / grid.spacing;
        svg += fmt::format(
            R"(<g transform="translate({:.1f} {:.1f}) "><circle class="pin" r="{:.1f}" stroke-width="{:.1f}"/><text class="pin" dy=".35em">{}</text></g>)",
            at.x, grid.rows - at.y, size, size / 7, i + 1);
    }
    const ScaleBar bar = scaleBar(grid.columns * grid.spacing / 4, unit);
    svg += fmt::format(
        R"(<g class="sign" transform="translate({0:.1f} {1:.1f}) "><rect width="{2:.1f}" height="{3:.1f}"/><text dy="-.5em">{4}</text></g>)",
        size, grid.rows - 1.4 * size, bar.metres / grid.spacing, size / 3, bar.label);
    if (scene.crs.known()) {
        const double north = glm::degrees(trueNorth(Transform(scene.crs, Crs::lonLat()), scene.bounds.centre()));
        svg += fmt::format(
            R"(<g class="sign" transform="translate({:.1f} {:.1f}) rotate({:.1f}) scale({:.2f}) " font-size="1.2">)"
            R"(<path d="M0 0L.6 2L0 1.5L-.6 2Z"/><text text-anchor="middle" y="-.3">N</text></g>)",
            grid.columns - 2 * size, 2.4 * size, north, size);
    }
    return svg + "</svg>";
}

}  // namespace

std::string escaped(std::string_view text) {
    std::string html;
    for (const char letter : printable(text)) {
        const bool isSpecial = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
        html += isSpecial ? fmt::format("&#{};", static_cast<int>(letter)) : std::string(1, letter);
    }
    return html;
}

std::string imageOf(const Picture& picture, std::string_view description) {
    namespace iterators = boost::archive::iterators;
    using Base64 = iterators::base64_from_binary<iterators::transform_width<std::string::const_iterator, 6, 8>>;
    const std::string bytes = jpegOf(picture, 90);
    std::string text(Base64(bytes.begin()), Base64(bytes.end()));
    text.append((3 - bytes.size() % 3) % 3, '=');
    return fmt::format(R"(<img alt="{}" width="{}" height="{}" src="data:image/jpeg;base64,{}">)", escaped(description),
                       picture.width, picture.height, text);
}

PeakMap peakMapOf(const Scene& scene, std::span<const Place> places, LengthUnit unit, const ScanOptions& options) {
    constexpr int longestSide = 1600;
    const FloodMap map(scene, ValueMap(scene.bounds.intersection(scene.flood->bounds()), longestSide).grid, false);
    const SampleGrid& grid = map.grid();
    const FloodMap::Run run = map.over(options, DiskCache::ofUser());
    const Classes classes = Classes::ofDepth(scene, unit, false);
    const std::vector<double>& times = scene.flood->info().times;
    std::vector<Rgba> colours = backdropOf(scene, map);
    PeakMap made;
    const auto isSea = [&](const Exposure& sum) {
        return times.size() > 1 && sum.wetSeconds > 0.9999 * (times.back() - times.front());
    };
    // A run that floods nothing anew, such as a steady river, is mapped whole.
    const bool hasSea =
        std::ranges::any_of(run.exposures, isSea) &&
        std::ranges::any_of(run.exposures, [&](const Exposure& sum) { return sum.floods() && !isSea(sum); });
    for (std::size_t site = 0; site < run.indices.size(); ++site) {
        const Exposure& sum = run.exposures[site];
        if (!sum.floods()) continue;
        made.floodedM2 += isSea(sum) ? 0 : grid.spacing * grid.spacing;
        colours[run.indices[site]] = hasSea && isSea(sum) ? alwaysWet : classes.colourOf(sum.depthM);
    }
    Picture picture{grid.columns, grid.rows};
    for (auto row = colours.end(); row != colours.begin(); row -= grid.columns)
        picture.pixels.insert(picture.pixels.end(), row - grid.columns, row);
    made.html = fmt::format(R"(<figure><div class="map" style="--shape:{:.4f}">{}{}</div>{}</figure>)",
                            1.0 * grid.columns / grid.rows, imageOf(picture, "A map of the greatest depth"),
                            signsOf(scene, grid, places, unit), legendOf(classes, unit, hasSea));
    return made;
}

std::string plotOf(const Scene& scene, std::span<const float> depths, LengthUnit unit) {
    const FloodInfo& run = scene.flood->info();
    const Box2 chart{{34, 20}, {312, 104}};
    const double most = std::max(inUnit(std::ranges::max(depths), unit), 1e-3);
    const double step = roundedDown(most / 1.5);
    const int steps = static_cast<int>(most / step) + 1;
    const double span = run.times.back() - run.times.front();
    std::string svg = fmt::format(
        R"(<svg class="plot" viewBox="0 0 320 124" role="img" aria-label="The depth through the run"><text y="11">Depth, {}</text>)",
        unitSymbol(unit));
    for (int line = 0; line <= steps; ++line) {
        svg += fmt::format(
            R"(<path class="rule" d="M{0} {1:.1f}H{2}"/><text x="{3}" y="{1:.1f}" dy=".35em" text-anchor="end">{4:.4g}</text>)",
            chart.min.x, chart.max.y - chart.size().y * line / steps, chart.max.x, chart.min.x - 5, line * step);
    }
    svg += fmt::format(R"(<path class="water" d="M{} {})", chart.min.x, chart.max.y);
    for (std::size_t i = 0; i < depths.size(); ++i)
        svg += fmt::format("L{:.1f} {:.1f}", chart.min.x + chart.size().x * (run.times[i] - run.times[0]) / span,
                           chart.max.y - chart.size().y * inUnit(depths[i], unit) / (steps * step));
    svg += fmt::format(R"(V{}"/>)", chart.max.y);
    for (const auto& [share, anchor] : {std::pair(0.0, "start"), {0.5, "middle"}, {1.0, "end"}}) {
        svg += fmt::format(R"(<text x="{}" y="119" text-anchor="{}">{}</text>)", chart.min.x + share * chart.size().x,
                           anchor, axisTime(run, scene.timeZone, run.times[0] + share * span));
    }
    return svg + "</svg>";
}

}  // namespace hw
