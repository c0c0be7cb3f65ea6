#include "state/programme.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/text.hpp"
#include "scene/places.hpp"

namespace hw {
namespace {

bool isTaken(const std::vector<Place>& places, std::string_view name) {
    return std::ranges::any_of(places, [&](const Place& place) { return lowercase(place.name) == lowercase(name); });
}

std::string numberedName(const std::vector<Place>& places) {
    for (std::size_t number = places.size() + 1;; ++number) {
        if (std::string name = fmt::format("Place {}", number); !isTaken(places, name)) return name;
    }
}

void requireWithin(const char* what, std::optional<double> value, double least, double most) {
    if (value && !(*value >= least && *value <= most))
        throw InputError(fmt::format("{} must be from {} to {:.0f}.", what, least, most));
}

void requireLength(const char* what, std::optional<double> metres, double leastM, double mostM) {
    if (metres && !(*metres >= leastM && *metres <= mostM)) throw LengthOutOfRange(what, leastM, mostM);
}

}  // namespace

LengthOutOfRange::LengthOutOfRange(const char* what, double leastM, double mostM, LengthUnit unit)
    : InputError(fmt::format("{} must be from {:.2g} to {:.0f} {}.", what, inUnit(leastM, unit),
                             std::floor(inUnit(mostM, unit)), unitSymbol(unit))),
      subject_(what),
      leastM_(leastM),
      mostM_(mostM) {}

Programme::Programme(std::shared_ptr<const Scene> scene)
    : scene_(std::move(scene)),
      own_(scene_, &scene_->places),
      offered_(std::make_shared<std::vector<Place>>()),
      settings_(scene_->viewSettings),
      savedPlaces_(scene_->places),
      savedSettings_(settings_) {}

Programme Programme::carriedTo(std::shared_ptr<const Scene> scene) const {
    Programme next = *this;
    std::vector<Place> places = *own_;
    std::set<std::string> known;
    for (const auto* list : {own_.get(), &scene_->places, &savedPlaces_}) {
        for (const Place& place : *list) known.insert(lowercase(place.name));
    }
    std::ranges::copy_if(scene->places, std::back_inserter(places),
                         [&](const Place& place) { return !known.contains(lowercase(place.name)); });
    next.setPlaces(std::move(places));
    next.offer({});
    next.scene_ = std::move(scene);
    return next;
}

void Programme::setPlaces(std::vector<Place> places) {
    own_ = std::make_shared<std::vector<Place>>(std::move(places));
}

std::vector<Place> Programme::lastingPlaces() const {
    std::vector<Place> places;
    std::ranges::copy_if(scene_->places, std::back_inserter(places), [&](const Place& place) {
        return std::ranges::count(savedPlaces_, place) > 0 && std::ranges::count(*own_, place) > 0;
    });
    return places;
}

void Programme::offer(std::vector<Place> suggestions) {
    if (suggestions != *offered_) offered_ = std::make_shared<std::vector<Place>>(std::move(suggestions));
}

std::size_t Programme::keepSuggestions() {
    std::vector<Place> places = *own_;
    for (const Place& offered : *offered_) {
        const auto isBeside = [&](const Place& own) {
            return glm::distance(own.position, offered.position) < own.radiusM + offered.radiusM;
        };
        if (places.size() < mostPlaces && std::ranges::none_of(*own_, isBeside))
            places.push_back({unusedName(offered.name, places), offered.position, offered.radiusM});
    }
    const std::size_t added = places.size() - own_->size();
    if (added > 0) setPlaces(std::move(places));
    return added;
}

void Programme::addPlace(const std::string& name, glm::dvec2 position) {
    std::vector<Place> places = *own_;
    const std::string tidy = tidyName(name);
    // In a laboratory's tank the usual radius would take in everything.
    places.push_back({tidy.empty() ? numberedName(places) : unusedName(tidy, places), position,
                      std::min(Place().radiusM, glm::length(scene_->bounds.size()) / 20)});
    setPlaces(std::move(places));
}

void Programme::replacePlace(std::size_t index, const Place& place) {
    std::vector<Place> edited = *places();
    const Place old = std::exchange(edited.at(index), place);
    setPlaces(std::move(edited));
    if (!tour_) return;
    for (Tour::Stop& stop : tour_->stops) {
        if (stop.place != old) continue;
        stop.place = place;
        if (stop.caption == old.name) stop.caption = place.name;
    }
}

void Programme::renamePlace(std::size_t index, std::string_view typed) {
    Place place = places()->at(index);
    const std::string name = tidyName(typed);
    if (name.empty()) throw InputError("A place needs a name.");
    if (lowercase(name) != lowercase(place.name) && isTaken(*places(), name))
        throw InputError(fmt::format("Another place is called {}.", inQuotes(name)));
    place.name = name;
    replacePlace(index, place);
}

void Programme::setRadius(std::size_t index, double radiusM) {
    requireLength("The radius", radiusM, leastRadiusM, mostRadiusM);
    Place place = places()->at(index);
    place.radiusM = radiusM;
    replacePlace(index, place);
}

void Programme::removePlace(std::size_t index) {
    std::vector<Place> edited = *places();
    edited.erase(edited.begin() + static_cast<std::ptrdiff_t>(index));
    setPlaces(std::move(edited));
}

void Programme::setSettings(const ViewSettings& settings) {
    for (const auto& weight :
         {settings.levelWeight, settings.hiddenWeight, settings.distanceWeight, settings.landWeight})
        requireWithin("A weight", weight, 0, 100);
    requireWithin("The pitch limit", settings.mostPitchDegrees, 0, 90);
    requireLength("The greatest distance", settings.mostDistanceM, 0.001, 1e7);
    settings_ = settings;
}

void Programme::chooseFades(bool fades) {
    chosenFades_ = settings_.fades = savedSettings_.fades = fades;
}

bool Programme::fades(bool touring) const {
    const bool ofScene = settings_.fades.value_or(false);
    return chosenFades_.value_or(touring && tour_ ? tour_->fades.value_or(ofScene) : ofScene);
}

void Programme::setTour(Tour tour) {
    if (tour.stops.size() > Tour::mostStops)
        throw InputError(fmt::format("A tour may have {} stops at most.", Tour::mostStops));
    for (const Tour::Stop& stop : tour.stops) {
        requireWithin("The seconds at a stop", stop.dwellSeconds, 0, Tour::longestSeconds);
        if (stop.caption.size() > FrameState::longestCaption)
            throw InputError(fmt::format("A caption may have {} bytes at most.", FrameState::longestCaption));
    }
    tour_ = std::move(tour);
}

void Programme::setScenarios(std::vector<Scenario> scenarios, const std::vector<Scenario>& opened) {
    if (!savedScenarios_) savedScenarios_ = opened;
    scenarios_ = std::move(scenarios);
}

bool Programme::sceneUnsaved() const {
    return *own_ != savedPlaces_ || settings_ != savedSettings_ || scenarios_ != savedScenarios_ || air_ != savedAir_;
}

void Programme::markSceneSaved(const std::filesystem::path& file) {
    sceneFile_ = file;
    savedPlaces_ = *own_;
    savedSettings_ = settings_;
    savedScenarios_ = scenarios_;
    savedAir_ = air_;
}

void Programme::markTourSaved(const std::filesystem::path& file) {
    tour_.value().file = file;
    savedTour_ = tour_;
}

}  // namespace hw
