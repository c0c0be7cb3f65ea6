#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/picture.hpp"
#include "pilotage/voyage.hpp"
#include "scene/air_look.hpp"
#include "scene/crest.hpp"
#include "scene/overlay_source.hpp"

namespace hw {

struct Fleet;

/// What a tool leaves in the scene. See marks/tool.hpp.
struct Mark {
    std::string tool;
    glm::dvec3 position;
    std::optional<std::uint32_t> building;
    double radiusM = 0;
    Rgba colour;  ///< its owner's

    bool operator==(const Mark&) const = default;
};

/// A field that has been through its transfer function, ready to draw.
struct Paint {
    enum class Source : std::uint8_t {
        Map,        ///< `colours` covers `bounds`, from the south
        Buildings,  ///< it has a pixel for each building, row after row
        // The water's own values at each pixel, through `ramp`.
        Depth,
        Level,
        Speed,
    };
    static constexpr int rampLength = 256;
    static constexpr int longestSide = 4096;

    Surface on = Surface::Plane;
    Source source = Source::Map;
    Picture colours;
    Box2 bounds;
    double planeZ = 0;
    glm::dvec2 range;        ///< the values at the ramp's ends
    std::vector<Rgba> ramp;  ///< of rampLength colours
    std::string title;
    std::string unit;  ///< "m" and "m/s" are shown in feet where lengths are
    std::string note;  ///< such as the moment that it shows, if it does not follow the clock exactly

    bool draped = false;  ///< a map on the water lies on dry ground too
    /// If not zero, the ramp is this many even classes, and `labels` has one for each, or else one for each edge.
    int classes = 0;
    std::vector<std::string> labels;
};

/// What the layers show that takes more than the present steps to know. The master works it out for all the screens.
struct LayerFindings {
    /// A gauge. Its points are seconds after the run's first step, and levels, which are NaN where it is dry.
    struct Station {
        std::string name;
        glm::dvec3 foot;
        std::vector<glm::vec2> modelled;
        std::vector<glm::vec2> observed;
        std::string verdict;  ///< on how they agree
    };
    struct SurveyedMark {
        glm::dvec3 observed;
        double modelledM = 0;  ///< NaN if the model leaves it dry
    };

    // Any of these may be null.
    std::shared_ptr<const Paint> surface;
    std::shared_ptr<const Paint> buildings;
    std::shared_ptr<const std::vector<Crest>> crests;  ///< see impact/crests.hpp
    std::shared_ptr<const std::vector<Station>> stations;
    std::shared_ptr<const std::vector<SurveyedMark>> marks;
    double contourInterval = 0;                     ///< m or m/s; zero if none are drawn
    std::shared_ptr<const LayerFindings> compared;  ///< the paints and crests of the second run, for the swipe

    bool operator==(const LayerFindings&) const = default;
};

/// The warnings to ships at about one moment. The master works them out for all the screens.
struct SeaNotes {
    struct Warning {
        Peril peril = Peril::None;
        glm::dvec3 position;
        std::string vessel;  ///< its id, if it is about one
        std::string text;

        bool operator==(const Warning&) const = default;
    };
    /// The route runs on from here with that peril.
    struct Turn {
        glm::dvec3 position;
        Peril peril = Peril::None;

        bool operator==(const Turn&) const = default;
    };

    std::vector<Warning> warnings;
    std::vector<Vortex> vortices;
    std::vector<Turn> route;
    std::string verdict;  ///< on the route

    bool operator==(const SeaNotes&) const = default;
};

/// What is shown of ships, beyond the scene's own tracks.
struct Shipping {
    std::string selected;                   ///< a vessel's id, or empty
    std::shared_ptr<const Fleet> live;      ///< may be null
    std::shared_ptr<const SeaNotes> notes;  ///< likewise

    bool operator==(const Shipping&) const = default;
};

/// What people have laid over the scene. It is never changed, only replaced.
struct Markup {
    static constexpr std::size_t mostMarks = 1024;

    std::vector<Mark> marks;
    std::shared_ptr<const Paint> paint;
    std::string joinLink;  ///< shown as a QR code, unless it is empty
    LayerFindings findings;
    std::vector<glm::dvec2> section;  ///< the line of the cross-section, if it is shown
    std::vector<glm::dvec3> sketch;   ///< the line of a what-if's change, while it is being drawn
    Shipping shipping;
    std::optional<AirLook> air;

    /// What colours the water and the ground, and what the buildings. Someone's overlay comes before a layer.
    const std::shared_ptr<const Paint>& ofSurfaces() const {
        return paint && paint->on != Surface::Buildings ? paint : findings.surface;
    }
    const std::shared_ptr<const Paint>& ofBuildings() const {
        return paint && paint->on == Surface::Buildings ? paint : findings.buildings;
    }

    bool operator==(const Markup&) const = default;
};

}  // namespace hw
