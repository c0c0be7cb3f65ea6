#pragma once

#include "ground/raster_layer.hpp"
#include "scene/scene_file.hpp"

namespace hw {

/// A scene's tracks and volumes, which run on its flood's clock, or give it one. What the scene file names is left out
/// with a warning if it is at fault and there is something else to show. All else throws InputError.
class TimedLayers {
public:
    TimedLayers(const SceneFile& file, const DiskCache& cache, Reporter& reporter);

    /// For a scene with no ground of its own: the first volume's, else the tracks'.
    RasterExtent extent() const;
    /// Puts their times on the run's axis. A run of one step is held through their times, and so gets steps.
    void shareClock(OpenedRun& run);
    /// The scene must have its system, bounds and terrain.
    void place(Scene& scene, const AirWishes& wishes);

private:
    struct Tracks {
        TrackSource source;
        Logbook log;
    };
    struct Fields {
        AirSource source;
        std::vector<AirField> fields;
    };

    /// Returns whether the work was done.
    bool attempt(const std::string& key, const std::function<void()>& work) const;
    void placeFleet(Scene& scene);

    Reporter& reporter_;
    bool isDispensable_;
    std::vector<Tracks> tracks_;
    std::vector<Fields> volumes_;
};

}  // namespace hw
