#include "gpu/fault.hpp"

#include <gmock/gmock.h>

#include "gpu/vulkan.hpp"

namespace hw::gpu {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;
using testing::Optional;

TEST(Recovery, OtherErrorsAreNotTriedAgain) {
    std::size_t bytes = 100;
    EXPECT_FALSE(Recovery().admit(std::runtime_error("a bug"), bytes));
    EXPECT_FALSE(Recovery().admit(vk::InitializationFailedError("no driver"), bytes));
    EXPECT_EQ(explain(std::runtime_error("a bug")), "a bug");
}

TEST(Recovery, ItGivesUpOnAGpuThatKeepsFailingButNotOnOneThatFailsNowAndThen) {
    const vk::DeviceLostError lost("submit");
    std::size_t bytes = 100;
    Recovery recovery;
    Recovery::Clock::time_point now;
    for (int hour = 0; hour < 24; ++hour) EXPECT_TRUE(recovery.admit(lost, bytes, now += 1h));
    for (int again = 0; again < 3; ++again) EXPECT_TRUE(recovery.admit(lost, bytes, now += 1s));
    EXPECT_FALSE(recovery.admit(lost, bytes, now + 1s));
    EXPECT_EQ(bytes, 100U);
}

TEST(Recovery, RunningOutOfMemoryHalvesTheBudgetDownToAFloor) {
    std::size_t bytes = std::size_t{100} << 20;
    Recovery recovery;
    EXPECT_THAT(recovery.admit(OutOfMemory("full"), bytes), Optional(HasSubstr("50 MB")));
    EXPECT_THAT(recovery.admit(vk::OutOfDeviceMemoryError("full"), bytes), Optional(HasSubstr("32 MB")));
    EXPECT_EQ(bytes, std::size_t{32} << 20);
}

}  // namespace
}  // namespace hw::gpu
