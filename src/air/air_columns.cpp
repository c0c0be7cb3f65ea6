#include "air/air_columns.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/polyline.hpp"

namespace hw {
namespace {

double indexOn(const std::vector<double>& axis, double value) {
    const bool falls = axis[1] < axis[0];
    const auto next =
        std::partition_point(axis.begin() + 1, axis.end() - 1, [&](double each) { return (each < value) != falls; });
    return static_cast<double>(next - axis.begin()) - (*next - value) / (*next - *(next - 1));
}

}  // namespace

GridFinder::GridFinder(std::shared_ptr<const AirGrid> grid, const Crs& scene)
    : grid_(std::move(grid)), toGrid_(scene, grid_->crs), points_(grid_->points) {
    const Transform toScene(grid_->crs, scene);
    toScene.apply(points_);
    for (const glm::dvec2& point : points_) {
        if (!std::isnan(point.x)) bounds_.add(point);
    }
    bounds_ = points_.empty() ? toScene(grid_->bounds())
                              : bounds_.grown(0.7 * glm::distance(points_[0], points_[grid_->size.x + 1]));
}

glm::dvec2 GridFinder::alongAxes(glm::dvec2 point) const {
    if (grid_->crs.isGeographic()) {
        const double middle = (grid_->xs.front() + grid_->xs.back()) / 2;
        point.x = middle + std::remainder(point.x - middle, 360);
    }
    return {indexOn(grid_->xs, point.x), indexOn(grid_->ys, point.y)};
}

/// By Newton's method, on the bilinear map of each cell in turn.
glm::dvec2 GridFinder::amongPoints(glm::dvec2 point, glm::dvec2 guess) const {
    const glm::ivec2 size = grid_->size;
    for (int round = 0; round < 30; ++round) {
        const glm::ivec2 cell = glm::clamp(glm::ivec2(glm::floor(guess)), glm::ivec2(0), size - 2);
        const glm::dvec2 share = guess - glm::dvec2(cell);
        const glm::dvec2* const low = &points_[static_cast<std::size_t>(cell.y) * size.x + cell.x];
        const glm::dvec2 south = glm::mix(low[0], low[1], share.x),
                         north = glm::mix(low[size.x], low[size.x + 1], share.x);
        const glm::dvec2 across = glm::mix(low[1] - low[0], low[size.x + 1] - low[size.x], share.y), up = north - south;
        const glm::dvec2 miss = point - glm::mix(south, north, share.y);
        const glm::dvec2 move = glm::dvec2(wedge(miss, up), wedge(across, miss)) / wedge(across, up);
        if (!std::isfinite(move.x + move.y)) break;
        if (glm::length(move) < 1e-6) return guess + move;
        guess = glm::clamp(guess + move, glm::dvec2(-2), glm::dvec2(size + 1));
    }
    return glm::dvec2(NAN);
}

void GridFinder::find(std::span<glm::dvec2> points) const {
    if (points_.empty()) toGrid_.apply(points);
    const glm::dvec2 last(grid_->size - 1);
    glm::dvec2 guess = last / 2.0;
    for (glm::dvec2& point : points) {
        point = points_.empty() ? alongAxes(point) : amongPoints(point, guess);
        const bool isOn = Box2{{0, 0}, last}.grown(0.5001).contains(point) && !std::isnan(point.x + point.y);
        point = isOn ? guess = glm::clamp(point, {0, 0}, last) : glm::dvec2(NAN);
    }
}

float AirProfile::at(double height) const {
    return height <= heights.back() ? Between(heights, height).mix(values) : NAN;
}

double AirProfile::meanOver(double from, double to) const {
    if (!(from + to <= 2 * heights.back())) return NAN;
    to = std::min(to, heights.back());
    double sum = 0, low = from;
    float lowValue = at(from);
    for (auto i = std::ranges::upper_bound(heights, from) - heights.begin(); heights[i] < to; ++i) {
        sum += (heights[i] - low) * (lowValue + values[i]);
        low = heights[i];
        lowValue = values[i];
    }
    return (sum + (to - low) * (lowValue + at(to))) / (2 * (to - from));
}

AirStep::AirStep(const AirField& field, std::size_t step)
    : field_(field),
      columns_(static_cast<std::size_t>(field.grid->size.x) * field.grid->size.y),
      values_(field.read(step)),
      heights_(field.layers.heights(step)),
      mostInColumn_(columns_) {
    const std::size_t levels = field.layerCount + (field.layers.areEdges ? 1 : 0);
    if (values_.size() != field.layerCount * columns_ ||
        (heights_.size() != levels && heights_.size() != levels * columns_) ||
        !std::ranges::all_of(heights_, [](float height) { return std::abs(height) < 1e6F; }))
        throw InputError(field.files[0], field.variable,
                         "its layers' heights are missing or damaged. Write the file again.");
    for (std::size_t i = 0; i < values_.size(); ++i) {
        if (values_[i] != 0) mostInColumn_[i % columns_] = 1;
    }
}

float AirStep::sample(const std::vector<float>& all, std::size_t layer, glm::dvec2 place) const {
    const glm::ivec2 size = field_.grid->size, cell = glm::min(glm::ivec2(place), size - 2);
    const glm::vec2 share(place - glm::dvec2(cell));
    const float* const low = &all[layer * columns_ + static_cast<std::size_t>(cell.y) * size.x + cell.x];
    const float value =
        glm::mix(glm::mix(low[0], low[1], share.x), glm::mix(low[size.x], low[size.x + 1], share.x), share.y);
    // Beside a cell with no value, as within a building, the nearest stands alone.
    return std::isnan(value) ? low[(share.y < 0.5F ? 0 : size.x) + (share.x < 0.5F ? 0 : 1)] : value;
}

bool AirStep::isEmptyAt(glm::dvec2 place) const {
    return sample(mostInColumn_, 0, place) == 0;
}

void AirStep::profileAt(glm::dvec2 place, double ground, AirProfile& profile) const {
    const std::size_t count = field_.layerCount, levels = count + (field_.layers.areEdges ? 1 : 0);
    const double base = field_.layers.aboveGround ? ground : 0;
    const auto stored = [&](std::size_t i) {
        return heights_.size() == levels ? heights_[i] : sample(heights_, i, place);
    };
    const bool falls = stored(levels - 1) < stored(0);
    const auto heightOf = [&](std::size_t i) { return base + stored(falls ? levels - 1 - i : i); };
    profile.heights.clear();
    profile.values.clear();
    const auto add = [&](double height, float value) {
        profile.heights.push_back(profile.heights.empty() ? height : std::max(height, profile.heights.back()));
        profile.values.push_back(value);
    };
    for (std::size_t i = 0; i < count; ++i) {
        const float value = sample(values_, falls ? count - 1 - i : i, place);
        const double foot = heightOf(i);
        if (!field_.layers.areEdges) {
            add(foot, value);
            // The highest level stands for as much above it as below.
            if (i + 1 == count)
                add(i > 0 ? 1.5 * foot - 0.5 * heightOf(i - 1) : foot + std::max(foot - base, 10.0), value);
            continue;
        }
        const double top = heightOf(i + 1), own = top - foot;
        add(foot + (i > 0 ? std::min(own, foot - heightOf(i - 1)) / 2 : 0), value);
        add(top - (i + 1 < count ? std::min(own, heightOf(i + 2) - top) / 2 : 0), value);
    }
}

}  // namespace hw
