#include "launch_options.hpp"

#include "core/error.hpp"
#include "core/text.hpp"

namespace hw {
namespace {

using Text = const std::string&;

std::string hostValue(Text text) {
    const Address address = Address::parse(text);
    if (address.host == "*" || (text != address.host && text != "[" + address.host + "]")) {
        throw InputError(inQuotes(text) + " is not a host alone. Give a name or an address; --listen sets the port.");
    }
    return address.host;
}

std::string programValue(Text text) {
    if (text.empty()) throw InputError("it is empty. Give the path of highwater-node.");
    return text.starts_with('-') ? "./" + text : text;
}

std::vector<std::string> sshValue(Text text) {
    std::vector<std::string> words = splitWords(text);
    if (words.front().starts_with('-')) words.insert(words.begin(), "ssh");
    return words;
}

}  // namespace

void addLauncherOptions(Command& command, Launcher& launcher) {
    for (Option option :
         {switchOption("--local", "Run every node on this machine, whatever its host", launcher.local),
          Option{"--ssh", "COMMAND", "ssh with your own options, such as \"ssh -l wall -F room.conf\"",
                 [&](Text text) { launcher.ssh = sshValue(text); }},
          Option{"--template", "COMMAND", "Start nodes with this, not ssh: \"srun -w {host} {command}\"",
                 [&](Text text) { launcher.through.emplace(text); }},
          Option{"--node-program", "PATH", "highwater-node on the hosts; by default where it is here, or on the PATH",
                 [&](Text text) { launcher.program = programValue(text); }},
          Option{"--display", "DISPLAY", "The hosts' X display; by default :0, or this one's for a node here",
                 [&](Text text) { launcher.display = text; }},
          Option{"--master-address", "HOST", "This machine, as the hosts reach it; by default it is worked out",
                 [&](Text text) { launcher.masterAddress = hostValue(text); }}}) {
        option.group = "Hosts";
        command.options.push_back(std::move(option));
    }
}

void checkLauncher(const Launcher& launcher) {
    const bool ssh = launcher.ssh != Launcher().ssh;
    if (launcher.local && (ssh || launcher.through || !launcher.masterAddress.empty())) {
        throw InputError("--local uses no other host. Leave it out, or --ssh, --template and --master-address.");
    }
    if (ssh && launcher.through) throw InputError("--template takes the place of ssh. Give it or --ssh, not both.");
}

}  // namespace hw
