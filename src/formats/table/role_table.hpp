#pragma once

#include <map>
#include <unordered_map>

#include "formats/table/cells.hpp"
#include "formats/table/csv.hpp"
#include "formats/table/table_times.hpp"

namespace hw {

/// What a column may be for. Its names are in lower case with no spaces or units, the likeliest first.
struct ColumnRole {
    const char* key;
    std::vector<std::string_view> names;
};

/// A table of delimited text or of features, whose columns are known by their roles. Throws InputError.
class RoleTable {
public:
    using Fields = std::map<std::string, std::string>;
    struct Search {
        std::span<const ColumnRole> roles;
        Fields fields;  ///< the user's own choice of a column, by the role's key
        /// Whether a row is the header, by the roles that it names.
        std::function<bool(const RoleTable&)> isHeader;
        std::vector<std::size_t> bare;  ///< the roles of the first columns, in a table of numbers with no header
    };

    /// Nothing if the text is no such table.
    static std::optional<RoleTable> ofText(std::string text, const std::filesystem::path& file, const Search& search);
    RoleTable(FeatureTable features, std::filesystem::path file, const Search& search);

    const std::filesystem::path& file() const { return file_; }
    bool has(std::size_t role) const { return columns_[role].has_value(); }
    /// Empty if it has no such column, or no header.
    std::string titleOf(std::size_t role) const;
    /// By the column's title, or else one.
    double metresPerUnit(std::size_t role) const;

    /// The methods below read the row that is being visited.
    void forEachRow(const std::function<void(const FeatureTable::Row&)>& visit);
    std::string_view text(std::size_t role) const;
    /// NaN for an empty cell, or no such column.
    double number(std::size_t role) const;
    /// The row's time, as an index into what times() returns. `day` may be a column of its own.
    std::uint32_t stamp(std::size_t time, std::size_t day);
    [[noreturn]] void fail(std::string_view causeAndAdvice) const;

    /// Call it after the last row.
    TableTimes times(std::size_t time, std::size_t day, const ReadContext& context) const;

private:
    RoleTable(std::filesystem::path file, std::vector<std::string> header, const Search& search);
    void learnFrom(std::span<const FeatureTable::Row> rows);

    std::filesystem::path file_;
    std::vector<std::string> header_;
    std::vector<std::optional<std::size_t>> columns_;
    std::string text_;
    char separator_ = 0;  ///< zero for features
    std::size_t headerLine_ = 0;
    std::vector<FeatureTable::Row> features_;
    NumberStyle numbers_;
    bool hasCommas_ = false;
    const FeatureTable::Row* row_ = nullptr;
    std::vector<Stamp> stamps_;
    std::unordered_map<std::string, std::uint32_t> stampIndex_;
};

/// Whether the start of a file, as decodeText() gives it, is text that is neither JSON nor XML.
bool isPlainText(std::string_view head);

}  // namespace hw
