#include "whatif/earthworks.hpp"

#include <algorithm>
#include <map>

#include "core/traceable.hpp"

namespace hw {
namespace {

glm::dvec2 nearestOn(glm::dvec2 from, glm::dvec2 to, glm::dvec2 point) {
    const glm::dvec2 way = to - from;
    return from + way * std::clamp(glm::dot(point - from, way) / std::max(glm::dot(way, way), 1e-18), 0.0, 1.0);
}

/// Any narrower, and a diagonal cut's cells would touch only at their corners.
double reachOf(const Breach& breach, double cellM) {
    return std::max(breach.widthM, 1.5 * cellM) / 2;
}

bool cuts(const Breach& breach, glm::dvec2 point, double cellM) {
    return glm::distance(point, nearestOn(breach.from, breach.to, point)) <= reachOf(breach, cellM);
}

Box2 boxOf(const Breach& breach, double cellM) {
    return Box2{glm::min(breach.from, breach.to), glm::max(breach.from, breach.to)}.grown(reachOf(breach, cellM));
}

/// Visits the column, row and index of each of the grid's points that the breach takes in.
template <class Visit>
void forEachCut(const Breach& breach, double cellM, const SampleGrid& grid, const Visit& visit) {
    const Box2 box = boxOf(breach, cellM).intersection(grid.bounds());
    if (box.empty()) return;
    const glm::ivec2 first((box.min - grid.origin) / grid.spacing);
    const glm::ivec2 last =
        glm::min(glm::ivec2((box.max - grid.origin) / grid.spacing + 1.0), {grid.columns - 1, grid.rows - 1});
    for (int row = first.y; row <= last.y; ++row) {
        for (int column = first.x; column <= last.x; ++column) {
            if (cuts(breach, grid.point(column, row), cellM))
                visit(glm::ivec2(column, row), static_cast<std::size_t>(row) * grid.columns + column);
        }
    }
}

/// Visits each cell whose face on the far side of an axis the barrier blocks, and the piece that does.
template <class Visit>
void forEachFace(const Barrier& barrier, const SampleGrid& grid, const Visit& visit) {
    // A line through a centre must have it on one side for both axes. Off the lattice by this much, none does.
    const glm::dvec2 nudge(1.234567e-5, 2.718281e-6);
    const glm::ivec2 size(grid.columns, grid.rows);
    for (std::size_t i = 1; i < barrier.points.size(); ++i) {
        const glm::dvec2 a = (barrier.points[i - 1] - grid.origin) / grid.spacing + nudge;
        const glm::dvec2 b = (barrier.points[i] - grid.origin) / grid.spacing + nudge;
        for (const int axis : {0, 1}) {
            const int other = 1 - axis;
            const double last = std::min<double>(std::max(a[other], b[other]), size[other]);
            for (auto line =
                     static_cast<int>(std::clamp<double>(std::ceil(std::min(a[other], b[other])), 0, size[other]));
                 line < last; ++line) {
                const double at = std::floor(std::lerp(a[axis], b[axis], (line - a[other]) / (b[other] - a[other])));
                if (at < 0 || at >= size[axis] - 1) continue;
                visit(axis == 0 ? glm::ivec2(at, line) : glm::ivec2(line, at), axis, i);
            }
        }
    }
}

class BreachedTerrain final : public Terrain, public Traceable {
public:
    BreachedTerrain(std::shared_ptr<const Terrain> whole, std::vector<Breach> breaches, double cellM)
        : whole_(std::move(whole)), breaches_(std::move(breaches)), cellM_(cellM) {}

    std::string identity() const override {
        const std::string own = identityOf(*whole_);
        const std::string_view bytes(reinterpret_cast<const char*>(breaches_.data()),
                                     breaches_.size() * sizeof(Breach));
        return own.empty() ? own : CacheKey("breached-1").add(own).add(bytes).add(cellM_).name();
    }
    Box2 bounds() const override { return whole_->bounds(); }
    Lattice lattice() const override { return whole_->lattice(); }
    double finestSpacingIn(const Box2& area) const override { return whole_->finestSpacingIn(area); }

    std::optional<double> heightAt(glm::dvec2 point) const override {
        std::optional<double> height = whole_->heightAt(point);
        for (const Breach& breach : breaches_) {
            if (height && cuts(breach, point, cellM_)) height = std::min(*height, breach.floorM);
        }
        return height;
    }

    std::vector<float> sample(const SampleGrid& grid) const override {
        std::vector<float> heights = whole_->sample(grid);
        for (const Breach& breach : breaches_) {
            forEachCut(breach, cellM_, grid, [&](glm::ivec2, std::size_t index) {
                heights[index] = std::min(heights[index], static_cast<float>(breach.floorM));
            });
        }
        return heights;
    }

private:
    std::shared_ptr<const Terrain> whole_;
    std::vector<Breach> breaches_;
    double cellM_;
};

}  // namespace

void build(const Changes& changes, Basin& basin) {
    const SampleGrid& grid = basin.grid;
    for (const Barrier& barrier : changes.barriers) {
        forEachFace(barrier, grid, [&](glm::ivec2 cell, int axis, std::size_t) {
            float& crest = basin.crests[static_cast<std::size_t>(cell.y) * grid.columns + cell.x][axis];
            crest = std::fmax(crest, static_cast<float>(barrier.crestM));
        });
    }
    for (const Breach& breach : changes.breaches) {
        const auto floor = static_cast<float>(breach.floorM);
        forEachCut(breach, grid.spacing, grid, [&](glm::ivec2 cell, std::size_t index) {
            // What is not a number stays so.
            basin.bed[index] = std::min(basin.bed[index], floor);
            for (const int axis : {0, 1}) {
                if (cuts(breach, grid.point(cell.x + 1 - axis, cell.y + axis), grid.spacing))
                    basin.crests[index][axis] = std::min(basin.crests[index][axis], floor);
            }
        });
    }
}

Polygons cellsAlong(const SampleGrid& grid, std::span<const Barrier> barriers) {
    std::vector<glm::dvec2> corners, centres;
    const auto cornerAt = [&](glm::ivec2 at) { return grid.point(at.x, at.y) - grid.spacing / 2; };
    for (int row = 0; row <= grid.rows; ++row) {
        for (int column = 0; column <= grid.columns; ++column) {
            corners.push_back(cornerAt({column, row}));
            if (row < grid.rows && column < grid.columns) centres.push_back(grid.point(column, row));
        }
    }
    std::map<std::size_t, double> moved;
    for (const Barrier& barrier : barriers) {
        forEachFace(barrier, grid, [&](glm::ivec2 cell, int axis, std::size_t piece) {
            for (const glm::ivec2& at : {cell + 1, cell + glm::ivec2(1 - axis, axis)}) {
                if (at.x % grid.columns == 0 || at.y % grid.rows == 0) continue;
                const glm::dvec2 onto = nearestOn(barrier.points[piece - 1], barrier.points[piece], cornerAt(at));
                const std::size_t index = static_cast<std::size_t>(at.y) * (grid.columns + 1) + at.x;
                double& least = moved.try_emplace(index, INFINITY).first->second;
                if (glm::distance(onto, cornerAt(at)) >= least) continue;
                least = glm::distance(onto, cornerAt(at));
                corners[index] = onto;
            }
        });
    }
    // Or the water would cut across each bend.
    for (const Barrier& barrier : barriers) {
        for (const glm::dvec2& bend : barrier.points) {
            const glm::dvec2 at = (bend - cornerAt({0, 0})) / grid.spacing;
            std::pair<double, glm::dvec2*> nearest(1.5 * grid.spacing, nullptr);
            for (int i = 0; i < 16 && grid.bounds().contains(bend); ++i) {
                const auto index = static_cast<std::size_t>(std::max(
                    (std::floor(at.y) + (i >> 2) - 1) * (grid.columns + 1) + std::floor(at.x) + (i & 3) - 1, 0.0));
                if (moved.contains(index) && glm::distance(corners[index], bend) < nearest.first)
                    nearest = {glm::distance(corners[index], bend), &corners[index]};
            }
            if (nearest.second != nullptr) *nearest.second = bend;
        }
    }
    Polygons cells = gridOfCells(std::move(corners), grid.columns);
    cells.centres = std::move(centres);
    return cells;
}

std::shared_ptr<const Terrain> breached(std::shared_ptr<const Terrain> terrain, std::vector<Breach> breaches,
                                        double cellM) {
    return breaches.empty() ? terrain
                            : std::make_shared<BreachedTerrain>(std::move(terrain), std::move(breaches), cellM);
}

std::vector<Rampart> rampartsOf(const Changes& changes, const SampleGrid& grid, const Terrain& terrain) {
    const Box2 area = grid.bounds().grown(grid.spacing / 2);
    std::vector<Rampart> ramparts;
    for (const Barrier& barrier : changes.barriers) {
        for (std::size_t i = 1; i < barrier.points.size(); ++i) {
            const glm::dvec2 from = barrier.points[i - 1], way = barrier.points[i] - from;
            const int pieces = static_cast<int>(std::min(std::ceil(4 * glm::length(way) / grid.spacing), 4000.0));
            bool joins = false;
            for (int piece = 0; piece < pieces; ++piece) {
                const auto at = [&](double offset) { return from + way * ((piece + offset) / pieces); };
                const auto isCut = [&](const Breach& breach) { return cuts(breach, at(0.5), grid.spacing); };
                const bool stands = area.contains(at(0.5)) && std::ranges::none_of(changes.breaches, isCut);
                if (stands && !joins) ramparts.push_back({at(0), at(1), barrier.crestM, barrier.crestM});
                joins = stands;
                if (!stands) continue;
                const double ground = terrain.heightAt(at(0.5)).value_or(barrier.crestM);
                ramparts.back().to = at(1);
                ramparts.back().footM = std::min(ramparts.back().footM, ground - grid.spacing / 10);
            }
        }
    }
    return ramparts;
}

Model modelOf(std::span<const Rampart> ramparts, double widthM, glm::dvec2 origin) {
    constexpr Rgba amber{255, 168, 28, 255};
    Model model;
    const auto addFace = [&](const std::array<glm::dvec3, 4>& corners, glm::dvec3 normal) {
        const auto first = static_cast<std::uint32_t>(model.vertices.size());
        for (const glm::dvec3& corner : corners) {
            model.vertices.push_back({corner, normal, {}, amber});
            model.bounds.add(corner);
        }
        for (const std::uint32_t corner : {0, 1, 2, 0, 2, 3}) model.indices.push_back(first + corner);
    };
    for (const Rampart& each : ramparts) {
        const glm::dvec2 along = glm::normalize(each.to - each.from) * (widthM / 2), left(-along.y, along.x);
        const glm::dvec2 from = each.from - origin - along, to = each.to - origin + along;
        const std::array outline{from - left, to - left, to + left, from + left};
        std::array<glm::dvec3, 4> top;
        for (std::size_t i = 0; i < 4; ++i) {
            const glm::dvec2 a = outline.at(i), b = outline.at((i + 1) % 4);
            top.at(i) = {a, each.crestM};
            addFace({{{a, each.footM}, {b, each.footM}, {b, each.crestM}, {a, each.crestM}}},
                    glm::normalize(glm::dvec3(b.y - a.y, a.x - b.x, 0)));
        }
        addFace(top, {0, 0, 1});
    }
    model.parts = {{0, static_cast<std::uint32_t>(model.indices.size())}};
    return model;
}

}  // namespace hw
