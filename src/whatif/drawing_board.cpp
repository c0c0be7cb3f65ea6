#include "whatif/drawing_board.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/places.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

constexpr std::size_t mostUndone = 200;
constexpr std::size_t mostSketched = 500;
const char* const firstName = "Untitled";

/// So that a saved scene reads well.
template <class T>
T toMillimetres(T metres) {
    return glm::round(metres * 1000.0) / 1000.0;
}

}  // namespace

DrawingBoard::DrawingBoard(std::vector<Scenario> saved) : now_{std::move(saved)} {
    if (now_.scenarios.empty()) now_.scenarios.push_back({firstName});
}

std::vector<Scenario> DrawingBoard::toSave() const {
    return now_.scenarios == std::vector<Scenario>{{firstName}} ? std::vector<Scenario>() : now_.scenarios;
}

void DrawingBoard::remember() {
    if (past_.size() == mostUndone) past_.erase(past_.begin());
    past_.push_back(now_);
    future_.clear();
    sketch_.clear();
}

std::string DrawingBoard::freeName(const std::string& wanted, std::size_t except) const {
    PlaceNames names;
    for (std::size_t i = 0; i < now_.scenarios.size(); ++i) {
        if (i != except) names.claim(now_.scenarios[i].name);
    }
    return names.claim(tidyName(wanted).empty() ? firstName : tidyName(wanted));
}

std::string DrawingBoard::addPoint(const WhatIfAsk& ask, const Setting& setting) {
    if (ask.kind != lastAsk_.kind || ask.person != lastAsk_.person) sketch_.clear();
    lastAsk_ = ask;
    const auto isAt = [&](const glm::dvec3& point) {
        return glm::distance(glm::dvec2(point), glm::dvec2(ask.position)) <= ask.reachM;
    };
    if (!sketch_.empty() && isAt(sketch_.back())) return sketch_.size() > 1 ? finish(setting) : "";
    const bool closes = sketch_.size() > 2 && isAt(sketch_.front());
    sketch_.push_back(closes ? sketch_.front() : toMillimetres(ask.position));
    const std::size_t enough = ask.kind == ChangeKind::Barrier ? mostSketched : ask.kind == ChangeKind::Pour ? 1 : 2;
    return closes || sketch_.size() == enough ? finish(setting) : "";
}

std::string DrawingBoard::finish(const Setting& setting) {
    if (sketch_.size() < (lastAsk_.kind == ChangeKind::Pour ? 1U : 2U)) return "Give it two points first.";
    Scenario next = scenario();
    Changes& changes = next.changes;
    if (std::max({changes.barriers.size(), changes.breaches.size(), changes.pours.size()}) == Changes::most)
        return fmt::format("A what-if may have {} changes of each kind.", Changes::most);
    const glm::dvec2 first(sketch_.front()), last(sketch_.back());
    const double usualM = usualDepthM(setting.scene.bounds) / 2;
    const auto groundAt = [&](const glm::dvec3& point) {
        return setting.scene.terrain->heightAt(point).value_or(point.z);
    };
    switch (lastAsk_.kind) {
        case ChangeKind::Barrier: {
            const double notch = roundedDown(usualM / 20);
            const double highest = std::ranges::max(sketch_, {}, [](const glm::dvec3& point) { return point.z; }).z;
            changes.barriers.push_back(
                {{sketch_.begin(), sketch_.end()}, toMillimetres(std::round((highest + usualM) / notch) * notch)});
            break;
        }
        case ChangeKind::Breach:
            changes.breaches.push_back({first, last,
                                        toMillimetres(std::max(groundAt(sketch_.front()), groundAt(sketch_.back()))),
                                        2 * setting.cellM});
            break;
        case ChangeKind::Pour:
            changes.pours.push_back({first, roundedDown(25 * setting.cellM * setting.cellM * usualM),
                                     std::floor(std::max(lastAsk_.floodTime - setting.startTime, 0.0))});
            break;
        case ChangeKind::Area:
            next.area = {glm::min(first, last), glm::max(first, last)};
    }
    sketch_.clear();
    replace(std::move(next));
    return "";
}

std::string DrawingBoard::undo() {
    if (!sketch_.empty()) {
        sketch_.pop_back();
        return "";
    }
    if (past_.empty()) return "There is nothing to undo.";
    future_.push_back(std::exchange(now_, std::move(past_.back())));
    past_.pop_back();
    return "";
}

std::string DrawingBoard::redo() {
    if (future_.empty()) return "There is nothing to redo.";
    past_.push_back(std::exchange(now_, std::move(future_.back())));
    future_.pop_back();
    sketch_.clear();
    return "";
}

void DrawingBoard::replace(Scenario scenario) {
    scenario.name = freeName(scenario.name, now_.chosen);
    if (scenario == now_.scenarios[now_.chosen]) return;
    remember();
    now_.scenarios[now_.chosen] = std::move(scenario);
}

void DrawingBoard::choose(std::size_t index) {
    now_.chosen = std::min(index, now_.scenarios.size() - 1);
    sketch_.clear();
}

std::string DrawingBoard::addScenario() {
    if (now_.scenarios.size() == Scenario::most) return fmt::format("A scene may have {} what-ifs.", Scenario::most);
    remember();
    now_.scenarios.push_back({freeName(firstName, Scenario::most), {}, scenario().area, scenario().cellM});
    now_.chosen = now_.scenarios.size() - 1;
    return "";
}

void DrawingBoard::removeScenario() {
    remember();
    now_.scenarios.erase(now_.scenarios.begin() + static_cast<std::ptrdiff_t>(now_.chosen));
    if (now_.scenarios.empty()) now_.scenarios.push_back({firstName});
    choose(now_.chosen);
}

}  // namespace hw
