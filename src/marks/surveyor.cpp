#include "marks/surveyor.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "impact/agreement.hpp"
#include "impact/crests.hpp"
#include "marks/layer_drawings.hpp"
#include "marks/memo.hpp"
#include "marks/run_maps.hpp"
#include "scene/compared.hpp"
#include "scene/observations.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

template <class T>
using Shared = std::shared_ptr<const T>;
using Progress = std::function<void(double)>;

template <class T>
Shared<T> share(T value) {
    return std::make_shared<const T>(std::move(value));
}

/// The lowest level to be banded, and the interval.
glm::dvec2 contourScaleOf(const Scene& scene, const SurveyOrder& order) {
    const LayerSettings& settings = order.settings;
    const double perUnit = 1 / inUnit(1, order.unit);
    glm::dvec2 span(0, settings.contoured == Quantity::Speed ? settings.topSpeed : usualDepthM(scene.bounds));
    if (settings.contoured == Quantity::Level) {
        std::vector<float> levels = scene.flood->step(order.step)->level;
        for (std::size_t node = 0; node < levels.size(); ++node)
            levels[node] = scene.bounds.contains(scene.flood->mesh().nodes()[node]) ? levels[node] : NAN;
        const double least = span.y / 40;
        span = usualSpanOf(levels);
        span.y = span.x + 2.5 * std::max(span.y - span.x, least / 2) * bandCount / (bandCount - 1);
    }
    const double usual = roundedDown((span.y - span.x) / bandCount / perUnit) * perUnit;
    return {span.x, settings.contourInterval > 0 ? settings.contourInterval : usual};
}

std::vector<LayerFindings::Station> stationsOf(const Scene& scene, const SurveyOrder& order, const Progress& progress) {
    std::vector<GaugeStation> gauges = scene.gauges;
    for (const Place& place : order.places ? *order.places : scene.places) {
        if (scene.gauges.empty() && gauges.size() < mostGauges) gauges.push_back({place.name, place.position});
    }
    std::vector<glm::dvec2> points(gauges.size());
    std::ranges::transform(gauges, points.begin(), &GaugeStation::position);
    const auto levels = levelsThroughRun(scene, points, progress);
    const std::vector<double>& times = scene.flood->info().times;
    std::vector<LayerFindings::Station> stations;
    for (std::size_t i = 0; i < gauges.size(); ++i) {
        const GaugeStation& gauge = gauges[i];
        LayerFindings::Station& station = stations.emplace_back(
            LayerFindings::Station{gauge.name, {gauge.position, scene.terrain->heightAt(gauge.position).value_or(0)}});
        for (std::size_t step = 0; step < times.size(); ++step)
            station.modelled.emplace_back(times[step] - times[0],
                                          levels[i][step] > station.foot.z ? levels[i][step] : NAN);
        for (std::size_t k = 0; k < gauge.times.size(); ++k)
            station.observed.emplace_back(gauge.times[k] - times[0], gauge.levels[k]);
        if (!gauge.times.empty()) station.verdict = describe(agreementAt(gauge, levels[i], *scene.flood), order.unit);
    }
    return stations;
}

std::vector<LayerFindings::SurveyedMark> marksOf(const Scene& scene, const Progress& progress) {
    const std::vector<double> peaks = peaksAtMarks(scene, progress);
    std::vector<LayerFindings::SurveyedMark> marks;
    for (std::size_t i = 0; i < peaks.size(); ++i)
        marks.push_back({{scene.highWaterMarks[i].position, scene.highWaterMarks[i].levelM}, peaks[i]});
    return marks;
}

/// What is found of one run.
class RunSurvey {
public:
    /// `shift` takes the first run's times to this one's.
    RunSurvey(Shared<Scene> scene, const Scene& first, double shift, const DiskCache& cache)
        : scene_(std::move(scene)), first_(first), shift_(shift), cache_(cache) {}

    std::vector<float> depths(const SurveyOrder& order, const Progress& progress) {
        if (order.ofPeaks) return run(order, progress).values(Mapped::Depth);
        return map().at(timeOf(order), Mapped::Depth, order.settings.leastDepthM);
    }

    Shared<Paint> runMap(const SurveyOrder& order, const Shared<Paint>& like, const Progress& progress) {
        Mapped what = order.surface == &Layers::hazard ? Mapped::Hazard : Mapped::Depth;
        if (order.surface == &Layers::arrival) what = Mapped::Arrival;
        if (order.surface == &Layers::duration) what = Mapped::Duration;
        return runMap_.get({what, order.unit, order.settings.leastDepthM}, [&] {
            return share(paintRunMap(*scene_, map().grid(), run(order, progress), what, order.unit, like.get()));
        });
    }

    Shared<Paint> buildings(const SurveyOrder& order, const Progress& progress) {
        if (!order.buildings) {
            sites_.reset();
            return nullptr;
        }
        const double time = order.ofPeaks ? 0 : timeOf(order);
        // They must stand out from the map that they stand on.
        const bool isWarm = order.surface != &Layers::hazard && order.surface != &Layers::difference &&
                            order.surface != &Layers::arrival;
        return buildings_.get({order.ofPeaks, time, order.unit, isWarm}, [&] {
            if (!sites_) sites_ = Sites::ofBuildings(*scene_);
            std::vector<float> depths(sites_->size());
            Classes classes = Classes::ofDepth(*scene_, order.unit, isWarm);
            for (Rgba& colour : classes.colours) colour.a = 255;
            classes.title = fmt::format("Water against buildings, {}", unitSymbol(order.unit));
            classes.note = noteOf(order);
            if (order.ofPeaks) {
                const auto exposures = scanRun(*scene_, *sites_, {.velocities = false, .progress = progress});
                std::ranges::transform(exposures, depths.begin(), &Exposure::depthM);
            } else {
                const StepPair steps = scene_->flood->stepsAt(time);
                depths = depthsAt(*scene_, *sites_, steps.fraction < 0.5F ? steps.before : steps.after);
            }
            std::ranges::replace(depths, 0.0F, NAN);
            Paint paint = classes.paint(depths, 2048);
            paint.on = Surface::Buildings;
            paint.source = Paint::Source::Buildings;
            return share(std::move(paint));
        });
    }

    Shared<std::vector<Crest>> crests(const SurveyOrder& order, const Progress& progress) {
        if (order.crests && !crests_) crests_ = share(crestsOf(*scene_, cache_, progress));
        return order.crests ? crests_ : nullptr;
    }

    std::string noteOf(const SurveyOrder& order) const {
        const FloodInfo& run = first_.flood->info();
        if (order.ofPeaks) return "At its greatest in the run";
        return run.times.size() > 1 ? "At " + clockCaption(run, first_.timeZone, run.times[order.step]).brief() : "";
    }

    const FloodMap& map() {
        if (!map_) map_.emplace(*scene_, mapGridOf(first_), false);
        return *map_;
    }

    void forgetMaps() {
        map_.reset();
        run_.forget();
    }

private:
    double timeOf(const SurveyOrder& order) const { return first_.flood->info().times[order.step] + shift_; }

    const FloodMap::Run& run(const SurveyOrder& order, const Progress& progress) {
        const double least = order.settings.leastDepthM;
        return run_.get(least, [&] { return map().over({.leastDepthM = least, .progress = progress}, cache_); });
    }

    Shared<Scene> scene_;
    const Scene& first_;
    double shift_;
    const DiskCache& cache_;
    std::optional<FloodMap> map_;
    Memo<double, FloodMap::Run> run_;
    Memo<std::tuple<Mapped, LengthUnit, double>, Shared<Paint>> runMap_;
    std::optional<Sites> sites_;
    Memo<std::tuple<bool, double, LengthUnit, bool>, Shared<Paint>> buildings_;
    Shared<std::vector<Crest>> crests_;
};

}  // namespace

struct Surveyor::Parts {
    Shared<Paint> surface(const SurveyOrder& order, glm::dvec2 scale, const Progress& progress) {
        if (order.surface == nullptr || order.surface == &Layers::bands) {
            first.forgetMaps();
            if (second) second->forgetMaps();
        }
        if (order.surface == &Layers::bands) {
            const Quantity quantity = order.settings.contoured;
            return bands.get({quantity, std::floor(scale.x / scale.y), scale.y, order.unit}, [&] {
                Paint paint = Classes::ofBands(quantity, scale.x, scale.y, order.unit).paint();
                paint.source = std::array{Paint::Source::Depth, Paint::Source::Level, Paint::Source::Speed}.at(
                    static_cast<std::size_t>(quantity));
                return share(std::move(paint));
            });
        }
        if (order.surface != &Layers::difference)
            return order.surface == nullptr ? nullptr : first.runMap(order, nullptr, progress);
        return difference.get({order.ofPeaks, order.step, order.unit, order.settings.leastDepthM}, [&] {
            Paint paint = paintDifference(*scene, first.map().grid(), first.depths(order, progress),
                                          second->depths(order, progress), order.unit);
            paint.note = first.noteOf(order);
            return share(std::move(paint));
        });
    }

    Shared<Scene> scene;
    DiskCache cache;
    RunSurvey first{scene, *scene, 0, cache};
    std::optional<RunSurvey> second;
    Memo<std::tuple<Quantity, double, double, LengthUnit>, Shared<Paint>> bands;
    Memo<std::tuple<bool, std::size_t, LengthUnit, double>, Shared<Paint>> difference;
    Memo<std::pair<Shared<std::vector<Place>>, LengthUnit>, Shared<std::vector<LayerFindings::Station>>> stations;
    Shared<std::vector<LayerFindings::SurveyedMark>> marks;
    Memo<LayerFindings, Shared<LayerFindings>> compared;
};

Surveyor::Surveyor(std::shared_ptr<const Scene> scene, DiskCache cache)
    : parts_(new Parts{std::move(scene), std::move(cache)}) {
    const Scene& own = *parts_->scene;
    if (own.compared.flood) parts_->second.emplace(withComparedRun(own), own, own.compared.timeShift, parts_->cache);
}

Surveyor::~Surveyor() = default;

LayerFindings Surveyor::survey(const SurveyOrder& order, const Progress& progress) {
    Parts& parts = *parts_;
    const Scene& scene = *parts.scene;
    const glm::dvec2 scale =
        order.contours || order.surface == &Layers::bands ? contourScaleOf(scene, order) : glm::dvec2(0);
    LayerFindings found{parts.surface(order, scale, progress), parts.first.buildings(order, progress),
                        parts.first.crests(order, progress)};
    found.contourInterval = order.contours ? scale.y : 0;
    if (order.swipe) {
        LayerFindings other = found;
        if (found.surface && found.surface->draped && order.surface != &Layers::difference)
            other.surface = parts.second->runMap(order, found.surface, progress);
        other.buildings = parts.second->buildings(order, progress);
        other.crests = parts.second->crests(order, progress);
        found.compared = parts.compared.get(other, [&] { return share(other); });
    }
    if (order.gauges)
        found.stations =
            parts.stations.get({order.places, order.unit}, [&] { return share(stationsOf(scene, order, progress)); });
    if (order.marks && !parts.marks) parts.marks = share(marksOf(scene, progress));
    if (order.marks) found.marks = parts.marks;
    return found;
}

}  // namespace hw
