#pragma once

#include <span>
#include <string_view>

#include <array>
#include "scene/picking.hpp"
#include "state/frame_state.hpp"
#include "state/markup.hpp"

namespace hw {

/// What a tool is asked about.
struct Moment {
    const Scene& scene;
    const FrameState& state;
    double radiansPerPoint = 0.001;  ///< how large things look from the head

    /// A tool may be called in the middle of a frame, so it must not ask for the water unless this holds.
    bool waterKnown() const { return stepsAreHeld(scene, state.floodTime); }
    double metresPerPointAt(glm::dvec3 point) const {
        return glm::distance(point, state.head.position) * radiansPerPoint;
    }
};

/// A mark in words, which the window and the tablets each set out in their own way.
struct Card {
    std::string title;
    std::string headline;
    std::vector<std::pair<std::string, std::string>> rows;
};

/// What marks add to the scene. Lines and labels show through whatever is before them.
struct Drawing {
    struct Line {
        glm::dvec3 from;
        glm::dvec3 to;
        Rgba colour;
        double widthPoints = 2;
    };
    /// A bar across a point, which faces the viewer.
    struct Tick {
        glm::dvec3 at;
        Rgba colour;
        glm::dvec2 sizePoints;
        std::string text;  ///< beside it
    };
    struct Label {
        glm::dvec3 at;  ///< it stands above this
        Rgba colour;
        std::string text;
    };

    /// A card with a chart, which stands above a point.
    struct Plot {
        struct Curve {
            std::string name;
            Rgba colour;
            std::vector<glm::dvec2> points;  ///< from 0 to 1, rightward and upward; a y of NaN is a gap
            bool filled = false;
        };
        glm::dvec3 at;
        std::string title;
        std::string headline;
        std::string note;
        std::vector<Curve> curves;
        std::array<std::string, 4> ends;  ///< of the axes: left, right, bottom and top
        std::optional<double> cursor;
    };
    /// The size of its card, in points.
    static constexpr double plotWidth = 236, plotHeight = 158;

    std::vector<Line> lines;
    std::vector<Tick> ticks;
    std::vector<Label> labels;
    std::vector<Plot> plots;
    std::vector<std::pair<std::uint32_t, Rgba>> colouredBuildings;
    std::vector<std::uint32_t> removedBuildings;

    bool isBlank() const { return lines.empty() && ticks.empty() && labels.empty() && plots.empty(); }
    bool changesBuildings() const { return !colouredBuildings.empty() || !removedBuildings.empty(); }
};

/// One way to ask about what a ray meets. A tool has no state, and is called on any thread and on render nodes.
class Tool {
public:
    struct Info {
        std::string name;
        std::string title;
        std::string hint;         ///< what to point at
        std::size_t most = 1;     ///< of its marks, for each person; the oldest gives way
        double radiusM = 0;       ///< at first; zero if its marks have none
        bool plotsDepth = false;  ///< its card has the depth at the mark through the run
    };

    virtual ~Tool() = default;
    virtual Info info() const = 0;
    /// Where its mark would stand for a surface that the ray meets; nothing if that is of no interest to it.
    virtual std::optional<Mark> markAt(const Scene& scene, const Pick& pick) const = 0;
    virtual Card describe(const Moment& moment, const Mark& mark) const = 0;
    virtual void draw(const Moment& moment, const Mark& mark, Drawing& drawing) const = 0;
};

std::span<const Tool* const> allTools();
/// Null if there is none of that name.
const Tool* findTool(std::string_view name);

/// Of every mark in the state's markup.
Drawing drawingOf(const Moment& moment);

}  // namespace hw
