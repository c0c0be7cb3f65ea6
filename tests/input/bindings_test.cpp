#include "input/bindings.hpp"

#include <gmock/gmock.h>

#include "core/error.hpp"
#include "support/temp_folder.hpp"

namespace hw {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> controls(const std::vector<Binding>& bindings, std::string_view function) {
    std::vector<std::string> found;
    for (const Binding& binding : bindings) {
        if (binding.function->name == function) found.push_back(binding.text());
    }
    return found;
}

class BindingsFile : public testing::Test {
protected:
    Bindings read(std::string_view text) { return readBindings(folder.write("keys.json", text), reporter); }

    test::TempFolder folder;
    Reporter reporter;
};

TEST_F(BindingsFile, TheShippedOneGivesEveryFunctionAKey) {
    const Bindings bindings = defaultBindings();
    for (const Function& function : allFunctions())
        EXPECT_FALSE(controls(bindings.keyboard, function.name).empty()) << function.name;
}

TEST_F(BindingsFile, ChangesOnlyWhatItNamesAndTakesAControlFromItsOldUse) {
    const Bindings bindings = read(
        "\xEF\xBB\xBF{\r\n// a remote\r\n"
        R"("dead_zone": 0.3, "keyboard": {"next_place": ["pagedown", " ctrl + n "], "quit": []}, "gamepad": {"peak": "A"}})");
    EXPECT_THAT(controls(bindings.keyboard, "next_place"), ElementsAre("PageDown", "Ctrl+N"));
    EXPECT_THAT(controls(bindings.keyboard, "down"), ElementsAre("Q", "Equal"));
    EXPECT_THAT(controls(bindings.keyboard, "quit"), IsEmpty());
    EXPECT_THAT(controls(bindings.gamepad, "peak"), ElementsAre("A"));
    EXPECT_THAT(controls(bindings.gamepad, "play_pause"), IsEmpty());
    EXPECT_EQ(bindings.deadZone, 0.3);
    EXPECT_THAT(reporter.warnings(), IsEmpty());
}

TEST_F(BindingsFile, AnUnknownKeyIsAWarningWithASuggestion) {
    read(R"({"keybaord": {}, "gamepad": {"play_puase": ["A"]}})");
    EXPECT_THAT(reporter.warnings(), ElementsAre(HasSubstr("\"keyboard\"?"), HasSubstr("\"play_pause\"?")));
}

TEST_F(BindingsFile, AMistakeIsAnErrorThatNamesItsPlace) {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"{\n\"keyboard\": {\n\"peak\": [\"P\"]\n\"help\": []}}", "line 4"},
        {R"({"keyboard": {"peak": ["Spcae"]}})",
         "keyboard.peak: \"Spcae\" is not a keyboard control. Did you mean \"Space\"?"},
        {R"({"keyboard": {"peak": [5]}})", "keyboard.peak"},
        {R"({"keyboard": {"peak": [""]}})", "keyboard.peak"},
        {R"({"gamepad": {"peak": ["A"], "help": ["a"]}})", "A is also given to peak"},
        {R"({"gamepad": {"peak": ["A"], "peak": ["B"]}})", "twice"},
        {R"({"gamepad": []})", "gamepad"},
        {R"({"dead_zone": 1})", "dead_zone"},
        {R"({"dead_zone": 1e999})", "too large"},
        {R"({"version": 2})", "version"},
        {"[]", "not a bindings file"},
        {std::string(100000, '['), "nest"},
        {"", "empty"}};
    for (const auto& one : cases) {
        EXPECT_THAT([&] { read(one.first); },
                    testing::ThrowsMessage<InputError>(AllOf(HasSubstr("keys.json"), HasSubstr(one.second))));
    }
}

}  // namespace
}  // namespace hw
