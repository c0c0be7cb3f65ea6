#include "core/files.hpp"

#include <gtest/gtest.h>
#include <sys/stat.h>

#include <fstream>

#include "core/error.hpp"
#include "core/picture.hpp"
#include "support/temp_folder.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

TEST(Files, AFailedWriteLeavesTheOldFileAndNothingElse) {
    const test::TempFolder folder;
    const fs::path path = folder.write("out.txt", "old");
    const auto failHalfWay = [](const fs::path& temporary) {
        std::ofstream(temporary) << "half";
        throw std::runtime_error("disk full");
    };
    EXPECT_THROW(writeAtomically(path, failHalfWay), std::runtime_error);
    EXPECT_EQ(InputFile(path).read(0, 99), "old");
    EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);

    writeAtomically(path, [](const fs::path& temporary) { std::ofstream(temporary) << "new"; });
    EXPECT_EQ(InputFile(path).read(0, 99), "new");
}

TEST(Files, WritingIntoAMissingFolderOrOverAFolderIsBadInput) {
    const test::TempFolder folder;
    EXPECT_THROW(writeAtomically(folder / "none/out.txt", [](const fs::path&) {}), InputError);
    EXPECT_THROW(writeAtomically(folder.path(), [](const fs::path&) {}), InputError);
}

TEST(Files, APipeIsRefusedRatherThanWaitedOn) {
    const test::TempFolder folder;
    ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
    EXPECT_THROW(InputFile(folder / "pipe"), InputError);
}

TEST(Files, ShippedFilesAreFoundInTheCheckout) {
    EXPECT_TRUE(fs::is_regular_file(shippedPath("config/scene.schema.json")));
    EXPECT_THROW(shippedPath("data/nothing"), std::runtime_error);
}

TEST(Files, APictureIsWrittenAsAPngOfItsSizeWithNoAlpha) {
    using namespace std::string_literals;
    const test::TempFolder folder;
    writePng(folder / "out.png", {3, 2, std::vector<Rgba>(6)});
    EXPECT_EQ(InputFile(folder / "out.png").read(12, 14), "IHDR\0\0\0\3\0\0\0\2\x08\x02"s);
}

}  // namespace
}  // namespace hw
