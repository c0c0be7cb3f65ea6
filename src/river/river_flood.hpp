#pragma once

#include "flood/flood_source.hpp"
#include "river/readings.hpp"

namespace hw {

/// Reaches as a flood, with a node at each point of each row.
class RiverFlood final : public FloodSource {
public:
    struct Ground {
        GroundAt heightAt;  ///< unset if there is none
        double spacing = 1;
    };

    /// `info` has the files, the system and the date. `fileFromPlane` takes the reaches' metres to the file's x and y.
    RiverFlood(std::span<const RiverReach> reaches, FloodInfo info, const Ground& ground, glm::dvec2 fileFromPlane,
               const Remark& remark);

    const FloodInfo& info() const override { return info_; }
    Mesh readMesh() const override { return meshOf(0); }
    StepValues readStep(std::size_t step) const override { return valuesAt(step, info_.hasVelocity); }
    std::vector<float> readLevels(std::size_t step) const override { return valuesAt(step, false).level; }

    /// The part whose bed is the survey's, and not the terrain's.
    Mesh surveyedMesh() const { return meshOf(margin_); }
    /// Of each reach, in the file's coordinates.
    std::vector<std::vector<glm::dvec2>> thalwegs() const;
    /// The usual width of the surveyed part.
    double widthM() const { return widthM_; }

private:
    struct Part {
        Channel channel;
        ReachReadings readings;
    };

    Mesh meshOf(std::size_t leftOut) const;
    StepValues valuesAt(std::size_t step, bool withVelocity) const;
    /// The first column that has water and the one after the last. Beyond the survey, it ends at the first dry ground.
    std::pair<std::size_t, std::size_t> wetPart(const Channel::Row& row, float level) const;
    void describe(std::span<const RiverReach> reaches);

    FloodInfo info_;
    std::vector<Part> parts_;
    glm::dvec2 fileFromPlane_;
    std::size_t margin_ = 0;  ///< the columns on either side that lie over the terrain
    double widthM_ = 0;
};

}  // namespace hw
