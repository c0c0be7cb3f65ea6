#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "marks/surveyor.hpp"

namespace hw {

/// Has a Surveyor keep up with the state on a thread of its own, so that the picture never waits.
class SurveyDesk {
public:
    struct Status {
        LayerFindings findings;    ///< the last that were finished, less those of layers that are now off
        bool pending = false;      ///< they are not yet those of the state
        double fractionRead = -1;  ///< of the run, while that is being read
    };

    explicit SurveyDesk(DiskCache cache);

    /// For each frame. A fault becomes one of the scene's warnings.
    Status update(const std::shared_ptr<const Scene>& scene, const FrameState& state);

private:
    void work(const std::stop_token& stop);

    DiskCache cache_;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::shared_ptr<const Scene> scene_;
    SurveyOrder wanted_;
    SurveyOrder done_;
    Status status_;
    std::jthread worker_;
};

}  // namespace hw
