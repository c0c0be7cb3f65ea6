#include "ground/pyramid.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <bit>

#include "core/error.hpp"
#include "ground/mosaic_identity.hpp"

namespace hw {
namespace {

/// The logarithm of a block's size, which follows how the files are stored so that nothing is decoded twice.
glm::ivec2 blockShiftFor(const Mosaic& mosaic) {
    const RasterInfo& info = mosaic.members[0].info;
    if (mosaic.remote) return {9, 9};  // four tiles, fetched at once
    if (!info.inStrips()) return glm::ivec2(info.blockSize.x >= 512 ? 9 : 8);
    const int across = std::clamp(static_cast<int>(std::bit_width(static_cast<unsigned>(info.grid.size.x - 1))), 8, 13);
    return {across, 16 - across};
}

glm::ivec2 levelSize(const Mosaic& mosaic, int level) {
    return ((mosaic.grid.size - 1) >> level) + 1;
}

std::vector<const Mosaic::Member*> membersIn(const Mosaic& mosaic, const PixelWindow& window) {
    const double step = 1 << window.level;
    const Box2 area{glm::dvec2(window.first) * step, glm::dvec2(window.first + window.size) * step - 1.0};
    std::vector<const Mosaic::Member*> members;
    for (const auto& member : mosaic.members) {
        if (area.overlaps({member.offset, member.offset + member.info.grid.size - 1})) members.push_back(&member);
    }
    return members;
}

bool lacksOverview(const RasterInfo& info, int level) {
    const double factor = 1 << level;
    return factor > 3 * info.reduction(info.overviewFor(factor)).x;
}

}  // namespace

Pyramid::Pyramid(std::vector<Mosaic> mosaics, std::unique_ptr<RasterReader> reader,
                 std::unique_ptr<const PixelMaker> maker, std::size_t memoryBytes, DiskCache cache,
                 std::shared_ptr<Reporter> reporter)
    : mosaics_(std::move(mosaics)),
      reader_(std::move(reader)),
      maker_(std::move(maker)),
      // The memory decides which level a terrain is sampled from.
      identity_(identifyMosaics(mosaics_, maker_->key().add(static_cast<double>(memoryBytes)))),
      cache_(std::move(cache)),
      reporter_(std::move(reporter)),
      store_(memoryBytes) {
    constexpr double mostPixelsWithoutOverviews = 5e8;
    for (const Mosaic& mosaic : mosaics_) {
        bounds_.add(mosaic.bounds);
        states_.emplace_back().blockShift = blockShiftFor(mosaic);
        const auto slow = std::ranges::find_if(mosaic.members, [](const Mosaic::Member& member) {
            return member.info.overviews.empty() && member.info.grid.pixelCount() > mostPixelsWithoutOverviews;
        });
        if (slow == mosaic.members.end()) continue;
        reporter_->warn(slow->info.file.string() +
                        ": it is large and has no overviews, so wide views are slow until they have been cached. "
                        "Add them with gdaladdo -ro -r average.");
    }
}

std::string Pyramid::identity() const {
    const std::lock_guard lock(mutex_);
    return damaged_.empty() ? identity_ : std::string();
}

PixelWindow Pyramid::windowOf(const BlockId& id) const {
    const glm::ivec2 shift = states_[id.mosaic].blockShift;
    const glm::ivec2 first = glm::ivec2(id.column, id.row) << shift;
    return {id.level, first, glm::min(glm::ivec2(1) << shift, levelSize(mosaics_[id.mosaic], id.level) - first)};
}

std::shared_ptr<const BlockStore::Block> Pyramid::block(const BlockId& id) const {
    return store_.get(id, windowOf(id).count() * sizeof(Pixel), [this, &id] { return make(id); });
}

std::optional<BlockStore::Block> Pyramid::make(const BlockId& id) const {
    const Mosaic& mosaic = mosaics_[id.mosaic];
    const PixelWindow window = windowOf(id);
    const auto members = membersIn(mosaic, window);
    if (members.empty()) return BlockStore::Block();

    const bool onDisk = mosaic.remote || std::ranges::any_of(members, [&](const Mosaic::Member* member) {
                            return lacksOverview(member->info, id.level);
                        });
    if (const auto entry = onDisk ? cache_.load(keyOf(id.mosaic, window)) : std::nullopt) {
        const auto pixels = entry->parts.size() == 1 ? entry->part<Pixel>(0) : std::span<const Pixel>();
        if (pixels.size() == window.count()) return BlockStore::Block(pixels.begin(), pixels.end());
    }

    ServerHealth& health = states_[id.mosaic].health;
    const auto asked = ServerHealth::Clock::now();
    if (mosaic.remote && !health.mayAsk(asked)) return std::nullopt;
    bool whole = true;
    const auto pick = [&](const RasterInfo& info, int overview, std::span<const int> columns, std::span<const int> rows,
                          const RasterReader::Decode& decode) {
        try {
            if (whole || !mosaic.remote) return reader_->pick(info, overview, columns, rows, decode);
        } catch (const InputError& error) {
            whole = false;
            mosaic.remote ? warnOfServer(id.mosaic, error.what()) : warnOfFile(info, error.what());
        }
        return std::vector<Pixel>(columns.size() * rows.size(), maker_->blank());
    };
    BlockStore::Block pixels = maker_->make(mosaic, members, window, pick);

    if (mosaic.remote && !whole) {
        health.failed(ServerHealth::Clock::now());
        return std::nullopt;
    }
    if (mosaic.remote && !health.answered(asked, ServerHealth::Clock::now())) {
        warnOfServer(id.mosaic, members[0]->info.file.string() +
                                    ": the server is too slow, so some ground is left plain. Use a local copy.");
    }
    // What a server lacks today it may have tomorrow.
    const bool lacking = mosaic.remote && std::ranges::count(pixels, maker_->blank()) == std::ssize(pixels);
    if (onDisk && whole && !lacking) cache_.store(keyOf(id.mosaic, window), {std::as_bytes(std::span(pixels))});
    return pixels;
}

CacheKey Pyramid::keyOf(int mosaic, const PixelWindow& window) const {
    State& state = states_[mosaic];
    std::call_once(state.keyed, [&] {
        CacheKey files("files");
        for (const auto& member : mosaics_[mosaic].members) {
            files.add(member.info.gdalName).add(member.offset.x).add(member.offset.y);
            for (const auto& part : member.info.parts) files.addFile(part);
        }
        state.key = files.add(mosaics_[mosaic].crs.wkt()).name();
    });
    CacheKey key = maker_->key();
    key.add(state.key).add(window.level).add(window.first.x).add(window.first.y).add(window.size.x).add(window.size.y);
    return key;
}

void Pyramid::prefetch(int mosaic, const Box2& pixels) const {
    const Mosaic& files = mosaics_[mosaic];
    const Box2 area = pixels.intersection({{0, 0}, files.grid.size - 1});
    if (area.empty() || files.remote || files.members[0].info.sequential) return;
    const glm::ivec2 first = glm::ivec2(area.min) >> states_[mosaic].blockShift;
    const glm::ivec2 count = (glm::ivec2(area.max) >> states_[mosaic].blockShift) - first + 1;
    constexpr double mostBlocks = 4096;
    if (1.0 * count.x * count.y > mostBlocks) return;
    // Isolated, so that a caller who holds a lock is not handed another task that wants it.
    tbb::this_task_arena::isolate([&] {
        tbb::parallel_for(0, count.x * count.y, [&](int i) {
            block({mosaic, 0, first.x + i % count.x, first.y + i / count.x});
        });
    });
}

void Pyramid::warnOfServer(int mosaic, const std::string& message) const {
    if (!states_[mosaic].warned.exchange(true)) reporter_->warn(message);
}

void Pyramid::warnOfFile(const RasterInfo& info, const std::string& message) const {
    const std::lock_guard lock(mutex_);
    if (std::ranges::find(damaged_, &info) != damaged_.end()) return;
    damaged_.push_back(&info);
    reporter_->warn(message);
}

Pyramid::Cursor::Cursor(const Pyramid& pyramid, int mosaic, int level)
    : pyramid_(pyramid),
      mosaic_(mosaic),
      level_(level),
      size_(levelSize(pyramid.mosaics_[mosaic], level)),
      shift_(pyramid.states_[mosaic].blockShift),
      blank_(pyramid.maker_->blank()) {}

void Pyramid::Cursor::load(Held& held, glm::ivec2 index) const {
    const BlockId id{mosaic_, level_, index.x, index.y};
    const PixelWindow window = pyramid_.windowOf(id);
    held.owner = pyramid_.block(id);
    held.index = index;
    held.first = window.first;
    held.width = window.size.x;
    held.pixels = held.owner && !held.owner->empty() ? held.owner->data() : nullptr;
}

}  // namespace hw
