#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <string_view>

#include "formats/text_file.hpp"
#include "geo/feature_tables.hpp"

namespace hw {

/// In the order that they are tried.
inline constexpr std::array csvSeparators{',', ';', '\t', '|', ' '};

/// A table's whole text as UTF-8, from any encoding that a spreadsheet saves. Throws InputError.
std::string readTableText(const std::filesystem::path& file, std::uintmax_t mostBytes, Reporter& reporter);
void warnOfEncoding(const std::filesystem::path& file, Reporter& reporter);

/// Visits the rows of delimited text, each numbered by its first line, while `visit` returns true. Empty rows are left
/// out. With a space for `separator`, a run of them counts as one. Throws InputError for a quote that is never closed.
///
/// GDAL's reader will not do: it takes the first line for the header, and tells no line numbers.
void forEachCsvRow(std::string_view text, char separator, const std::filesystem::path& file,
                   const std::function<bool(FeatureTable::Row&)>& visit);

struct ByteRange {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
};
/// The same for part of a file of any size, with the bytes that each row takes. Lines count from the part's start.
void forEachCsvRow(const TextFile& file, ByteRange part, char separator,
                   const std::function<void(FeatureTable::Row&, ByteRange)>& visit);

/// The first rows of the text.
std::vector<FeatureTable::Row> splitCsv(std::string_view text, char separator, std::size_t mostRows,
                                        const std::filesystem::path& file);

}  // namespace hw
