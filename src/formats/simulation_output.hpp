#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "geo/crs.hpp"

namespace hw {

class NetcdfFile;

/// A simulation's water at one time, with a value for each cell.
struct CellWater {
    std::vector<float> depth;  ///< however little
    std::vector<float> u, v;
};

/// A simulation's results, as CF netCDF. It is of the classic kind, whose header counts a step only once that is
/// written, so the file opens whenever its writer is stopped. Every method throws.
class SimulationOutput {
public:
    struct Header {
        SampleGrid grid;
        Crs crs;
        std::optional<double> epoch;
        std::vector<float> bed;  ///< NaN where there is none
        float leastDepthM = 0;   ///< no deeper water has a level
        std::map<std::string, std::string> attributes;
    };
    struct Step {
        double time = 0;
        CellWater water;
        /// Cubic metres: in the basin; and since the start, through its edges, from inflows and from rain.
        std::array<double, 4> volumes{};
    };

    /// Throws InputError if a later Highwater wrote it, in a format that this one does not know.
    static void refuseIfNewer(const NetcdfFile& file);

    /// The file appears with its first step, in place of any other.
    static void create(const std::filesystem::path& file, const Header& header, const Step& first);

    /// To add steps after the last that is whole. Throws InputError unless its attribute "highwater_setup" is the
    /// header's, or if another process is writing it. The header must outlive it.
    SimulationOutput(std::filesystem::path file, const Header& header);
    ~SimulationOutput();
    SimulationOutput(const SimulationOutput&) = delete;
    SimulationOutput& operator=(const SimulationOutput&) = delete;

    std::size_t steps() const { return steps_; }
    Step read(std::size_t step) const;
    void append(const Step& step);

private:
    std::filesystem::path file_;
    const Header& header_;
    std::size_t steps_ = 0;
    int claim_ = -1;
    int id_ = -1;
};

}  // namespace hw
