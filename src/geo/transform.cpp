#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/error.hpp"
#include "geo/crs_data.hpp"
#include "geo/gdal_scope.hpp"
#include "geo/patches.hpp"

namespace hw {
namespace {

constexpr double toleranceM = 1e-5;
constexpr double metresPerDegree = 111'320;
constexpr std::size_t fewestToInterpolate = 4096;

bool isFinite(glm::dvec2 point) {
    return std::isfinite(point.x) && std::isfinite(point.y);
}

Box2 boxAround(std::span<const glm::dvec2> points) {
    Box2 box;
    for (const glm::dvec2& point : points) {
        if (isFinite(point)) box.add(point);
    }
    return box;
}

}  // namespace

/// GDAL's transformations serve one thread at a time, so each caller borrows a copy.
struct Transform::Data {
    using Worker = std::unique_ptr<OGRCoordinateTransformation>;

    double tolerance = 0;
    std::mutex mutex;
    Worker original;
    std::vector<Worker> idle;

    Worker borrow() {
        const std::lock_guard lock(mutex);
        if (idle.empty()) return Worker(original->Clone());
        Worker worker = std::move(idle.back());
        idle.pop_back();
        return worker;
    }

    void exact(std::span<glm::dvec2> points) {
        constexpr std::size_t batch = 256;
        Worker worker = borrow();
        if (!worker) throw std::runtime_error("PROJ could not copy a transformation");
        std::array<double, batch> x, y;
        std::array<int, batch> succeeded;
        for (std::size_t first = 0; first < points.size(); first += batch) {
            const auto some = points.subspan(first, std::min(batch, points.size() - first));
            for (std::size_t i = 0; i < some.size(); ++i) {
                x[i] = isFinite(some[i]) ? some[i].x : HUGE_VAL;
                y[i] = some[i].y;
                succeeded[i] = 0;
            }
            worker->Transform(static_cast<int>(some.size()), x.data(), y.data(), nullptr, succeeded.data());
            for (std::size_t i = 0; i < some.size(); ++i) {
                some[i] = succeeded[i] != 0 && isFinite({x[i], y[i]}) ? glm::dvec2(x[i], y[i]) : glm::dvec2(NAN);
            }
        }
        const std::lock_guard lock(mutex);
        idle.push_back(std::move(worker));
    }

    Patches fit(const Box2& area, glm::dvec2 cellSize) {
        return {[this](std::span<glm::dvec2> points) { exact(points); }, area, cellSize, tolerance};
    }
};

Transform::Transform(const Crs& from, const Crs& to) {
    if (!from.known() || !to.known() || from == to) return;
    const GdalScope scope;
    data_ = std::make_shared<Data>();
    data_->tolerance = toleranceM / (to.isGeographic() ? metresPerDegree : to.metresPerUnit());
    {
        const std::scoped_lock lock(from.data_->mutex, to.data_->mutex);
        data_->original.reset(OGRCreateCoordinateTransformation(&from.data_->reference, &to.data_->reference));
    }
    if (!data_->original) {
        throw InputError(fmt::format("There is no way to convert from {:.60} to {:.60}. Check each layer's crs.",
                                     from.name(), to.name()));
    }
    data_->original->SetEmitErrors(false);
}

glm::dvec2 Transform::operator()(glm::dvec2 point) const {
    if (data_) data_->exact({&point, 1});
    return point;
}

void Transform::apply(std::span<glm::dvec2> points) const {
    if (!data_) return;
    const Box2 area = boxAround(points);
    if (points.size() < fewestToInterpolate || area.empty() || !isFinite(area.size())) {
        data_->exact(points);
        return;
    }
    const double cellsAcross = std::min(std::sqrt(static_cast<double>(points.size()) / 800), 32.0);
    const glm::dvec2 smallestCell = (glm::abs(area.centre()) + 1.0) * 1e-9;
    const Patches patches = data_->fit(area, glm::max(area.size() / cellsAcross, smallestCell));
    // Isolated, so that a caller who holds a lock is not handed another task that wants it.
    tbb::this_task_arena::isolate([&] {
        tbb::parallel_for(tbb::blocked_range<std::size_t>(0, points.size(), 4 * fewestToInterpolate),
                          [&](const auto& range) { patches.apply(points.subspan(range.begin(), range.size())); });
    });
}

Transform::OfTile Transform::ofTile(const SampleGrid& grid) const {
    const Box2 area = grid.bounds().grown(grid.spacing);
    if (!data_ || area.empty() || !(grid.spacing > 0) || !isFinite(area.size())) {
        return [this](std::span<glm::dvec2> points) { apply(points); };
    }
    return [patches = data_->fit(area, glm::dvec2(64 * grid.spacing))](auto points) { patches.apply(points); };
}

Box2 Transform::operator()(const Box2& box) const {
    if (!data_ || box.empty()) return box;
    // The inside counts too: it may hold a pole, or be the only part that has an image.
    constexpr int steps = 32;
    std::vector<glm::dvec2> points;
    for (int row = 0; row <= steps; ++row) {
        for (int column = 0; column <= steps; ++column) {
            points.push_back(box.min + box.size() * glm::dvec2(column, row) / double{steps});
        }
    }
    data_->exact(points);
    return boxAround(points);
}

}  // namespace hw
