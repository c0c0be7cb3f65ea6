#include "river/repair.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"

namespace hw {
namespace {

constexpr double narrowestM = 0.01;

bool areTheSame(const RiverSection& a, const RiverSection& b) {
    const double slack = 0.03 * glm::length(a.span());
    return glm::distance(a.middle(), b.middle()) < slack &&
           std::min(glm::distance(a.span(), b.span()), glm::length(a.span() + b.span())) < 2 * slack;
}

std::optional<glm::dvec2> crossingOf(const RiverSection& a, const RiverSection& b) {
    return hw::crossingOf(a.points.front(), a.points.back(), b.points.front(), b.points.back());
}

/// Takes off the end that reaches to that share of the way across, and a little more.
void trim(RiverSection& section, double share) {
    const glm::dvec2 first = section.points.front(), span = section.span();
    const double cut = share < 0.5 ? share + 0.02 : share - 0.02;
    std::vector<double> shares;
    shares.reserve(section.points.size());
    for (const glm::dvec2& point : section.points)
        shares.push_back(glm::dot(point - first, span) / glm::dot(span, span));
    std::ranges::sort(shares);
    const Between at(shares, cut);
    const auto shorten = [&](auto& values) {
        if (values.empty()) return;
        const auto end = at.mix(values);
        values[share < 0.5 ? at.before : at.after] = end;
        if (share < 0.5) values.erase(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(at.before));
        if (share >= 0.5) values.resize(at.after + 1);
    };
    shorten(section.points);
    shorten(section.bed);
}

class Repairer {
public:
    explicit Repairer(std::vector<RiverSection>& sections) : all_(sections) {}

    /// Calls `visit` for each pair that is near enough to touch, while neither has been dropped.
    void forEachPair(const std::function<void(RiverSection&, RiverSection&)>& visit) {
        for (std::size_t i = 0; i < all_.size(); ++i) {
            for (std::size_t j = i + 1; j < all_.size() && !all_[i].points.empty(); ++j) {
                if (!all_[j].points.empty() && glm::distance(all_[i].middle(), all_[j].middle()) <
                                                   glm::length(all_[i].span()) + glm::length(all_[j].span()))
                    visit(all_[i], all_[j]);
            }
        }
    }

    /// The later survey stands, and a bare line gives way to any.
    void merge(RiverSection& earlier, RiverSection& later) {
        const bool oneIsBare = earlier.isSurveyed() != later.isSurveyed();
        const double apart = glm::distance(earlier.middle(), later.middle());
        if (!areTheSame(earlier, later) &&
            !(oneIsBare && (crossingOf(earlier, later) || apart < 0.3 * glm::length(later.span()))))
            return;
        RiverSection &kept = later.isSurveyed() || !oneIsBare ? later : earlier,
                     &gone = &kept == &later ? earlier : later;
        const bool addsTimes = !gone.readings.empty() && !kept.readings.empty() &&
                               gone.readings.front().time != kept.readings.front().time;
        if (!oneIsBare && !addsTimes) repeated.push_back(gone.name);
        if (oneIsBare) kept.name = gone.name;
        kept.readings.insert(kept.readings.begin(), gone.readings.begin(), gone.readings.end());
        gone.points.clear();
    }

    void part(RiverSection& earlier, RiverSection& later) {
        const auto shares = crossingOf(earlier, later);
        if (!shares) return;
        if (std::min(std::abs(shares->x - 0.5), std::abs(shares->y - 0.5)) > 0.2) {
            trim(earlier, shares->x);
            trim(later, shares->y);
            trimmed.insert(trimmed.end(), {earlier.name, later.name});
            return;
        }
        RiverSection& gone = skewOf(earlier, later) > skewOf(later, earlier) ? earlier : later;
        dropped.push_back(gone.name);
        gone.points.clear();
    }

    std::vector<std::string> repeated, trimmed, dropped;

private:
    /// How far it is from parallel with the nearest section but its rival.
    double skewOf(const RiverSection& section, const RiverSection& rival) const {
        double nearest = INFINITY, skew = 0;
        for (const RiverSection& other : all_) {
            if (other.points.empty() || &other == &section || &other == &rival) continue;
            const double apart = glm::distance(other.middle(), section.middle());
            if (apart < nearest) skew = std::abs(wedge(other.normal(), section.normal()));
            nearest = std::min(nearest, apart);
        }
        return skew;
    }

    std::vector<RiverSection>& all_;
};

}  // namespace

std::string nameSome(std::vector<std::string> names) {
    constexpr std::size_t most = 6;
    const std::size_t count = names.size();
    names.resize(std::min(count, most));
    for (std::string& name : names) name = inQuotes(name);
    if (count > most) names.push_back(fmt::format("{} more", count - most));
    return (count == 1 ? "section " : "sections ") + listOf(names, "and");
}

void removeClashes(std::vector<RiverSection>& sections, const Remark& remark) {
    std::vector<std::string> narrow;
    for (RiverSection& section : sections) {
        if (glm::length(section.span()) >= narrowestM) continue;
        narrow.push_back(section.name);
        section.points.clear();
    }
    Repairer repairer(sections);
    repairer.forEachPair([&](RiverSection& a, RiverSection& b) { repairer.merge(a, b); });
    repairer.forEachPair([&](RiverSection& a, RiverSection& b) { repairer.part(a, b); });
    std::erase_if(sections, [](const RiverSection& section) { return section.points.size() < 2; });
    const auto tell = [&](const std::vector<std::string>& names, const char* what) {
        if (!names.empty()) remark(fmt::format("{}: {}", nameSome(names), what));
    };
    tell(narrow, "no width, so left out.");
    tell(repairer.repeated, "repeated, and the later survey is used.");
    tell(repairer.trimmed, "crossing near an end, which is cut off.");
    tell(repairer.dropped, "crossing another, so left out.");
}

}  // namespace hw
