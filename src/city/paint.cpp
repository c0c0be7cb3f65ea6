#include "city/store.hpp"

namespace hw {
namespace {

/// Sums colour by area, in cells of side 1 whose south-west corners are at whole numbers.
class Canvas {
public:
    Canvas(int columns, int rows) : size_(columns, rows) {}

    /// Spreads `area` evenly over `box`.
    void spread(const Box2& box, double area, Rgba colour) {
        const Window window = windowOn(box);
        const glm::vec4 ink = inkOf(colour) * static_cast<float>(area / (box.size().x * box.size().y));
        for (int y = window.first.y; y < window.end.y; ++y) {
            const double height = std::min(box.max.y, y + 1.0) - std::max<double>(box.min.y, y);
            for (int x = window.first.x; x < window.end.x; ++x) {
                const double width = std::min(box.max.x, x + 1.0) - std::max<double>(box.min.x, x);
                cell(x, y) += ink * static_cast<float>(width * height);
            }
        }
    }

    // Each edge notes in the cells that it crosses how the coverage changes from the cell to the west. A running sum
    // along each row then gives the exact area within every cell.
    void fill(const Polygon& polygon, Rgba colour) {
        const Window window = windowOn(polygon.bounds());
        const glm::ivec2 size = window.end - window.first;
        if (size.x <= 0 || size.y <= 0) return;
        const auto stride = static_cast<std::size_t>(size.x) + 1;
        changes_.assign(stride * size.y, 0);
        const glm::dvec2 corner(window.first);
        polygon.forEachEdge([&](std::uint32_t from, std::uint32_t to) {
            addEdge(polygon.points[from] - corner, polygon.points[to] - corner, size);
        });
        const glm::vec4 ink = inkOf(colour);
        for (int y = 0; y < size.y; ++y) {
            double coverage = 0;
            for (int x = 0; x < size.x; ++x) {
                coverage += changes_[y * stride + x];
                cell(window.first.x + x, window.first.y + y) += ink * static_cast<float>(std::abs(coverage));
            }
        }
    }

    void layOver(std::span<Rgba> colours) const {
        for (std::size_t i = 0; i < std::min(cells_.size(), colours.size()); ++i) {
            if (cells_[i].a <= 0) continue;
            const glm::vec4 over = cells_[i] / std::max(cells_[i].a, 1.0F);
            const float alpha = 255 * over.a + static_cast<float>(colours[i].a) * (1 - over.a);
            colours[i] = fromChannels(glm::vec3(over) + channels(colours[i]) * (1 - over.a),
                                      static_cast<std::uint8_t>(std::lround(alpha)));
        }
    }

private:
    struct Window {
        glm::ivec2 first, end;
    };

    static glm::vec4 inkOf(Rgba colour) { return {channels(colour), 1}; }

    Window windowOn(const Box2& box) {
        if (cells_.empty()) cells_.resize(static_cast<std::size_t>(size_.x) * size_.y, glm::vec4(0));
        const glm::dvec2 zero(0), limit(size_);
        return {glm::clamp(box.min, zero, limit), glm::clamp(box.max + 1.0, zero, limit)};
    }

    glm::vec4& cell(int x, int y) { return cells_[static_cast<std::size_t>(y) * size_.x + x]; }

    void addEdge(glm::dvec2 a, glm::dvec2 b, glm::ivec2 size) {
        const double low = std::max(std::min(a.y, b.y), 0.0), high = std::min<double>(std::max(a.y, b.y), size.y);
        if (low >= high) return;
        const double slope = (b.x - a.x) / (b.y - a.y);
        for (int y = static_cast<int>(low); y < high; ++y) {
            const double y0 = std::max<double>(low, y), y1 = std::min(high, y + 1.0);
            const double x0 = a.x + (y0 - a.y) * slope, x1 = a.x + (y1 - a.y) * slope;
            const double west = std::min(x0, x1), east = std::max(x0, x1), rise = std::copysign(y1 - y0, a.y - b.y);
            // The area of this strip that lies between the edge and x.
            const auto areaUpTo = [&](double x) {
                if (x <= west) return 0.0;
                return x >= east ? x - (west + east) / 2 : (x - west) * (x - west) / (2 * (east - west));
            };
            double* const row = &changes_[y * (static_cast<std::size_t>(size.x) + 1)];
            double before = 0;
            const int last = static_cast<int>(std::clamp<double>(east + 1, 0, size.x));
            for (int x = static_cast<int>(std::clamp<double>(west, 0, size.x)); x <= last; ++x) {
                const double share = areaUpTo(x + 1.0) - areaUpTo(x);
                row[x] += rise * (share - before);
                before = share;
            }
        }
    }

    glm::ivec2 size_;
    std::vector<glm::vec4> cells_;  ///< colour times coverage, and coverage
    std::vector<double> changes_;
};

}  // namespace

void Buildings::paint(const SampleGrid& grid, std::span<Rgba> colours) const {
    const glm::dvec2 corner = grid.origin - grid.spacing / 2 - store_->origin;
    const double scale = 1 / grid.spacing;
    const Box2 whole{{0, 0}, {grid.columns, grid.rows}};
    Canvas canvas(grid.columns, grid.rows);
    // What is within two cells across is spread over its box, which spares a wide grid from visiting every building.
    const auto needsDetail = [&](const auto& item) {
        const Box2 box{(item.box().min - corner) * scale, (item.box().max - corner) * scale};
        if (!box.overlaps(whole)) return false;
        if (std::max(box.size().x, box.size().y) > 2) return true;
        canvas.spread(box.grown(1e-6), item.area * scale * scale, item.tone);
        return false;
    };
    Polygon outline;
    store_->walk(needsDetail, [&](const StoredBuilding& building) {
        if (!needsDetail(building)) return;
        for (const StoredPart& part : store_->partsOf(building)) {
            if (part.stacked) continue;
            store_->outlineOf(part, outline);
            for (glm::dvec2& point : outline.points) point = (point + glm::dvec2(building.centre) - corner) * scale;
            canvas.fill(outline, building.tone);
        }
    });
    canvas.layOver(colours);
}

}  // namespace hw
