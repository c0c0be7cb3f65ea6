#include "core/text.hpp"

#include <gtest/gtest.h>

#include "core/error.hpp"
#include "support/temp_folder.hpp"

namespace hw {
namespace {

using namespace std::string_literals;

TEST(Text, ANumberIsFiniteAndIsAllOfTheText) {
    EXPECT_EQ(parseNumber(" +1.5e2 "), 150);
    EXPECT_EQ(parseNumber("-.5"), -0.5);
    for (const char* text : {"", "1,5", "2 m", "nan", "inf", "1e999", "+-1"})
        EXPECT_EQ(parseNumber(text), std::nullopt) << text;
}

TEST(Text, DecodesWideCharactersAndDropsTheMark) {
    EXPECT_EQ(decodeText("\xFF\xFEx\0\xE9\0"s), "xé");
    EXPECT_EQ(decodeText("\0x\0y\xD8\x3C\xDF\x0A"s), "xy\U0001F30A");
    EXPECT_EQ(decodeText("\xFF\xFE\0\0x\0\0\0"s), "x");
    EXPECT_EQ(decodeText("\xEF\xBB\xBFxé"), "xé");
}

TEST(Text, PrintableTextHasNoEscapesOrStrayBytes) {
    EXPECT_EQ(printable("é\x1B[2J\xC2\x9B\xFFz\xE2\x82"), "é?[2J??z??");
}

TEST(Text, SuggestsOnlyAWordThatIsClose) {
    const std::vector<std::string> words{"terrain", "imagery", "x"};
    EXPECT_EQ(nearestWord("Terian", words), "terrain");
    EXPECT_EQ(nearestWord("flood", words), std::nullopt);
    EXPECT_EQ(nearestWord("q", words), std::nullopt);
}

TEST(Text, AFileOverItsLimitIsRefused) {
    const test::TempFolder folder;
    const auto file = folder.write("a.txt", "12345");
    EXPECT_EQ(readTextFile(file, 5), "12345");
    EXPECT_THROW(readTextFile(file, 4), InputError);
}

}  // namespace
}  // namespace hw
