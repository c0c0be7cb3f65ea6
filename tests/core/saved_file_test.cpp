#include "core/saved_file.hpp"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>
#include <iostream>

#include "core/files.hpp"
#include "support/input_errors.hpp"
#include "support/temp_folder.hpp"

namespace hw {
namespace {

constexpr std::size_t roomBytes = 5000;

/// The kernel stops a write at the limit: it kills the process, or with SIG_IGN fails the write as a full disk does.
[[noreturn]] void saveWithLittleRoom(const std::filesystem::path& path, void (*onLimit)(int)) {
    const rlimit noCore{0, 0};
    const rlimit room{roomBytes, roomBytes};
    ::setrlimit(RLIMIT_CORE, &noCore);
    ::setrlimit(RLIMIT_FSIZE, &room);
    (void)std::signal(SIGXFSZ, onLimit);
    std::cerr << test::inputErrorOf([&] { saveWithBackup(path, std::string(2 * roomBytes, 'n')); }) << std::flush;
    std::_Exit(0);
}

std::string textOf(const std::filesystem::path& path) {
    return InputFile(path).read(0, 4 * roomBytes);
}

TEST(SavedFile, BeingKilledWhileWritingTheFileOrItsBackupDamagesNeither) {
    for (const std::size_t size : {roomBytes / 2, 3 * roomBytes}) {
        const test::TempFolder folder;
        const std::string old(size, 'o');
        const auto path = folder.write("scene.json", old);
        const auto backup = folder.write("scene.json.bak", "older");
        EXPECT_EXIT(saveWithLittleRoom(path, SIG_DFL), testing::KilledBySignal(SIGXFSZ), "");
        EXPECT_EQ(textOf(path), old);
        EXPECT_EQ(textOf(backup), size < roomBytes ? old : "older");
    }
}

TEST(SavedFile, AFullDiskIsNamedAndLeavesTheOldFileAndNoScraps) {
    const test::TempFolder folder;
    const auto path = folder.write("tour.json", "old");
    EXPECT_EXIT(saveWithLittleRoom(path, SIG_IGN), testing::ExitedWithCode(0), "tour.json: .* the disk has room");
    EXPECT_EQ(textOf(path), "old");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 2);
}

}  // namespace
}  // namespace hw
