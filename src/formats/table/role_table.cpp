#include "formats/table/role_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "core/units.hpp"
#include "formats/limits.hpp"
#include "formats/run/names.hpp"

namespace hw {
namespace {

constexpr std::size_t mostRowsAboveHeader = 100;
constexpr std::size_t rowsToLearnFrom = 2000;

/// Its words run together, less the units after the first.
std::string keyOf(std::string_view title) {
    constexpr std::array units{"m",   "ft",      "feet", "metres", "meters", "s",   "sec",   "seconds", "ms",
                               "mps", "fps",     "min",  "h",      "hours",  "kn",  "knots", "kt",      "kts",
                               "deg", "degrees", "km",   "kmh",    "utc",    "cms", "cfs",   "dd",      "wgs"};
    const Words words(title);
    std::string key;
    for (const std::string& word : words.all()) {
        if (key.empty() || std::ranges::count(units, word) == 0) key += word;
    }
    return key;
}

std::vector<FeatureTable::Row> firstRows(std::string text, char separator, const std::filesystem::path& file) {
    if (separator == ' ') std::ranges::replace(text, '\t', ' ');
    std::vector<FeatureTable::Row> rows;
    try {
        forEachCsvRow(text, separator, file, [&](FeatureTable::Row& row) {
            rows.push_back(row);
            return rows.size() < rowsToLearnFrom;
        });
    } catch (const InputError&) {
        // A quote is open where the text was cut, or this is not the separator. Reading the whole will tell.
    }
    return rows;
}

/// Zero unless it holds nothing else.
std::size_t numbersIn(const FeatureTable::Row& row) {
    std::size_t count = 0;
    for (const std::string& cell : row.cells) {
        if (!cell.empty() && !NumberStyle().read(cell)) return 0;
        count += cell.empty() ? 0 : 1;
    }
    return count;
}

/// A row under the header in which nothing starts like a number.
bool holdsUnits(const FeatureTable::Row& row) {
    return std::ranges::none_of(
        row.cells, [](const std::string& cell) { return cell.find_first_of("0123456789") < 2 && cell[0] != 'm'; });
}

}  // namespace

bool isPlainText(std::string_view head) {
    head = trimmed(head);
    return !head.empty() && head.substr(0, 256).find('\0') == std::string_view::npos && head[0] != '{' &&
           head[0] != '<';
}

RoleTable::RoleTable(std::filesystem::path file, std::vector<std::string> header, const Search& search)
    : file_(std::move(file)), header_(std::move(header)), columns_(search.roles.size()) {
    std::vector<std::string> keys(header_.size());
    std::ranges::transform(header_, keys.begin(), keyOf);
    for (std::size_t role = 0; role < columns_.size(); ++role) {
        const auto named = search.fields.find(search.roles[role].key);
        for (std::size_t i = 0; named != search.fields.end() && i < header_.size(); ++i) {
            if (lowercase(header_[i]) != lowercase(named->second)) continue;
            columns_[role] = i;
            keys[i].clear();
        }
    }
    for (std::size_t role = 0; role < columns_.size(); ++role) {
        if (search.fields.contains(search.roles[role].key)) continue;
        for (const std::string_view name : search.roles[role].names) {
            const auto found = std::ranges::find(keys, name);
            if (columns_[role] || found == keys.end()) continue;
            columns_[role] = found - keys.begin();
            found->clear();
        }
    }
}

RoleTable::RoleTable(FeatureTable features, std::filesystem::path file, const Search& search)
    : RoleTable(std::move(file), features.rows.at(0).cells, search) {
    features_ = std::move(features.rows);
    features_.erase(features_.begin());
    learnFrom(std::span(features_).first(std::min(features_.size(), rowsToLearnFrom)));
}

std::optional<RoleTable> RoleTable::ofText(std::string text, const std::filesystem::path& file, const Search& search) {
    const std::string head = text.substr(0, 256 << 10);
    const auto take = [&](RoleTable table, char separator, std::span<const FeatureTable::Row> data, std::size_t line) {
        if (separator == ' ') std::ranges::replace(text, '\t', ' ');
        table.text_ = std::move(text);
        table.separator_ = separator;
        table.headerLine_ = line;
        table.learnFrom(data);
        return table;
    };
    for (const char separator : csvSeparators) {
        const std::vector<FeatureTable::Row> rows = firstRows(head, separator, file);
        for (std::size_t i = 0; i < std::min(rows.size(), mostRowsAboveHeader); ++i) {
            RoleTable table(file, rows[i].cells, search);
            if (rows[i].cells.size() < 2 || !search.isHeader(table)) continue;
            if (i + 1 < rows.size() && holdsUnits(rows[i + 1])) {
                const std::vector<std::string>& units = rows[++i].cells;
                for (std::size_t column = 0; column < std::min(units.size(), table.header_.size()); ++column)
                    table.header_[column].append(" ").append(units[column]);
            }
            return take(std::move(table), separator, std::span(rows).subspan(i + 1), rows[i].number);
        }
    }
    // A comma comes last, as it may be a decimal one.
    for (const char separator : search.bare.empty() ? std::string() : std::string("; ,")) {
        const std::vector<FeatureTable::Row> rows = firstRows(head, separator, file);
        const auto first = std::ranges::find_if(rows, [](const auto& row) { return numbersIn(row) > 1; });
        if (first == rows.end() || first - rows.begin() > std::ptrdiff_t{mostRowsAboveHeader}) continue;
        const bool endsInComma = separator == ' ' && first->cells[0].ends_with(',');
        if (endsInComma || numbersIn(*first) > search.bare.size()) continue;
        RoleTable table(file, {}, search);
        for (std::size_t i = 0; i < numbersIn(*first); ++i) table.columns_[search.bare[i]] = i;
        return take(std::move(table), separator, std::span(rows).subspan(first - rows.begin()), first->number - 1);
    }
    return std::nullopt;
}

void RoleTable::learnFrom(std::span<const FeatureTable::Row> rows) {
    for (const FeatureTable::Row& row : rows) {
        row_ = &row;
        for (std::size_t role = 0; role < columns_.size(); ++role) {
            numbers_.learn(text(role));
            hasCommas_ = hasCommas_ || text(role).find(',') != std::string_view::npos;
        }
    }
    row_ = nullptr;
}

std::string RoleTable::titleOf(std::size_t role) const {
    return has(role) && !header_.empty() ? header_[columns_[role].value_or(0)] : "";
}

double RoleTable::metresPerUnit(std::size_t role) const {
    return Words(titleOf(role)).hasAny({"ft", "feet", "fps", "cfs"}) ? metresPerFoot : 1;
}

void RoleTable::forEachRow(const std::function<void(const FeatureTable::Row&)>& visit) {
    for (const FeatureTable::Row& row : features_) visit(*(row_ = &row));
    if (separator_ == 0) return;
    forEachCsvRow(text_, separator_, file_, [&](const FeatureTable::Row& row) {
        // Files that were joined end to end have their header again.
        if (row.number > headerLine_ && row.cells != header_) visit(*(row_ = &row));
        return true;
    });
}

std::string_view RoleTable::text(std::size_t role) const {
    const std::size_t column = columns_[role].value_or(SIZE_MAX);
    return column < row_->cells.size() ? std::string_view(row_->cells[column]) : std::string_view();
}

double RoleTable::number(std::size_t role) const {
    const std::string_view cell = text(role);
    if (cell.empty()) return NAN;
    std::optional<double> value = hasCommas_ ? std::nullopt : parseNumber(cell);
    if (!value) {
        const std::string bare = bareValue(cell);
        if (bare.empty()) return NAN;
        if (numbers_.isAmbiguous(bare))
            fail(inQuotes(cell) + " could have a decimal mark, or one between thousands. Write it with neither doubt.");
        value = numbers_.read(bare);
    }
    if (!value || std::abs(*value) > largestLength) {
        const std::string title = titleOf(role);
        fail(fmt::format("{}{} is not a number that can be used. Correct it, or leave the cell empty.", inQuotes(cell),
                         title.empty() ? "" : " under " + inQuotes(title)));
    }
    return *value;
}

std::uint32_t RoleTable::stamp(std::size_t time, std::size_t day) {
    std::string whole(text(day));
    if (!whole.empty() && !text(time).empty()) whole += ' ';
    whole += text(time);
    const auto [entry, isNew] = stampIndex_.try_emplace(whole, stamps_.size());
    if (isNew) stamps_.push_back({bareValue(whole), row_->number});
    return entry->second;
}

TableTimes RoleTable::times(std::size_t time, std::size_t day, const ReadContext& context) const {
    if (stamps_.empty() || (!has(time) && !has(day))) return {{0}};
    const std::vector cells{titleOf(has(time) ? time : day)};
    return readStamps(stamps_, {.cells = cells, .columns = {cells, {{"time", cells[0]}}}}, numbers_, file_, context);
}

void RoleTable::fail(std::string_view causeAndAdvice) const {
    throw InputError(file_, fmt::format("{} {}", separator_ == 0 ? "feature" : "line", row_->number), causeAndAdvice);
}

}  // namespace hw
