#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <unistd.h>

#include <algorithm>
#include <glm/trigonometric.hpp>

#include "command.hpp"
#include "console.hpp"
#include "json_output.hpp"
#include "output_path.hpp"
#include "scene_options.hpp"
#include "ui/plan_picture.hpp"
#include "view_options.hpp"

namespace hw {
namespace {

struct Arguments {
    SceneRequest request;
    ViewOptions view;
    std::optional<std::string> layout;
    std::filesystem::path picture;
    bool json = false;
};

struct Plan {
    Planning planning;
    std::vector<PlannedView> views;
    std::vector<Leg> legs;
};

Plan makePlan(const std::shared_ptr<const Scene>& scene, const Screens& screens) {
    Reporter& reporter = *scene->reporter;
    const ProgressLine line(reporter);
    Plan plan{preparePlanning(scene, DiskCache::ofUser(), reporter)};
    const VisibilityGrid& grid = *plan.planning.grid;
    if (plan.planning.places.empty()) {
        reporter.warn("The scene has no places, and no flooded land to suggest some. Give --places FILE.");
        return plan;
    }
    reporter.progress("Planning the views");
    plan.views = planViews(grid, plan.planning.places, scene->viewSettings, screens);
    for (const PlannedView& view : plan.views) warnOfBrokenLimits(view, reporter);

    reporter.progress("Planning the paths");
    plan.legs.resize(plan.views.size() - 1);
    tbb::parallel_for(std::size_t{0}, plan.legs.size(), [&](std::size_t i) {
        const Pose& from = plan.views[i].pose;
        const Pose& to = plan.views[i + 1].pose;
        plan.legs[i] = scene->viewSettings.fades.value_or(false) ? Leg::cut(from, to) : Leg::flown(grid, from, to);
    });
    return plan;
}

Json pointJson(glm::dvec3 point) {
    return {point.x, point.y, point.z};
}

double distanceOf(const PlannedView& view) {
    return glm::distance(view.pose.position, view.target);
}

Json planJson(const Plan& plan, const Scene& scene) {
    Json all = {{"views", Json::array()}, {"legs", Json::array()}, {"suggested", plan.planning.suggested}};
    for (const PlannedView& view : plan.views) {
        all["views"].push_back({{"place", view.place},
                                {"target", pointJson(view.target)},
                                {"eye", pointJson(view.pose.position)},
                                {"look", pointJson(view.pose.position + view.pose.forward() * distanceOf(view))},
                                {"energy", view.energy},
                                {"broken_limits", view.brokenLimits}});
    }
    for (std::size_t i = 0; i < plan.legs.size(); ++i) {
        Json points = Json::array();
        for (const glm::dvec3& point : plan.legs[i].points()) points.push_back(pointJson(point));
        all["legs"].push_back({{"from", plan.views[i].place},
                               {"to", plan.views[i + 1].place},
                               {"points", std::move(points)},
                               {"seconds", plan.legs[i].seconds()},
                               {"cut", plan.legs[i].isCut()}});
    }
    all["warnings"] = scene.reporter->warnings();
    return all;
}

std::string describe(const Leg& leg) {
    if (leg.seconds() == 0) return "the same view";
    if (leg.isCut()) return "a cut";
    const std::vector<glm::dvec3> points = leg.points();
    double lengthM = 0;
    for (std::size_t i = 1; i < points.size(); ++i) lengthM += glm::distance(points[i - 1], points[i]);
    return fmt::format("{:.0f} m {}, in {:.0f} s", lengthM, points.size() == 2 ? "straight" : "on a curve",
                       leg.seconds());
}

void printPlan(const Plan& plan) {
    if (plan.planning.suggested && !plan.views.empty()) fmt::print("The scene names no places. These flood worst.\n\n");
    for (std::size_t i = 0; i < plan.views.size(); ++i) {
        const PlannedView& view = plan.views[i];
        if (i > 0) fmt::print("    then {}\n", describe(plan.legs[i - 1]));
        const glm::dvec3 eye = view.pose.position;
        fmt::print("{}\n    from {:.1f}, {:.1f}, {:.1f}: {:.0f} m away, pitch {:.0f}, energy {:.2f}\n", view.place,
                   eye.x, eye.y, eye.z, distanceOf(view), glm::degrees(view.pose.pitch), view.energy);
    }
}

int plan(const Arguments& arguments) {
    const auto layout =
        arguments.layout ? std::make_shared<const Layout>(openLayout(*arguments.layout, *consoleReporter())) : nullptr;
    const Screens screens{layout, arguments.view.aspect(), arguments.view.verticalFovRadians};
    const std::shared_ptr<const Scene> scene = openOnConsole(arguments.request);
    refuseToReplaceInput(*scene, arguments.picture);
    const Plan made = makePlan(scene, screens);
    if (!arguments.picture.empty())
        writePng(arguments.picture, drawPlan(made.planning, made.views, made.legs, screens));
    if (arguments.json || isatty(STDOUT_FILENO) == 0) {
        printJson(planJson(made, *scene));
    } else {
        printPlan(made);
    }
    return 0;
}

}  // namespace

Command planCommand() {
    const auto arguments = std::make_shared<Arguments>();
    using Text = const std::string&;
    Command command{"plan",
                    "Find a view of each place, and the paths between them",
                    {"my-scene -o plan.png", "my-scene --layout cave --json", "my-run --places hospitals.csv"},
                    {{"--layout", "LAYOUT", "Plan for this room: a file, or a shipped layout such as cave",
                      [arguments](Text name) { arguments->layout = name; }},
                     {"-o,--output", "F.png", "Draw the views and paths on a map",
                      [arguments](Text name) { arguments->picture = outputPath(name, {".png"}); }},
                     switchOption("--json", "Print JSON, even on a terminal", arguments->json)},
                    [arguments] { return plan(*arguments); }};
    Command viewing;
    addViewOptions(viewing, arguments->view);
    std::ranges::copy_if(viewing.options, std::back_inserter(command.options),
                         [](const Option& option) { return option.names == "--size" || option.names == "--fov"; });
    addSceneOptions(command, arguments->request);
    return command;
}

}  // namespace hw
