#include "render/air_span.hpp"

#include <algorithm>
#include <glm/packing.hpp>

#include "air_uniforms.h"
#include "core/polyline.hpp"

namespace hw {
namespace {

std::size_t indexIn(glm::ivec3 size, glm::ivec3 at) {
    return (static_cast<std::size_t>(at.z) * size.y + at.y) * size.x + at.x;
}

template <class Visit>
void forEachIn(glm::ivec3 low, glm::ivec3 end, const Visit& visit) {
    for (int z = low.z; z < end.z; ++z) {
        for (int y = low.y; y < end.y; ++y) {
            for (int x = low.x; x < end.x; ++x) visit(glm::ivec3(x, y, z));
        }
    }
}

bool isFinished(const auto& future) {
    return future.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

}  // namespace

AirSpan::AirSpan(const Voxels& earlier, const Voxels& later)
    : lattice(earlier.lattice),
      range(INFINITY, -INFINITY),
      texels(lattice.count()),
      blocks((lattice.size + AIR_BLOCK - 1) / AIR_BLOCK) {
    if (later.values.size() != earlier.values.size()) throw std::runtime_error("The steps of a volume differ in size.");
    forEachIn(glm::ivec3(0), blocks, [&](glm::ivec3 block) {
        glm::vec2 own(INFINITY, -INFINITY);
        forEachIn(glm::max(block * AIR_BLOCK - 1, 0), glm::min((block + 1) * AIR_BLOCK + 1, lattice.size),
                  [&](glm::ivec3 at) {
                      // NaN fails both tests.
                      for (const float value :
                           {earlier.values[indexIn(lattice.size, at)], later.values[indexIn(lattice.size, at)]})
                          own = {value < own.x ? value : own.x, value > own.y ? value : own.y};
                  });
        blockRanges.push_back(own);
        range = {std::min(range.x, own.x), std::max(range.y, own.y)};
    });
    if (range.x > range.y) range = {0, 0};
    const double scale = range.y > range.x ? AIR_FULL / (double{range.y} - range.x) : 0;
    const auto stored = [&](float value) {
        return std::isnan(value) ? -60000 : static_cast<float>((value - range.x) * scale);
    };
    for (std::size_t i = 0; i < texels.size(); ++i) {
        const glm::vec2 both(stored(earlier.values[i]), stored(later.values[i]));
        if (both != glm::vec2(0)) texels[i] = glm::packHalf2x16(both);
    }
}

std::pair<std::vector<std::uint8_t>, Box3> AirSpan::clearances(const std::function<bool(glm::vec2)>& isShown) const {
    std::vector<std::uint8_t> away(blockRanges.size(), UINT8_MAX);
    std::vector<glm::ivec3> front;
    Box3 shown;
    forEachIn(glm::ivec3(0), blocks, [&](glm::ivec3 block) {
        const glm::vec2 own = blockRanges[indexIn(blocks, block)];
        if (own.x > own.y || !isShown(own)) return;
        away[indexIn(blocks, block)] = 0;
        front.push_back(block);
        shown.add(
            Box3{lattice.pointAt(block * AIR_BLOCK), lattice.pointAt(glm::min((block + 1) * AIR_BLOCK, lattice.size))});
    });
    for (std::size_t next = 0; next < front.size(); ++next) {
        const glm::ivec3 from = front[next];
        forEachIn(glm::max(from - 1, 0), glm::min(from + 2, blocks), [&](glm::ivec3 block) {
            if (away[indexIn(blocks, block)] != UINT8_MAX) return;
            away[indexIn(blocks, block)] = away[indexIn(blocks, from)] + 1;
            front.push_back(block);
        });
    }
    return {std::move(away), shown};
}

AirSpans::Key AirSpans::keyAt(std::uint32_t species, double time) const {
    const std::vector<double>& times = air_->species().at(species).times;
    return {species, std::min(Between(times, time).before, std::max<std::size_t>(times.size(), 2) - 2)};
}

std::shared_ptr<const AirSpan> AirSpans::get(Key key, bool wait) {
    if (!spans_.contains(key)) {
        if (!wait && std::ranges::count_if(spans_, [](const auto& each) { return !isFinished(each.second); }) > 1)
            return nullptr;
        spans_[key] = std::async(std::launch::async, [air = air_, key] {
            const Voxels earlier = air->voxels(key.species, key.step);
            return air->species()[key.species].times.size() == 1
                       ? std::make_shared<const AirSpan>(earlier, earlier)
                       : std::make_shared<const AirSpan>(earlier, air->voxels(key.species, key.step + 1));
        });
    }
    if (!wait && !isFinished(spans_[key])) return nullptr;
    const auto made = spans_[key];
    try {
        return made.get();
    } catch (...) {
        spans_.erase(key);
        throw;
    }
}

void AirSpans::keepOnly(std::initializer_list<Key> keys) {
    std::erase_if(
        spans_, [&](const auto& each) { return std::ranges::count(keys, each.first) == 0 && isFinished(each.second); });
}

}  // namespace hw
