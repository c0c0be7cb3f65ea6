#pragma once

#include "core/units.hpp"
#include "whatif/drawing_board.hpp"
#include "whatif/trial_runner.hpp"

namespace hw {

/// The room's what-if: keeps the simulation in step with the drawing board, and says which scene to show. Use it from
/// one thread.
class WhatIfDesk {
public:
    explicit WhatIfDesk(DiskCache cache) : runner_(std::move(cache)) {}

    /// For a scene that has been opened. What was drawn stays if it is of the same run. A scene that has only a
    /// simulation starts it.
    void open(std::shared_ptr<const Scene> model, bool sameRun);
    /// Shows the saved what-if of that name. Throws InputError.
    void showSaved(const std::string& name);

    DrawingBoard& board() { return board_; }
    /// Those of the scene's file.
    const std::vector<Scenario>& opened() const { return opened_; }
    /// Returns a line for the user, or nothing.
    std::string ask(const WhatIfAsk& ask);
    /// Moves the crest of the last barrier by that many notches. Likewise.
    std::string moveCrest(int notches, LengthUnit unit);

    /// Once a frame, after any edits. Returns a fault that is new, after which the model is shown again.
    std::string update();
    const std::shared_ptr<const Scene>& model() const { return model_; }
    /// What to show: the model, or a simulation of it.
    const std::shared_ptr<const Scene>& scene() const { return status_.scene ? status_.scene : model_; }
    const TrialRunner::Status& status() const { return status_; }
    const WhatIfNews& news() const { return news_; }

private:
    DrawingBoard::Setting setting() const;
    std::string describe() const;

    std::shared_ptr<const Scene> model_;
    std::vector<Scenario> opened_;
    DrawingBoard board_;
    bool wanted_ = false;
    std::optional<Scenario> ordered_;
    TrialRunner runner_;
    TrialRunner::Status status_;  ///< the last stays until the next has its first step
    WhatIfNews news_;
};

}  // namespace hw
