#include "film.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "console.hpp"
#include "core/error.hpp"
#include "core/time.hpp"
#include "film_output.hpp"
#include "headless.hpp"
#include "scene/flood_time.hpp"
#include "scene_options.hpp"
#include "values.hpp"

namespace hw {
namespace {

using Clock = std::chrono::steady_clock;

/// The state of each frame.
class Script {
public:
    Script(const Headless& drawing, const ViewOptions& view, const FilmOptions& options)
        : start_(drawing.state), tour_(drawing.tour()), fps_(options.fps), holdsWaves_(view.clock.has_value()) {
        const double natural = tour_ ? tour_->seconds() : chooseTimes(drawing.scene().flood->info(), view, options);
        const double seconds = options.seconds.value_or(natural);
        if (seconds * fps_ > FilmOutput::mostFrames) {
            throw InputError(
                fmt::format("A film may have {} frames, and this would have {:.0f}. Lower --duration or --fps.",
                            FilmOutput::mostFrames, seconds * fps_));
        }
        frames_ = std::max<std::size_t>(1, std::llround(seconds * fps_));
        pace_ = options.seconds ? natural / seconds : 1;
        if (tour_ && pace_ > 1.05) {
            drawing.scene().reporter->warn(fmt::format(
                "The tour takes {:.0f} s, so --duration makes it {:.1f} times as fast as it was planned for "
                "comfort.",
                natural, pace_));
        }
    }

    std::size_t frames() const { return frames_; }

    FrameState at(std::size_t frame) const {
        FrameState state = start_;
        const auto index = static_cast<double>(std::min(frame, frames_ - 1));
        if (!holdsWaves_) state.waveClock += index / fps_;
        if (tour_) {
            tour_->apply(index / fps_ * pace_, state);
        } else {
            state.floodTime = std::lerp(from_, to_, index / std::max(1.0, static_cast<double>(frames_ - 1)));
        }
        return state;
    }

private:
    /// Returns how long they are worth watching.
    double chooseTimes(const FloodInfo& run, const ViewOptions& view, const FilmOptions& options) {
        constexpr double secondsPerStep = 0.5;
        constexpr double shortest = 5;
        constexpr double longest = 30;
        from_ = options.from.within(run).value_or(run.times.front());
        to_ = options.to.within(run).value_or(run.times.back());
        if (view.moment.given()) from_ = to_ = start_.floodTime;
        if (to_ < from_) {
            throw InputError(fmt::format("The film would end at {}, before it begins at {}. Swap the two.",
                                         describeFloodTime(run, to_), describeFloodTime(run, from_)));
        }
        const auto steps = std::ranges::lower_bound(run.times, to_) - std::ranges::lower_bound(run.times, from_);
        return std::clamp(secondsPerStep * static_cast<double>(steps), shortest, longest);
    }

    FrameState start_;
    std::optional<Timeline> tour_;
    double fps_;
    bool holdsWaves_;
    std::size_t frames_ = 0;
    double pace_ = 1;  ///< seconds of the tour in a second of film
    double from_ = 0;
    double to_ = 0;
};

/// A bar on a terminal. A log gets a line at each tenth, once the wait is long enough to wonder at.
class FilmProgress {
public:
    FilmProgress(Reporter& reporter, std::size_t frames) : reporter_(reporter), frames_(frames), line_(reporter) {
        reporter.progress("Drawing the first frame");
    }

    void drew(std::size_t frame) {
        constexpr std::size_t barLength = 24;
        const Clock::time_point now = Clock::now();
        // The first frame waits for every tile, and says nothing of the rest.
        if (frame == 0) started_ = logged_ = now;
        const std::size_t done = frame + 1;
        const double share = static_cast<double>(done) / static_cast<double>(frames_);
        std::string text = fmt::format("frame {} of {}", done, frames_);
        if (frame > 0) {
            const double each = std::chrono::duration<double>(now - started_).count() / static_cast<double>(frame);
            text += fmt::format(", {} left,", formatElapsed(each * static_cast<double>(frames_ - done)));
        }
        reporter_.progress(fmt::format("[{:-<{}}] {}", std::string(barLength * done / frames_, '#'), barLength, text),
                           share);
        const std::size_t tenths = 10 * done / frames_;
        if (onTerminal() || tenths == loggedTenths_ || now - logged_ < std::chrono::seconds(5)) return;
        printLine(fmt::format("highwater: {} {:.0f}%", text, 100 * share));
        logged_ = now;
        loggedTenths_ = tenths;
    }

private:
    Reporter& reporter_;
    std::size_t frames_;
    ProgressLine line_;
    Clock::time_point started_;
    Clock::time_point logged_;
    std::size_t loggedTenths_ = 0;
};

void addMoment(Command& command, const std::string& flag, const std::string& help, TimeOptions& moment) {
    moment.timeFlag = flag;
    moment.stepFlag = flag + "-step";
    addTimeOptions(command, moment);
    command.options.back().help = help + ": ISO 8601, or seconds";
    command.options[command.options.size() - 2].help = help + ": a step, counting from 0";
}

}  // namespace

void addFilmOptions(Command& command, FilmOptions& options) {
    using Text = const std::string&;
    const std::size_t first = command.options.size();
    command.options.push_back(
        {"--fps", "N", "Frames a second; by default 30", [&](Text text) { options.fps = numberValue(text, 1, 240); }});
    command.options.push_back({"--duration", "S", "How long the film is; a tour is sped up or slowed to fit",
                               [&](Text text) { options.seconds = numberValue(text, 0.01, 1e6); }});
    addMoment(command, "--from", "Where a film of one view begins in the run", options.from);
    addMoment(command, "--to", "Where it ends", options.to);
    for (std::size_t i = first; i < command.options.size(); ++i) {
        Option& option = command.options[i];
        option.group = "Film";
        option.take = [&options, flag = option.names, take = option.take](Text text) {
            options.given = flag;
            take(text);
        };
    }
}

void renderFilm(const SceneRequest& request, ViewOptions view, const FilmOptions& options,
                const std::filesystem::path& output) {
    if (options.from.given() || options.to.given()) {
        if (view.tour)
            throw InputError("A tour has its own times. Leave out --from and --to, or set its stops' times.");
        if (view.moment.given())
            throw InputError("--step and --time hold the flood still, while --from and --to run it. Keep one kind.");
    }
    FilmOutput film(output, view.size, options.fps, *consoleReporter());
    view.size = film.size();
    Headless drawing(request, view);
    refuseToReplaceInput(drawing.scene(), output);
    const Script script(drawing, view, options);
    if (!view.tour) drawing.warnIfEyeIsBuried();

    // Tiles come a level at a time, so those of a moving view are asked for some way ahead.
    constexpr std::size_t framesAhead = 6;
    const Flood& flood = *drawing.scene().flood;
    FilmProgress progress(*drawing.scene().reporter, script.frames());
    for (std::size_t frame = 0; frame < script.frames(); ++frame) {
        drawing.state = script.at(frame);
        const FrameState next = script.at(frame + 1);
        FrameState later = script.at(frame + framesAhead);
        // Steps that are further off would push out the few that are held.
        if (flood.stepsAt(later.floodTime).before > flood.stepsAt(next.floodTime).after)
            later.floodTime = next.floodTime;
        drawing.prepare(next);
        drawing.prepare(later);
        drawing.draw(Loading::Wait);
        film.add(drawing.canvas().read());
        progress.drew(frame);
    }
    drawing.scene().reporter->progress("Finishing the film");
    film.finish();
}

}  // namespace hw
