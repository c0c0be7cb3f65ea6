#include "air/air.hpp"
#include "cluster/data/layers.hpp"

namespace hw {
namespace {

Voxels voxelsIn(const Parcel& parcel) {
    const VoxelLattice lattice{parcel.view<Box3>(0, 1)[0], parcel.view<glm::ivec3>(1, 1)[0],
                               parcel.view<double>(2, 1)[0]};
    for (int axis = 0; axis < 3; ++axis) {
        demand(isSound(lattice.box) && isSpacing(lattice.box.size()[axis]) && isSpacing(lattice.stretchM) &&
                   lattice.size[axis] > 0 && lattice.size[axis] <= VoxelLattice::longestSide,
               "a volume has no usable size");
    }
    return {lattice, parcel.copy<float>(3, lattice.count())};
}

class FetchedAir final : public Air {
public:
    FetchedAir(WireReader& manifest, Supply supply, std::uint64_t count)
        : supply_(std::move(supply)), id_(manifest.get<std::uint64_t>()) {
        while (species_.size() < count) {
            const std::vector<double>& times =
                species_
                    .emplace_back(Species{manifest.getText(), manifest.getText(), manifest.getText(),
                                          manifest.getArray<double>()})
                    .times;
            demand(!times.empty() && std::ranges::all_of(times, [](double time) { return isSound(time); }) &&
                       std::ranges::adjacent_find(times, std::greater_equal()) == times.end(),
                   "a volume's times do not rise");
        }
    }

    const std::vector<Species>& species() const override { return species_; }
    Voxels voxels(std::size_t species, std::size_t step) const override {
        constexpr std::uint64_t mostBytes = 64 << 20;
        return supply_.fetch({{Question::Kind::Air, id_, step * species_.size() + species}, "the air", mostBytes},
                             voxelsIn);
    }

private:
    Supply supply_;
    std::uint64_t id_;
    std::vector<Species> species_;
};

}  // namespace

void offerAir(Offering& offering) {
    const Air* air = offering.scene.air.get();
    WireWriter& out = offering.manifest;
    out.put<std::uint64_t>(air != nullptr ? air->species().size() : 0);
    if (air == nullptr) return;
    // Voxels depend on the ground as well as the files, and are quick to make, so no node keeps them on its disk.
    const std::uint64_t id = offering.catalogue.idOf("", "air");
    offering.catalogue.add(Question::Kind::Air, id, [air](const Question& question) {
        const std::size_t species = question.index % air->species().size(),
                          step = question.index / air->species().size();
        demand(step < air->species()[species].times.size(), "the volume has no such step.");
        Voxels voxels = air->voxels(species, step);
        Parcel parcel{.lasting = false};
        parcel.hold(std::vector{voxels.lattice.box});
        parcel.hold(std::vector{voxels.lattice.size});
        parcel.hold(std::vector{voxels.lattice.stretchM});
        parcel.hold(std::move(voxels.values));
        return parcel;
    });
    out.put(id);
    for (const Species& species : air->species()) {
        for (const std::string* text : {&species.name, &species.unit, &species.assumption}) out.putText(*text);
        out.putArray<double>(species.times);
    }
}

void fetchAir(WireReader& manifest, const Supply& supply, Scene& scene) {
    if (const auto count = manifest.get<std::uint64_t>(); count > 0)
        scene.air = std::make_shared<FetchedAir>(manifest, supply, count);
}

}  // namespace hw
