#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/error.hpp"
#include "core/text.hpp"
#include "json/json_file.hpp"
#include "scene/flood_time.hpp"
#include "scene/scene_file.hpp"
#include "state/layer_names.hpp"
#include "state/tour_file.hpp"

namespace hw {
namespace {

/// What `read` returns. Its InputError is laid at the door of `value`.
template <class Read>
auto blaming(const JsonValue& value, const Read& read) {
    try {
        return read();
    } catch (const InputError& error) {
        value.fail(error.what());
    }
}

std::string readCaption(const JsonValue& value) {
    std::string text = value.text();
    std::erase(text, '\r');
    text = printable(trimmed(text));
    if (text.size() <= FrameState::longestCaption) return text;
    value.fail(fmt::format("it has {} bytes, and a caption may have {}. Shorten it, or go on in another stop.",
                           text.size(), FrameState::longestCaption));
}

class TourReader {
public:
    TourReader(const Scene& scene, std::span<const Place> places, Reporter& reporter)
        : scene_(scene), places_(places), reporter_(reporter), crs_(scene.crs) {}

    Tour read(const std::filesystem::path& file) {
        const JsonValue root = JsonValue::readFile(file, true);
        if (!root.find("stops") && (root.find("flood") || root.find("nodes") || root.find("features")))
            root.fail(R"(this is a scene, a layout or a map, and not a tour. A tour is a file with "stops".)");
        if (const auto version = root.find("version"); version && version->integer(1, 1'000'000) > tourVersion) {
            version->fail(
                fmt::format("this Highwater reads version {} of the tour file. Use a newer Highwater.", tourVersion));
        }
        root.expectKeys({"stops", "version", "name", "crs", "fades", "$schema"}, reporter_);
        Tour tour{.file = file};
        if (const auto name = root.find("name")) tour.name = printable(trimmed(name->text()));
        if (const auto fades = root.find("fades")) tour.fades = fades->flag();
        if (const auto crs = root.find("crs")) {
            crs_ = blaming(*crs, [text = crs->text()] { return Crs::parse(std::string(trimmed(text))); });
            toScene_ = blaming(*crs, [&] { return Transform(crs_, scene_.crs); });
        }

        const JsonValue stops = root.require("stops", R"([{"place": "Town Hall"}])");
        const std::vector<JsonValue> items = stops.list();
        if (items.empty()) stops.fail(R"(the list is empty. Add a stop, such as {"place": "Town Hall"}.)");
        if (items.size() > Tour::mostStops)
            stops.fail(fmt::format("there are {}, and a tour may have {}. Divide it.", items.size(), Tour::mostStops));
        // This parser keeps the keys in their order.
        const auto whole = nlohmann::ordered_json::parse(root.fileText());
        for (const JsonValue& item : items) {
            const auto& json = whole["stops"][tour.stops.size()];
            Tour::Stop& stop = tour.stops.emplace_back(readStop(item));
            stop.written = std::make_shared<Tour::Written>(Tour::Written{json.dump(), stop, crs_});
        }
        tour.written = std::make_shared<Tour::Written>(Tour::Written{root.fileText(), {}, crs_});
        return tour;
    }

private:
    Tour::Stop readStop(const JsonValue& item) const {
        Tour::Stop stop;
        if (!item.isText()) {
            item.expectKeys({"place", "view", "eye", "look", "time", "step", "until_time", "until_step", "dwell",
                             "travel", "caption", "layers", "ramp"},
                            reporter_);
        }
        if (const auto place = item.isText() ? item : item.find("place")) {
            stop.place = readPlace(*place);
            stop.caption = stop.place->name;
        }
        if (item.find("eye") || item.find("look")) stop.pose = readPose(item);
        if (const auto view = item.find("view")) {
            stop.preset = static_cast<ViewPreset>(view->choice(tourViewNames()));
            if (!stop.place || stop.pose)
                view->warn(R"(it is ignored, as it is for a stop with a "place" and no "eye".)", reporter_);
        }
        stop.floodTime = readMoment(item, "time", "step");
        stop.untilTime = readMoment(item, "until_time", "until_step");
        if (const auto dwell = item.find("dwell")) stop.dwellSeconds = dwell->number(0, Tour::longestSeconds);
        if (const auto travel = item.find("travel")) stop.travelSeconds = travel->number(0, Tour::longestSeconds);
        if (const auto caption = item.find("caption")) stop.caption = readCaption(*caption);
        if (const auto layers = item.find("layers")) stop.layers = readLayers(*layers);
        if (const auto ramp = item.find("ramp")) stop.ramp = static_cast<DepthRamp>(ramp->choice(tourRampNames()));
        return stop;
    }

    Place readPlace(const JsonValue& value) const {
        if (value.isText()) return places_[blaming(value, [&] { return findPlace(places_, value.text()); })];
        if (!value.isObject()) value.failAsNot(R"(a place's name in quotes, or {"name": ..., "lon": ..., "lat": ...})");
        value.expectKeys({"name", "lon", "lat", "x", "y", "radius"}, reporter_);
        Place place{printable(trimmed(value.require("name", R"("Town Hall")").text()))};
        const GivenPoint point = readPoint(value);
        if (point.isLonLat && !scene_.crs.known())
            value.fail(R"(the scene has no place on Earth, so "lon" and "lat" mean nothing in it. Use "x" and "y".)");
        place.position = inScene(value, point.isLonLat ? Transform(Crs::lonLat(), scene_.crs) : toScene_, point.value);
        if (const auto radius = value.find("radius")) place.radiusM = radius->number(0.001, 1e7);
        return place;
    }

    static glm::dvec2 inScene(const JsonValue& value, const Transform& transform, glm::dvec2 point) {
        point = transform(point);
        if (!std::isfinite(point.x + point.y))
            value.fail("this point is not on the scene's map. Check that its coordinates are not swapped.");
        return point;
    }

    Pose readPose(const JsonValue& item) const {
        const auto pointAt = [&](const char* key) {
            const JsonValue value = item.require(key, "[x, y, z]");
            const std::vector<double> numbers = value.numbers("[x, y, z]");
            return glm::dvec3(inScene(value, toScene_, {numbers[0], numbers[1]}), numbers[2]);
        };
        const glm::dvec3 eye = pointAt("eye");
        const glm::dvec3 look = pointAt("look");
        if (eye == look) item.fail(R"("eye" and "look" are the same point. Move either one.)");
        const Box2& area = scene_.bounds;
        if (area.distanceTo(eye) > 30 * glm::length(area.size())) {
            item.fail(fmt::format(R"("eye" is far from the scene, which covers x {:.0f} to {:.0f} and y {:.0f} to )"
                                  R"({:.0f}. Give it in those coordinates, or name its own in the tour's "crs".)",
                                  area.min.x, area.max.x, area.min.y, area.max.y));
        }
        return Pose::lookingAt(eye, look);
    }

    std::optional<double> readMoment(const JsonValue& item, const char* timeKey, const char* stepKey) const {
        const auto time = item.find(timeKey);
        const auto step = item.find(stepKey);
        if (time && step) item.fail(fmt::format(R"(it has both "{}" and "{}". Keep one.)", timeKey, stepKey));
        const FloodInfo& run = scene_.flood->info();
        if (step)
            return blaming(*step, [&, index = step->integer(0, 1'000'000'000)] { return timeOfStep(run, index); });
        if (!time) return std::nullopt;
        const std::string text = time->isText() ? time->text() : fmt::format("{}", time->number(-1e12, 1e12));
        return blaming(*time, [&] { return parseFloodTime(run, text); });
    }

    LayerSwitches readLayers(const JsonValue& value) const {
        if (!value.isObject()) value.failAsNot(R"(which layers to switch, such as {"depth": true, "imagery": false})");
        value.expectKeys(layerNames(), reporter_);
        LayerSwitches switches;
        for (const NamedLayer& layer : namedLayers) {
            if (const auto shown = value.find(layer.name)) switches.emplace_back(layer.member, shown->flag());
        }
        return switches;
    }

    const Scene& scene_;
    std::span<const Place> places_;
    Reporter& reporter_;
    Crs crs_;
    Transform toScene_;
};

}  // namespace

Tour readTour(const std::filesystem::path& file, const Scene& scene, std::span<const Place> places,
              Reporter& reporter) {
    return TourReader(scene, places, reporter).read(file);
}

}  // namespace hw
