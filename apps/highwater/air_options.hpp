#pragma once

#include "command_line.hpp"
#include "scene/air_look.hpp"

namespace hw {

/// What the flags say of how the air is drawn.
struct AirOptions {
    std::optional<bool> isLogarithmic;
    std::optional<glm::dvec2> range;
    std::optional<double> pathM;
    std::optional<AirLook::Slice> slice;
    std::optional<Box3> clip;
    std::optional<bool> showsCloud;

    /// Throws InputError, also if a flag was given and there is no air.
    void applyTo(std::optional<AirLook>& look) const;
};

/// `options` must outlive the command.
void addAirOptions(Command& command, AirOptions& options);

}  // namespace hw
