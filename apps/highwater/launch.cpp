#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <memory>

#include "cluster/launch/node_processes.hpp"
#include "cluster/launch/this_machine.hpp"
#include "console.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "launch_options.hpp"
#include "values.hpp"
#include "viewer_options.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

struct LaunchFlags {
    ViewerFlags viewer;
    Launcher launcher;
    fs::path capture;  ///< empty for none
    std::optional<double> timeoutSeconds;

    std::vector<std::string> forNodes() const {
        std::vector<std::string> flags;
        if (!capture.empty()) flags = {"--capture", capture};
        if (const auto bytes = viewer.view.mainMemoryBytes) {
            flags.insert(flags.end(), {"--main-memory", std::to_string(*bytes >> 20)});
        }
        if (const auto bytes = viewer.view.gpuMemoryBytes) {
            flags.insert(flags.end(), {"--gpu-memory", std::to_string(*bytes >> 20)});
        }
        return flags;
    }
};

class Supervisor final : public NodeSupervisor {
public:
    explicit Supervisor(const LaunchFlags& flags) : flags_(flags) {}

    void supervise(const Layout& layout, const Address& listening, const NodeKey& key,
                   std::function<void(const LinkEvent&)> onEvent) override {
        if (!processes_) {
            processes_.emplace(NodeProcesses::Options{
                .input = key.text() + "\n",
                .onLine = [](const std::string& node,
                             const std::string& line) { printLine(fmt::format("[{}] {}", node, line)); },
                .onFault =
                    [onEvent](const std::string& node, const std::string& text) {
                        onEvent({true, node, text});
                    },
                .givesUp = flags_.viewer.viewer.frames.has_value()});
        }
        const Launcher& launcher = flags_.launcher;
        std::map<std::string, HostCommand> commands;
        for (const Layout::Node& node : layout.nodes) {
            commands[node.name] = launcher.node(node.host, node.name, listening, flags_.forNodes());
            if (!launcher.local && launcher.masterAddress.empty() && isLoopback(listening.host) &&
                !isThisMachine(withoutUser(node.host)) && !std::exchange(warned_, true)) {
                onEvent(
                    {true, node.name,
                     fmt::format("The master listens on {} alone, which {} cannot reach. Start it with --listen '*'.",
                                 listening.host, node.host)});
            }
        }
        processes_->keepRunning(std::move(commands));
        noteCaptures(layout);
    }

    std::optional<std::string> failure() const override { return processes_ ? processes_->failure() : std::nullopt; }
    void stop() override { processes_.reset(); }

    /// Throws unless the nodes on this machine have saved all of their pictures.
    void checkCaptures() const {
        const auto unsaved = [](const auto& capture) { return timeOf(capture.first) == capture.second; };
        if (const auto first = std::ranges::find_if(captures_, unsaved); first != captures_.end()) {
            throw std::runtime_error(
                fmt::format("{} of {} pictures were not captured, such as {}. The nodes' lines above say why.",
                            std::ranges::count_if(captures_, unsaved), captures_.size(), first->first.string()));
        }
    }

private:
    /// The earliest possible if there is no such file.
    static fs::file_time_type timeOf(const fs::path& file) {
        std::error_code ignored;
        return fs::last_write_time(file, ignored);
    }

    void noteCaptures(const Layout& layout) {
        captures_.clear();
        for (const Layout::Node& node : layout.nodes) {
            if (flags_.capture.empty() || flags_.launcher.routeTo(node.host) != HostCommand::Route::Here) continue;
            for (const Layout::Window& window : node.windows) {
                for (const Layout::Screen& screen : window.screens) {
                    const fs::path file = flags_.capture / (screen.name + ".png");
                    captures_[file] = timeOf(file);
                }
            }
        }
    }

    const LaunchFlags& flags_;
    std::optional<NodeProcesses> processes_;
    std::map<fs::path, fs::file_time_type> captures_;  ///< as they were before
    bool warned_ = false;
};

void makeCaptureFolder(const fs::path& folder) {
    std::error_code error;
    fs::create_directories(folder, error);
    if (error || access(folder.c_str(), W_OK) != 0) {
        throw InputError(folder, "pictures cannot be saved there. Give --capture a folder that you can write to.");
    }
}

int launch(LaunchFlags& flags) {
    if (flags.viewer.layout.empty()) {
        throw InputError("launch needs a room. Give --layout a file, or a shipped layout's name such as cave.");
    }
    if (flags.timeoutSeconds && !flags.viewer.viewer.frames) {
        throw InputError("--timeout goes with --frames. Without that, a node is waited for as long as it takes.");
    }
    Launcher& launcher = flags.launcher;
    checkLauncher(launcher);
    launcher.headless = flags.viewer.viewer.headless;
    Supervisor supervisor(flags);
    const ViewerOptions options = flags.viewer.options();
    WallOptions& walls = *options.walls;
    const auto runsHere = [&](const Layout::Node& node) {
        return launcher.routeTo(node.host) == HostCommand::Route::Here;
    };
    if (!flags.capture.empty() && std::ranges::any_of(walls.layout.nodes, runsHere)) makeCaptureFolder(flags.capture);
    if (launcher.local && !walls.listen) walls.listen = Address{"127.0.0.1", 0};
    walls.waitsForAll = options.frames.has_value();
    walls.patienceSeconds = flags.timeoutSeconds.value_or(walls.patienceSeconds);
    walls.supervisor = &supervisor;
    runViewer(options);
    supervisor.stop();
    supervisor.checkCaptures();
    return 0;
}

}  // namespace

Command launchCommand() {
    const auto flags = std::make_shared<LaunchFlags>();
    Command command{.name = "launch",
                    .summary = "Start a room's nodes, and open a scene as their master",
                    .examples = {"--layout cave --local --scale 0.25", "my-scene --layout room.json",
                                 "my-scene --layout room.json --template \"srun -N1 -n1 -w {host} {command}\"",
                                 "my-scene --layout cave --local --headless --frames 1 --capture screens"},
                    .run = [flags] { return launch(*flags); }};
    addLauncherOptions(command, flags->launcher);
    LaunchFlags& given = *flags;
    for (Option option :
         {Option{"--capture", "FOLDER", "Each node saves its last frame there, on its own host, as SCREEN.png",
                 [&](const std::string& text) {
                     if (text.empty()) throw InputError("it is empty. Name a folder.");
                     given.capture = fs::absolute(text);
                 }},
          Option{"--timeout", "S", "With --frames, how long a node may make no progress; by default 120",
                 [&](const std::string& text) { given.timeoutSeconds = numberValue(text, 1, 1e6); }}}) {
        option.group = "Hosts";
        command.options.push_back(std::move(option));
    }
    addViewerOptions(command, flags->viewer);
    return command;
}

}  // namespace hw
