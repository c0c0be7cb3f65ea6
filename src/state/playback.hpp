#pragma once

#include <cstddef>
#include <limits>
#include <vector>

namespace hw {

/// Flood time: where it is in a run, and how fast it moves.
class Playback {
public:
    /// `times` are the run's steps, rising; there may be none. It starts paused, at a rate that takes about a minute.
    Playback(std::vector<double> times, double time);

    double time() const { return time_; }
    bool playing() const { return playing_; }
    /// Seconds of the run for each second of playing.
    double rate() const;
    double duration() const { return times_.back() - times_.front(); }
    std::size_t nearestStep() const;

    /// A run of one step cannot be played. At the end, playing starts again from the beginning.
    void play(bool on);
    void seek(double time);
    /// Pauses on the next step that is later (1) or earlier (-1).
    void step(int direction);
    /// Pauses on that step.
    void goToStep(std::size_t step);
    void changeRate(int notches);
    /// Time goes no further than this, where playing waits for more of the run to be computed.
    void limit(double lastReadyTime) { limit_ = lastReadyTime; }
    /// Playing rests on the last step for a moment, then starts again.
    void advance(double seconds);

private:
    std::vector<double> times_;
    double time_ = 0;
    double limit_ = std::numeric_limits<double>::infinity();
    int rateIndex_ = 0;
    bool playing_ = false;
    double restedSeconds_ = 0;
};

}  // namespace hw
