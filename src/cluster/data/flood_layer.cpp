#include <fmt/core.h>

#include "cluster/data/layers.hpp"
#include "core/error.hpp"
#include "flood/traced_source.hpp"

// The mesh and the steps travel in the order of the master's IndexedMesh. Indexing a mesh that is already in that order
// moves nothing, so the node's is the same.

namespace hw {
namespace {

Parcel meshParcel(const IndexedMesh& mesh) {
    Parcel parcel;
    parcel.refer(mesh.nodes());
    parcel.refer(mesh.bed());
    parcel.refer(mesh.triangles());
    return parcel;
}

Mesh meshIn(const Parcel& parcel) {
    Mesh mesh{parcel.copy<glm::dvec2>(0)};
    mesh.bed = parcel.copy<float>(1, mesh.nodes.size());
    demand(areTriangles(parcel.view<std::uint32_t>(2), mesh.nodes.size()), "a triangle has no such node");
    mesh.triangles = parcel.copy<Triangle>(2);
    demand(!mesh.triangles.empty(), "it has no triangles");
    for (std::size_t node = 0; node < mesh.nodes.size(); ++node)
        demand(isSound(mesh.nodes[node]) && isSound(mesh.bed[node]), "a node lies nowhere");
    return mesh;
}

Parcel stepParcel(const Flood& flood, std::uint64_t index) {
    if (index >= flood.info().times.size()) throw InputError(fmt::format("the run has no step {}.", index));
    // Reading through the flood would push out the steps that the master is drawing.
    const auto step = flood.holds(index) ? flood.step(index)
                                         : std::make_shared<FloodStep>(flood.mesh(), flood.source().readStep(index));
    Parcel parcel{.owners = {step}, .lasting = !identityOf(flood.source()).empty()};
    parcel.refer(step->level);
    parcel.refer(step->velocity);
    const bool anyWet = step->lowest() <= step->highest();
    parcel.hold(anyWet ? std::vector{step->lowest(), step->highest()} : std::vector{NAN, NAN});
    parcel.refer(step->bedRise);
    return parcel;
}

StepValues stepIn(const Parcel& parcel, std::size_t nodes, const FloodInfo& info) {
    StepValues values;
    // A step's range takes in the file's nodes that were left out of the mesh. Two more such nodes stand for them.
    values.level.reserve(nodes + 2);
    for (const auto levels : {parcel.view<float>(0, nodes), parcel.view<float>(2, 2)})
        values.level.insert(values.level.end(), levels.begin(), levels.end());
    values.velocity = parcel.copy<glm::vec2>(1, info.hasVelocity ? nodes : 0);
    values.bedRise = parcel.copy<float>(3, info.bedMoves ? nodes : 0);
    for (const float rise : values.bedRise) demand(isSound(rise), "a bed is not a number");
    for (const float level : values.level) demand(std::isnan(level) || isSound(level), "a level is infinite");
    for (const glm::vec2& velocity : values.velocity) demand(isSound(velocity), "a velocity is not a number");
    return values;
}

class FetchedSource final : public FloodSource {
public:
    FetchedSource(Supply supply, FloodInfo info, std::uint64_t meshId, std::uint64_t stepsId)
        : supply_(std::move(supply)), info_(std::move(info)), meshId_(meshId), stepsId_(stepsId) {}

    const FloodInfo& info() const override { return info_; }

    Mesh readMesh() const override {
        return supply_.fetch({{Question::Kind::Mesh, meshId_}, "the mesh", Fetcher::mostBytesOfLayer}, meshIn);
    }

    StepValues readStep(std::size_t step) const override {
        const std::uint64_t mostBytes = (nodes + 2) * (2 * sizeof(float) + sizeof(glm::vec2));
        return supply_.fetch({{Question::Kind::Step, stepsId_, step}, "the water", mostBytes},
                             [&](const Parcel& parcel) { return stepIn(parcel, nodes, info_); });
    }

    std::size_t nodes = 0;

private:
    Supply supply_;
    FloodInfo info_;
    std::uint64_t meshId_;
    std::uint64_t stepsId_;
};

void putInfo(WireWriter& out, const FloodInfo& info) {
    out.putText(info.format);
    out.putArray<double>(info.times);
    out.putChoice(info.epoch.has_value());
    if (info.epoch) out.put(*info.epoch);
    out.putChoice(info.hasVelocity);
    for (const bool flag : {info.isMaximum, info.wetByCell, info.hasBed, info.bedMoves}) out.putChoice(flag);
    out.putText(info.label);
}

FloodInfo getInfo(WireReader& in) {
    FloodInfo info{.format = in.getText(), .times = in.getArray<double>()};
    if (in.getChoice(true)) info.epoch = in.get<double>();
    info.hasVelocity = in.getChoice(true);
    for (bool* flag : {&info.isMaximum, &info.wetByCell, &info.hasBed, &info.bedMoves}) *flag = in.getChoice(true);
    info.label = in.getText();
    const auto isFinite = [](double time) { return std::isfinite(time); };
    demand(!info.times.empty() && std::ranges::all_of(info.times, isFinite) && isFinite(info.epoch.value_or(0)) &&
               std::ranges::adjacent_find(info.times, std::greater_equal()) == info.times.end(),
           "its times do not rise");
    return info;
}

/// Returns the id of its mesh.
std::uint64_t offerRun(Offering& offering, const Flood* flood) {
    WireWriter& out = offering.manifest;
    out.putChoice(flood != nullptr);
    if (flood == nullptr) return 0;
    putInfo(out, flood->info());
    const std::uint64_t meshId = offering.catalogue.add(Question::Kind::Mesh, meshParcel(flood->mesh()));
    out.put(meshId);

    WireWriter context;
    context.put(meshId);
    putInfo(context, flood->info());
    const std::uint64_t stepsId = offering.catalogue.idOf(identityOf(flood->source()), context.bytes);
    offering.catalogue.add(Question::Kind::Step, stepsId,
                           [flood](const Question& question) { return stepParcel(*flood, question.index); });
    out.put(stepsId);

    const auto* traced = dynamic_cast<const TracedSource*>(&flood->source());
    const std::optional<FileAxes> axes = traced != nullptr ? traced->axes() : std::nullopt;
    out.putChoice(axes.has_value());
    if (axes) out.put(*axes);
    return meshId;
}

std::shared_ptr<const Flood> fetchRun(WireReader& manifest, const Supply& supply) {
    if (!manifest.getChoice(true)) return nullptr;
    FloodInfo info = getInfo(manifest);
    const auto meshId = manifest.get<std::uint64_t>();
    auto source = std::make_unique<FetchedSource>(supply, std::move(info), meshId, manifest.get<std::uint64_t>());
    PlacedMesh placed{source->readMesh()};
    source->nodes = placed.mesh.nodes.size();
    if (manifest.getChoice(true)) {
        const auto axes = manifest.get<FileAxes>();
        demand(isSound(axes.area) && isSpacing(axes.area.size().x) && isSpacing(axes.area.size().y),
               "its axes lie nowhere");
        for (const glm::vec2& axis : axes.axes) demand(isSound(axis), "an axis is not a number");
        placed.fileXAxisAt = axes;
    }
    supply.reporter->progress("Indexing the mesh");
    auto flood = std::make_shared<const Flood>(std::move(source), std::move(placed));
    demand(!flood->mesh().triangles().empty(), "its mesh has no area");
    return flood;
}

}  // namespace

void offerFlood(Offering& offering) {
    const ComparedRun& compared = offering.scene.compared;
    offering.meshId = offerRun(offering, offering.scene.flood.get());
    if (offerRun(offering, compared.flood.get()) == 0) return;
    offering.manifest.putText(compared.name);
    offering.manifest.put(compared.timeShift);
    offering.manifest.put(compared.objectsLeftOut);
}

void fetchFlood(WireReader& manifest, const Supply& supply, Scene& scene) {
    scene.flood = fetchRun(manifest, supply);
    const auto compared = fetchRun(manifest, supply);
    if (compared)
        scene.compared = {manifest.getText(), compared, manifest.get<double>(), false, manifest.get<std::uint32_t>()};
    demand(isSound(scene.compared.timeShift), "its runs share no time");
}

}  // namespace hw
