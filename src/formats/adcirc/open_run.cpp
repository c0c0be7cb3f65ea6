#include <fmt/core.h>

#include <mutex>
#include <utility>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/adcirc/ascii_series.hpp"
#include "formats/adcirc/run_file.hpp"

namespace hw::adcirc {
namespace {

constexpr const char* noWholeStep = "it has no whole time step";

class RunBuilder {
public:
    RunBuilder(const RunFiles& files, const ReadContext& context) : files_(files), context_(context) {}

    OpenedRun build() {
        addMesh();
        if (files_.control) addControl(*files_.control);
        addLevel();
        if (files_.velocity && !run_.info.isMaximum) addVelocity(*files_.velocity);
        return {makeNodeSource(std::move(run_), context_), isCartesian_};
    }

private:
    void addMesh() {
        if (!files_.mesh) {
            files_.level.netcdf->describeMesh(run_);
            isCartesian_ = files_.level.netcdf->isCartesian();
            labels_ = std::make_shared<NodeLabels>(run_.bed.size());
            return;
        }
        AsciiMesh read = readAsciiMesh(files_.mesh->path, context_);
        run_.info.files.push_back(files_.mesh->path);
        labels_ = std::make_shared<NodeLabels>(read.labels);
        run_.bed = std::move(read.mesh.bed);
        // The mesh is normally asked for once. It is handed over then, so that no second copy stays in memory.
        struct Held {
            std::mutex mutex;
            Mesh mesh;
        };
        const auto held = std::make_shared<Held>();
        held->mesh = std::move(read.mesh);
        run_.readMesh = [held, path = files_.mesh->path, cache = context_.cache] {
            const std::lock_guard lock(held->mutex);
            if (!held->mesh.nodes.empty()) return std::exchange(held->mesh, {});
            Reporter unheard;
            return readAsciiMesh(path, {{}, cache, unheard}).mesh;
        };
    }

    void addControl(const RunFile& file) {
        run_.info.files.push_back(file.path);
        run_.info.epoch = readBaseDate(file.path);
        run_.info.metresPerXyUnit = run_.metresPerZUnit = file.control->metresPerUnit;
        isCartesian_ = !file.control->isLonLat;
        if (!isCartesian_) run_.info.crs = "EPSG:4326";
    }

    void addLevel() {
        const RunFile& file = files_.level;
        std::string whyEmpty = noWholeStep;
        run_.info.files.push_back(file.path);
        if (file.netcdf) {
            NetcdfResults::Series level = file.netcdf->level(context_.reporter);
            run_.level = std::move(level.series);
            run_.metresPerZUnit = file.netcdf->metresPerZUnit().value_or(run_.metresPerZUnit);
            run_.info.format = "adcirc-netcdf";
            run_.info.isMaximum = file.isMaximum && run_.level.times.size() == 1;
            if (level.epoch) run_.info.epoch = level.epoch;
            if (!run_.info.epoch && !context_.overrides.start && !level.timeUnits.empty()) {
                context_.reporter.warn(fmt::format(
                    "{}: its time units, {}, give no date, or one whose day and month could be swapped. Times are "
                    "shown from the run's start; --start gives its date.",
                    file.path.string(), inQuotes(level.timeUnits)));
            }
        } else {
            AsciiSeries level = openAsciiSeries(file.path, labels_, file.isMaximum, context_);
            run_.level = std::move(level.series);
            run_.info.format = "adcirc-ascii";
            run_.info.isMaximum = level.isMaximum;
            whyEmpty = level.whyEmpty;
        }
        if (run_.level.times.empty()) {
            throw InputError(
                file.path, whyEmpty + ", so there is no water to show. Copy it again, or let the model write a step.");
        }
    }

    void addVelocity(const RunFile& file) {
        std::string whyEmpty = noWholeStep;
        if (file.netcdf) {
            NetcdfResults::Series velocity = file.netcdf->velocity(context_.reporter);
            const double lead = velocity.epoch && run_.info.epoch ? *velocity.epoch - *run_.info.epoch : 0;
            for (double& time : velocity.series.times) time += lead;
            run_.velocity = std::move(velocity.series);
        } else {
            AsciiSeries velocity = openAsciiSeries(file.path, labels_, false, context_);
            run_.velocity = std::move(velocity.series);
            whyEmpty = velocity.whyEmpty;
        }
        if (run_.velocity->times.empty()) {
            run_.velocity.reset();
            context_.reporter.warn(
                fmt::format("{}: {}. The run is shown without velocities.", file.path.string(), whyEmpty));
        } else if (file.path != files_.level.path) {
            run_.info.files.push_back(file.path);
        }
    }

    const RunFiles& files_;
    const ReadContext& context_;
    NodeRun run_;
    std::shared_ptr<const NodeLabels> labels_;
    bool isCartesian_ = false;
};

}  // namespace

OpenedRun openRun(const RunFiles& files, const ReadContext& context) {
    return RunBuilder(files, context).build();
}

}  // namespace hw::adcirc
