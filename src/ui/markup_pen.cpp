#include "ui/markup_pen.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "marks/layer_drawings.hpp"
#include "tablet/qr_code.hpp"

namespace hw {
namespace {

constexpr Rgba black{0, 0, 0, 255};
constexpr Rgba white{255, 255, 255, 255};

/// Each cell is one run of whole pixels, so that no grey comes between black and white.
void drawCells(const Pen& pen, const Cells& cells, const Box2& box) {
    const auto edge = [&](int column, int row) {
        const glm::dvec2 point = box.min + box.size() * glm::dvec2(column, row) / static_cast<double>(cells.side);
        return glm::round(point * pen.pixelsPerPoint()) / pen.pixelsPerPoint();
    };
    pen.fill({edge(0, 0), edge(cells.side, cells.side)}, white);
    for (int row = 0; row < cells.side; ++row) {
        for (int column = 0; column < cells.side; ++column) {
            if (cells.isDark(column, row)) pen.fill({edge(column, row), edge(column + 1, row + 1)}, black);
        }
    }
}

void drawLabel(const Pen& pen, glm::dvec2 spot, const Drawing::Label& label) {
    const glm::dvec2 size = pen.measure(label.text, TextStyle::Strong) + glm::dvec2(22, 12);
    const Box2 box = boxAt(spot - glm::dvec2(size.x / 2, size.y + 12), size);
    pen.triangle(spot - glm::dvec2(0, 2), spot + glm::dvec2(-7, -12), spot + glm::dvec2(7, -12), label.colour);
    pen.fill(box.grown(2), label.colour, 10);
    pen.fill(box, theme::solidCard, 8);
    pen.text(box.centre(), label.text, TextStyle::Strong, theme::text, {0.5, 0.5});
}

void drawCurve(const Pen& pen, const Box2& chart, const Drawing::Plot::Curve& curve) {
    std::vector<glm::dvec2> points(curve.points.size());
    std::ranges::transform(curve.points, points.begin(), [&](glm::dvec2 point) {
        return chart.min + chart.size() * glm::dvec2(point.x, 1 - point.y);
    });
    if (curve.filled) return pen.curve(points, chart.max.y, curve.colour);
    for (std::size_t i = 1; i < points.size(); ++i) pen.line(points[i - 1], points[i], curve.colour, 1.5);
}

void drawPlot(const Pen& pen, glm::dvec2 spot, const Drawing::Plot& plot) {
    const glm::dvec2 size(Drawing::plotWidth, Drawing::plotHeight);
    const Box2 card = boxAt(glm::round(spot - glm::dvec2(size.x / 2, size.y + 12)), size);
    const Box2 inner = card.grown(-10);
    pen.triangle(spot - glm::dvec2(0, 2), spot + glm::dvec2(-7, -13), spot + glm::dvec2(7, -13), theme::card);
    pen.card(card);
    pen.text(inner.min, pen.shortened(plot.title, TextStyle::Small, inner.size().x), TextStyle::Small, theme::muted);
    pen.text(inner.min + glm::dvec2(0, 16), plot.headline, TextStyle::Strong, theme::text);
    pen.text({inner.min.x, inner.max.y + 2}, pen.shortened(plot.note, TextStyle::Small, inner.size().x),
             TextStyle::Small, theme::text, {0, 1});
    const double axis =
        std::max(pen.measure(plot.ends[2], TextStyle::Small).x, pen.measure(plot.ends[3], TextStyle::Small).x) + 5;
    const Box2 chart{inner.min + glm::dvec2(axis, 42), inner.max - glm::dvec2(0, 33)};
    pen.fill(chart, theme::faded(theme::faint, 0.4));
    double right = inner.max.x;
    for (const Drawing::Plot::Curve& curve : plot.curves) {
        drawCurve(pen, chart, curve);
        if (plot.curves.size() == 1) continue;
        pen.text({right, inner.min.y + 20}, curve.name, TextStyle::Small, curve.colour, {1, 0});
        right -= pen.measure(curve.name, TextStyle::Small).x + 7;
    }
    if (plot.cursor) {
        const double x = chart.min.x + *plot.cursor * chart.size().x;
        pen.line({x, chart.min.y}, {x, chart.max.y}, theme::text);
    }
    pen.text({chart.min.x, chart.max.y + 1}, plot.ends[0], TextStyle::Small, theme::muted);
    pen.text({chart.max.x, chart.max.y + 1}, plot.ends[1], TextStyle::Small, theme::muted, {1, 0});
    pen.text({chart.min.x - 5, chart.max.y}, plot.ends[2], TextStyle::Small, theme::muted, {1, 0.8});
    pen.text({chart.min.x - 5, chart.min.y}, plot.ends[3], TextStyle::Small, theme::muted, {1, 0.2});
}

}  // namespace

void drawMarks(const Pen& pen, const Drawing& drawing, const View& view) {
    // What lies far outside the picture would overflow the rasteriser's numbers.
    const Box2 near = Box2{{0, 0}, view.size}.grown(4.0 * std::max(view.size.x, view.size.y));
    const auto spotOf = [&](glm::dvec3 point) {
        const auto pixel = view.pixelOf(point);
        return pixel && near.contains(*pixel) ? std::optional(*pixel / pen.pixelsPerPoint()) : std::nullopt;
    };
    for (const Drawing::Line& line : drawing.lines) {
        const auto from = spotOf(line.from), to = spotOf(line.to);
        if (from && to) pen.line(*from, *to, line.colour, line.widthPoints);
    }
    for (const Drawing::Tick& tick : drawing.ticks) {
        const auto spot = spotOf(tick.at);
        if (!spot) continue;
        const Box2 bar = boxAt(*spot - tick.sizePoints / 2.0, tick.sizePoints);
        if (tick.text.empty()) pen.fill(bar.grown(1.5), theme::solidCard, 3);
        pen.fill(bar, tick.colour, 1.5);
        if (tick.text.empty()) continue;
        const glm::dvec2 size = pen.measure(tick.text, TextStyle::Small) + glm::dvec2(8, 1);
        const Box2 plate = boxAt({bar.max.x + 10, spot->y - size.y / 2}, size);
        pen.fill(plate, theme::card, 4);
        pen.text(plate.centre(), tick.text, TextStyle::Small, theme::text, {0.5, 0.5});
    }
    for (const Drawing::Label& label : drawing.labels) {
        if (const auto spot = spotOf(label.at)) drawLabel(pen, *spot, label);
    }
    for (const Drawing::Plot& plot : drawing.plots) {
        if (const auto spot = spotOf(plot.at)) drawPlot(pen, *spot, plot);
    }
}

void drawMarks(const Pen& pen, const Scene& scene, const FrameState& state, const View& view) {
    if (state.fade < 0.25F) drawMarks(pen, annotationsOf({scene, state}), view);
}

void drawJoinCode(const Pen& pen, const std::string& link, glm::dvec2 size) {
    const Cells code = qrCodeOf(link);
    const double room = std::min(0.62 * size.y, 0.8 * size.x);
    const double side =
        code.side * std::max(1.0, std::floor(room * pen.pixelsPerPoint() / code.side)) / pen.pixelsPerPoint();
    const Box2 box = boxAt((size - glm::dvec2(side, side + 40)) / 2.0, glm::dvec2(side));
    pen.fill({box.min - 10.0, box.max + glm::dvec2(10, 44)}, theme::solidCard, 12);
    drawCells(pen, code, box);
    pen.text({box.centre().x, box.max.y + 22}, pen.shortened("Scan to join", TextStyle::Strong, side),
             TextStyle::Strong, theme::text, {0.5, 0.5});
}

void drawTags(const Pen& pen, std::span<const TagSpot> spots, const TagSet& shown, const std::string& screen,
              glm::dvec2 size) {
    for (const TagSpot& spot : spots) {
        if (shown[spot.id] && spot.screen == screen)
            drawCells(pen, tagCells(spot.id), {spot.area.min * size, spot.area.max * size});
    }
}

}  // namespace hw
