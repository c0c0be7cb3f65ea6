#include "tiles/height_mesh.hpp"

#include <algorithm>
#include <cmath>

namespace hw {
namespace {

/// Each grid point is the middle of the long side of two triangles. Its error is a bound on theirs, and is never less
/// than the errors of the points that depend on it, so splitting by error leaves no cracks.
class Bisection {
public:
    Bisection(std::span<const float> heights, int cells, float tolerance)
        : heights_(heights), cells_(cells), tolerance_(tolerance), errors_(heights.size()), vertexAt_(heights.size()) {
        for (int half = 1; half < cells; half *= 2) {
            measureSides(half);
            measureDiagonals(half);
        }
    }

    HeightMesh triangulate() {
        emit({0, 0}, {cells_, cells_}, {0, cells_});
        emit({cells_, cells_}, {0, 0}, {cells_, 0});
        return std::move(mesh_);
    }

private:
    int at(int x, int y) const { return y * (cells_ + 1) + x; }

    /// The error of leaving out point `middle`, which lies between the points `step` to either side of it.
    float gap(int middle, int step) const {
        const float from = heights_[middle - step];
        const float to = heights_[middle + step];
        const float error = std::abs(heights_[middle] - (from + to) / 2);
        if (!std::isnan(error)) return error;
        const bool allHole = std::isnan(from) && std::isnan(to) && std::isnan(heights_[middle]);
        return allHole ? 0 : std::numeric_limits<float>::infinity();
    }

    void measureSides(int half) {
        const int quarter = half / 2;
        for (int y = 0; y <= cells_; y += half) {
            const bool alongX = (y & half) == 0;
            for (int x = alongX ? half : 0; x <= cells_; x += 2 * half) {
                float below = 0;
                for (int corner = 0; corner < 4 && quarter > 0; ++corner) {
                    const int childX = x + (corner % 2 == 0 ? -quarter : quarter);
                    const int childY = y + (corner < 2 ? -quarter : quarter);
                    if (std::min(childX, childY) < 0 || std::max(childX, childY) > cells_) continue;
                    below = std::max(below, errors_[at(childX, childY)]);
                }
                errors_[at(x, y)] = below + gap(at(x, y), alongX ? half : at(0, half));
            }
        }
    }

    void measureDiagonals(int half) {
        for (int y = half; y < cells_; y += 2 * half) {
            for (int x = half; x < cells_; x += 2 * half) {
                const int middle = at(x, y);
                const bool rising = ((x ^ y) & (2 * half)) == 0;
                errors_[middle] = gap(middle, at(rising ? half : -half, half)) +
                                  std::max({errors_[middle - half], errors_[middle + half],
                                            errors_[middle - at(0, half)], errors_[middle + at(0, half)]});
            }
        }
    }

    /// The long side runs from `a` to `b`.
    void emit(glm::ivec2 a, glm::ivec2 b, glm::ivec2 apex) {
        if (std::abs(a.x - apex.x) + std::abs(a.y - apex.y) > 1) {
            const glm::ivec2 middle = (a + b) / 2;
            const float error = errors_[at(middle.x, middle.y)];
            if (error > tolerance_) {
                emit(apex, a, middle);
                emit(b, apex, middle);
                return;
            }
            mesh_.error = std::max(mesh_.error, error);
        }
        if (std::isnan(heights_[at(a.x, a.y)] + heights_[at(b.x, b.y)] + heights_[at(apex.x, apex.y)])) return;
        for (const glm::ivec2& point : {a, b, apex}) {
            std::uint32_t& vertex = vertexAt_[at(point.x, point.y)];
            if (vertex == 0) {
                mesh_.points.push_back(point);
                vertex = static_cast<std::uint32_t>(mesh_.points.size());
            }
            mesh_.indices.push_back(vertex - 1);
        }
    }

    std::span<const float> heights_;
    int cells_;
    float tolerance_;
    std::vector<float> errors_;
    std::vector<std::uint32_t> vertexAt_;  ///< one more than the point's index in the mesh
    HeightMesh mesh_;
};

}  // namespace

HeightMesh triangulateHeights(std::span<const float> heights, int cells, float tolerance) {
    return Bisection(heights, cells, tolerance).triangulate();
}

}  // namespace hw
