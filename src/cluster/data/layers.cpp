#include "cluster/data/layers.hpp"

#include <array>

namespace hw {
namespace {

constexpr std::uint64_t mostManifestBytes = std::uint64_t{256} << 20;

struct LayerCodec {
    void (*offer)(Offering&);
    void (*fetch)(WireReader&, const Supply&, Scene&);
};

/// Each may use those before it.
constexpr std::array<LayerCodec, 8> layers{{{offerFacts, fetchFacts},
                                            {offerFlood, fetchFlood},
                                            {offerTerrain, fetchTerrain},
                                            {offerImagery, fetchImagery},
                                            {offerBuildings, fetchBuildings},
                                            {offerObjects, fetchObjects},
                                            {offerFleet, fetchFleet},
                                            {offerAir, fetchAir}}};

}  // namespace

std::uint64_t offerScene(const Scene& scene, Catalogue& catalogue) {
    Offering offering{scene, catalogue};
    for (const LayerCodec& layer : layers) layer.offer(offering);
    Parcel manifest{.lasting = catalogue.repeatable()};
    manifest.hold(std::move(offering.manifest.bytes));
    return catalogue.add(Question::Kind::Scene, std::move(manifest));
}

std::shared_ptr<const Scene> fetchScene(const Supply& supply, std::uint64_t version) {
    return supply.fetch({{Question::Kind::Scene, version}, "the scene", mostManifestBytes}, [&](const Parcel& parcel) {
        WireReader manifest(parcel.text(0));
        auto scene = std::make_shared<Scene>();
        scene->reporter = supply.reporter;
        for (const LayerCodec& layer : layers) layer.fetch(manifest, supply, *scene);
        manifest.expectEnd();
        return scene;
    });
}

}  // namespace hw
