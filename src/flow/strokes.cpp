#include "flow/strokes.hpp"

#include <fmt/core.h>

#include "flow/flow_lines.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

constexpr Rgba white{255, 255, 255, 255};
constexpr Rgba contourColour{14, 22, 34, 255};

Rgba faded(Rgba colour, double opacity) {
    colour.a = static_cast<std::uint8_t>(colour.a * std::clamp(opacity, 0.0, 1.0));
    return colour;
}

/// Each is a line through points on a grid 4 wide and 8 tall, given as pairs of digits.
std::string_view outlineOf(char letter) {
    constexpr std::array digits{"103042463818060210",         "162820",   "07183847450040",
                                "07183847453424344341301001", "30380242", "480805354441301001",
                                "3818060110304143351504",     "084810",   "14050718384745341403011030414334",
                                "1030424738180705143445"};
    if (letter >= '0' && letter <= '9') return digits.at(letter - '0');
    return letter == '.' ? "0000" : "0434";
}

class Stroker {
public:
    Stroker(const FrameState& state, const Spacing& spacing, const View& view)
        : state_(state), spacing_(spacing), view_(view), viewFromWorld_(glm::transpose(view.worldFromView)) {}

    void add(const ContourPiece& piece, double interval) {
        if (!maySee(piece.from, glm::distance(piece.from, piece.to))) return;
        // Each ring has the contours for one level of distance. They overlap a little, so that no gap opens.
        const double beyond = spacing_.levelAt(piece.from) - piece.level;
        const double opacity = std::min({piece.room * 1.0, (0.45 - beyond) * 20, (beyond + 0.65) * 20});
        if (opacity <= 0) return;
        const Rgba colour = faded(contourColour, opacity);
        line(groups[0], piece.from, piece.to, colour, colour, piece.number % 5 == 0 ? 1.7F : 1.1F, -0.4F);
        if (piece.isLabelled && beyond > -0.6 && beyond <= 0.4)
            write(
                piece.from,
                fmt::format("{:.6g}",
                            std::round(inUnit(static_cast<double>(piece.number) * interval, state_.unit) * 1e4) / 1e4));
    }

    void add(const Streamline& streamline) {
        for (std::size_t i = 1; i < streamline.points.size(); ++i) {
            const Streamline::Point &from = streamline.points[i - 1], &to = streamline.points[i];
            if (!maySee(to.position, glm::distance(from.position, to.position))) continue;
            const double opacity = 2 * (streamline.level + 0.5 - spacing_.levelAt(to.position));
            if (opacity <= 0) continue;
            const Rgba colour = faded(colourOf(to.speed), opacity);
            line(groups[1], from.position, to.position, colour, colour, 1.4F, 0.45F);
            if (to.hasArrowhead) arrowhead(groups[1], to.position, to.position - from.position, colour, 1.6F);
        }
    }

    void add(const Particle& particle) {
        constexpr int pieces = 4;
        if (!maySee(particle.birth, 9 * std::exp2(particle.level))) return;
        const double age = particle.ageAt(state_.waveClock);
        // A ring's particles serve one level of distance, over which three in four of them drop out.
        const double beyond = spacing_.levelAt(particle.birth) - particle.level;
        const double kept = std::exp2(-2 * beyond - 1) - glm::fract(61 * particle.phase);
        const double opacity = std::min({1.0, 12 * kept, 6 * (0.55 - std::abs(beyond)), 8 * age, 6 * (1 - age)});
        if (opacity <= 0) return;
        const Rgba colour = faded(colourOf(particle.speed), opacity);
        const bool isArrow = state_.settings.arrows;
        // The head starts a length ahead, so that the whole of the tail is on the path.
        const double length = isArrow ? 0.3 : 0.45;
        const auto at = [&](int piece) { return particle.at(age * (1 - length) + length * piece / pieces); };
        for (int piece = 0; piece < pieces; ++piece) {
            const auto tint = [&](int end) { return faded(colour, isArrow ? 1 : 1.0 * end / pieces); };
            line(groups[2], at(piece), at(piece + 1), tint(piece), tint(piece + 1),
                 isArrow ? 1.8F : 1.1F + 0.45F * static_cast<float>(piece), 0.55F);
        }
        if (isArrow) arrowhead(groups[2], at(pieces), at(pieces) - at(pieces - 1), colour, 1.8F);
    }

    StrokeGroups groups;

private:
    Rgba colourOf(double speed) const { return flowColour(speed / state_.settings.topSpeed); }

    /// With room for a label or an arrowhead.
    bool maySee(glm::dvec3 point, double radiusM) const {
        const glm::dvec3 seen = viewFromWorld_ * (point - view_.eye);
        const double depth = -seen.z, slack = radiusM + 60 * spacing_.radiansPerPoint * glm::length(seen);
        const glm::dvec2 low = view_.window.min, high = view_.window.max;
        return depth > -radiusM &&
               glm::all(glm::greaterThan(glm::dvec2(seen), low * depth - slack * (1.0 + glm::abs(low)))) &&
               glm::all(glm::lessThan(glm::dvec2(seen), high * depth + slack * (1.0 + glm::abs(high))));
    }

    void line(std::vector<Stroke>& group, glm::dvec3 from, glm::dvec3 to, Rgba fromColour, Rgba toColour, float width,
              float edge) const {
        group.push_back({from - view_.eye, fromColour, to - view_.eye, toColour, glm::vec4(0), width, edge});
    }

    /// It lies flat on the water, and is stretched along the line of sight so that it can be read from low down.
    void arrowhead(std::vector<Stroke>& group, glm::dvec3 tip, glm::dvec3 toward, Rgba colour, float width) const {
        const glm::dvec3 sight = tip - spacing_.eye;
        const double distance = glm::length(sight),
                     stretch = spacing_.metresPerPointAt(tip) / (distance * spacing_.radiansPerPoint);
        const glm::dvec2 away =
            glm::length(glm::dvec2(sight)) > 0 ? glm::normalize(glm::dvec2(sight)) : glm::dvec2(0, 1);
        const auto stretched = [&](glm::dvec2 way, double times) {
            return way + away * (glm::dot(way, away) * (times - 1));
        };
        if (glm::length(glm::dvec2(toward)) == 0) return;
        const glm::dvec2 back = -glm::normalize(stretched(toward, 1 / (stretch * stretch)));
        for (const double side : {0.55, -0.55}) {
            const glm::dvec2 barb = stretched(back + glm::dvec2(-back.y, back.x) * side, stretch * stretch);
            line(group, tip, tip + glm::dvec3(barb * (6 * distance * spacing_.radiansPerPoint), 0), colour, colour,
                 width, 0.55F);
        }
    }

    void write(glm::dvec3 at, const std::string& text) {
        constexpr float scale = 1.25F;
        const auto advance = [](char letter) { return letter == '.' ? 2.6F : 6.4F; };
        float x = 1.2F;
        for (const char letter : text) x -= advance(letter) / 2;
        for (const char letter : text) {
            const std::string_view outline = outlineOf(letter);
            const auto corner = [&](std::size_t i) {
                return glm::vec2(x + static_cast<float>(outline[i] - '0'), '4' - outline[i + 1]) * scale;
            };
            for (std::size_t i = 2; i < outline.size(); i += 2)
                groups[3].push_back({at - view_.eye,
                                     white,
                                     at - view_.eye,
                                     white,
                                     {corner(i - 2), corner(i)},
                                     letter == '.' ? 2.0F : 1.4F,
                                     1.9F});
            x += advance(letter);
        }
    }

    const FrameState& state_;
    const Spacing& spacing_;
    const View& view_;
    glm::dmat3 viewFromWorld_;
};

}  // namespace

Rgba flowColour(double share) {
    const std::array<glm::dvec3, 4> stops{{{236, 250, 255}, {255, 238, 120}, {255, 160, 50}, {255, 72, 96}}};
    const double along = std::clamp(share, 0.0, 1.0) * 3;
    const int first = std::min(static_cast<int>(along), 2);
    const glm::vec<3, std::uint8_t> colour(glm::mix(stops[first], stops[first + 1], along - first) + 0.5);
    return {colour.r, colour.g, colour.b, 255};
}

StrokeGroups strokesOf(const FlowLines& lines, const FrameState& state, const Spacing& spacing, const View& view) {
    Stroker stroker(state, spacing, view);
    // Lines that are standing in may be those of a layer that has just been switched off.
    if (state.layers.contours) {
        for (const ContourPiece& piece : lines.contours) stroker.add(piece, lines.order.contourInterval);
    }
    if (state.layers.streamlines) {
        for (const Streamline& streamline : lines.streamlines) stroker.add(streamline);
    }
    if (state.layers.particles) {
        for (const Particle& particle : lines.particles) stroker.add(particle);
    }
    return std::move(stroker.groups);
}

}  // namespace hw
