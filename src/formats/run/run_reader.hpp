#pragma once

#include "formats/run/chosen.hpp"

namespace hw {

/// Works a step out from a run's variables. Values are at the water's own site, in metres, with NaN for none.
class RunReader {
public:
    struct Water {
        std::vector<float> level;     ///< NaN where dry
        std::vector<float> bed;       ///< at that time; empty unless it moves
        std::vector<float> wetCells;  ///< for water on nodes that is flagged by cell: zero where dry
    };

    /// Reads the mesh, and drops the cells that have no bed. Throws InputError.
    RunReader(const RawRun& run, const ReadContext& context);

    const FloodInfo& info() const { return info_; }
    const Polygons& mesh() const { return mesh_; }
    Site site() const { return chosen_.water().variable().site; }
    /// If it moves, the lowest that was found.
    const std::vector<float>& bed() const { return bed_; }

    Water waterAt(double time) const;
    /// x and then y, with NaN where dry.
    std::array<std::vector<float>, 2> velocityAt(double time, const Water& water) const;

private:
    enum class Bed : std::uint8_t { Fixed, Moving, LevelLessDepth };

    std::vector<float> atSite(const Series& series, std::vector<float> values) const;
    std::vector<float> metres(const Series& series, double time, bool isHeight) const;
    std::vector<float> levelLessDepth(const Series& level, const Series& depth, double time) const;
    std::vector<double> someTimes(std::size_t most) const;
    void findBed(const ReadContext& context);
    bool takeBedFromFile();
    void takeBedFromDepths(const Series& level, const Series& depth, Reporter& reporter);
    void makeUpBed(const ReadContext& context);
    void describe(Reporter& reporter);

    ChosenVariables chosen_;
    Polygons mesh_;
    FloodInfo info_;
    float scale_;
    float offsetM_;
    bool testsBed_;
    Bed bedKind_ = Bed::Fixed;
    std::vector<float> bed_;
};

}  // namespace hw
