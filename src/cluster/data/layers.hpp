#pragma once

#include "cluster/data/catalogue.hpp"
#include "cluster/data/fetcher.hpp"
#include "scene/scene.hpp"

namespace hw {

// A scene travels as a manifest, whose hash is the scene's version. Each layer writes into it what is small, and the
// ids of what is large or read on demand, which it adds to the catalogue. To add a layer, write such a pair of
// functions in a file of its own, list it in layers.cpp, and raise protocolVersion.

struct Offering {
    const Scene& scene;
    Catalogue& catalogue;
    WireWriter manifest;
    std::uint64_t meshId = 0;  ///< set by the flood, for the layers that lie on its bed
};

/// What a node's layer keeps in order to ask for more.
struct Supply {
    std::shared_ptr<Fetcher> fetcher;
    std::shared_ptr<Reporter> reporter;

    template <class Decode>
    auto fetch(const Fetcher::Want& want, const Decode& decode) const {
        return fetcher->fetch(want, *reporter, decode);
    }
};

/// Returns the version.
std::uint64_t offerScene(const Scene& scene, Catalogue& catalogue);
std::shared_ptr<const Scene> fetchScene(const Supply& supply, std::uint64_t version);

// Those that fetch throw MalformedMessage if the manifest is unsound.

void offerFacts(Offering& offering);
void fetchFacts(WireReader& manifest, const Supply& supply, Scene& scene);
void offerFlood(Offering& offering);
void fetchFlood(WireReader& manifest, const Supply& supply, Scene& scene);
void offerTerrain(Offering& offering);
void fetchTerrain(WireReader& manifest, const Supply& supply, Scene& scene);
void offerImagery(Offering& offering);
void fetchImagery(WireReader& manifest, const Supply& supply, Scene& scene);
void offerBuildings(Offering& offering);
void fetchBuildings(WireReader& manifest, const Supply& supply, Scene& scene);
void offerObjects(Offering& offering);
void fetchObjects(WireReader& manifest, const Supply& supply, Scene& scene);
void offerFleet(Offering& offering);
void fetchFleet(WireReader& manifest, const Supply& supply, Scene& scene);
void offerAir(Offering& offering);
void fetchAir(WireReader& manifest, const Supply& supply, Scene& scene);

void putFleet(WireWriter& out, const Fleet& fleet);
std::shared_ptr<const Fleet> getFleet(WireReader& in);

}  // namespace hw
