#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "command.hpp"
#include "console.hpp"
#include "core/error.hpp"
#include "core/interrupts.hpp"
#include "json_output.hpp"
#include "output_path.hpp"
#include "scene/flood_time.hpp"
#include "scene_options.hpp"
#include "time_json.hpp"
#include "values.hpp"
#include "whatif/simulation.hpp"

namespace hw {
namespace {

struct Arguments {
    SceneRequest request;
    std::string output;
    std::string scenario;
    std::optional<double> cellM;
    std::optional<double> duration;
    Solver::BackEnd backEnd = Solver::BackEnd::ByDevice;
    bool resume = false;
    bool json = false;
};

SetUp setUpFor(const std::shared_ptr<const Scene>& scene, const Arguments& arguments) {
    const ProgressLine line(*scene->reporter);
    Scenario scenario;
    if (!arguments.scenario.empty()) {
        const std::vector<Scenario> saved = savedScenarios(*scene);
        blamingFlag("--what-if", [&] { scenario = saved[findScenario(saved, arguments.scenario)]; });
    }
    if (arguments.cellM) scenario.cellM = arguments.cellM;
    SimulationPlan plan = SimulationPlan::read(*scene, DiskCache::ofUser(), *scene->reporter);
    plan.duration = arguments.duration.value_or(plan.duration);
    scene->reporter->progress("Setting up the simulation");
    return {scene, std::move(plan), scenario};
}

SimulationOutput::Header headerOf(const Scene& scene, const SetUp& setUp) {
    return {setUp.basin.grid,
            scene.crs,
            setUp.plan.epoch,
            setUp.ground,
            static_cast<float>(setUp.plan.leastDepthM),
            {{"title", scene.name},
             {"source", "Highwater's shallow-water solver"},
             {"vertical_datum", scene.datum},
             {"highwater_label", setUp.label},
             {"highwater_setup", setUp.fingerprint()}}};
}

void report(const Arguments& arguments, const SetUp& setUp, const Simulation& simulation, std::size_t steps,
            double simulated, double seconds) {
    const WaterBalance& balance = simulation.balance();
    const SampleGrid& grid = setUp.basin.grid;
    if (arguments.json) {
        const FloodInfo run{.epoch = setUp.plan.epoch};
        return printJson({{"output", arguments.output},
                          {"label", setUp.label},
                          {"device", simulation.device()},
                          {"cell_m", grid.spacing},
                          {"columns", grid.columns},
                          {"rows", grid.rows},
                          {"steps", steps},
                          {"first_time", timeJson(run, setUp.plan.start)},
                          {"last_time", timeJson(run, simulation.time())},
                          {"solver_steps", static_cast<std::int64_t>(simulation.solverSteps())},
                          {"seconds", seconds},
                          {"times_real_time", simulated / seconds},
                          {"cell_updates_per_s", simulation.cellUpdates() / seconds},
                          {"balance_m3",
                           {{"initial", balance.initial},
                            {"edges", balance.gains.edges},
                            {"inflows", balance.gains.inflows},
                            {"rain", balance.gains.rain},
                            {"final", balance.now},
                            {"error", balance.error()}}}});
    }
    fmt::print("{} has {} steps. This took {:.1f} s, at {:.0f} times real time.\nWater, in cubic metres:\n",
               arguments.output, steps, seconds, simulated / seconds);
    for (const auto& [name, volume] : {std::pair("At the start", balance.initial),
                                       {"Through the edges", balance.gains.edges},
                                       {"From inflows", balance.gains.inflows},
                                       {"From rain", balance.gains.rain},
                                       {"At the end", balance.now}})
        fmt::print("  {:18}{:18.{}f}\n", name, volume, std::max(balance.initial, balance.now) < 1e4 ? 4 : 0);
    fmt::print("  {:18}{:18.3g}  ({:.1e} of the whole)\n", "Unaccounted for", balance.error(),
               std::abs(balance.relativeError()));
}

int run(const Arguments& arguments) {
    using Clock = std::chrono::steady_clock;
    std::filesystem::path path;
    blamingFlag("--output", [&] { path = outputPath(arguments.output, {".nc"}); });
    const auto scene = openOnConsole(arguments.request);
    const SetUp setUp = setUpFor(scene, arguments);
    refuseToReplaceInput(*scene, path);
    std::error_code error;
    for (const std::filesystem::path& input : setUp.plan.files) {
        if (std::filesystem::equivalent(input, path, error))
            throw InputError(path, "the simulation reads this file. Give another --output.");
    }
    const std::vector<double> times = setUp.plan.times();
    const SimulationOutput::Header header = headerOf(*scene, setUp);

    std::optional<SimulationOutput> output;
    std::optional<Simulation::Step> last;
    if (arguments.resume && std::filesystem::exists(path, error)) {
        output.emplace(path, header);
        last = output->read(output->steps() - 1);
    }
    Simulation simulation(setUp, arguments.backEnd, false, last ? &*last : nullptr);
    if (!output) {
        SimulationOutput::create(path, header, simulation.save());
        output.emplace(path, header);
    }
    const auto describe = [&](double time) { return describeFloodTime({.epoch = setUp.plan.epoch}, time); };
    const double from = simulation.time();
    printLine(fmt::format("{} by {} cells of {:g} m, from {} to {}, on {}.", header.grid.columns, header.grid.rows,
                          header.grid.spacing, describe(from), describe(times.back()), simulation.device()));

    const Interrupts interrupts;
    const Clock::time_point began = Clock::now();
    const auto seconds = [&] { return std::chrono::duration<double>(Clock::now() - began).count(); };
    std::string stage = "Simulating";
    const auto fraction = [&] { return (simulation.time() - times.front()) / setUp.plan.duration; };
    try {
        const ProgressLine line(*scene->reporter);
        for (int percent = -1; const double time : times) {
            if (time < from + 1e-3 * std::min(setUp.plan.saveEvery, setUp.plan.duration)) continue;
            simulation.runTo(time, [&] {
                if (interrupts.count() > 0)
                    throw std::runtime_error("The simulation was stopped. Go on with --resume.");
                scene->reporter->progress(stage, fraction());
            });
            output->append(simulation.save());
            stage = fmt::format("{}, {:.0f} times real time, {:.0f} m\u00B3, balance error {:.0e}", describe(time),
                                (time - from) / seconds(), simulation.balance().now,
                                std::abs(simulation.balance().relativeError()));
            const auto now = static_cast<int>(std::lround(100 * fraction()));
            if (!onTerminal() && std::exchange(percent, now) != now) printLine(fmt::format("{:3}%  {}", now, stage));
        }
    } catch (const std::runtime_error&) {
        printLine(fmt::format("{} keeps its {} whole steps.", path.string(), output->steps()));
        throw;
    }
    report(arguments, setUp, simulation, output->steps(), simulation.time() - from, seconds());
    return 0;
}

}  // namespace

Command simulateCommand() {
    const auto arguments = std::make_shared<Arguments>();
    Command command{
        "simulate",
        "Run the scene's shallow-water simulation, and write it as netCDF",
        {"my-scene -o run.nc", "my-scene --what-if \"Sea wall\" --cell 10 -o wall.nc", "my-scene -o run.nc --resume"}};
    using Text = const std::string&;
    Arguments& to = *arguments;
    command.options = {
        {.names = "-o,--output",
         .valueName = "F.nc",
         .help = "The results, which open as a flood",
         .take = [&to](Text name) { to.output = name; },
         .required = true},
        {"--what-if", "NAME", "With the changes of a what-if that is saved with the scene",
         [&to](Text name) { to.scenario = name; }},
        {"--cell", "M", "The size of a cell, in place of the scene's",
         [&to](Text text) { to.cellM = numberValue(text, 1e-3, 1e5); }},
        {"--duration", "S", "How long it runs for, in place of the scene's",
         [&to](Text text) { to.duration = numberValue(text, 1e-3, 1e9); }},
        {"--device", "auto|cpu|gpu", "What computes it; by default the GPU, unless that is a software driver",
         [&to](Text text) {
             to.backEnd = static_cast<Solver::BackEnd>(choiceValue(text, {"auto", "cpu", "gpu"}));
         }},
        switchOption("--resume", "Go on from the last step in the output, if there is one", to.resume),
        switchOption("--json", "Print the summary as JSON", to.json)};
    addSceneOptions(command, to.request);
    command.run = [arguments] { return run(*arguments); };
    return command;
}

}  // namespace hw
