#include "river/channel.hpp"

#include <algorithm>
#include <glm/trigonometric.hpp>

namespace hw {
namespace {

using Row = Channel::Row;

/// A cubic from one point to another with a direction at each, which is close to an arc wherever one fits.
struct Hermite {
    Hermite(glm::dvec2 start, glm::dvec2 startWay, glm::dvec2 end, glm::dvec2 endWay)
        : from(start), chord(end - start) {
        const auto scaled = [&](glm::dvec2 way) {
            return way * glm::length(chord) / std::max(0.5, std::pow(std::cos(angleBetween(way, chord) / 2), 2));
        };
        leaving = scaled(startWay);
        arriving = scaled(endWay);
    }
    glm::dvec2 at(double t) const {
        return from + chord * (t * t * (3 - 2 * t)) + leaving * (t * (1 - t) * (1 - t)) - arriving * (t * t * (1 - t));
    }
    glm::dvec2 wayAt(double t) const {
        return glm::normalize(chord * (6 * t * (1 - t)) + leaving * ((1 - t) * (1 - 3 * t)) +
                              arriving * (t * (3 * t - 2)));
    }

    glm::dvec2 from, chord, leaving, arriving;
};

/// The river's axis between two sections, from 0 to 1: a point, and the direction there.
using Axis = std::function<std::pair<glm::dvec2, glm::dvec2>(double)>;

glm::dvec2 turned(glm::dvec2 offset, glm::dvec2 way) {
    return way * offset.x + leftOf(way) * offset.y;
}

glm::dvec2 unturned(glm::dvec2 offset, glm::dvec2 way) {
    return {glm::dot(offset, way), wedge(way, offset)};
}

/// A section's own normal is the better guide while it agrees with the circle through its neighbours' middles.
glm::dvec2 flowAt(const std::vector<RiverSection>& sections, std::size_t i) {
    const glm::dvec2 normal = sections[i].normal(), here = sections[i].middle();
    const glm::dvec2 in = i > 0 ? here - sections[i - 1].middle() : glm::dvec2(0);
    const glm::dvec2 out = i + 1 < sections.size() ? sections[i + 1].middle() - here : glm::dvec2(0);
    if (i == 0 || i + 1 == sections.size())
        return std::abs(angleBetween(normal, in + out)) < 1 ? normal : glm::normalize(in + out);
    const glm::dvec2 circle = glm::normalize(in / glm::dot(in, in) + out / glm::dot(out, out));
    const double doubt = glm::smoothstep(0.2, 0.6, std::abs(angleBetween(normal, circle)));
    return glm::normalize(glm::mix(normal, circle, doubt));
}

Axis axisAlong(const Polyline& course, const RiverSection& from, const RiverSection& to) {
    const double start = course.nearest(from.middle()).along, end = course.nearest(to.middle()).along;
    const double reach = std::min(glm::length(from.span()), glm::length(to.span())) / 2;
    return [&course, start, end, reach](double t) {
        const double along = std::lerp(start, end, t);
        // A mean over the river's width takes the corners off a line that was drawn by hand.
        const double half = std::min({reach / 2, along, course.length() - along});
        glm::dvec2 sum(0);
        for (const double share : {-1.0, -0.5, 0.0, 0.5, 1.0}) sum += course.at(along + share * half);
        return std::pair(sum / 5.0, glm::normalize(course.at(along + reach) - course.at(along - reach)));
    };
}

Row rowOf(const RiverSection& section, int columns) {
    const Polyline line(section.points);
    Row row;
    for (int column = 0; column < columns; ++column) {
        const Between at(line.distances(), line.length() * column / (columns - 1));
        row.points.push_back(at.mix(section.points));
        if (section.isSurveyed()) row.bed.push_back(at.mix(section.bed));
    }
    return row;
}

bool follows(const Row& before, const Row& row) {
    for (std::size_t column = 0; column < row.points.size(); ++column) {
        const std::size_t left = std::min(column, row.points.size() - 2);
        if (!(wedge(row.points[left + 1] - row.points[left], row.points[column] - before.points[column]) > 0))
            return false;
    }
    return true;
}

/// The rows after `from`, up to and with `to`. Each keeps its offsets from the axis, and turns as that does: so rows
/// are at equal distances between sections that are parallel, and at equal angles between those that are not.
std::vector<Row> rowsBetween(const Row& from, const Row& to, const Axis& axis, double rowsPerWidth) {
    constexpr int samples = 16, mostRows = 2000;
    const double widestTurn = glm::radians(10.0) / rowsPerWidth;
    double length = 0, turn = 0;
    for (int i = 0; i < samples; ++i) {
        const auto here = axis(1.0 * i / samples), next = axis((i + 1.0) / samples);
        length += glm::distance(here.first, next.first);
        turn += std::abs(angleBetween(here.second, next.second));
    }
    const auto widthOf = [](const Row& row) { return glm::distance(row.points.front(), row.points.back()); };
    const double wanted = std::fmax(rowsPerWidth * length / std::min(widthOf(from), widthOf(to)), turn / widestTurn);
    const int count = static_cast<int>(std::fmin(std::fmax(std::ceil(wanted), 1), mostRows));
    const auto start = axis(0), end = axis(1);
    std::vector<Row> rows(count, to);
    for (int i = 0; i < count; ++i) {
        const double t = (i + 1.0) / count;
        const auto here = axis(t);
        rows[i].along = from.along + std::fmax(length, 1e-3) * t;
        for (std::size_t column = 0; column < to.points.size() && i + 1 < count; ++column) {
            rows[i].points[column] =
                here.first + turned(glm::mix(unturned(from.points[column] - start.first, start.second),
                                             unturned(to.points[column] - end.first, end.second), t),
                                    here.second);
        }
    }
    return rows;
}

/// Where the axis bends more tightly than the river is wide, its rows would cross, and a stiffer one is tried.
std::vector<Row> unfoldedRows(const Row& from, const Row& to, const std::vector<Axis>& axes, double rowsPerWidth) {
    std::vector<Row> rows;
    for (const Axis& axis : axes) {
        rows = rowsBetween(from, to, axis, rowsPerWidth);
        bool sound = follows(from, rows[0]);
        for (std::size_t i = 1; i < rows.size() && sound; ++i) sound = follows(rows[i - 1], rows[i]);
        if (sound) break;
    }
    return rows;
}

}  // namespace

Channel::Channel(const RiverReach& reach, int columns, double rowsPerWidth)
    : rows{rowOf(reach.sections[0], columns)}, rowOfSection{0} {
    const std::vector<RiverSection>& sections = reach.sections;
    const std::optional<Polyline> course = reach.course.empty() ? std::nullopt : std::optional(Polyline(reach.course));
    for (std::size_t i = 1; i < sections.size(); ++i) {
        const RiverSection &from = sections[i - 1], &to = sections[i];
        const Hermite curve(from.middle(), flowAt(sections, i - 1), to.middle(), flowAt(sections, i));
        const double turn = angleBetween(from.normal(), to.normal());
        const auto evenly = [&](double t) { return turned({std::cos(turn * t), std::sin(turn * t)}, from.normal()); };
        std::vector<Axis> axes{[&](double t) { return std::pair(curve.at(t), curve.wayAt(t)); },
                               [&](double t) { return std::pair(curve.at(t), evenly(t)); },
                               [&](double t) { return std::pair(curve.from + curve.chord * t, glm::dvec2(1, 0)); }};
        if (course) axes.insert(axes.begin(), axisAlong(*course, from, to));
        std::ranges::move(unfoldedRows(rows.back(), rowOf(to, columns), axes, rowsPerWidth), std::back_inserter(rows));
        rowOfSection.push_back(rows.size() - 1);
    }

    const auto deepestOf = [&](std::size_t i) {
        return sections[i].points[std::ranges::min_element(sections[i].bed) - sections[i].bed.begin()];
    };
    for (std::size_t last = 0, i = 1; i < sections.size(); ++i) {
        if (!sections[i].isSurveyed()) continue;
        const std::size_t first = rowOfSection[last], end = rowOfSection[i];
        for (std::size_t index = first + 1; index < end; ++index) {
            const double share = (rows[index].along - rows[first].along) / (rows[end].along - rows[first].along);
            rows[index].bed.resize(columns);
            for (int column = 0; column < columns; ++column)
                rows[index].bed[column] = glm::mix(rows[first].bed[column], rows[end].bed[column], share);
        }
        // Its offset across the river is a Hermite curve that is level at each section, so it follows the flow there.
        const auto shareOf = [&](std::size_t section) {
            const Polyline line(sections[section].points);
            return line.nearest(deepestOf(section)).along / line.length();
        };
        const double from = shareOf(last), to = shareOf(i);
        for (std::size_t index = first + (last == 0 ? 0 : 1); index <= end; ++index) {
            const Polyline across(rows[index].points);
            const double eased = glm::smoothstep(rows[first].along, rows[end].along, rows[index].along);
            thalweg.push_back(across.at(across.length() * std::lerp(from, to, eased)));
        }
        last = i;
    }
}

}  // namespace hw
