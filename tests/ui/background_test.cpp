#include <gmock/gmock.h>

#include "ui/job.hpp"
#include "ui/notices.hpp"

namespace hw {
namespace {

int awaited(Job<int>& job) {
    for (;; std::this_thread::yield()) {
        if (const auto result = job.take()) return *result;
    }
}

int untilUnwanted(const Job<int>::Progress& progress) {
    progress.post(1);
    while (progress.wanted()) std::this_thread::yield();
    return 2;
}

TEST(Job, ANewRequestStopsTheOldOneWhoseResultIsNeverSeen) {
    Job<int> job;
    job.start(untilUnwanted);
    EXPECT_EQ(awaited(job), 1);
    EXPECT_TRUE(job.busy());
    job.start([](const auto&) { return 3; });
    EXPECT_EQ(awaited(job), 3);
}

TEST(Job, WhatTheWorkThrowsReachesTheTakerOnce) {
    Job<int> job;
    job.start([](const auto&) -> int { throw std::range_error("cut file"); });
    EXPECT_THROW(awaited(job), std::range_error);
    EXPECT_FALSE(job.take());
    EXPECT_FALSE(job.busy());
}

TEST(Job, DestructionStopsTheWork) {
    int ended = 0;
    {
        Job<int> job;
        job.start([&](const auto& progress) { return ended = untilUnwanted(progress); });
        awaited(job);
    }
    EXPECT_EQ(ended, 2);
}

TEST(Notices, AnErrorStaysFirstWhileTheRestTakeTurnsAndGo) {
    Notices notices;
    for (const char* text : {"a", "b", "a", "c"}) notices.add(Notice::Kind::Warning, text);
    notices.add(Notice::Kind::Error, "bad");
    const auto shown = [&] {
        std::string all;
        for (const Notice& notice : notices.shown()) all += notice.text + ' ';
        return all;
    };
    EXPECT_EQ(shown(), "bad a b ");
    notices.advance(100);
    EXPECT_EQ(shown(), "bad c ");
    notices.advance(100);
    EXPECT_EQ(shown(), "bad ");
    notices.dismiss("bad");
    EXPECT_EQ(shown(), "");
}

}  // namespace
}  // namespace hw
