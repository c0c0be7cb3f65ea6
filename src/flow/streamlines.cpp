#include "flow/streamlines.hpp"

#include <algorithm>
#include <cmath>

namespace hw {
namespace {

/// Where lines already run in one ring: a point for each cell that one has crossed.
class Crowd {
public:
    struct Spot {
        glm::vec2 position{INFINITY};  ///< in spacings from the ring's corner
        std::uint32_t line = 0;
        float along = 0;  ///< in spacings from its seed
    };

    explicit Crowd(const Ring& ring)
        : low_(ring.low),
          spacing_(ring.spacing()),
          size_(glm::ivec2(ring.area().size() / spacing_) * cellsPerSpacing + 1),
          spots_(static_cast<std::size_t>(size_.x) * size_.y) {}

    void add(glm::dvec2 point, std::uint32_t line, double along) {
        if (Spot* spot = spotAt(point); spot != nullptr && std::isinf(spot->position.x))
            *spot = {(point - low_) / spacing_, line, static_cast<float>(along)};
    }

    void remove(glm::dvec2 point, std::uint32_t line) {
        if (Spot* spot = spotAt(point); spot != nullptr && spot->line == line) *spot = {};
    }

    /// Whether another line, or a far part of this one, is within that many spacings.
    bool isNear(glm::dvec2 point, float reach, std::uint32_t line, double along) const {
        const glm::vec2 at((point - low_) / spacing_);
        const glm::ivec2 low = glm::max(glm::ivec2((at - reach) * float{cellsPerSpacing}), 0);
        const glm::ivec2 high = glm::min(glm::ivec2((at + reach) * float{cellsPerSpacing}), size_ - 1);
        for (int y = low.y; y <= high.y; ++y) {
            for (int x = low.x; x <= high.x; ++x) {
                const Spot& spot = spots_[static_cast<std::size_t>(y) * size_.x + x];
                const glm::vec2 apart = spot.position - at;
                if (glm::dot(apart, apart) < reach * reach && (spot.line != line || std::abs(spot.along - along) > 1.5))
                    return true;
            }
        }
        return false;
    }

private:
    static constexpr int cellsPerSpacing = 3;

    Spot* spotAt(glm::dvec2 point) {
        const glm::dvec2 cell = (point - low_) / spacing_ * double{cellsPerSpacing};
        if (!(cell.x >= 0 && cell.y >= 0 && cell.x < size_.x && cell.y < size_.y)) return nullptr;
        return &spots_[static_cast<std::size_t>(cell.y) * size_.x + static_cast<std::size_t>(cell.x)];
    }

    glm::dvec2 low_;
    double spacing_;
    glm::ivec2 size_;
    std::vector<Spot> spots_;
};

class Tracer {
public:
    Tracer(const RingWater& water, const Ring& ring, double topSpeed, std::vector<Streamline>& lines)
        : water_(water), ring_(ring), spacing_(ring.spacing()), topSpeed_(topSpeed), crowd_(ring), lines_(lines) {}

    void fill() {
        for (std::uint32_t line = 0; line < lines_.size(); ++line) {
            const std::vector<Streamline::Point>& points = lines_[line].points;
            for (std::size_t i = 1; i < points.size(); ++i) {
                for (const double share : {0.0, 0.5})
                    crowd_.add(glm::mix(points[i - 1].position, points[i].position, share), line + 1, 0);
            }
        }
        growFromLines();
        const glm::ivec2 cells(ring_.area().size() / spacing_);
        for (int index = 0; index < cells.x * cells.y; ++index) {
            const glm::ivec2 cell(index % cells.x, index / cells.x);
            if (tryFrom(ring_.low + (glm::dvec2(cell) + 0.5) * spacing_)) growFromLines();
        }
    }

private:
    using Flow = RingWater::Flow;

    std::optional<Flow> flowAt(glm::dvec2 point) {
        const auto flow = ring_.area().contains(point) ? water_.at(point, near_) : std::nullopt;
        return flow && glm::length(flow->velocity) > topSpeed_ / 200 ? flow : std::nullopt;
    }

    static Streamline::Point pointOf(glm::dvec2 position, const Flow& flow) {
        return {{position, flow.level}, static_cast<float>(glm::length(flow.velocity))};
    }

    /// Seeds new lines one spacing to either side of those that there are.
    void growFromLines() {
        for (; grown_ < lines_.size(); ++grown_) {
            glm::dvec2 last(INFINITY);
            for (std::size_t i = 1; i < lines_[grown_].points.size(); ++i) {
                const glm::dvec2 point = lines_[grown_].points[i].position;
                if (glm::distance(point, last) < spacing_ || !ring_.area().contains(point)) continue;
                last = point;
                const glm::dvec2 way = glm::normalize(point - glm::dvec2(lines_[grown_].points[i - 1].position));
                for (const double side : {spacing_, -spacing_}) tryFrom(point + glm::dvec2(-way.y, way.x) * side);
            }
        }
    }

    /// Adds to `points`, which ends with the seed. Returns whether the line came round to it.
    bool follow(std::vector<Streamline::Point>& points, Flow flow, double sense) {
        constexpr double mostTurn = 0.12;
        constexpr std::size_t mostPoints = 20000;
        const auto line = static_cast<std::uint32_t>(lines_.size() + 1);
        const Streamline::Point seed = points.back();
        glm::dvec2 point = seed.position;
        double along = 0, turned = 0, sinceArrowhead = 6 * hashed(point / spacing_, 0), share = 1;
        while (points.size() < mostPoints) {
            const double step =
                share * flow.spacing * (0.3 + 0.15 * std::min(glm::length(flow.velocity) / topSpeed_, 1.0));
            const glm::dvec2 way = sense * glm::normalize(flow.velocity);
            const auto middle = flowAt(point + way * (step / 2));
            const glm::dvec2 bent = middle ? sense * glm::normalize(middle->velocity) : way;
            const glm::dvec2 next = point + bent * step;
            const auto ahead = middle && 2 * glm::distance(bent, way) < mostTurn ? flowAt(next) : std::nullopt;
            if (!ahead) {
                if ((share /= 2) < 1.0 / 32) break;
                continue;
            }
            along += step / spacing_;
            // On its way into the seed, it must not be put off by its own beginning.
            const glm::dvec2 home = glm::dvec2(seed.position) - next;
            const double toGo = glm::dot(home, bent);
            turned += 2 * (way.x * bent.y - way.y * bent.x);
            const bool closes = sense > 0 && std::abs(turned) > 5 && glm::length(home) < spacing_ && toGo > -step &&
                                glm::length(home - bent * toGo) < 0.05 * flow.spacing + 0.4 * std::abs(toGo);
            if (closes && toGo < step) {
                points.push_back(seed);
                return true;
            }
            if (!closes && crowd_.isNear(next, 0.5F, line, sense * along)) break;
            point = next;
            flow = *ahead;
            points.push_back(pointOf(point, flow));
            crowd_.add(point, line, sense * along);
            sinceArrowhead += step / flow.spacing;
            points.back().hasArrowhead = sinceArrowhead > 6;
            if (sinceArrowhead > 6) sinceArrowhead = 0;
            share = std::min(1.0, share * 1.5);
        }
        length_ += along;
        return false;
    }

    bool tryFrom(glm::dvec2 seed) {
        const auto line = static_cast<std::uint32_t>(lines_.size() + 1);
        const auto flow =
            ring_.area().contains(seed) && !crowd_.isNear(seed, 0.9F, line, 0) ? flowAt(seed) : std::nullopt;
        if (!flow) return false;
        length_ = 0;
        std::vector down{pointOf(seed, *flow)}, points = down;
        crowd_.add(seed, line, 0);
        const bool closed = follow(down, *flow, 1);
        if (!closed) follow(points, *flow, -1);
        std::ranges::reverse(points);
        points.insert(points.end(), down.begin() + 1, down.end());
        if (!closed && length_ < 1.5) {
            for (const Streamline::Point& point : points) crowd_.remove(point.position, line);
            return false;
        }
        if (std::ranges::none_of(points, &Streamline::Point::hasArrowhead))
            points[points.size() / 2].hasArrowhead = true;
        lines_.push_back({ring_.level, std::move(points)});
        return true;
    }

    const RingWater& water_;
    Ring ring_;
    double spacing_;
    double topSpeed_;
    Crowd crowd_;
    std::vector<Streamline>& lines_;
    std::size_t grown_ = 0;
    double length_ = 0;  ///< of the line in hand, in spacings
    RingWater::Near near_;
};

}  // namespace

std::vector<Streamline> traceStreamlines(const RingWater& water, double topSpeed) {
    std::vector<Streamline> lines;
    for (const Ring& ring : water.rings()) Tracer(water, ring, topSpeed, lines).fill();
    return lines;
}

}  // namespace hw
