#pragma once

#include <functional>

#include "core/disk_cache.hpp"
#include "state/frame_state.hpp"
#include "state/markup.hpp"

namespace hw {

struct Scene;

/// All of a state that its findings depend on.
struct SurveyOrder {
    SurveyOrder() = default;
    /// Layers that the scene has nothing for are left out.
    SurveyOrder(const Scene& scene, const FrameState& state);

    bool Layers::*surface = nullptr;
    bool ofPeaks = false;  ///< buildings and the difference show the run's greatest depth, and not that of `step`
    bool buildings = false;
    bool crests = false;
    bool gauges = false;
    bool marks = false;
    bool contours = false;
    bool swipe = false;
    std::size_t step = 0;  ///< the nearest; zero if nothing follows the clock
    LayerSettings settings;
    LengthUnit unit = LengthUnit::Metres;
    std::shared_ptr<const std::vector<Place>> places;

    bool wantsAnything() const { return surface != nullptr || buildings || crests || gauges || marks || contours; }
    bool operator==(const SurveyOrder&) const = default;
};

/// Why a layer that is on shows nothing, for each such layer.
std::vector<std::string> layersWithNothingToShow(const Scene& scene, const Layers& layers);

/// Works out the findings for one scene, and keeps what the next order may share with the last.
class Surveyor {
public:
    Surveyor(std::shared_ptr<const Scene> scene, DiskCache cache);
    ~Surveyor();

    /// It may read the whole run. `progress` gets the fraction of each reading, and may throw. Throws InputError.
    LayerFindings survey(const SurveyOrder& order, const std::function<void(double)>& progress);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace hw
