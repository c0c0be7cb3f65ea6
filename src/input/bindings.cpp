#include "input/bindings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/embedded.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "input/control_names.hpp"
#include "json/json_text.hpp"

HW_EMBEDDED(default_bindings)

namespace hw {
namespace {

using Json = nlohmann::ordered_json;
using Path = std::filesystem::path;

constexpr std::uintmax_t limitBytes = 1 << 20;

std::string suggestion(std::string_view typed, const std::vector<std::string>& known) {
    const auto nearest = nearestWord(typed, known);
    return nearest ? fmt::format("Did you mean \"{}\"?", *nearest) : "docs/controls.md lists them.";
}

Json parse(const std::string& typed, const Path& file) {
    const std::string text = toStrictJson(typed, file);
    try {
        return Json::parse(text);
    } catch (const Json::parse_error& error) {
        failAtSyntax(text, file, error.byte - 1, error.what());
    } catch (const Json::out_of_range&) {
        throw InputError(file, "a number in it is too large. Correct it.");
    }
}

/// The part of a bindings file that is about one kind of device.
struct Section {
    Path file;
    std::string name;
    std::vector<std::string> controls;

    Binding bindingOf(const Json& value, const Function& function) const {
        const std::string place = fmt::format("{}.{}", name, function.name);
        if (!value.is_string()) throw InputError(file, place, "write each control as a name in quotes, such as \"X\".");
        Binding binding{.function = &function};
        for (const std::string_view part : split(value.get_ref<const std::string&>(), '+')) {
            const auto known = std::ranges::find(controls, lowercase(part), lowercase);
            if (known == controls.end()) {
                throw InputError(
                    file, place,
                    fmt::format("{} is not a {} control. {}", inQuotes(part), name, suggestion(part, controls)));
            }
            binding.modifiers.push_back(*known);
        }
        if (binding.modifiers.empty()) throw InputError(file, place, "a name is empty. To bind nothing, write [].");
        binding.control = binding.modifiers.back();
        binding.modifiers.pop_back();
        std::ranges::sort(binding.modifiers);
        return binding;
    }

    void layOver(const Json& entries, std::vector<Binding>& bindings, Reporter& reporter) const {
        if (!entries.is_object()) throw InputError(file, name, R"(write it like {"play_pause": ["A"]}.)");
        std::vector<std::string> functionNames;
        for (const Function& function : allFunctions()) functionNames.emplace_back(function.name);
        std::vector<Binding> added;
        for (const auto& entry : entries.items()) {
            const auto function = std::ranges::find(allFunctions(), lowercase(trimmed(entry.key())), &Function::name);
            if (function == allFunctions().end()) {
                reporter.warn(fmt::format("{}, {}: {} is not a function, and is ignored. {}", file.string(), name,
                                          inQuotes(entry.key()), suggestion(entry.key(), functionNames)));
                continue;
            }
            std::erase_if(bindings, [&](const Binding& old) { return old.function == &*function; });
            for (const Json& value : entry.value()) add(bindingOf(value, *function), added);
        }
        std::erase_if(bindings,
                      [&](const Binding& old) { return std::ranges::count(added, old.text(), &Binding::text) > 0; });
        bindings.insert(bindings.end(), added.begin(), added.end());
    }

    void add(Binding binding, std::vector<Binding>& added) const {
        const auto other = std::ranges::find(added, binding.text(), &Binding::text);
        if (other == added.end()) {
            added.push_back(std::move(binding));
        } else if (other->function != binding.function) {
            throw InputError(
                file, fmt::format("{}.{}", name, binding.function->name),
                fmt::format("{} is also given to {}. Keep it for one of them.", binding.text(), other->function->name));
        }
    }
};

Bindings layOver(Bindings bindings, const std::string& text, const Path& file, Reporter& reporter) {
    const Json root = parse(text, file);
    if (!root.is_object())
        throw InputError(file, R"(it is not a bindings file. Write it like {"keyboard": {"peak": ["F5"]}}.)");
    Section keyboard{file, "keyboard"};
    for (const KeyName& key : keyNames()) keyboard.controls.push_back(key.name);
    Section gamepad{file, "gamepad", {padButtonNames.begin(), padButtonNames.end()}};
    gamepad.controls.insert(gamepad.controls.end(), padAxisNames.begin(), padAxisNames.end());

    for (const auto& entry : root.items()) {
        const std::string key = lowercase(trimmed(entry.key()));
        const Json& value = entry.value();
        if (key == "keyboard") {
            keyboard.layOver(value, bindings.keyboard, reporter);
        } else if (key == "gamepad") {
            gamepad.layOver(value, bindings.gamepad, reporter);
        } else if (key == "dead_zone") {
            if (!value.is_number() || value < 0 || value > 0.9) {
                throw InputError(file, key, "write it as a number from 0 to 0.9, with no quotes.");
            }
            bindings.deadZone = value.get<double>();
        } else if (key == "version") {
            if (value != 1) throw InputError(file, key, "only version 1 is known. Write 1, with no quotes.");
        } else {
            reporter.warn(fmt::format("{}: {} is not a known key, and is ignored. {}", file.string(),
                                      inQuotes(entry.key()),
                                      suggestion(key, {"version", "dead_zone", "keyboard", "gamepad"})));
        }
    }
    return bindings;
}

}  // namespace

std::string Binding::text() const {
    std::string text;
    for (const std::string& modifier : modifiers) text += modifier + '+';
    return text + control;
}

Bindings defaultBindings() {
    Reporter unheard;
    const std::string text(reinterpret_cast<const char*>(default_bindings().data()), default_bindings().size());
    return layOver({}, text, "config/bindings.json", unheard);
}

Bindings readBindings(const Path& file, Reporter& reporter) {
    return layOver(defaultBindings(), readTextFile(file, limitBytes), file, reporter);
}

}  // namespace hw
