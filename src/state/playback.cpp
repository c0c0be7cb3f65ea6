#include "state/playback.hpp"

#include <algorithm>
#include <array>

namespace hw {
namespace {

constexpr std::array<double, 25> rates = {0.01, 0.02,  0.05,  0.1,   0.25,  0.5,       1,        2,    5,
                                          10,   30,    60,    120,   300,   600,       1200,     1800, 3600,
                                          7200, 10800, 21600, 43200, 86400, 3 * 86400, 7 * 86400};
constexpr double usualPlayingSeconds = 60;
constexpr double restAtEndSeconds = 1.5;

}  // namespace

Playback::Playback(std::vector<double> times, double time) : times_(std::move(times)) {
    if (times_.empty()) times_.push_back(time);
    seek(time);
    changeRate(static_cast<int>(std::ranges::lower_bound(rates, duration() / usualPlayingSeconds) - rates.begin()));
}

double Playback::rate() const {
    return rates.at(rateIndex_);
}

std::size_t Playback::nearestStep() const {
    const auto after = static_cast<std::size_t>(std::ranges::lower_bound(times_, time_) - times_.begin());
    return after > 0 && time_ - times_[after - 1] < times_[after] - time_ ? after - 1 : after;
}

void Playback::play(bool on) {
    playing_ = on && times_.size() > 1;
    if (playing_ && time_ == times_.back()) seek(times_.front());
}

void Playback::seek(double time) {
    time_ = std::clamp(time, times_.front(), std::min(times_.back(), limit_));
    restedSeconds_ = 0;
}

void Playback::step(int direction) {
    const auto later = std::ranges::upper_bound(times_, time_) - times_.begin();
    const auto earlier = std::ranges::lower_bound(times_, time_) - times_.begin() - 1;
    goToStep(static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, direction > 0 ? later : earlier)));
}

void Playback::goToStep(std::size_t step) {
    playing_ = false;
    seek(times_[std::min(step, times_.size() - 1)]);
}

void Playback::changeRate(int notches) {
    rateIndex_ = std::clamp(rateIndex_ + notches, 0, static_cast<int>(rates.size()) - 1);
}

void Playback::advance(double seconds) {
    if (!playing_) return;
    if (time_ < times_.back()) {
        seek(time_ + rate() * seconds);
    } else if ((restedSeconds_ += seconds) >= restAtEndSeconds) {
        seek(times_.front());
    }
}

}  // namespace hw
