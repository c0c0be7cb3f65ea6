#include "core/disk_cache.hpp"

#include <gmock/gmock.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <fstream>
#include <functional>
#include <thread>

#include "support/resident_memory.hpp"
#include "support/temp_folder.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;

constexpr int cannotMount = 77;

CacheKey key(int number) {
    return CacheKey("test-1").add(number);
}

void store(const DiskCache& cache, int number, std::size_t bytes, int value) {
    const std::vector<std::byte> part(bytes, static_cast<std::byte>(value));
    cache.store(key(number), {part});
}

bool isUniform(std::span<const std::byte> part) {
    return std::ranges::count(part, part[0]) == std::ssize(part);
}

pid_t startChild(const std::function<int()>& work) {
    const pid_t child = fork();
    if (child == 0) _exit(work());
    return child;
}

int finish(pid_t child) {
    int status = 0;
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

class DiskCacheTest : public testing::Test {
protected:
    std::vector<fs::path> files() const { return {fs::directory_iterator(folder.path()), fs::directory_iterator()}; }

    /// Runs `work` in a process that alone sees a file system of 1 MiB over the folder.
    int onSmallDisk(const std::function<int()>& work) const {
        return finish(startChild([&] {
            const bool mounted = unshare(CLONE_NEWNS) == 0 &&
                                 mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) == 0 &&
                                 mount("tmpfs", folder.path().c_str(), "tmpfs", 0, "size=1m") == 0;
            return mounted ? work() : cannotMount;
        }));
    }

    test::TempFolder folder;
    DiskCache cache{folder.path(), 1'000'000'000};
};

TEST_F(DiskCacheTest, GivesBackEachPartAligned) {
    const std::vector<double> numbers = {1.5, -2, 3};
    const std::string text = "abc";
    cache.store(key(1), {std::as_bytes(std::span(text)), {}, std::as_bytes(std::span(numbers))});
    const CacheEntry entry = cache.load(key(1)).value_or(CacheEntry());
    ASSERT_EQ(entry.parts.size(), 3);
    EXPECT_THAT(entry.part<char>(0), ElementsAre('a', 'b', 'c'));
    EXPECT_TRUE(entry.parts[1].empty());
    EXPECT_THAT(entry.part<double>(2), ElementsAre(1.5, -2, 3));
    EXPECT_EQ(reinterpret_cast<std::uintptr_t>(entry.parts[2].data()) % 64, 0);
    EXPECT_FALSE(cache.load(key(2)));
}

TEST_F(DiskCacheTest, KeysTellApartHowTheirInputsAreSplit) {
    EXPECT_NE(CacheKey("k").add("ab").add("c").name(), CacheKey("k").add("a").add("bc").name());
    EXPECT_NE(CacheKey("k").add("1").name(), CacheKey("k").add(1).name());
    EXPECT_EQ(CacheKey("../k").name().find('/'), std::string::npos);
}

TEST_F(DiskCacheTest, AnEditedInputGetsANewKeyEvenWithItsSizeAndTimeKept) {
    for (const std::size_t size : {1000, 5'000'000}) {
        const fs::path input = folder.write("input", std::string(size, 'a'));
        const auto time = fs::last_write_time(input);
        const std::string before = CacheKey("k").addFile(input).name();
        EXPECT_EQ(CacheKey("k").addFile(input).name(), before);
        std::this_thread::sleep_for(std::chrono::milliseconds(20));  // past a tick of the kernel's clock
        std::fstream(input).seekp(static_cast<std::streamoff>(size / 3)).put('b');
        fs::last_write_time(input, time);
        EXPECT_NE(CacheKey("k").addFile(input).name(), before) << size;
    }
}

TEST_F(DiskCacheTest, AnyChangedOrMissingByteIsAMiss) {
    store(cache, 1, 100, 7);
    const std::string name = key(1).name();
    std::ifstream in(folder / name);
    const std::string good(std::istreambuf_iterator<char>(in), {});
    ASSERT_GT(good.size(), 100);
    for (std::size_t i = 0; i < good.size(); ++i) {
        std::string bad = good;
        bad[i] ^= 0x10;
        folder.write(name, bad);
        EXPECT_FALSE(cache.load(key(1))) << "changed at " << i;
        folder.write(name, good.substr(0, i));
        EXPECT_FALSE(cache.load(key(1))) << "cut at " << i;
    }
    folder.write(key(2).name(), good);
    EXPECT_FALSE(cache.load(key(2)));
    store(cache, 1, 100, 7);
    EXPECT_TRUE(cache.load(key(1)));
}

TEST_F(DiskCacheTest, DropsWhatWasUsedLongestAgo) {
    const DiskCache small(folder.path(), 350'000);
    for (const int number : {1, 2, 3}) store(small, number, 100'000, 0);
    ASSERT_TRUE(small.load(key(1)));
    store(small, 4, 100'000, 0);
    store(small, 5, 400'000, 0);
    std::vector<int> held;
    for (int number = 1; number <= 5; ++number) {
        if (small.load(key(number))) held.push_back(number);
    }
    EXPECT_THAT(held, ElementsAre(1, 3, 4));
}

TEST_F(DiskCacheTest, ManySmallEntriesNeverPassTheLimit) {
    const DiskCache small(folder.path(), 100'000);
    for (int number = 0; number < 600; ++number) {
        store(small, number, 300, 0);
        ASSERT_LE(small.usage()["test-1"].bytes, 100'000);
    }
    EXPECT_GT(small.usage()["test-1"].bytes, 90'000);
}

TEST_F(DiskCacheTest, ClearingSparesOtherFilesAndLoadedEntries) {
    const fs::path notes = folder.write("notes.hwcache", "mine");
    store(cache, 1, 10'000, 9);
    const CacheEntry entry = cache.load(key(1)).value_or(CacheEntry());
    EXPECT_EQ(cache.clear().entries, 1);
    EXPECT_THAT(files(), ElementsAre(notes));
    EXPECT_EQ(entry.part<char>(0)[9999], 9);
}

TEST_F(DiskCacheTest, ProcessesThatWriteEvictAndClearAtOnceSeeOnlyWholeEntries) {
    std::vector<pid_t> children;
    for (int process = 1; process <= 3; ++process) {
        children.push_back(startChild([&] {
            const DiskCache small(folder.path(), 1'000'000);
            int hits = 0;
            for (int round = 0; round < 400; ++round) {
                store(small, round % 7, 200'000, process);
                if (round % 50 == 0) small.clear();
                const auto entry = small.load(key((round + 6) % 7));
                if (entry && (entry->parts[0].size() != 200'000 || !isUniform(entry->parts[0]))) return 1;
                hits += entry ? 1 : 0;
            }
            return hits > 0 ? 0 : 2;
        }));
    }
    for (const pid_t child : children) EXPECT_EQ(finish(child), 0);
}

TEST_F(DiskCacheTest, AWriterKilledHalfWayLeavesTheOldEntryAndItsRemainsAreSweptUp) {
    store(cache, 1, 100, 1);
    const fs::path entry = folder / key(1).name();
    const auto partlyWritten = [&] {
        std::error_code gone;
        return std::ranges::any_of(
            files(), [&](const fs::path& file) { return file != entry && !fs::is_empty(file, gone) && !gone; });
    };
    // The writer is frozen at a moment when it is seen to be writing, and thawed if it had finished by then.
    const pid_t child = startChild([&] {
        for (int round = 0; round < 1000; ++round) store(cache, 1, 30'000'000, 2);
        return 0;
    });
    for (int status = 0;; kill(child, SIGCONT)) {
        while (!partlyWritten()) std::this_thread::yield();
        kill(child, SIGSTOP);
        waitpid(child, &status, WUNTRACED);
        if (partlyWritten()) break;
    }
    store(DiskCache(folder.path(), 1'000'000'000), 2, 100, 0);
    EXPECT_EQ(files().size(), 3) << "a living writer's file must be left alone";
    kill(child, SIGKILL);
    ASSERT_EQ(finish(child), 128 + SIGKILL);

    const CacheEntry found = cache.load(key(1)).value_or(CacheEntry());
    EXPECT_TRUE(isUniform(found.parts.at(0)));
    store(DiskCache(folder.path(), 1'000'000'000), 2, 100, 0);
    EXPECT_THAT(files(), testing::UnorderedElementsAre(entry, folder / key(2).name()));
}

TEST_F(DiskCacheTest, AFullDiskDropsTheWriteAndLeavesNothing) {
    const int result = onSmallDisk([&] {
        store(cache, 1, 3'000'000, 1);
        if (cache.load(key(1)) || !files().empty()) return 1;
        store(cache, 2, 1000, 1);
        return cache.load(key(2)) ? 0 : 2;
    });
    if (result == cannotMount) GTEST_SKIP() << "this user cannot mount a file system";
    EXPECT_EQ(result, 0);
}

TEST_F(DiskCacheTest, AReadOnlyDiskStillServesWhatItHolds) {
    const int result = onSmallDisk([&] {
        store(cache, 1, 1000, 1);
        if (mount(nullptr, folder.path().c_str(), nullptr, MS_REMOUNT | MS_RDONLY, nullptr) != 0) return cannotMount;
        store(cache, 2, 1000, 1);
        return cache.load(key(1)) && !cache.load(key(2)) && cache.clear().entries == 0 ? 0 : 1;
    });
    if (result == cannotMount) GTEST_SKIP() << "this user cannot mount a file system";
    EXPECT_EQ(result, 0);
}

TEST_F(DiskCacheTest, ALimitOnFileSizeDoesNotEndTheProcess) {
    const pid_t child = startChild([&] {
        const rlimit limit{1000, 1000};
        setrlimit(RLIMIT_FSIZE, &limit);
        store(cache, 1, 100'000, 1);
        return files().empty() ? 0 : 1;
    });
    EXPECT_EQ(finish(child), 0);
}

TEST_F(DiskCacheTest, AFolderThatCannotBeMadeHoldsNothing) {
    for (const DiskCache& blocked : {DiskCache(folder.write("file", "x") / "cache", 1'000'000), DiskCache()}) {
        store(blocked, 1, 100, 1);
        EXPECT_FALSE(blocked.load(key(1)));
        EXPECT_TRUE(blocked.usage().empty());
    }
}

TEST_F(DiskCacheTest, LoadingALargeEntryDoesNotMakeItResident) {
    store(cache, 1, 100'000'000, 5);
    const double before = test::residentMegabytes();
    const CacheEntry entry = cache.load(key(1)).value_or(CacheEntry());
    EXPECT_EQ(entry.part<char>(0).back(), 5);
    EXPECT_LT(test::residentMegabytes() - before, 10);
}

}  // namespace
}  // namespace hw
