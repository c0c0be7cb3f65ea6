#include <unistd.h>

#include <csignal>
#include <iostream>
#include <thread>

#include "check.hpp"
#include "command_line.hpp"
#include "core/error.hpp"
#include "core/files.hpp"
#include "core/interrupts.hpp"
#include "gpu/fault.hpp"
#include "node.hpp"
#include "values.hpp"

namespace hw {
namespace {

struct Arguments {
    NodeOptions node;
    std::filesystem::path keyFile;
    bool supervised = false;
    bool check = false;
};

NodeKey keyFor(const Arguments& arguments) {
    if (arguments.supervised) {
        std::array<char, 512> line{};
        std::cin.getline(line.data(), line.size());
        if (line[0] == 0) {
            throw InputError(
                "no key came on the standard input. The command that starts a node must pass its own input on.");
        }
        return NodeKey::parse(line.data(), "the standard input");
    }
    if (!arguments.keyFile.empty()) return NodeKey::read(arguments.keyFile);
    // On the master's own machine, whichever starts first makes the keys.
    std::error_code error;
    if (isLoopback(arguments.node.master.host) && !std::filesystem::exists(NodeKey::defaultFile(), error))
        return RoomKeys::in(configFolder()).node;
    return NodeKey::read(NodeKey::defaultFile());
}

/// The input closes however the launcher ends, and when ssh loses it. Even a node that hangs must then go.
void endWithInput() {
    std::thread([] {
        std::array<char, 256> ignored{};
        for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);)
            count = ::read(STDIN_FILENO, ignored.data(), ignored.size());
        ::kill(::getpid(), SIGTERM);
        std::this_thread::sleep_for(std::chrono::milliseconds(1500));
        std::_Exit(0);
    }).detach();
}

int run(Arguments& arguments) {
    if (arguments.check) {
        printCheck();
        return 0;
    }
    NodeOptions& node = arguments.node;
    if (node.master.host.empty() || node.display.node.empty())
        throw InputError(R"(--master and --name are required. See "highwater-node --help".)");
    if (node.master.host == "*" || node.master.port == 0)
        throw InputError("--master: give a host and a port that the master can be reached at.");
    node.key = keyFor(arguments);
    // Its log goes to the launcher, which may end first.
    std::signal(SIGPIPE, SIG_IGN);
    const Interrupts interrupts;
    if (arguments.supervised) endWithInput();
    runNode(node, [&] { return interrupts.count() > 0; });
    return 0;
}

Command nodeCommand(Arguments& arguments) {
    using Text = const std::string&;
    NodeOptions& node = arguments.node;
    MemoryBudget& budget = node.display.budget;
    return {
        .name = "highwater-node",
        .summary = "Draws one node's screens of a display room. Its layout and data come from the master.",
        .examples = {"--master control-room --name front", "--master 10.0.0.1:24680 --name left --key node.key"},
        .options = {{"--master", "HOST[:PORT]", "Where the master listens; the port is 24680 by default",
                     [&](Text text) { node.master = Address::parse(text); }},
                    {"--name", "NODE", "This node's name in the layout", [&](Text text) { node.display.node = text; }},
                    {"--key", "FILE", "A copy of the master's node.key; by default in the configuration folder",
                     [&](Text text) { arguments.keyFile = text; }},
                    switchOption("--supervised", "Read the key from the standard input, and end when that closes",
                                 arguments.supervised),
                    switchOption("--headless", "Draw with no windows", node.display.headless),
                    switchOption("--local", "Try a room on one machine, with the GPUs that it has", node.display.local),
                    {"--capture", "FOLDER", "Save the master's last frame there, as SCREEN.png",
                     [&](Text text) { node.capture = text; }},
                    {"--main-memory", "MB", "The budget in main memory for each GPU's tiles",
                     [&](Text text) { budget.mainBytes = megabytesValue(text); }},
                    {"--gpu-memory", "MB", "The budget for tiles on each GPU",
                     [&](Text text) { budget.gpuBytes = megabytesValue(text); }},
                    switchOption("--check", "Print this machine's GPUs and display as JSON, and end", arguments.check)},
        .run = [&] { return run(arguments); },
        .explain = gpu::explain};
}

}  // namespace
}  // namespace hw

int main(int argc, char** argv) {
    hw::Arguments arguments;
    return hw::runProgram(hw::nodeCommand(arguments), {}, argc, argv);
}
