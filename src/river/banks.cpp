#include <tbb/parallel_for.h>

#include <algorithm>
#include <atomic>

#include "river/channel.hpp"

namespace hw {
namespace {

/// A bank is looked for no further out than this many widths of its section.
constexpr double farthestWidths = 5;

struct RowEnd {
    glm::dvec2 at;
    glm::dvec2 outward;
    double width;
};

RowEnd endOf(const Channel::Row& row, bool right) {
    const glm::dvec2 span = row.points.back() - row.points.front();
    return {right ? row.points.back() : row.points.front(), glm::normalize(right ? span : -span), glm::length(span)};
}

/// How far a row may go before it meets its neighbours on the inside of a bend, or is half way to another loop.
double roomBeyond(const Channel& channel, std::size_t index, bool right) {
    const RowEnd own = endOf(channel.rows[index], right);
    double room = farthestWidths * own.width;
    for (std::size_t i = 0; i < channel.rows.size(); ++i) {
        const Channel::Row& row = channel.rows[i];
        const glm::dvec2 apart = (right ? row.points.back() : row.points.front()) - own.at;
        if (i == index || glm::dot(apart, apart) > 4 * room * room) continue;
        const RowEnd other = endOf(row, right);
        const double slant = wedge(own.outward, other.outward);
        const double meeting = wedge(apart, other.outward) / slant, theirs = wedge(apart, own.outward) / slant;
        if (meeting > 0 && theirs > 0 && theirs < 1.5 * meeting) room = std::min(room, 0.95 * meeting);
        if (const double ahead = glm::dot(apart, own.outward); glm::dot(own.outward, other.outward) < 0 && ahead > 0)
            room = std::min(room, glm::dot(apart, apart) / (2 * ahead));
    }
    return room;
}

/// The distance to the first ground that is as high as `level`, and whether there is any.
std::pair<double, bool> findBank(const RowEnd& end, double room, double level, const GroundAt& groundAt, double step) {
    const auto heightAt = [&](double distance) { return groundAt(end.at + end.outward * distance); };
    double wet = 0;
    for (int steps = 1; wet < room; ++steps) {
        double dry = std::min(steps * step, room);
        const double ground = heightAt(dry);
        if (std::isnan(ground)) break;
        if (ground < level) {
            wet = dry;
            continue;
        }
        for (int halving = 0; halving < 12; ++halving)
            (heightAt((wet + dry) / 2) < level ? wet : dry) = (wet + dry) / 2;
        return {dry, true};
    }
    return {wet, false};
}

}  // namespace

std::size_t extendToBanks(Channel& channel, std::span<const double> highestLevels, const GroundAt& groundAt,
                          double groundSpacing) {
    std::vector<Channel::Row> rows = channel.rows;
    std::atomic<std::size_t> open = 0;
    tbb::parallel_for(std::size_t{0}, rows.size(), [&](std::size_t index) {
        Channel::Row& row = rows[index];
        for (const bool right : {false, true}) {
            const RowEnd end = endOf(channel.rows[index], right);
            const float own = right ? row.bed.back() : row.bed.front();
            const double step = std::max(groundSpacing / 2, end.width / 200);
            std::pair<double, bool> bank{0, true};
            if (own < highestLevels[index])
                bank = findBank(end, roomBeyond(channel, index, right), highestLevels[index], groundAt, step);
            if (!bank.second) ++open;
            float bed = own;
            for (int column = 1; column <= bankColumns; ++column) {
                const double beyond = bank.second && bank.first > 0 ? std::min(step, 0.05 * end.width) : 0;
                const double distance =
                    column < bankColumns ? bank.first * column / (bankColumns - 1) : bank.first + beyond;
                const glm::dvec2 point = end.at + end.outward * distance;
                if (const double ground = distance > 0 ? groundAt(point) : NAN; !std::isnan(ground))
                    bed = static_cast<float>(ground);
                row.points.insert(right ? row.points.end() : row.points.begin(), point);
                row.bed.insert(right ? row.bed.end() : row.bed.begin(), bed);
            }
        }
    });
    channel.rows = std::move(rows);
    return open;
}

}  // namespace hw
