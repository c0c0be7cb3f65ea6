#include "render/page_store.hpp"

#include <gtest/gtest.h>

#include <cstdlib>

#include "gpu/canvas.hpp"
#include "page_rules.h"

namespace hw::test {
namespace {

class Pages : public testing::Test {
protected:
    Pages() { setenv("HIGHWATER_VALIDATE", "1", 1); }

    static std::vector<PageStore::Page> fresh(int count) {
        std::vector<PageStore::Page> pages;
        for (int i = 0; i < count; ++i) {
            const auto texels = std::make_shared<std::vector<std::byte>>((PAGE_CELLS + 1) * (PAGE_CELLS + 1));
            pages.push_back({{.level = 3, .index = {i % 8, i / 8}}, texels, {*texels}});
        }
        return pages;
    }
};

TEST_F(Pages, TakeMemoryAsTheyAreNeededAndNeverMoreThanAllowed) {
    gpu::Canvas canvas({8, 8});
    PageStore store(canvas.device(), {vk::Format::eR8Unorm}, 40);
    const auto layersAfter = [&](const std::vector<PageStore::Page>& pages) {
        canvas.draw([&](gpu::Frame& frame, gpu::Image&) { store.show(frame, pages); });
        return store.image(0).spec().layers;
    };
    // Pages whose tiles have gone leave room for others.
    for (int frame = 0; frame < 10; ++frame) EXPECT_EQ(layersAfter(fresh(3)), 6);
    // Those of another screen do not, or each would be uploaded in every frame.
    const auto left = fresh(5), right = fresh(5);
    for (int frame = 0; frame < 5; ++frame) layersAfter(frame % 2 == 0 ? left : right);
    EXPECT_EQ(layersAfter(right), 20);
    EXPECT_EQ(layersAfter(fresh(64)), 40);
}

}  // namespace
}  // namespace hw::test
