#include "air_options.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "values.hpp"

namespace hw {

void AirOptions::applyTo(std::optional<AirLook>& look) const {
    if (!look && (isLogarithmic || range || pathM || slice || clip))
        throw InputError("The scene has no concentrations to draw so. Give them with --volume.");
    if (!look) return;
    if (isLogarithmic == false && look->isLogarithmic) look->range.x = 0;
    look->range = range.value_or(look->range);
    if (range && range->x <= 0 && isLogarithmic == true)
        throw InputError("--air-range: a logarithmic range must start above zero.");
    look->setLogarithmic(isLogarithmic.value_or(look->isLogarithmic && look->range.x > 0));
    look->pathM = pathM.value_or(look->pathM);
    look->slice = slice;
    look->showsCloud = showsCloud.value_or(!slice);
    if (clip) {
        look->clipLow = clip->min;
        look->clipHigh = clip->max;
    }
    if (!look->isSound()) throw InputError("--air-range and --clip must each give their low ends first.");
}

void addAirOptions(Command& command, AirOptions& options) {
    using Text = const std::string&;
    const auto add = [&](Option option) {
        option.group = "Air";
        command.options.push_back(std::move(option));
    };
    add({"--air-scale", "linear|log", "Of the concentration's colours", [&](Text text) {
             options.isLogarithmic = choiceValue(text, {"linear", "log"}) == 1;
         }});
    add({"--air-range", "LOW,HIGH", "The values at their ends, in the file's unit", [&](Text text) {
             const std::vector<double> ends = numbersValue(text, "LOW,HIGH");
             options.range = {ends[0], ends[1]};
         }});
    add({"--air-path", "M", "The length of air that has a colour's opacity; a shorter one is denser",
         [&](Text text) { options.pathM = numberValue(text, 0.01, 1e7); }});
    add({"--slice", "x|y|z=AT", "A plane through the air, in the scene's coordinates", [&](Text text) {
             const std::vector<std::string_view> parts = split(text, '=');
             if (parts.size() != 2) throw InputError(inQuotes(text) + " is not a slice. Write it like z=50.");
             options.slice = {static_cast<int>(choiceValue(parts[0], {"x", "y", "z"})), numberValue(parts[1])};
         }});
    add({"--cloud", "on|off", "The air around the slice; by default off if there is one",
         [&](Text text) { options.showsCloud = onOffValue(text); }});
    add({"--clip", "X,Y,Z,X,Y,Z", "The low and high corners of a box, outside which no air is drawn", [&](Text text) {
             const std::vector<double> at = numbersValue(text, "X,Y,Z,X,Y,Z");
             options.clip = {{at[0], at[1], at[2]}, {at[3], at[4], at[5]}};
         }});
}

}  // namespace hw
