#include <algorithm>
#include <numeric>

#include "river/survey.hpp"

namespace hw {
namespace {

using Labels = std::vector<std::uint32_t>;

/// A section ends where the surveyor turns aside for a long step, or jumps further than all of it.
Labels splitInOrder(std::span<const glm::dvec2> points) {
    Labels labels{0};
    for (std::size_t first = 0, i = 1; i < points.size(); ++i) {
        const glm::dvec2 chord = points[i - 1] - points[first], step = points[i] - points[i - 1];
        const auto steps = static_cast<double>(i - 1 - first);
        const bool turns = std::abs(angleBetween(chord, step)) > 1;
        const bool ends =
            steps > 0 &&
            ((turns && glm::length(step) * steps > 1.5 * glm::length(chord)) ||
             (steps > 4 && glm::length(step) > 3 * glm::length(chord) && std::abs(angleBetween(chord, step)) > 0.1));
        labels.push_back(labels.back() + (ends ? 1 : 0));
        if (ends) first = i;
    }
    return labels;
}

struct Link {
    double length;
    std::uint32_t from, to;
};

/// From each point to its few nearest, by a sweep along the longer side of their box.
std::vector<Link> linksToNearest(std::span<const glm::dvec2> points, std::size_t each) {
    Box2 box;
    for (const glm::dvec2& point : points) box.add(point);
    // Askew, so that no section lies square across it.
    const glm::dvec2 way = box.size().x > box.size().y ? glm::dvec2(0.96, 0.28) : glm::dvec2(0.28, 0.96);
    Labels order(points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::uint32_t i) { return glm::dot(points[i], way); });
    std::vector<Link> links, best;
    for (std::ptrdiff_t at = 0; at < std::ssize(order); ++at) {
        constexpr std::ptrdiff_t mostTried = 3000;
        const glm::dvec2 point = points[order[at]];
        best.assign(each, {INFINITY, order[at], order[at]});
        for (const std::ptrdiff_t side : {-1, 1}) {
            for (auto i = at + side; i >= 0 && i < std::ssize(order) && std::abs(i - at) < mostTried; i += side) {
                if (std::abs(glm::dot(points[order[i]] - point, way)) > best.back().length) break;
                const Link link{glm::distance(points[order[i]], point), order[at], order[i]};
                best.insert(std::ranges::upper_bound(best, link.length, {}, &Link::length), link);
                best.pop_back();
            }
        }
        links.insert(links.end(), best.begin(), best.end());
    }
    return links;
}

/// Points belong together while the links between them are not much longer than most that join a section.
Labels cluster(std::span<const glm::dvec2> points) {
    std::vector<Link> links = linksToNearest(points, 8), joins;
    std::ranges::sort(links, {}, &Link::length);
    Labels root(points.size());
    const auto find = [&](std::uint32_t i) {
        while (root[i] != i) i = root[i] = root[root[i]];
        return i;
    };
    std::iota(root.begin(), root.end(), 0);
    for (const Link& link : links) {
        if (find(link.from) == find(link.to)) continue;
        root[find(link.from)] = find(link.to);
        joins.push_back(link);
    }
    const double longest = 3 * joins[joins.size() * 3 / 4].length;
    std::iota(root.begin(), root.end(), 0);
    for (const Link& link : joins) {
        if (link.length <= longest) root[find(link.from)] = find(link.to);
    }
    for (std::uint32_t i = 0; i < root.size(); ++i) root[i] = find(i);
    return root;
}

}  // namespace

std::vector<std::uint32_t> groupIntoSections(std::span<const glm::dvec2> points) {
    if (points.size() < 3) return Labels(points.size());
    const Labels inOrder = splitInOrder(points);
    const auto parted = std::ranges::count_if(linksToNearest(points, 1),
                                              [&](const Link& link) { return inOrder[link.from] != inOrder[link.to]; });
    // If they are not in order, neighbours are torn apart.
    return 20 * parted <= std::ssize(points) ? inOrder : cluster(points);
}

void lineUp(RiverSection& section) {
    const std::vector<glm::dvec2> points = section.points;
    const std::vector<float> bed = section.bed;
    const auto farthestFrom = [&](glm::dvec2 from) {
        return std::ranges::max(points, {}, [&](glm::dvec2 point) { return glm::distance(point, from); });
    };
    const glm::dvec2 last = farthestFrom(points[0]), first = farthestFrom(last);
    const double width = glm::distance(first, last);
    if (width == 0) return;
    const glm::dvec2 way = (last - first) / width;
    const bool isStraight = std::ranges::all_of(
        points, [&](glm::dvec2 point) { return std::abs(wedge(way, point - first)) < 0.05 * width; });
    Labels order(points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::uint32_t i) { return glm::dot(points[i] - first, way); });
    for (std::size_t i = 0; i < order.size(); ++i) {
        const glm::dvec2 point = points[order[i]];
        section.points[i] = isStraight ? first + way * glm::dot(point - first, way) : point;
        section.bed[i] = bed[order[i]];
    }
}

}  // namespace hw
