#pragma once

#include "state/autopilot.hpp"
#include "state/staging.hpp"
#include "ui/agenda.hpp"

namespace hw {

/// Takes the eye to planned views and through tours, and hands it back whenever the presenter steers. It stands in
/// front of a Controller, which must outlive its use, and moves that by commands.
class Guide {
public:
    enum class Phase : std::uint8_t {
        Free,     ///< the presenter has the eye
        Waiting,  ///< for the plan, or for the eye to come to rest
        Flying,   ///< to a place, or to join the tour
        Arrived,  ///< at a place
        Touring,
        Cutting,  ///< in place of one of the camera's own flights
    };

    /// Views are planned and saved for the controller's scene, or for `planned` if that is a what-if of it.
    Guide(Controller& controller, DiskCache cache, const std::shared_ptr<const Scene>& planned = {});

    Agenda& agenda() { return agenda_; }
    const Agenda& agenda() const { return agenda_; }

    /// Starts on that view with no flight, once opening() has ended. update() throws InputError if there is none.
    void openOnPlace(std::string name);
    /// With `holdsTime`, the flood stays at its present moment until this tour ends.
    void openOnTour(bool holdsTime);
    bool opening() const { return opening_; }

    /// Carries out its own commands, and passes on the rest. Returns a line for the user, or nothing.
    std::string apply(const StateCommand& command);
    /// Once a frame: takes in plans and edits, and sets out once it can. Throws what planning threw, and then goes to
    /// a place that was asked for by the camera's own flight.
    void update(const Screens& screens);
    /// After Controller::advance().
    void advance(double seconds, bool floodShown = true);
    /// The controller's, and those of the way ahead. At rest, the view that "next" would go to.
    std::vector<FrameState> statesAhead() const;

    Phase phase() const { return phase_; }
    /// The place that was last gone to.
    std::optional<std::size_t> place() const { return place_; }
    /// The stop that it is at or on the way to, from a tour's start to its end.
    std::optional<std::size_t> stop() const { return stop_; }
    bool paused() const { return paused_; }
    bool playing() const { return stop_ && leads() && !paused_ && !staysOnArrival_; }
    /// Whether the tour is what moves flood time.
    bool playsTime() const { return playing() && staging_.setsTime(); }
    /// Whether the eye or the tour will move on with no further command.
    bool moving() const;

private:
    /// What a journey was planned from. When that changes, it sets out again.
    struct Basis {
        ViewSettings settings;
        std::optional<Place> place;
        std::optional<Tour> tour;

        bool operator==(const Basis&) const = default;
    };

    bool leads() const { return phase_ != Phase::Free && phase_ != Phase::Cutting; }
    /// Nothing if it is not one of its own.
    std::optional<std::string> act(const command::Act& act);
    std::string addPlace(const Aim& aim);
    void goToPlace(std::optional<std::size_t> index, int steps);
    void goToStop(std::size_t index, bool plays);
    void playOrPause();
    void setOut();
    void letGo();
    void endTour();
    std::string passOn(const StateCommand& command);

    Basis basis() const;
    void followEdits();
    void pursue();
    /// These set destination_, once it is known.
    bool aimAtPlace();
    bool aimAtStop();
    void giveUp(const std::string& reason);
    void arrive();
    void carry();

    Controller& controller_;
    Agenda agenda_;
    Phase phase_ = Phase::Free;
    std::optional<Autopilot> pilot_;
    bool paused_ = false;
    float fadeLeft_ = 0;  ///< of a cut that was broken off

    std::optional<std::size_t> place_;
    std::optional<std::size_t> stop_;
    int steps_ = 0;  ///< onward from either, to be taken once the list is known
    bool unplanned_ = false;
    Programme::Places listed_;  ///< that place_ counts in
    Basis basis_;
    std::optional<Pose> origin_;
    FrameState destination_;
    double originTime_ = 0;

    FrameState tourStart_;
    std::optional<Timeline> timeline_;
    Staging staging_;
    std::optional<double> leftAt_;  ///< the seconds of the tour at which the presenter took over
    double joinsAt_ = 0;
    bool staysOnArrival_ = false;
    bool pausedAsTime_ = false;  ///< by Action::PlayPause, which then resumes it
    bool holdsTime_ = false;

    bool opening_ = false;
    std::string openingPlace_;
};

}  // namespace hw
