#pragma once

#include "scene/changes.hpp"
#include "scene/scene.hpp"
#include "state/what_if.hpp"

namespace hw {

/// A scene's what-ifs while people edit them, with every edit kept for undoing.
class DrawingBoard {
public:
    /// What a new change takes its measures from.
    struct Setting {
        const Scene& scene;
        double cellM = 0;
        double startTime = 0;
    };

    explicit DrawingBoard(std::vector<Scenario> saved = {});

    /// None, if there is only the blank one that it begins with.
    std::vector<Scenario> toSave() const;
    /// Never empty.
    const std::vector<Scenario>& scenarios() const { return now_.scenarios; }
    std::size_t chosen() const { return now_.chosen; }
    const Scenario& scenario() const { return now_.scenarios[now_.chosen]; }
    /// The points of a change that is not finished.
    const std::vector<glm::dvec3>& sketch() const { return sketch_; }
    bool canUndo() const { return !past_.empty() || !sketch_.empty(); }
    bool canRedo() const { return !future_.empty(); }

    // Each of these that returns text returns a line for the user, or nothing.

    /// A point from another person, or of another kind, starts a new sketch.
    std::string addPoint(const WhatIfAsk& ask, const Setting& setting);
    std::string finish(const Setting& setting);
    void abandon() { sketch_.clear(); }
    std::string undo();
    std::string redo();
    /// Puts it in the place of the chosen one. A name that another has gets a number.
    void replace(Scenario scenario);
    void choose(std::size_t index);
    /// On the same grid as the chosen one.
    std::string addScenario();
    void removeScenario();

private:
    struct State {
        std::vector<Scenario> scenarios;
        std::size_t chosen = 0;
    };

    void remember();
    std::string freeName(const std::string& wanted, std::size_t except) const;

    State now_;
    std::vector<State> past_;
    std::vector<State> future_;
    std::vector<glm::dvec3> sketch_;
    WhatIfAsk lastAsk_;
};

}  // namespace hw
