#pragma once

#include "core/error.hpp"
#include "core/units.hpp"
#include "scene/changes.hpp"
#include "state/tour.hpp"

namespace hw {

/// A length that is past its limits. Whoever took it in another unit gives the limits in that one.
class LengthOutOfRange : public InputError {
public:
    LengthOutOfRange(const char* what, double leastM, double mostM, LengthUnit unit = LengthUnit::Metres);
    LengthOutOfRange in(LengthUnit unit) const { return {subject_, leastM_, mostM_, unit}; }

private:
    const char* subject_;
    double leastM_;
    double mostM_;
};

/// What a presenter prepares for a scene: its places, how they are viewed, what-ifs and a tour. It knows what is
/// unsaved. An edit that throws InputError has changed nothing.
class Programme {
public:
    using Places = std::shared_ptr<const std::vector<Place>>;

    explicit Programme(std::shared_ptr<const Scene> scene);
    /// For the same run, opened again with more layers. Edits are kept. Places that are new in it are added.
    Programme carriedTo(std::shared_ptr<const Scene> scene) const;

    /// Its own, or while it has none, those that are offered. Never null; the list is replaced by each change.
    const Places& places() const { return suggested() ? offered_ : own_; }
    const std::vector<Place>& ownPlaces() const { return *own_; }
    /// Those that the scene will open with next time, whether or not it is saved now.
    std::vector<Place> lastingPlaces() const;
    bool suggested() const { return own_->empty(); }
    void offer(std::vector<Place> suggestions);
    /// Takes on the offered places that are not beside one of its own, and returns how many.
    std::size_t keepSuggestions();
    /// A name that is taken gets a number, as does an empty one.
    void addPlace(const std::string& name, glm::dvec2 position);
    /// These count as places() does, and so keep any suggestions. Stops at the place follow the first two.
    void renamePlace(std::size_t index, std::string_view typed);
    void setRadius(std::size_t index, double radiusM);
    void removePlace(std::size_t index);

    const ViewSettings& settings() const { return settings_; }
    void setSettings(const ViewSettings& settings);
    /// The presenter's choice, which overrules the scene's and the tour's. It is saved with the scene, but is no reason
    /// to ask for that.
    void chooseFades(bool fades);
    bool fades(bool touring) const;

    /// Unset until one is opened or edited. The tour of the places stands for it meanwhile.
    const std::optional<Tour>& tour() const { return tour_; }
    void setTour(Tour tour);

    /// Unset until they are edited.
    const std::optional<std::vector<Scenario>>& scenarios() const { return scenarios_; }
    /// `opened` are the scene file's own.
    void setScenarios(std::vector<Scenario> scenarios, const std::vector<Scenario>& opened);

    /// How the air is drawn; unset until that is edited.
    const std::optional<AirLook>& air() const { return air_; }
    /// Its slice and its box are of the moment, and are not saved.
    void setAir(const AirLook& look) { air_ = {look.species, look.isLogarithmic, look.range, look.stops, look.pathM}; }

    /// The file that it was last saved to, or else empty.
    const std::filesystem::path& sceneFile() const { return sceneFile_; }
    bool sceneUnsaved() const;
    void markSceneSaved(const std::filesystem::path& file);
    bool tourUnsaved() const { return tour_ && !tour_->stops.empty() && tour_ != savedTour_; }
    void markTourSaved(const std::filesystem::path& file);

private:
    void replacePlace(std::size_t index, const Place& place);
    void setPlaces(std::vector<Place> places);

    std::shared_ptr<const Scene> scene_;
    Places own_;
    Places offered_;
    ViewSettings settings_;
    std::optional<bool> chosenFades_;
    std::optional<Tour> tour_;
    std::filesystem::path sceneFile_;
    std::vector<Place> savedPlaces_;
    ViewSettings savedSettings_;
    std::optional<Tour> savedTour_;
    std::optional<std::vector<Scenario>> scenarios_;
    std::optional<std::vector<Scenario>> savedScenarios_;
    std::optional<AirLook> air_, savedAir_;
};

}  // namespace hw
