#include "input/gamepad.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "input/control_names.hpp"

namespace hw {
namespace {

std::filesystem::path mappingsFile() {
    return configFolder() / "gamecontrollerdb.txt";
}

double pastDeadZone(double travel, double deadZone) {
    return std::clamp((travel - deadZone) / (1 - deadZone), 0.0, 1.0);
}

/// GLFW passes over a line that it cannot read in silence, so each is looked at here first.
void addMappings(std::string_view text, const std::string& origin, Reporter& reporter) {
    std::string good;
    std::size_t number = 0;
    std::size_t firstBad = 0;
    for (const std::string_view line : split(text, '\n')) {
        ++number;
        if (line.empty() || line.starts_with('#')) continue;
        const auto fields = split(line, ',');
        if (fields.size() > 2 && fields[0].size() == 32 && line.size() < 1024) {
            good.append(line).push_back('\n');
        } else if (firstBad == 0 && fields[0] != "xinput") {
            firstBad = number;
        }
    }
    glfwUpdateGamepadMappings(good.c_str());
    if (firstBad == 0) return;
    reporter.warn(fmt::format(
        "{}, line {}: this is not a gamepad mapping, and is left out. A mapping starts with a GUID of 32 digits, a "
        "comma and a name.",
        origin, firstBad));
}

}  // namespace

std::map<std::string, double> padStrengths(const std::vector<Pad>& pads, double deadZone) {
    std::map<std::string, double> strengths;
    const auto add = [&](const char* control, double strength) {
        if (strength > 0) strengths[control] = std::max(strengths[control], strength);
    };
    for (const Pad& pad : pads) {
        if (!pad.mapped) continue;
        for (std::size_t i = 0; i < pad.buttons.size(); ++i) add(padButtonNames.at(i), pad.buttons.at(i) ? 1 : 0);
        for (std::size_t side = 0; side < 2; ++side) {
            add(padAxisNames.at(8 + side), pastDeadZone((pad.axes.at(4 + side) + 1) / 2, deadZone));
            const glm::dvec2 stick(pad.axes.at(2 * side), pad.axes.at(2 * side + 1));
            const double push = pastDeadZone(glm::length(stick), deadZone);
            if (push == 0) continue;
            const glm::dvec2 shaped = glm::normalize(stick) * (push * push);
            add(padAxisNames.at(4 * side + (shaped.x < 0 ? 0 : 1)), std::abs(shaped.x));
            add(padAxisNames.at(4 * side + (shaped.y < 0 ? 2 : 3)), std::abs(shaped.y));
        }
    }
    return strengths;
}

std::string unmappedAdvice(const Pad& pad) {
    return fmt::format("The buttons of {} are not known. Add a mapping for its GUID, {}, to {} and start again.",
                       pad.name, pad.guid, mappingsFile().string());
}

std::vector<Pad> pollPads() {
    std::vector<Pad> pads;
    for (int id = GLFW_JOYSTICK_1; id <= GLFW_JOYSTICK_LAST; ++id) {
        if (glfwJoystickPresent(id) == GLFW_FALSE) continue;
        GLFWgamepadstate state;
        Pad pad{.id = id, .mapped = glfwGetGamepadState(id, &state) == GLFW_TRUE};
        // Each call may find that it has just been unplugged.
        const char* name = pad.mapped ? glfwGetGamepadName(id) : glfwGetJoystickName(id);
        if (name == nullptr) continue;
        pad.name = printable(name);
        const char* guid = glfwGetJoystickGUID(id);
        if (guid == nullptr) continue;
        pad.guid = guid;
        if (pad.mapped) {
            std::ranges::transform(state.buttons, pad.buttons.begin(),
                                   [](auto button) { return button == GLFW_PRESS; });
            std::ranges::copy(state.axes, pad.axes.begin());
        }
        pads.push_back(std::move(pad));
    }
    return pads;
}

void loadPadMappings(Reporter& reporter) {
    constexpr std::uintmax_t limitBytes = 16 << 20;
    try {
        std::error_code ignored;
        if (std::filesystem::exists(mappingsFile(), ignored)) {
            addMappings(readTextFile(mappingsFile(), limitBytes), mappingsFile().string(), reporter);
        }
    } catch (const InputError& error) {
        reporter.warn(error.what());
    }
    if (const char* text = std::getenv("SDL_GAMECONTROLLERCONFIG"))
        addMappings(text, "SDL_GAMECONTROLLERCONFIG", reporter);
}

}  // namespace hw
