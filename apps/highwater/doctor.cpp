#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <memory>

#include "command.hpp"
#include "console.hpp"
#include "core/disk_cache.hpp"
#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "doctor_room.hpp"
#include "gpu/canvas.hpp"
#include "input/gamepad.hpp"
#include "json_output.hpp"
#include "launch_options.hpp"
#include "ui/desktop.hpp"
#include "values.hpp"

namespace hw {
namespace {

Json orNull(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

void examineGpus(Json& report) {
    constexpr std::array kinds{"software", "other", "integrated", "discrete"};
    report["gpus"] = Json::array();
    report["gpu_in_use"] = nullptr;
    report["gpu_problem"] = nullptr;
    try {
        for (const gpu::Adapter& adapter : gpu::listAdapters()) {
            report["gpus"].push_back({{"name", adapter.name},
                                      {"kind", kinds.at(static_cast<std::size_t>(adapter.kind))},
                                      {"driver", adapter.driver},
                                      {"vulkan", adapter.vulkanVersion},
                                      {"memory_mb", adapter.memoryBytes >> 20},
                                      {"usable", adapter.fault.empty()},
                                      {"problem", orNull(adapter.fault)}});
        }
        report["gpu_in_use"] = gpu::Canvas({1, 1}).adapter().name;
    } catch (const std::exception& error) {
        report["gpu_problem"] = error.what();
    }
}

void examineDesktop(Json& report) {
    report["displays"] = Json::array();
    report["display_problem"] = nullptr;
    report["gamepads"] = Json::array();
    try {
        const Desktop desktop;
        for (const Monitor& monitor : desktop.monitors()) {
            report["displays"].push_back({{"name", monitor.name},
                                          {"size", {monitor.size.x, monitor.size.y}},
                                          {"position", {monitor.position.x, monitor.position.y}},
                                          {"refresh_hz", monitor.refreshHz},
                                          {"scale", monitor.scale}});
        }
        loadPadMappings(*consoleReporter());
        for (const Pad& pad : pollPads()) {
            report["gamepads"].push_back({{"name", pad.name},
                                          {"guid", pad.guid},
                                          {"usable", pad.mapped},
                                          {"problem", orNull(pad.mapped ? "" : unmappedAdvice(pad))}});
        }
    } catch (const std::runtime_error& error) {
        report["display_problem"] = error.what();
    }
}

/// A folder that is not there yet is judged by the nearest one above it that is.
Json examineCache() {
    const std::filesystem::path folder = DiskCache::ofUser().folder();
    std::error_code error;
    std::filesystem::path there = folder;
    while (!std::filesystem::exists(there, error) && there.has_relative_path()) there = there.parent_path();
    const bool writable = std::filesystem::is_directory(there, error) && access(there.c_str(), W_OK) == 0;
    return {{"folder", folder.string()},
            {"writable", writable},
            {"free_mb", writable ? std::filesystem::space(there, error).available >> 20 : 0}};
}

void print(const Json& report) {
    const auto text = [](const Json& value) {
        return printable(value.is_string() ? value.get<std::string>() : value.dump());
    };
    fmt::print("GPUs\n");
    int index = 0;
    for (const Json& gpu : report["gpus"]) {
        fmt::print("  {}: {} ({}, {} MB, Vulkan {}, {}): {}\n", index++, text(gpu["name"]), text(gpu["kind"]),
                   text(gpu["memory_mb"]), text(gpu["vulkan"]), text(gpu["driver"]),
                   gpu["usable"] ? "usable" : "not usable, as " + text(gpu["problem"]));
    }
    const bool draws = report["gpu_problem"].is_null();
    fmt::print("  {}\n",
               draws ? "Highwater draws with " + text(report["gpu_in_use"]) + ". HIGHWATER_GPU=N chooses another."
                     : text(report["gpu_problem"]));
    fmt::print("Displays\n");
    for (const Json& display : report["displays"]) {
        fmt::print("  {}: {}x{} at {},{}, {}scale {:.3g}\n", text(display["name"]), text(display["size"][0]),
                   text(display["size"][1]), text(display["position"][0]), text(display["position"][1]),
                   display["refresh_hz"] > 0 ? text(display["refresh_hz"]) + " Hz, " : "",
                   display["scale"].get<double>());
    }
    const bool connected = report["display_problem"].is_null();
    if (!connected) fmt::print("  {}\n", text(report["display_problem"]));
    fmt::print("Gamepads\n");
    for (const Json& pad : report["gamepads"])
        fmt::print("  {}\n", pad["usable"] ? text(pad["name"]) + ": usable" : text(pad["problem"]));
    if (report["gamepads"].empty()) {
        fmt::print("  {}\n", connected ? "None. One that is plugged in must be readable under /dev/input."
                                       : "They can be listed only with a display.");
    }
    const Json& cache = report["cache"];
    fmt::print("Cache\n  {}: {}\n", text(cache["folder"]),
               cache["writable"]
                   ? text(cache["free_mb"]) + " MB free"
                   : "it cannot be written, so scenes open more slowly. Set XDG_CACHE_HOME to another folder.");
    fmt::print("Configuration\n  {}\n", text(report["config_folder"]));
}

struct DoctorFlags {
    bool json = false;
    RoomFlags room;
    std::string roomFlag;  ///< one that was given, and means nothing without a layout
};

int doctor(const DoctorFlags& flags) {
    const bool hasRoom = !flags.room.layout.empty();
    if (!hasRoom && !flags.roomFlag.empty()) throw InputError(flags.roomFlag + " is for walls. Give --layout too.");
    Json report;
    examineGpus(report);
    examineDesktop(report);
    report["cache"] = examineCache();
    report["config_folder"] = configFolder().string();
    if (hasRoom) examineRoom(flags.room, report);
    if (flags.json) {
        printJson(report);
    } else {
        print(report);
        if (hasRoom) printRoom(report);
    }
    return report.value("ready", true) ? 0 : 1;
}

}  // namespace

Command doctorCommand() {
    using Text = const std::string&;
    const auto flags = std::make_shared<DoctorFlags>();
    RoomFlags& room = flags->room;
    Command command{.name = "doctor",
                    .summary = "Say what is wrong with this machine's GPUs, displays and gamepads, or a room's hosts",
                    .examples = {"", "--json", "--layout room.json"},
                    .options = {{"--layout", "LAYOUT", "Also ask each of this room's hosts whether it is ready",
                                 [&](Text text) { room.layout = text; }},
                                {"--listen", "HOST[:PORT]", "Where the master will listen",
                                 [&](Text text) { room.listen = Address::parse(text); }},
                                switchOption("--headless", "The hosts need no display", room.launcher.headless),
                                {"--timeout", "S", "How long a host may take to answer; by default 30",
                                 [&](Text text) { room.timeoutSeconds = numberValue(text, 1, 3600); }}},
                    .run = [flags] { return doctor(*flags); }};
    addLauncherOptions(command, room.launcher);
    for (Option& option : command.options) {
        option.group = "Hosts";
        option.take = [&given = flags->roomFlag, name = option.names, take = option.take](Text text) {
            given = name;
            take(text);
        };
    }
    command.options.insert(command.options.begin(), switchOption("--json", "Print one JSON object", flags->json));
    return command;
}

}  // namespace hw
