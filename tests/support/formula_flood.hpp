#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <random>

#include "flood/flood.hpp"

namespace hw::test {

/// A square from the origin, with `cells` pairs of triangles each way and its inner nodes shaken. The bed is at -10 m.
inline Mesh shakenSquare(double side, std::uint32_t cells, double shake = 0.25) {
    std::mt19937 random(7);
    std::uniform_real_distribution<double> offset(-shake, shake);
    Mesh mesh;
    for (std::uint32_t row = 0; row <= cells; ++row) {
        for (std::uint32_t column = 0; column <= cells; ++column) {
            glm::dvec2 node(column, row);
            if (row % cells != 0 && column % cells != 0) node += glm::dvec2{offset(random), offset(random)};
            mesh.nodes.push_back(node * (side / cells));
            const std::uint32_t here = row * (cells + 1) + column;
            if (row == cells || column == cells) continue;
            mesh.triangles.push_back({here, here + 1, here + cells + 2});
            mesh.triangles.push_back({here, here + cells + 1, here + cells + 2});
        }
    }
    mesh.bed.assign(mesh.nodes.size(), -10);
    return mesh;
}

/// A run whose values are formulas of position and step. Steps are 100 s apart, and a level of NaN is dry.
class FormulaSource : public FloodSource {
public:
    using Level = std::function<double(glm::dvec2, std::size_t)>;
    using Velocity = std::function<glm::dvec2(glm::dvec2, std::size_t)>;

    FormulaSource(Mesh mesh, Level level, Velocity velocity)
        : mesh_(std::move(mesh)), level_(std::move(level)), velocity_(std::move(velocity)) {
        for (int step = 0; step < 40; ++step) info_.times.push_back(100.0 * step);
        info_.hasVelocity = static_cast<bool>(velocity_);
    }

    const FloodInfo& info() const override { return info_; }
    Mesh readMesh() const override { return mesh_; }
    StepValues readStep(std::size_t step) const override {
        ++reads;
        StepValues values;
        for (const glm::dvec2& node : mesh_.nodes) {
            values.level.push_back(static_cast<float>(level_(node, step)));
            if (velocity_)
                values.velocity.emplace_back(std::isnan(values.level.back()) ? glm::dvec2() : velocity_(node, step));
        }
        return values;
    }

    mutable std::atomic<int> reads = 0;

private:
    FloodInfo info_;
    Mesh mesh_;
    Level level_;
    Velocity velocity_;
};

inline std::shared_ptr<Flood> formulaFlood(const Mesh& mesh, FormulaSource::Level level,
                                           FormulaSource::Velocity velocity = {}) {
    return std::make_shared<Flood>(std::make_unique<FormulaSource>(mesh, std::move(level), std::move(velocity)),
                                   PlacedMesh{mesh});
}

inline int readsOf(const Flood& flood) {
    return dynamic_cast<const FormulaSource&>(flood.source()).reads;
}

}  // namespace hw::test
