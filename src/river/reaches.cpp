#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "river/repair.hpp"

namespace hw {
namespace {

using Chain = std::vector<std::size_t>;
constexpr std::size_t none = SIZE_MAX;

/// Joins sections into chains, the likeliest neighbours first. Each has at most one neighbour on either side, so a
/// tributary stays a chain of its own.
class Chainer {
public:
    Chainer(const std::vector<RiverSection>& sections, Chain members)
        : all_(sections),
          members_(std::move(members)),
          next_(sections.size(), {none, none}),
          chainOf_(sections.size()) {
        std::iota(chainOf_.begin(), chainOf_.end(), 0);
        for (const Pair& pair : candidates()) join(pair.a, pair.b);
    }

    std::vector<Chain> chains() const {
        std::vector<Chain> found;
        std::vector<bool> taken(all_.size());
        for (const std::size_t start : members_) {
            if (taken[start] || (next_[start][0] != none && next_[start][1] != none)) continue;
            Chain& chain = found.emplace_back();
            for (std::size_t at = start; at != none;) {
                chain.push_back(at);
                taken[at] = true;
                const auto* onward =
                    std::ranges::find_if(next_[at], [&](std::size_t i) { return i != none && !taken[i]; });
                at = onward == next_[at].end() ? none : *onward;
            }
        }
        return found;
    }

private:
    struct Pair {
        double cost;
        std::size_t a, b;
    };

    /// One if `to` lies straight up or down the river from `from`, and zero if it lies beside it.
    double squareness(std::size_t from, std::size_t to) const {
        const RiverSection& section = all_[from];
        const glm::dvec2 way = all_[to].middle() - section.middle();
        // Midpoints wander where sections are of unequal widths.
        const double slack = 0.25 * std::max(glm::length(section.span()), glm::length(all_[to].span()));
        const double ahead = std::abs(glm::dot(way, section.normal()));
        return ahead / (std::hypot(ahead, std::max(0.0, std::abs(wedge(way, section.normal())) - slack)) + 1e-9);
    }

    std::vector<Pair> candidates() const {
        constexpr std::size_t each = 12;
        std::vector<Pair> pairs, own;
        for (const std::size_t a : members_) {
            own.clear();
            for (const std::size_t b : members_) {
                if (a != b) own.push_back({glm::distance(all_[a].middle(), all_[b].middle()), a, b});
            }
            const auto end = own.begin() + static_cast<std::ptrdiff_t>(std::min(each, own.size()));
            std::partial_sort(own.begin(), end, own.end(),
                              [](const Pair& x, const Pair& y) { return x.cost < y.cost; });
            for (auto pair = own.begin(); pair != own.end(); ++pair) {
                const bool follows = pair->b == a + 1 || a == pair->b + 1;
                if (pair >= end && !follows) continue;
                const double square = std::min(squareness(a, pair->b), squareness(pair->b, a));
                if (square > 0.15) pairs.push_back({pair->cost * (4 - 3 * square) * (follows ? 0.7 : 1), a, pair->b});
            }
        }
        std::ranges::stable_sort(pairs, {}, &Pair::cost);
        return pairs;
    }

    std::size_t& sideOf(std::size_t from, std::size_t to) {
        return next_[from][glm::dot(all_[to].middle() - all_[from].middle(), all_[from].normal()) > 0 ? 1 : 0];
    }

    void join(std::size_t a, std::size_t b) {
        if (sideOf(a, b) != none || sideOf(b, a) != none || chainOf_[a] == chainOf_[b]) return;
        const auto isInTheWay = [&](std::size_t other) {
            if (other == a || other == b) return false;
            const auto meets = [&](glm::dvec2 from, glm::dvec2 to) {
                return crossingOf(all_[a].middle(), all_[b].middle(), from, to).has_value();
            };
            return meets(all_[other].points.front(), all_[other].points.back()) ||
                   std::ranges::any_of(next_[other], [&](std::size_t i) {
                       return i != none && i != a && i != b && meets(all_[other].middle(), all_[i].middle());
                   });
        };
        if (std::ranges::any_of(members_, isInTheWay)) return;
        sideOf(a, b) = b;
        sideOf(b, a) = a;
        std::ranges::replace(chainOf_, std::size_t{chainOf_[a]}, std::size_t{chainOf_[b]});
    }

    const std::vector<RiverSection>& all_;
    Chain members_;
    std::vector<std::array<std::size_t, 2>> next_;
    Chain chainOf_;
};

/// Takes those that lie on the line out of `rest`, in their order along it.
Chain takeAlong(const Polyline& course, const std::vector<RiverSection>& all, Chain& rest) {
    std::vector<std::pair<double, std::size_t>> found;
    std::erase_if(rest, [&](std::size_t i) {
        const Polyline::Foot foot = course.nearest(all[i].middle());
        if (foot.away < 0.6 * glm::length(all[i].span())) found.emplace_back(foot.along, i);
        return !found.empty() && found.back().second == i;
    });
    std::ranges::sort(found);
    Chain chain(found.size());
    std::ranges::transform(found, chain.begin(), &std::pair<double, std::size_t>::second);
    return chain;
}

/// How much a quantity rises along the chain, by least squares. Zero if too few sections have it.
double riseOf(const Chain& chain, const std::function<double(std::size_t)>& valueOf) {
    double count = 0, sumX = 0, sumY = 0, sumXx = 0, sumXy = 0;
    for (std::size_t i = 0; i < chain.size(); ++i) {
        const double x = static_cast<double>(i) / static_cast<double>(chain.size() - 1), y = valueOf(chain[i]);
        if (std::isnan(y)) continue;
        count += 1;
        sumX += x;
        sumY += y;
        sumXx += x * x;
        sumXy += x * y;
    }
    return count < 2 ? 0 : (count * sumXy - sumX * sumY) / (count * sumXx - sumX * sumX);
}

/// Water runs down its own slope. With no levels, it follows the line that was drawn, else the bed, else the file.
bool runsBackward(const Chain& chain, const std::vector<RiverSection>& all, bool followsCourse) {
    const double levelRise = riseOf(chain, [&](std::size_t i) {
        const auto& readings = all[i].readings;
        const auto known = std::ranges::find_if(readings, [](const auto& each) { return !std::isnan(each.level); });
        return known == readings.end() ? NAN : known->level;
    });
    if (std::abs(levelRise) > 0.005 || followsCourse) return levelRise > 0.005;
    double relief = 0;
    for (const std::size_t i : chain) {
        if (all[i].isSurveyed()) relief += std::ranges::max(all[i].bed) - std::ranges::min(all[i].bed);
    }
    const double bedRise =
        riseOf(chain, [&](std::size_t i) { return all[i].isSurveyed() ? std::ranges::min(all[i].bed) : NAN; });
    // Pools and riffles hide a small fall.
    if (std::abs(bedRise) > 0.5 * relief / static_cast<double>(chain.size())) return bedRise > 0;
    return riseOf(chain, [](std::size_t i) { return static_cast<double>(i); }) < 0;
}

/// Returns the names of those that ran the other way from most.
std::vector<std::string> turnLeftToRight(std::vector<RiverSection>& sections) {
    std::array<std::vector<std::string>, 2> names;
    for (std::size_t i = 0; i < sections.size(); ++i) {
        RiverSection& section = sections[i];
        double ahead = 0;
        if (i > 0) ahead += glm::dot(glm::normalize(section.middle() - sections[i - 1].middle()), section.normal());
        if (i + 1 < sections.size())
            ahead += glm::dot(glm::normalize(sections[i + 1].middle() - section.middle()), section.normal());
        names.at(ahead < 0 ? 1 : 0).push_back(section.name);
        if (ahead >= 0) continue;
        std::ranges::reverse(section.points);
        std::ranges::reverse(section.bed);
    }
    return names.at(names[1].size() <= names[0].size() ? 1 : 0);
}

}  // namespace

std::vector<RiverReach> arrangeReaches(std::vector<RiverSection> sections, const std::vector<glm::dvec2>& course,
                                       const Remark& remark) {
    removeClashes(sections, remark);
    Chain rest(sections.size());
    std::iota(rest.begin(), rest.end(), 0);
    std::vector<Chain> chains{course.size() > 1 ? takeAlong(Polyline(course), sections, rest) : Chain()};
    if (course.size() > 1 && chains[0].empty()) remark("the thalweg passes through no section, and is not used.");
    std::ranges::move(Chainer(sections, rest).chains(), std::back_inserter(chains));

    std::vector<RiverReach> reaches;
    std::vector<std::string> alone, reversed;
    bool shuffled = false;
    for (Chain& chain : chains) {
        const bool followsCourse = &chain == chains.data();
        const auto isSurveyed = [&](std::size_t i) { return sections[i].isSurveyed(); };
        chain.erase(std::find_if(chain.rbegin(), chain.rend(), isSurveyed).base(), chain.end());
        chain.erase(chain.begin(), std::ranges::find_if(chain, isSurveyed));
        if (chain.size() == 1) alone.push_back(sections[chain[0]].name);
        if (chain.size() < 2) continue;
        Chain surveyed;
        std::ranges::copy_if(chain, std::back_inserter(surveyed), isSurveyed);
        shuffled = shuffled || !(std::ranges::is_sorted(surveyed) || std::ranges::is_sorted(surveyed, std::greater()));
        RiverReach& reach = reaches.emplace_back(RiverReach{{}, followsCourse ? course : std::vector<glm::dvec2>()});
        if (runsBackward(chain, sections, followsCourse)) {
            std::ranges::reverse(chain);
            std::ranges::reverse(reach.course);
        }
        for (const std::size_t i : chain) reach.sections.push_back(sections[i]);
        std::ranges::move(turnLeftToRight(reach.sections), std::back_inserter(reversed));
    }
    std::ranges::stable_sort(reaches, std::greater(), [](const RiverReach& reach) { return reach.sections.size(); });
    if (shuffled) remark("the sections are out of order, and are taken in their order along the river.");
    if (!reversed.empty()) remark(nameSome(reversed) + ": reversed, and turned to match the rest.");
    if (!alone.empty() && !reaches.empty()) remark(nameSome(alone) + ": next to no other, so left out.");
    for (std::size_t i = 1; i < reaches.size(); ++i) {
        remark(nameSome({reaches[i].sections.front().name, reaches[i].sections.back().name}) +
               ": the ends of a reach of its own, which is not joined to the rest.");
    }
    return reaches;
}

}  // namespace hw
