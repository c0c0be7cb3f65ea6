#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "core/error.hpp"
#include "core/saved_file.hpp"
#include "core/text.hpp"
#include "core/time.hpp"
#include "json/json_file.hpp"
#include "state/layer_names.hpp"
#include "state/tour_file.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

/// To a ten-thousandth, and with no ".0".
Json figure(double value) {
    value = std::round(value * 1e4) / 1e4;
    return value == std::floor(value) ? Json(std::llround(value)) : Json(value);
}

Json pointJson(glm::dvec3 point) {
    return {figure(point.x), figure(point.y), figure(point.z)};
}

/// It is never quite straight up or down, where the heading would be lost.
glm::dvec3 pointLookedAt(Pose pose) {
    constexpr double steepest = std::numbers::pi / 2 - 1e-3;
    constexpr double aheadM = 100;
    pose.pitch = std::clamp(pose.pitch, -steepest, steepest);
    return pose.position + pose.forward() * aheadM;
}

/// Writes over a stop as it was read only what has changed since.
class StopWriter {
public:
    StopWriter(const Tour::Stop& stop, const Scene& scene, std::span<const Place> places)
        : now_(stop), scene_(scene), places_(places) {
        if (!stop.written) return;
        json_ = Json::parse(stop.written->json);
        was_ = stop.written->stop;
        otherCrs_ = !(stop.written->crs == scene.crs);
    }

    Json write() {
        const bool wasName = json_.is_string();
        if (wasName) json_ = {{"place", json_}};
        writePlace();
        if (now_.preset != was_.preset) set("view", nameIn(tourViewNames(), now_.preset));
        if (now_.pose != was_.pose || otherCrs_) {
            set("eye", now_.pose ? pointJson(now_.pose->position) : Json());
            set("look", now_.pose ? pointJson(pointLookedAt(*now_.pose)) : Json());
        }
        if (now_.floodTime != was_.floodTime) writeMoment("time", "step", now_.floodTime);
        if (now_.untilTime != was_.untilTime) writeMoment("until_time", "until_step", now_.untilTime);
        if (now_.dwellSeconds != was_.dwellSeconds) set("dwell", figure(now_.dwellSeconds));
        if (now_.travelSeconds != was_.travelSeconds) set("travel", figure(now_.travelSeconds));
        if (now_.caption != was_.caption || now_.place != was_.place) {
            const bool isUsual = now_.caption == (now_.place ? now_.place->name : "");
            set("caption", isUsual ? Json() : Json(printable(now_.caption)));
        }
        if (now_.layers != was_.layers) writeLayers();
        if (now_.ramp != was_.ramp) set("ramp", nameIn(tourRampNames(), now_.ramp));
        const bool onlyName = json_.size() == 1 && json_.contains("place") && json_["place"].is_string();
        return wasName && onlyName ? json_["place"] : json_;
    }

private:
    template <class Choice>
    static Json nameIn(const std::vector<std::string>& names, std::optional<Choice> choice) {
        return choice ? Json(names.at(static_cast<std::size_t>(*choice))) : Json();
    }

    /// Null takes the key out.
    void set(const char* key, const Json& value) {
        json_[key] = value;
        if (value.is_null()) json_.erase(key);
    }

    /// The object that was at `key`, with its unknown keys, or else an empty one.
    Json objectAt(const char* key) const {
        return json_.contains(key) && json_[key].is_object() ? json_[key] : Json::object();
    }

    /// A name alone follows the scene when its place is moved there. Any other place must stand in the tour.
    void writePlace() {
        if (!now_.place) return set("place", Json());
        const Place& place = *now_.place;
        Json object = objectAt("place");
        if (object.empty() && std::ranges::count(places_, place) > 0) return set("place", place.name);
        if (!object.empty() && place == was_.place && (!otherCrs_ || object.contains("lon"))) return;
        object.erase("lon");
        object.erase("lat");
        object.update({{"name", printable(place.name)},
                       {"x", figure(place.position.x)},
                       {"y", figure(place.position.y)},
                       {"radius", figure(place.radiusM)}});
        set("place", object);
    }

    void writeMoment(const char* timeKey, const char* stepKey, std::optional<double> time) {
        const std::optional<double> epoch = scene_.flood->info().epoch;
        json_.erase(stepKey);
        set(timeKey, !time ? Json() : epoch ? Json(formatIsoTime(*epoch + *time)) : figure(*time));
    }

    void writeLayers() {
        Json object = objectAt("layers");
        for (const NamedLayer& layer : namedLayers) {
            object.erase(layer.name);
            for (const auto& [member, shown] : now_.layers) {
                if (member == layer.member) object[layer.name] = shown;
            }
        }
        set("layers", object.empty() ? Json() : object);
    }

    const Tour::Stop& now_;
    const Scene& scene_;
    std::span<const Place> places_;
    Tour::Stop was_;
    Json json_ = Json::object();
    bool otherCrs_ = false;
};

std::string oneLine(const Json& json) {
    if (!json.is_structured()) return json.dump();
    std::string text;
    for (const auto& item : json.items()) {
        text += fmt::format("{}{}{}", text.empty() ? "" : ", ", json.is_object() ? Json(item.key()).dump() + ": " : "",
                            oneLine(item.value()));
    }
    return json.is_object() ? "{" + text + "}" : "[" + text + "]";
}

/// A line to a stop, so that they are easy to move about by hand.
std::string tourText(const Tour& tour, const Scene& scene, std::span<const Place> places) {
    Json root = tour.written ? Json::parse(tour.written->json) : Json::object();
    root["version"] = tourVersion;
    root["name"] = tour.name.empty() ? Json() : Json(printable(tour.name));
    root["crs"] = scene.crs.known() ? Json(scene.crs.name()) : Json();
    root["fades"] = tour.fades ? Json(*tour.fades) : Json();
    for (const char* key : {"name", "crs", "fades"}) {
        if (root[key].is_null()) root.erase(key);
    }
    root.erase("stops");
    std::string text = "{\n";
    for (const auto& item : root.items())
        text += fmt::format("  {}: {},\n", Json(item.key()).dump(), oneLine(item.value()));
    text += "  \"stops\": [";
    for (const Tour::Stop& stop : tour.stops)
        text += fmt::format("{}\n    {}", &stop == tour.stops.data() ? "" : ",",
                            oneLine(StopWriter(stop, scene, places).write()));
    return text + "\n  ]\n}\n";
}

bool isShipped(const fs::path& path) {
    return isShippedIn(path, "config/tours") || isShippedIn(path, "data/demo");
}

/// Whether nothing but a tour that this version can read would be written over.
bool isFree(const fs::path& path) {
    std::error_code error;
    if (!fs::exists(path, error) || fs::file_size(path, error) == 0) return true;
    try {
        const JsonValue root = JsonValue::readFile(path);
        const auto version = root.find("version");
        return root.find("stops") && (!version || version->integer(1, tourVersion) > 0);
    } catch (const InputError&) {
        return false;
    }
}

void requireReadable(const Tour& tour, const fs::path& file) {
    if (tour.stops.empty() || tour.stops.size() > Tour::mostStops) {
        throw InputError(file, fmt::format("a tour has from 1 to {} stops, and this has {}. Add or remove some.",
                                           Tour::mostStops, tour.stops.size()));
    }
    for (std::size_t i = 0; i < tour.stops.size(); ++i) {
        const Tour::Stop& stop = tour.stops[i];
        const auto fits = [](double seconds) { return seconds >= 0 && seconds <= Tour::longestSeconds; };
        const bool captionFits =
            stop.caption.size() <= FrameState::longestCaption || (stop.place && stop.caption == stop.place->name);
        if (captionFits && fits(stop.dwellSeconds) && fits(stop.travelSeconds)) continue;
        throw InputError(file, fmt::format("stops[{}]", i),
                         fmt::format("a caption may have {} bytes, and a dwell or a leg 0 to {} s. Shorten it.",
                                     FrameState::longestCaption, Tour::longestSeconds));
    }
}

}  // namespace

fs::path suggestedTourPath(const Tour& tour, const Scene& scene) {
    if (tour.file.has_filename() && !isShipped(tour.file)) return tour.file;
    const fs::path& sceneFile = scene.sources.sceneFile;
    const fs::path folder = sceneFile.empty() || isShipped(sceneFile) ? fs::current_path() : sceneFile.parent_path();
    for (int number = 1;; ++number) {
        fs::path path = folder / (number == 1 ? "tour.json" : fmt::format("tour-{}.json", number));
        std::error_code error;
        if (!fs::exists(path, error)) return path;
    }
}

void saveTour(const Tour& tour, const Scene& scene, std::span<const Place> places, const fs::path& file) {
    if (!file.has_filename()) throw InputError("A tour is saved as a file. Give it a name, such as tour.json.");
    if (isShipped(file)) throw InputError(file, "this is among the shipped files. Save to a folder of your own.");
    if (!isFree(file))
        throw InputError(file, "this is not a tour of this version, and is not written over. Choose another name.");
    requireReadable(tour, file);
    const std::string text = tourText(tour, scene, places);
    if (text.size() > mostTourBytes)
        throw InputError(file, fmt::format("it would have over {} MB. Remove some of it.", mostTourBytes >> 20));
    saveWithBackup(file, text);
}

}  // namespace hw
