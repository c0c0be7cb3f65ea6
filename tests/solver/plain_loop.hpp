#pragma once

#include <algorithm>

#include "solver/basin.hpp"
#include "solver/scheme.hpp"

namespace hw {

/// The same scheme as a textbook has it: every cell of a walled basin, row by row, with each slope and flux made once.
class PlainLoop {
public:
    PlainLoop(const Basin& basin, const BasinWater& water, bool firstOrder = false)
        : grid_(basin.grid), across_(grid_.columns + 4), firstOrder_(firstOrder) {
        const std::size_t count = static_cast<std::size_t>(across_) * (grid_.rows + 4);
        water_.resize(count);
        staged_.resize(count);
        roughness_.resize(count);
        for (Axis& axis : axes_) {
            axis = {std::vector<sw::SwCell>(count), std::vector<sw::SwLink>(count, {0, SW_WALL}),
                    std::vector<sw::SwSlope>(count), std::vector<sw::SwFlux>(count)};
        }
        for (std::size_t cell = 0; cell < grid_.count(); ++cell) {
            const std::size_t i = indexOf(cell), above = cell + grid_.columns;
            water_[i] = {water.depth[cell], water.flow[cell].x, water.flow[cell].y};
            roughness_[i] = SW_GRAVITY * basin.manning[cell] * basin.manning[cell];
            if ((cell + 1) % grid_.columns != 0)
                axes_[0].links[i] = {basin.bed[cell + 1] - basin.bed[cell], SW_NO_SILL};
            if (above < grid_.count()) axes_[1].links[i] = {basin.bed[above] - basin.bed[cell], SW_NO_SILL};
            speed_ = std::max(speed_, sw::swSignalSpeed(water_[i]));
        }
    }

    /// Returns the number of steps.
    int advance(double seconds, int mostSteps) {
        sw::SwClock clock{static_cast<float>(seconds), 1e9F, static_cast<float>(grid_.spacing)};
        while (clock.step < mostSteps && (clock = sw::swNextStep(clock, speed_)).dt > 0) {
            speed_ = 0;
            stage(water_, clock, [&](int i, sw::SwWater next) { staged_[i] = next; });
            stage(staged_, clock, [&](int i, sw::SwWater next) {
                water_[i] = sw::swMean(water_[i], next, 0);
                speed_ = std::max(speed_, sw::swSignalSpeed(water_[i]));
            });
        }
        return clock.step;
    }

    std::vector<float> depths() const {
        std::vector<float> all(grid_.count());
        for (std::size_t cell = 0; cell < all.size(); ++cell) all[cell] = water_[indexOf(cell)].h;
        return all;
    }

private:
    struct Axis {
        std::vector<sw::SwCell> cells;
        std::vector<sw::SwLink> links;
        std::vector<sw::SwSlope> slopes;
        std::vector<sw::SwFlux> fluxes;
    };

    std::size_t indexOf(std::size_t cell) const {
        return (cell / grid_.columns + 2) * across_ + cell % grid_.columns + 2;
    }

    template <class Keep>
    void stage(const std::vector<sw::SwWater>& from, const sw::SwClock& clock, const Keep& keep) {
        const int count = static_cast<int>(from.size());
        Axis &x = axes_[0], &y = axes_[1];
        for (int i = 0; i < count; ++i) {
            x.cells[i] = sw::swAlongX(from[i]);
            y.cells[i] = {x.cells[i].h, x.cells[i].v, x.cells[i].u};
        }
        const float dtPerCell = clock.dt / clock.cellM;
        for (Axis& a : axes_) {
            const int next = &a == &x ? 1 : across_;
            for (int i = across_; !firstOrder_ && i < count - across_; ++i)
                a.slopes[i] =
                    sw::swSlope(a.cells[i - next], a.cells[i], a.cells[i + next], a.links[i - next], a.links[i]);
            for (int i = across_; i < count - across_; ++i) {
                a.fluxes[i] = sw::swFlux(a.cells[i], a.slopes[i], a.cells[i + next], a.slopes[i + next], a.links[i],
                                         0.25F / dtPerCell);
            }
        }
        for (int i = 2 * across_; i < count - 2 * across_; ++i) {
            keep(i, sw::swAdvanced(from[i], x.fluxes[i - 1], x.fluxes[i], y.fluxes[i - across_], y.fluxes[i],
                                   x.slopes[i].w, y.slopes[i].w, roughness_[i], clock.dt, dtPerCell));
        }
    }

    SampleGrid grid_;
    int across_;
    bool firstOrder_;
    std::vector<sw::SwWater> water_, staged_;
    std::vector<float> roughness_;
    std::array<Axis, 2> axes_;
    float speed_ = 0;
};

}  // namespace hw
