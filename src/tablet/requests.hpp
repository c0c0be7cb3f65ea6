#pragma once

#include "json/json_file.hpp"
#include "marks/workshop.hpp"
#include "state/commands.hpp"
#include "state/what_if.hpp"
#include "tablet/sight.hpp"

namespace hw {

// What a tablet asks for, in JSON. Each function throws InputError for a body that it cannot take.

/// The body, which must be an object.
JsonValue parseRequest(std::string body);
/// From "eye" and "toward", in the scene's coordinates.
Ray readRay(const JsonValue& request);
/// Its "time", or else the room's, within what has been computed.
double readTime(const JsonValue& request, const Workshop::Stage& stage);

/// As requests spell them, in the order of Audience.
std::vector<std::string> audienceNames();

/// The name that a device gives itself, as one short line of printable text.
std::string readDeviceName(std::string body);

struct FrameRequest {
    enum class Tags : std::uint8_t { None, InSight, All };

    std::optional<TabletSight> sight;  ///< unset while it does not know where it is
    bool camera = false;               ///< it sees the walls for itself
    Tags tags = Tags::None;            ///< that it needs
    std::optional<LengthUnit> unit;
    // The versions that it has.
    std::uint32_t setup = 0;
    std::uint32_t status = 0;
    std::uint32_t picture = 0;

    static FrameRequest read(std::string body);
};

struct ActOutcome {
    std::string say;                      ///< a line for the user, or nothing
    std::optional<StateCommand> command;  ///< for the whole room, if the tablet may drive it
    std::optional<WhatIfAsk> ask;         ///< likewise, if it may start what-ifs
};

/// The point of a change where the ray meets the ground or the water, if it does.
std::optional<WhatIfAsk> askAlong(const Workshop::Stage& stage, const Ray& ray, ChangeKind kind);

/// Does what concerns the person's own marks and overlay. It may read the flood's steps.
ActOutcome carryOutAct(std::string body, Workshop& workshop, Workshop::Person person, const Room& room);

}  // namespace hw
