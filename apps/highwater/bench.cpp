#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "bench_plan.hpp"
#include "core/error.hpp"
#include "core/process.hpp"
#include "headless.hpp"
#include "json_output.hpp"
#include "scene_options.hpp"
#include "values.hpp"

namespace hw {
namespace {

constexpr int movingFrames = 31;
constexpr int timedFrames = 7;
constexpr std::size_t mostSteps = 9;
constexpr double metresPerFrame = 10;
constexpr double flightMetresPerFrame = 25;
constexpr double bytesPerMb = 1e6;

struct Arguments {
    SceneRequest request;
    ViewOptions view;
    double flightM = 0;
    bool plan = false;
    std::optional<std::string> layout;
    bool json = false;
};

double quantile(std::vector<double> values, double share) {
    std::ranges::sort(values);
    return values.at(std::lround(share * static_cast<double>(values.size() - 1)));
}

double timeFrame(Headless& drawing, Loading loading) {
    const auto start = std::chrono::steady_clock::now();
    drawing.draw(loading);
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

void move(Headless& drawing, const ViewOptions& view, glm::dvec3 step) {
    drawing.state.head.position += step;
    if (!view.clock) drawing.state.waveClock += 1.0 / 60;
}

void measureFrames(Headless& drawing, const ViewOptions& view, Json& result) {
    std::vector<double> whole;
    std::vector<double> recording;
    for (int frame = 0; frame < movingFrames; ++frame) {
        move(drawing, view, {metresPerFrame, 0, 0});
        whole.push_back(timeFrame(drawing, Loading::Wait));
        recording.push_back(drawing.recordingSeconds() * 1000);
    }
    result["frame_ms"] = quantile(whole, 0.5);
    result["cpu_ms"] = quantile(recording, 0.5);
}

/// In frames of their own, since a timestamp makes a software driver finish its work so far.
Json measurePasses(Headless& drawing) {
    Json times = Json::object();
    for (int frame = 0; frame < timedFrames; ++frame) {
        drawing.draw(Loading::Wait, true);
        for (const gpu::PassTime& pass : drawing.canvas().passTimes()) times[pass.name].push_back(pass.milliseconds);
    }
    for (Json& pass : times) pass = quantile(pass.get<std::vector<double>>(), 0.5);
    return times;
}

/// Null if the first frame has read every step.
Json measureSteps(Headless& drawing) {
    const Flood& flood = *drawing.scene().flood;
    std::vector<double> unread;
    for (std::size_t step = 0; step < flood.info().times.size(); ++step) {
        if (!flood.holds(step)) unread.push_back(flood.info().times[step]);
    }
    const std::size_t count = std::min(unread.size(), mostSteps);
    std::vector<double> times;
    for (std::size_t index = 0; index < count; ++index) {
        drawing.state.floodTime = unread[(2 * index + 1) * unread.size() / (2 * count)];
        times.push_back(timeFrame(drawing, Loading::Wait));
    }
    return times.empty() ? Json() : Json(quantile(times, 0.5));
}

/// Flies as the window does: no frame waits for a tile.
Json measureFlight(Headless& drawing, const ViewOptions& view, double metres) {
    const double heading = drawing.state.head.heading;
    const auto frames = static_cast<std::size_t>(metres / flightMetresPerFrame);
    std::vector<double> times;
    std::vector<double> memory;
    for (std::size_t frame = 0; frame < frames; ++frame) {
        move(drawing, view, glm::dvec3(std::sin(heading), std::cos(heading), 0) * flightMetresPerFrame);
        times.push_back(timeFrame(drawing, Loading::Background));
        memory.push_back(static_cast<double>(residentBytes()) / bytesPerMb);
    }
    return {{"median_ms", quantile(times, 0.5)},
            {"p99_ms", quantile(times, 0.99)},
            {"start_mb", memory.front()},
            {"middle_mb", memory[frames / 2]},
            {"end_mb", memory.back()}};
}

/// Plays the whole tour in even strides, as the window does: no frame waits for a tile.
Json measureTour(Headless& drawing, const Timeline& tour) {
    constexpr int frames = 120;
    constexpr double secondsAhead = 2;
    std::vector<double> times;
    for (int frame = 0; frame < frames; ++frame) {
        const double seconds = tour.seconds() * frame / (frames - 1);
        drawing.seek(seconds);
        FrameState later = drawing.state;
        tour.apply(seconds + secondsAhead, later);
        drawing.prepare(later);
        times.push_back(timeFrame(drawing, Loading::Background));
    }
    return {{"seconds", tour.seconds()}, {"median_ms", quantile(times, 0.5)}, {"p99_ms", quantile(times, 0.99)}};
}

void print(const Json& object, int indent) {
    for (const auto& [name, value] : object.items()) {
        std::string text = value.is_string() ? value.get<std::string>() : value.dump();
        if (value.is_number_float()) text = fmt::format("{:.2f}", value.get<double>());
        fmt::print("{:{}}{:<{}}{}\n", "", indent, name, 20 - indent, value.is_object() ? "" : text);
        if (value.is_object()) print(value, indent + 2);
    }
}

Json measureDrawing(const Arguments& arguments) {
    Headless drawing(arguments.request, arguments.view);
    const DrawReport first = drawing.draw(Loading::Wait);
    Json result{{"first_frame_s", secondsSinceProcessStart()}};
    const FrameState start = drawing.state;
    measureFrames(drawing, arguments.view, result);

    drawing.state = start;
    const Json passes = measurePasses(drawing);
    result["time_step_ms"] = measureSteps(drawing);
    if (arguments.flightM > 0) {
        drawing.state = start;
        drawing.draw(Loading::Wait);
        result["flight"] = measureFlight(drawing, arguments.view, arguments.flightM);
    }
    if (const auto& tour = drawing.tour()) result["tour"] = measureTour(drawing, *tour);
    result["peak_mb"] = static_cast<double>(peakResidentBytes()) / bytesPerMb;
    result["triangles"] = first.triangles;
    result["passes_ms"] = passes;
    result["device"] = drawing.canvas().adapter().name;
    return result;
}

int bench(const Arguments& arguments) {
    if (arguments.layout && !arguments.plan) throw InputError("--layout goes with --plan. Add it, or leave this out.");
    if (arguments.plan && arguments.flightM > 0) throw InputError("--plan draws nothing, so leave --flight out.");
    const Json result = arguments.plan ? measurePlanning(arguments.request, arguments.view, arguments.layout)
                                       : measureDrawing(arguments);
    if (arguments.json) {
        printJson(result);
    } else {
        print(result, 0);
    }
    return 0;
}

}  // namespace

Command benchCommand() {
    const auto arguments = std::make_shared<Arguments>();
    Command command{"bench",
                    "Measure how quickly a scene opens and draws on this machine",
                    {"scene.json --quality low", "my-run --size 1920x1080 --flight 5000 --json", "scene.json --plan"}};
    command.options.push_back(switchOption("--json", "Print one JSON object", arguments->json));
    command.options.push_back(
        {"--flight", "M", "Also fly this far straight ahead, never waiting for tiles",
         [&to = *arguments](const std::string& text) { to.flightM = numberValue(text, 100, 1e6); }});
    command.options.push_back(
        switchOption("--plan", "Measure the planning of views and paths, in place of drawing", arguments->plan));
    command.options.push_back({"--layout", "LAYOUT", "With --plan, the room to plan for: a layout's file or name",
                               [&to = *arguments](const std::string& name) { to.layout = name; }});
    addSceneOptions(command, arguments->request);
    addViewOptions(command, arguments->view);
    command.run = [arguments] { return bench(*arguments); };
    return command;
}

}  // namespace hw
