#include "formats/table/table_times.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/model_time.hpp"
#include "formats/run/names.hpp"

namespace hw {
namespace {

class StampReader {
public:
    StampReader(const std::vector<Stamp>& stamps, const WaterHeader& header, const NumberStyle& numbers,
                const std::filesystem::path& file, const ReadContext& context)
        : stamps_(stamps), header_(header), numbers_(numbers), file_(file), context_(context) {}

    TableTimes read() {
        std::vector<double> seconds = secondsOfStamps();
        return {std::move(seconds), epoch_};
    }

private:
    [[noreturn]] void fail(std::size_t line, std::string_view causeAndAdvice) const {
        throw InputError(file_, fmt::format("line {}", line), causeAndAdvice);
    }

    /// One date that can be read in only one way settles the rest.
    DateOrder orderOf(const std::vector<TypedDate>& dates) const {
        if (context_.overrides.dateOrder) return *context_.overrides.dateOrder;
        for (const TypedDate& date : dates) {
            if (date.dayFirst.has_value() != date.monthFirst.has_value())
                return date.dayFirst ? DateOrder::DayFirst : DateOrder::MonthFirst;
        }
        const auto doubtful = std::ranges::find_if(dates, &TypedDate::isAmbiguous);
        if (doubtful == dates.end()) return DateOrder::DayFirst;
        const Stamp& stamp = stamps_[doubtful - dates.begin()];
        fail(stamp.line, fmt::format("in {} the day or the month may come first. Say which with --date-order dmy or "
                                     "mdy, or flood.date_order.",
                                     inQuotes(stamp.text)));
    }

    /// A spreadsheet that has lost a date's format shows it as days since 1899, such as 41211.875.
    bool areSheetDates(const std::vector<double>& seconds) const {
        const WaterColumns& columns = header_.columns;
        const Words heading(header_.cells[columns.time.value_or(columns.day.value_or(0))]);
        const auto range = std::ranges::minmax(seconds);
        const bool saysUnit = columns.secondsPerUnit != 1 || heading.hasAny({"s", "sec", "seconds"});
        return !saysUnit && range.min > 20000 && range.max < 80000 &&
               (heading.hasAny({"date", "datetime"}) ||
                (range.max - range.min < 400 &&
                 std::ranges::any_of(seconds, [](double time) { return time != std::floor(time); })));
    }

    std::vector<double> fromSheetDates(std::vector<double> days) {
        constexpr double dayOf1970 = 25569;
        const double first = std::ranges::min(days);
        epoch_ = std::round((first - dayOf1970) * 86400);
        for (double& time : days) time = std::round((time - first) * 86400);
        context_.reporter.warn(
            file_.string() +
            ": its times are taken as a spreadsheet's dates. If they are seconds, call the column time_s.");
        return days;
    }

    std::vector<double> secondsOfStamps() {
        const WaterColumns& columns = header_.columns;
        if (!columns.hasTime()) return {0};
        std::vector<double> seconds;
        for (const Stamp& stamp : stamps_) {
            // Digits alone are a date if there are enough for one with its hour, or the header calls them one.
            const bool isDate = (stamp.text.size() >= 12 || columns.day) && TypedDate(stamp.text).isDate();
            if (const auto number = isDate ? std::nullopt : numbers_.read(stamp.text))
                seconds.push_back(*number * columns.secondsPerUnit);
        }
        if (seconds.size() == stamps_.size()) return areSheetDates(seconds) ? fromSheetDates(seconds) : seconds;

        std::vector<TypedDate> dates;
        dates.reserve(stamps_.size());
        for (const Stamp& stamp : stamps_) dates.emplace_back(stamp.text);
        const DateOrder order = orderOf(dates);
        const std::size_t numbers = std::exchange(seconds, {}).size();
        for (std::size_t i = 0; i < dates.size(); ++i) {
            const std::optional<double> instant = dates[i].instant(order);
            if (!instant && (2 * numbers < dates.size() || !numbers_.read(stamps_[i].text)))
                fail(stamps_[i].line,
                     fmt::format("{} is not a time like the others. Write seconds, or a date such as 2012-10-29 21:30.",
                                 inQuotes(stamps_[i].text)));
            seconds.push_back(instant.value_or(NAN));
        }
        if (numbers > 0)
            throw InputError(file_, "some of its times are dates and some are numbers. Write them all in one way.");
        epoch_ = std::ranges::min(seconds);
        for (double& time : seconds) time -= *epoch_;
        if (columns.time && Words(header_.cells[*columns.time]).hasAny({"lst", "ldt", "local"}) &&
            !context_.overrides.start)
            context_.reporter.warn(
                file_.string() +
                ": its times are local, and are taken as UTC. --start gives the true time of the first.");
        return seconds;
    }

    const std::vector<Stamp>& stamps_;
    const WaterHeader& header_;
    const NumberStyle& numbers_;
    const std::filesystem::path& file_;
    const ReadContext& context_;
    std::optional<double> epoch_;
};

}  // namespace

TableTimes readStamps(const std::vector<Stamp>& stamps, const WaterHeader& header, const NumberStyle& numbers,
                      const std::filesystem::path& file, const ReadContext& context) {
    return StampReader(stamps, header, numbers, file, context).read();
}

}  // namespace hw
