#pragma once

#include <cmath>

#include "flood/flood_source.hpp"
#include "ground/raster_layer.hpp"

namespace hw {

/// Stands for the flood of a scene that has none: one dry step, on level ground over the whole area.
class AbsentFlood final : public FloodSource {
public:
    /// `file` is the one that messages name.
    AbsentFlood(const std::filesystem::path& file, const RasterExtent& area, bool awaitsSimulation)
        : info_{.format = "none",
                .files = {file},
                .times = {0},
                .crs = area.crs.wkt(),
                .hasBed = false,
                .label = awaitsSimulation ? "Not yet simulated" : ""},
          area_(area.bounds) {}

    const FloodInfo& info() const override { return info_; }
    Mesh readMesh() const override {
        Mesh mesh{{}, std::vector<float>(std::size_t{side} * side)};
        for (std::uint32_t node = 0; node < side * side; ++node) {
            const glm::uvec2 at(node % side, node / side);
            mesh.nodes.push_back(area_.min + area_.size() * glm::dvec2(at) / (side - 1.0));
            if (at.x == 0 || at.y == 0) continue;
            mesh.triangles.insert(mesh.triangles.end(),
                                  {{node - side - 1, node - side, node}, {node - side - 1, node, node - 1}});
        }
        return mesh;
    }
    StepValues readStep(std::size_t /*step*/) const override {
        return {std::vector<float>(std::size_t{side} * side, NAN)};
    }

private:
    /// Enough for its edges to bend, on the way to another system.
    static constexpr std::uint32_t side = 17;

    FloodInfo info_;
    Box2 area_;
};

}  // namespace hw
