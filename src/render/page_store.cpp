#include "render/page_store.hpp"

#include <algorithm>
#include <utility>

#include "page_rules.h"

namespace hw {
namespace {

constexpr auto usage = vk::ImageUsageFlagBits::eTransferDst | vk::ImageUsageFlagBits::eSampled;
const glm::ivec2 pageSize(PAGE_CELLS + 1);

}  // namespace

PageStore::PageStore(const gpu::Device& device, const std::vector<vk::Format>& formats, std::uint32_t capacity)
    : device_(device),
      capacity_(capacity),
      table_(device, {glm::ivec2(PAGE_WINDOW), vk::Format::eR16Uint, usage, PAGE_LEVELS}) {
    for (const vk::Format format : formats) images_.emplace_back(device, gpu::ImageSpec{pageSize, format, usage, 1});
}

std::unordered_map<const void*, std::size_t> PageStore::makeRoomFor(gpu::Frame& frame, const std::vector<Page>& pages) {
    std::unordered_map<const void*, std::size_t> held;
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
        if (!slots_[slot].owner.expired()) held[slots_[slot].address] = slot;
    }
    const std::size_t layers = images_[0].spec().layers;
    const std::size_t needed =
        held.size() + std::ranges::count_if(pages, [&](const Page& page) { return !held.contains(page.owner.get()); });
    if (needed <= layers || layers == capacity_) return held;

    std::vector<gpu::Image> larger;
    for (const gpu::Image& image : images_) {
        gpu::ImageSpec spec = image.spec();
        spec.layers = static_cast<std::uint32_t>(std::min(2 * needed, capacity_));
        larger.emplace_back(device_, spec);
    }
    frame.keep(std::make_shared<std::vector<gpu::Image>>(std::exchange(images_, std::move(larger))));
    slots_.clear();
    return {};
}

std::optional<std::size_t> PageStore::freeSlot() {
    // Slots whose tiles have gone come first, so that a software driver touches no more memory than it must.
    auto slot = std::ranges::find_if(slots_, [](const Slot& other) { return other.owner.expired(); });
    if (slot == slots_.end()) {
        slot = slots_.size() < images_[0].spec().layers ? slots_.emplace(slot)
                                                        : std::ranges::min_element(slots_, {}, &Slot::usedInFrame);
    }
    if (slot->usedInFrame == frame_) return std::nullopt;
    return slot - slots_.begin();
}

void PageStore::show(gpu::Frame& frame, const std::vector<Page>& pages) {
    ++frame_;
    auto held = makeRoomFor(frame, pages);
    for (const Page& page : pages) {
        if (const auto found = held.find(page.owner.get()); found != held.end())
            slots_[found->second].usedInFrame = frame_;
    }

    std::vector<glm::ivec4> entries;
    for (const Page& page : pages) {
        const auto found = held.find(page.owner.get());
        const auto slot = found != held.end() ? found->second : freeSlot();
        if (!slot) continue;
        entries.emplace_back(page.key.index, page.key.level, *slot);
        if (found != held.end()) continue;
        slots_[*slot] = {page.owner, page.owner.get(), frame_};
        held[page.owner.get()] = *slot;
        for (std::size_t index = 0; index < images_.size(); ++index) {
            gpu::Image& image = images_[index];
            if (image.layout() != vk::ImageLayout::eTransferDstOptimal) image.use(frame.commands(), gpu::Use::CopyTo);
            frame.upload(image, page.texels.at(index), pageSize, {}, static_cast<std::uint32_t>(*slot));
        }
    }
    if (frame_ == 1 || entries != shown_) writeTable(frame, std::move(entries));
    for (gpu::Image& image : images_) image.use(frame.commands(), gpu::Use::Sample);
    table_.use(frame.commands(), gpu::Use::Sample);
}

void PageStore::writeTable(gpu::Frame& frame, std::vector<glm::ivec4> entries) {
    // Shaders look no deeper than the deepest page.
    int deepest = 0;
    for (const glm::ivec4& entry : entries) deepest = std::max(deepest, entry.z);
    table_.use(frame.commands(), gpu::Use::CopyTo);
    for (int level = 0; level <= deepest; ++level) {
        std::array<std::uint16_t, std::size_t{PAGE_WINDOW} * PAGE_WINDOW> slots{};
        for (const glm::ivec4& entry : entries) {
            if (entry.z == level) slots[entry.y % PAGE_WINDOW * PAGE_WINDOW + entry.x % PAGE_WINDOW] = entry.w + 1;
        }
        frame.upload(table_, std::as_bytes(std::span(slots)), glm::ivec2(PAGE_WINDOW), {}, level);
    }
    shown_ = std::move(entries);
}

}  // namespace hw
