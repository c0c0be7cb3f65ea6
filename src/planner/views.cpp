#include "planner/views.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "core/reporter.hpp"
#include "core/text.hpp"
#include "planner/view_search.hpp"

namespace hw {
namespace {

/// Places that are to be seen from one pose, as indices.
using Party = std::vector<std::size_t>;

constexpr std::size_t mostInARoom = 4;
constexpr std::size_t mostInAnOverview = 12;
/// A place keeps a shared view only if its energy there is under this, leaving out what is under the eye.
constexpr double worstSharedEnergy = 15;
/// An overview shows at least this many radii around a place.
constexpr double overviewRadii = 5;

class Planner {
public:
    Planner(const VisibilityGrid& grid, std::span<const Place> places, const ViewRules& rules, std::stop_token stop)
        : grid_(grid), rules_(rules), stop_(std::move(stop)) {
        for (const Place& place : places) {
            if (stop_.stop_requested()) throw Cancelled();
            subjects_.emplace_back(grid, place);
            views_.push_back({place.name, subjects_.back().target});
        }
    }

    std::vector<PlannedView> plan() && {
        const std::vector<Party> all = parties();
        tbb::parallel_for(std::size_t{0}, all.size(), [&](std::size_t index) { planFor(all[index]); });
        return std::move(views_);
    }

private:
    bool isOverview() const { return rules_.preset == ViewPreset::Overview; }

    double apart(std::size_t one, std::size_t other) const {
        return glm::distance(subjects_[one].target, subjects_[other].target);
    }

    bool areNeighbours(std::size_t one, std::size_t other) const {
        if (isOverview()) return rules_.framingDistanceM(apart(one, other) / 2) <= 0.9 * rules_.mostDistanceM;
        const double framing = rules_.framingDistanceM((subjects_[one].radiusM + subjects_[other].radiusM) / 2);
        return apart(one, other) <= std::min(3 * framing, rules_.mostDistanceM);
    }

    /// Each place that is still alone gathers the nearest of those that are neighbours of all it has so far.
    std::vector<Party> parties() const {
        const std::size_t most = isOverview() ? mostInAnOverview : (rules_.screens.surround() >= 0.5 ? mostInARoom : 1);
        std::vector<Party> all;
        std::vector<bool> taken(subjects_.size());
        for (std::size_t first = 0; first < subjects_.size(); ++first) {
            if (taken[first]) continue;
            Party near;
            for (std::size_t other = first + 1; most > 1 && other < subjects_.size(); ++other) {
                if (!taken[other] && areNeighbours(first, other)) near.push_back(other);
            }
            std::ranges::stable_sort(near, {}, [&](std::size_t other) { return apart(first, other); });
            Party& party = all.emplace_back(1, first);
            for (const std::size_t other : near) {
                if (party.size() == most) break;
                if (!std::ranges::all_of(party, [&](std::size_t member) { return areNeighbours(member, other); }))
                    continue;
                party.push_back(other);
                taken[other] = true;
            }
        }
        return all;
    }

    /// About the two members that are furthest apart.
    std::array<Party, 2> halves(const Party& party) const {
        std::array<std::size_t, 2> ends{party[0], party[1]};
        for (const std::size_t one : party) {
            for (const std::size_t other : party) {
                if (apart(one, other) > apart(ends[0], ends[1])) ends = {one, other};
            }
        }
        std::array<Party, 2> parts;
        for (const std::size_t member : party) {
            parts[member == ends[1] || apart(member, ends[1]) < apart(member, ends[0]) ? 1 : 0].push_back(member);
        }
        return parts;
    }

    double framingOf(std::size_t member, double spreadM) const {
        const double radius = subjects_[member].radiusM;
        return rules_.framingDistanceM(isOverview() ? std::max(overviewRadii * radius, spreadM + radius) : radius);
    }

    SearchArea areaOf(const Party& party) const {
        Box3 box;
        for (const std::size_t member : party) box.add(subjects_[member].target);
        SearchArea area{box.centre()};
        for (const std::size_t member : party) {
            area.spreadM = std::max(area.spreadM, glm::distance(area.centre, subjects_[member].target));
        }
        for (const std::size_t member : party) {
            area.framingM = std::max({area.framingM, area.spreadM, framingOf(member, area.spreadM)});
        }
        return area;
    }

    /// False if the view that they would share lets one of them down.
    bool tryTogether(const Party& party) {
        const SearchArea area = areaOf(party);
        std::vector<ViewEnergy> energies;
        for (const std::size_t member : party) {
            if (stop_.stop_requested()) throw Cancelled();
            energies.emplace_back(grid_, rules_, subjects_, member, framingOf(member, area.spreadM));
        }
        const Pose pose = searchForView(grid_, rules_, energies, area, stop_);
        const ViewEnergy::Camera camera(pose);
        for (std::size_t index = 0; index < party.size(); ++index) {
            const ViewEnergy::Terms terms = energies[index].terms(camera);
            if (party.size() > 1 && terms.total() - terms.land > worstSharedEnergy) return false;
            PlannedView& view = views_[party[index]];
            view.pose = pose;
            view.energy = terms.total();
            view.brokenLimits = energies[index].brokenLimits(camera);
            view.brokenLimitsInFeet = energies[index].brokenLimits(camera, LengthUnit::Feet);
        }
        return true;
    }

    void planFor(const Party& party) {
        if (tryTogether(party)) return;
        for (const Party& half : halves(party)) planFor(half);
    }

    const VisibilityGrid& grid_;
    const ViewRules& rules_;
    std::stop_token stop_;
    std::vector<Subject> subjects_;
    std::vector<PlannedView> views_;
};

}  // namespace

void warnOfBrokenLimits(const PlannedView& view, Reporter& reporter) {
    if (view.brokenLimits.empty()) return;
    reporter.warn(fmt::format("No view of {} meets every limit. The best is used, though {}.", inQuotes(view.place),
                              listOf(view.brokenLimits, "and")));
}

std::vector<PlannedView> planViews(const VisibilityGrid& grid, std::span<const Place> places,
                                   const ViewSettings& settings, const Screens& screens, std::stop_token stop) {
    const ViewRules rules(settings, screens);
    return Planner(grid, places, rules, std::move(stop)).plan();
}

}  // namespace hw
