#include "scene/places/locate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/error.hpp"
#include "core/text.hpp"
#include "scene/places.hpp"
#include "scene/places/place_file.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

/// One way to take a file's numbers.
struct Reading {
    std::string system;  ///< for messages
    Transform toScene;
    bool inDegrees = false;
    bool isGuess = false;  ///< it is worth a warning
    bool swapped = false;

    glm::dvec2 operator()(glm::dvec2 point) const {
        if (swapped) std::swap(point.x, point.y);
        if (inDegrees && !(std::abs(point.x) <= 360 && std::abs(point.y) <= 90)) return glm::dvec2(NAN);
        return toScene(point);
    }
    Reading turned() const { return {system, toScene, inDegrees, isGuess, !swapped}; }
};

class Locator {
public:
    Locator(const fs::path& sceneFile, const Scene& scene, Reporter& reporter)
        : sceneFile_(sceneFile), scene_(scene), reporter_(reporter), points_(scene, sceneFile) {}

    std::vector<Place> locate(const PlaceEntry& entry) {
        found_.clear();
        ++entries_;
        if (const auto* place = std::get_if<GivenPlace>(&entry)) {
            const std::string name = place->name.empty() ? fmt::format("Place {}", entries_) : place->name;
            const glm::dvec2 position = points_.locate(place->point);
            if (isInScene(scene_, position)) {
                add(sceneFile_, place->point.key, {name, position, place->radiusM});
            } else {
                leaveOut(sceneFile_, place->point.key, name, "lies outside the scene",
                         "Check that its coordinates are not swapped.");
            }
        } else if (const auto& source = std::get<PlaceFiles>(entry); source.used) {
            for (const fs::path& file : source.files) addFile(file, source);
        }
        return found_;
    }

    std::vector<PlaceList> pointsIn(const fs::path& file, const PlaceFiles& source) const {
        std::vector<PlaceList> lists = readPlaceFile(file, source, reporter_);
        std::size_t outside = 0, inside = 0;
        for (PlaceList& list : lists) {
            const Reading reading = chooseReading(list, file, source);
            for (PlaceList::Item& item : list.items)
                item.shape = Shape{item.shape ? reading(item.shape->centre) : glm::dvec2(NAN)};
            outside +=
                std::erase_if(list.items, [&](const auto& item) { return !isInScene(scene_, item.shape->centre); });
            inside += list.items.size();
        }
        if (inside == 0) throw InputError(file, "none of its points lies in the scene. Check their coordinates.");
        if (outside > 0)
            reporter_.warn(
                fmt::format("{}: {} of its {} points lie outside the scene or have no position, and are left out.",
                            file.string(), outside, outside + inside));
        return lists;
    }

    void sumUp() const {
        if (leftOut_ > mostNamed) {
            reporter_.warn(
                fmt::format("{} more places are left out than those named, for lying outside the scene or "
                            "having no position.",
                            leftOut_ - mostNamed));
        }
        if (renamed_ == 0) return;
        reporter_.warn(firstRenaming_ + (renamed_ > 1 ? fmt::format(" {} more are numbered so.", renamed_ - 1) : ""));
    }

private:
    static constexpr std::size_t mostNamed = 20;

    void add(const fs::path& file, const std::string& where, Place place) {
        if (++count_ > mostPlaces) {
            throw InputError(
                file, where,
                fmt::format("a scene may have {} places, and this is one more. Keep those that matter.", mostPlaces));
        }
        const std::string wanted = std::exchange(place.name, names_.claim(place.name));
        if (place.name != wanted && ++renamed_ == 1) {
            firstRenaming_ = fmt::format("{}, {}: another place is named {}, so this one is {}.", file.string(), where,
                                         inQuotes(wanted), inQuotes(place.name));
        }
        found_.push_back(std::move(place));
    }

    void leaveOut(const fs::path& file, const std::string& where, const std::string& name, std::string_view cause,
                  std::string_view advice) {
        if (++leftOut_ > mostNamed) return;
        reporter_.warn(
            fmt::format("{}, {}: {} {}, and is left out. {}", file.string(), where, inQuotes(name), cause, advice));
    }

    Reading readingIn(const Crs& crs, std::string system, bool isGuess) const {
        return {std::move(system), Transform(crs, scene_.crs), crs.isGeographic() && scene_.crs.known(), isGuess};
    }

    /// What the list's coordinates may be in, the likeliest first.
    std::vector<Reading> readingsOf(const PlaceList& list, const fs::path& file, const PlaceFiles& source) const {
        if (list.inDegrees && !scene_.crs.known()) {
            throw InputError(file,
                             "the scene has no place on Earth, so degrees mean nothing in it. Use columns x and y, "
                             "or give --crs or flood.crs.");
        }
        if (source.crs.known()) return {readingIn(source.crs, "the system given", false)};
        const bool states = list.crs.known() && (list.crs.isGeographic() || !list.inDegrees);
        const Crs stated = states ? list.crs : list.inDegrees ? Crs::lonLat() : Crs();
        if (stated.known() && !stated.isGeographic()) return {readingIn(stated, "the system stated", false)};

        // GeoJSON is in degrees by its standard, and is often written in metres all the same.
        const auto couldBeDegrees = [](const PlaceList::Item& item) {
            return item.shape && std::max(std::abs(item.shape->centre.x), std::abs(item.shape->centre.y)) <= 360;
        };
        if (stated.known() && std::ranges::any_of(list.items, couldBeDegrees))
            return {readingIn(stated, "degrees", false)};
        std::vector readings{readingIn(scene_.crs, "the scene's coordinates", stated.known())};
        if (!scene_.crs.known()) return readings;
        readings.push_back(readingIn(Crs::lonLat(), "degrees", false));
        const Crs& flood = scene_.sources.floodCrs;
        if (flood.known() && !flood.isGeographic() && !(flood == scene_.crs))
            readings.push_back(readingIn(flood, fmt::format("the flood's system, {:.60}", flood.name()), true));
        return readings;
    }

    /// That which puts places in the scene. East and north are swapped only if none lies there otherwise.
    Reading chooseReading(const PlaceList& list, const fs::path& file, const PlaceFiles& source) const {
        const std::vector<Reading> readings = readingsOf(list, file, source);
        std::vector<Reading> fitting;
        for (const bool swapped : {false, true}) {
            if (swapped && list.ordered && !fitting.empty()) break;
            for (const Reading& plain : readings) {
                const Reading reading = swapped ? plain.turned() : plain;
                const auto fits = [&](const PlaceList::Item& item) {
                    return item.shape && isInScene(scene_, reading(item.shape->centre));
                };
                // The flood's system may differ from the scene's by no more than its datum.
                if ((fitting.empty() || !reading.isGuess) && std::ranges::any_of(list.items, fits))
                    fitting.push_back(reading);
            }
        }
        if (fitting.empty()) return readings[0];
        const Reading& chosen = fitting[0];
        if (fitting.size() > 1 && fitting[1].system == chosen.system) {
            throw InputError(file,
                             "its pairs lie in the scene whichever number comes first. Name their column "
                             "\"lat, lon\" or \"x, y\", in the order that they have.");
        }
        if (fitting.size() > 1) {
            throw InputError(file, fmt::format("its places lie in the scene both as {} and as {}. Name the columns lon "
                                               "and lat, or give \"crs\" beside \"files\" in the scene file.",
                                               chosen.system, fitting[1].system));
        }
        if (chosen.isGuess) {
            reporter_.warn(
                fmt::format("{}: its places lie in the scene only in {}, so they are read so. If that is "
                            "wrong, give \"crs\" beside \"files\" in the scene file.",
                            file.string(), chosen.system));
        }
        if (chosen.swapped && list.ordered) {
            reporter_.warn(
                fmt::format("{}: its places lie in the scene only with their two coordinates swapped, so "
                            "they are read so.",
                            file.string()));
        }
        return chosen;
    }

    void addFile(const fs::path& file, const PlaceFiles& source) {
        std::size_t number = 0;
        for (const PlaceList& list : readPlaceFile(file, source, reporter_)) {
            const Reading reading = chooseReading(list, file, source);
            for (const PlaceList::Item& item : list.items) {
                ++number;
                const std::string name = item.name.empty() ? fmt::format("Place {}", number) : item.name;
                if (!item.shape) {
                    leaveOut(file, item.where, name, "has no position", "Give it one, or remove it.");
                    continue;
                }
                const glm::dvec2 given = item.shape->centre;
                const glm::dvec2 position = reading(given);
                if (!isInScene(scene_, position)) {
                    leaveOut(file, item.where, name, "lies outside the scene", adviceFor(given, reading));
                    continue;
                }
                double reach = 0;
                for (const glm::dvec2& corner : item.shape->reach)
                    reach = std::fmax(reach, glm::distance(reading(corner), position));
                const double own = reach < leastRadiusM ? source.radiusM : std::min(reach, mostRadiusM);
                add(file, item.where, {name, position, item.radiusM.value_or(own)});
            }
        }
        if (number == 0) reporter_.warn(fmt::format("{}: it lists no places.", file.string()));
    }

    std::string_view adviceFor(glm::dvec2 given, const Reading& reading) const {
        if (isInScene(scene_, reading.turned()(given))) return "Its two coordinates seem to be swapped.";
        if (reading.inDegrees && isInScene(scene_, reading(given * glm::dvec2(-1, 1))))
            return "Its longitude seems to have the wrong sign: west is negative.";
        return "If it should lie within, check its coordinates and their system.";
    }

    const fs::path& sceneFile_;
    const Scene& scene_;
    Reporter& reporter_;
    GivenPoints points_;
    PlaceNames names_;
    std::vector<Place> found_;  ///< of the present entry
    std::size_t entries_ = 0;
    std::size_t count_ = 0;
    std::size_t leftOut_ = 0;
    std::size_t renamed_ = 0;
    std::string firstRenaming_;
};

}  // namespace

bool isInScene(const Scene& scene, glm::dvec2 point) {
    return !std::isnan(point.x + point.y) && scene.bounds.contains(point);
}

glm::dvec2 GivenPoints::locate(const GivenPoint& point) {
    if (!point.isLonLat) return point.value;
    if (!scene_.crs.known()) {
        throw InputError(
            sceneFile_, point.key,
            R"(the scene has no place on Earth, so "lon" and "lat" mean nothing in it. Use "x" and "y", or give flood.crs.)");
    }
    if (!fromLonLat_) fromLonLat_.emplace(Crs::lonLat(), scene_.crs);
    return (*fromLonLat_)(point.value);
}

std::vector<std::vector<Place>> locatePlaces(std::span<const PlaceEntry> entries, const fs::path& sceneFile,
                                             const Scene& scene, Reporter& reporter) {
    Locator locator(sceneFile, scene, reporter);
    std::vector<std::vector<Place>> places;
    for (const PlaceEntry& entry : entries) places.push_back(locator.locate(entry));
    locator.sumUp();
    return places;
}

std::vector<PlaceList> locatePoints(const fs::path& file, const PlaceFiles& source, const Scene& scene) {
    return Locator(scene.sources.sceneFile, scene, *scene.reporter).pointsIn(file, source);
}

}  // namespace hw
