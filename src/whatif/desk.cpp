#include "whatif/desk.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "state/captions.hpp"

namespace hw {

void WhatIfDesk::open(std::shared_ptr<const Scene> model, bool sameRun) {
    model_ = std::move(model);
    wanted_ = (sameRun && wanted_) || model_->flood->info().awaitsSimulation();
    ordered_.reset();
    status_ = {};
    runner_.order(model_, std::nullopt);
    if (sameRun) return;
    opened_.clear();
    try {
        opened_ = savedScenarios(*model_);
    } catch (const InputError& error) {
        model_->reporter->warn(std::string(error.what()) + " The saved what-ifs are left out.");
    }
    board_ = DrawingBoard(opened_);
}

void WhatIfDesk::showSaved(const std::string& name) {
    board_.choose(findScenario(opened_, name));
    wanted_ = true;
}

DrawingBoard::Setting WhatIfDesk::setting() const {
    if (status_.scene) return {*model_, status_.grid.spacing, status_.scene->flood->info().times.front()};
    // Until it has run, its cell is a guess, and a pour comes at its start.
    const double guess =
        std::max(model_->terrain->lattice().spacing, roundedDown(glm::length(model_->bounds.size()) / 400));
    return {*model_, board_.scenario().cellM.value_or(guess), INFINITY};
}

std::string WhatIfDesk::ask(const WhatIfAsk& ask) {
    using Step = WhatIfAsk::Step;
    if (!model_) return "The scene is still being opened.";
    const Scenario before = board_.scenario();
    std::string line;
    if (ask.step == Step::Point) line = board_.addPoint(ask, setting());
    if (ask.step == Step::Finish) line = board_.finish(setting());
    if (ask.step == Step::Undo) line = board_.undo();
    if (ask.step == Step::Redo) line = board_.redo();
    const bool drawn = ask.step <= Step::Finish && board_.scenario() != before;
    wanted_ = (wanted_ || drawn || ask.step == Step::Show) && ask.step != Step::Hide;
    return line;
}

std::string WhatIfDesk::moveCrest(int notches, LengthUnit unit) {
    Scenario next = board_.scenario();
    if (next.changes.barriers.empty()) return "There is no barrier yet.";
    double& crest = next.changes.barriers.back().crestM;
    crest += notches * usualDepthM(model_->bounds) / 16;
    std::string line = fmt::format("The barrier's crest is at {}.", formatLength(crest, unit));
    board_.replace(std::move(next));
    return line;
}

std::string WhatIfDesk::describe() const {
    if (news_.preparing) return "Setting up the simulation\u2026";
    std::string line =
        status_.fractionDone < 1 ? fmt::format("Computing, {:.0f}%.", 100 * status_.fractionDone) : "Computed.";
    if (const Tally& tally = status_.tally; tally.paint)
        line += fmt::format(" Buildings: {} saved, {} newly flooded.", tally.saved, tally.newlyFlooded);
    return line;
}

std::string WhatIfDesk::update() {
    if (!model_) return {};
    const std::optional<Scenario> wanted = wanted_ ? std::optional(board_.scenario()) : std::nullopt;
    if (std::exchange(ordered_, wanted) != wanted) runner_.order(model_, wanted);
    TrialRunner::Status latest = runner_.status();
    std::string fault = std::exchange(latest.fault, {});
    if (!fault.empty()) {
        wanted_ = false;
        ordered_.reset();
        runner_.order(model_, std::nullopt);
    }
    const bool preparing = wanted_ && !latest.scene;
    if (!preparing) status_ = std::move(latest);
    const std::string lastFault = !fault.empty() ? fault : news_.shown ? "" : news_.line;
    news_ = {board_.scenario().name,
             wanted_,
             preparing,
             preparing ? 0 : status_.fractionDone,
             lastFault,
             board_.sketch(),
             status_.ramparts,
             status_.rampartWidthM};
    if (wanted_) news_.line = describe();
    return fault;
}

}  // namespace hw
