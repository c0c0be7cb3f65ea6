#pragma once

#include <atomic>
#include <tuple>

#include "scene/peak.hpp"
#include "scene/picking.hpp"
#include "scene/probe.hpp"
#include "state/search.hpp"
#include "ui/inset_picture.hpp"
#include "ui/job.hpp"

namespace hw {

/// What is under the pointer.
struct Reading {
    Pick pick;
    Probe water;
    std::string building;  ///< its name or address
    std::string position;
};

struct PointHistory {
    glm::dvec3 point;
    std::string position;
    std::vector<Probe> steps;  ///< empty until read
};

/// Answers the panels' questions about a scene in the background, so that the frame never waits for a file.
/// A failure becomes a warning of the scene's reporter.
class Analyst {
public:
    Analyst(std::shared_ptr<const Scene> scene, DiskCache cache);

    /// Takes in what has been finished.
    void update();

    /// Starts the scan of the whole run, unless that has been done.
    void summarise();
    const RunSummary& summary() const { return summary_; }

    /// Reads along `ray` as soon as the last reading is done. With no ray there is no reading.
    void point(const std::optional<Ray>& ray, const FrameState& shown);
    const std::optional<Reading>& reading() const { return reading_; }

    void traceHistory(const std::optional<glm::dvec3>& point);
    const std::optional<PointHistory>& history() const { return history_; }
    double historyProgress() const { return historyProgress_; }

    void find(const std::string& text, std::shared_ptr<const std::vector<Place>> places);
    bool finding() const { return searchJob_.busy(); }
    const SearchResult& found() const { return found_; }

    /// Asks for the inset map at that time, unless one is being made or it has been.
    void drawInset(double floodTime);
    /// The next drawInset() draws one even if the time is the same.
    void forgetInset() { insetTime_.reset(); }
    std::optional<Picture> takeInset() { return std::exchange(inset_, std::nullopt); }

private:
    using Asked = std::tuple<glm::dvec3, glm::dvec3, double, Layers>;

    std::string describePosition(glm::dvec2 point) const;

    std::shared_ptr<const Scene> scene_;
    DiskCache cache_;
    RunSummary summary_;
    bool summaryStarted_ = false;
    std::optional<Asked> lastAsked_;
    std::optional<Reading> reading_;
    std::optional<PointHistory> history_;
    SearchResult found_;
    std::optional<Picture> inset_;
    std::optional<double> insetTime_;

    // The jobs use these and the scene, so they come last and end first.
    std::atomic<double> historyProgress_ = 0;
    std::optional<InsetPicture> insetLand_;
    mutable std::once_flag transformMade_;
    mutable Transform toLonLat_;
    Job<RunSummary> summaryJob_;
    Job<std::optional<Reading>> readingJob_;
    Job<PointHistory> historyJob_;
    Job<SearchResult> searchJob_;
    Job<Picture> insetJob_;
};

}  // namespace hw
