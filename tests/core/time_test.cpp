#include "core/time.hpp"

#include <gtest/gtest.h>

namespace hw {
namespace {

constexpr double sandysPeak = 1351560600;  // 2012-10-30T01:30:00Z

TEST(Time, ReadsEachSpellingOfOneInstant) {
    for (const char* text : {"2012-10-30T01:30:00Z", "2012-10-30 01:30", " 2012-10-30t1:30 utc ", "20121030T013000Z",
                             "20121030013000", "2012-10-29T21:30-04:00", "2012-10-30T07:00:00.000+0530"}) {
        EXPECT_EQ(parseIsoTime(text), sandysPeak) << text;
    }
}

TEST(Time, RefusesWhatIsNotADate) {
    for (const char* text : {"", "2012", "2012-02-30", "2012-13-01", "2012-10-30T25:00", "2012-10-30T01:61",
                             "2012-10-30 01:30 EDT", "30/10/2012", "2012-10-30T"}) {
        EXPECT_EQ(parseIsoTime(text), std::nullopt) << text;
    }
}

TEST(Time, WritesMillisecondsOnlyIfThereAreAny) {
    EXPECT_EQ(formatIsoTime(sandysPeak), "2012-10-30T01:30:00Z");
    EXPECT_EQ(formatIsoTime(sandysPeak + 0.25), "2012-10-30T01:30:00.250Z");
    EXPECT_EQ(formatIsoTime(-1), "1969-12-31T23:59:59Z");
}

TEST(Time, TheWallClockFollowsDaylightSaving) {
    const LocalTime summer = localTime(sandysPeak, "America/New_York");
    EXPECT_EQ(summer.date + " " + summer.clock + " " + summer.zone, "Mon 29 Oct 2012 21:30 EDT");
    const LocalTime winter = localTime(sandysPeak + 7 * 86400, "America/New_York");
    EXPECT_EQ(winter.date + " " + winter.clock + " " + winter.zone, "Mon 5 Nov 2012 20:30 EST");
    EXPECT_EQ(localTime(sandysPeak, "").clock, "01:30");
    EXPECT_FALSE(isTimeZone("America/Gotham"));
}

TEST(Time, ElapsedTimeDropsSecondsOnceItHasDays) {
    EXPECT_EQ(formatElapsed(12015), "03:20:15");
    EXPECT_EQ(formatElapsed(2 * 86400 + 12015), "2 d 03:20");
    EXPECT_EQ(formatElapsed(-60), "-00:01:00");
}

}  // namespace
}  // namespace hw
