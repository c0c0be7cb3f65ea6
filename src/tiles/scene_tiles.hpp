#pragma once

#include <span>

#include "tiles/building_selection.hpp"
#include "tiles/foam_selection.hpp"
#include "tiles/ground_selection.hpp"
#include "tiles/wave_selection.hpp"

namespace hw {

/// What a picture asks of the tiles.
struct TileQuery {
    View view;
    int fineness = 0;  ///< as for Detail::of()
    double floodTime = 0;
    bool water = true;
    bool waves = true;
    GroundLayers layers;
    std::optional<glm::dvec3> towardSun;  ///< set if shadows and reflections are drawn
    bool foam = false;
};

struct Selection {
    Detail detail;
    GroundSelection ground;
    std::vector<std::shared_ptr<const BuildingTile>> buildings;
    WaterSelection water;
    std::vector<ChosenWaves> waves;
    std::vector<ChosenFoam> foam;
    /// The moment that `water` shows, which lags the one asked for while its steps are read. Unset before any have
    /// been.
    std::optional<double> floodTime;
    float stepFraction = 0;
    std::optional<double> mirrorLevel;
    std::size_t missing = 0;
};

struct TileLimits {
    std::size_t keptBytes = 0;   ///< of all tiles in main memory
    std::size_t shownBytes = 0;  ///< of those that one picture needs
    std::size_t pages = 0;       ///< of heights, and of colours, in one picture
};

/// Chooses the tiles of a scene for each picture. A picture that would pass the limits is drawn with less detail.
class SceneTiles {
public:
    SceneTiles(std::shared_ptr<const Scene> scene, const TileLimits& limits);

    const TileGrid& grid() const { return grid_; }
    /// Shares the ground and the buildings of another scene's tiles, wherever they are the same.
    void inherit(const SceneTiles& other);

    /// Returns at once, with stand-ins for what the workers have yet to make. The queries are a frame's pictures, one
    /// or more, and differ only in their views. The water of `comingTime` is made for them too.
    std::vector<Selection> selectNow(std::span<const TileQuery> queries, std::optional<double> comingTime = {});
    Selection selectNow(const TileQuery& query) { return std::move(selectNow({&query, 1}).front()); }
    /// Whether a query for the last `comingTime` would be answered with that time's water.
    bool holdsComingTime() const { return announced_ && announced_->whole; }
    /// Returns with every tile. The result does not depend on what was drawn before, unless the limits were reached.
    std::vector<Selection> selectComplete(std::span<const TileQuery> queries);
    Selection selectComplete(const TileQuery& query) { return std::move(selectComplete({&query, 1}).front()); }
    /// Has the next selection also ask for the tiles of a picture that is to come.
    void expect(const TileQuery& query);

private:
    /// Steps whose water is being made, for the sights that first asked, so that a moving view cannot put them off for
    /// ever.
    struct Coming {
        StepPair steps;
        std::vector<Sight> sights;
        bool whole = false;
    };

    Sight sightOf(const TileQuery& query, Urgency::Need need, bool live) const;
    Selection select(const TileQuery& query, const Sight& sight, const std::optional<StepPair>& steps);
    Coming comingFor(std::span<const TileQuery> queries, const StepPair& steps, Urgency::Need need) const;
    /// Asks for its water, and says whether all has been there.
    bool gather(Coming& coming);
    void followTime(std::span<const TileQuery> queries);
    void announce(std::span<const TileQuery> queries, std::optional<double> comingTime);
    void selectExpected(bool live);
    bool fitsLimits(const std::vector<Selection>& selections);

    std::shared_ptr<const Scene> scene_;
    TileGrid grid_;
    TileLimits limits_;
    RoofColours roofs_{*scene_};
    TileStore store_;
    std::optional<StepPair> shownSteps_;
    std::optional<Coming> coming_;     ///< asked for, and late
    std::optional<Coming> announced_;  ///< yet to be asked for
    double lastFloodTime_ = 0;
    std::optional<double> lastMirrorLevel_;
    std::vector<TileQuery> expected_;
    double coarsening_ = 1;
};

}  // namespace hw
