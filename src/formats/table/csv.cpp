#include "formats/table/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"

namespace hw {
namespace {

class CsvReader {
public:
    /// If `more` follows the text, a quote may be closed there.
    CsvReader(std::string_view text, char separator, const std::filesystem::path& file, std::size_t line = 1,
              bool more = false)
        : rest_(text), ends_{separator, '\r', '\n'}, file_(file), line_(line), more_(more) {}

    bool done() const { return rest_.empty(); }
    std::size_t left() const { return rest_.size(); }

    void read(FeatureTable::Row& row) {
        row.number = line_;
        row.cells.clear();
        do {
            row.cells.push_back(cell());
        } while (skip(ends_[0]));
        skip('\r');
        skip('\n');
        ++line_;
    }

private:
    bool skip(char c) {
        if (!rest_.starts_with(c)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    std::string_view takeUpTo(std::string_view ends) {
        const std::string_view taken = rest_.substr(0, rest_.find_first_of(ends));
        rest_.remove_prefix(taken.size());
        return taken;
    }

    std::string cell() {
        while (skip(' ')) continue;
        std::string text;
        for (bool quoted = skip('"'); quoted;) {
            text += takeUpTo("\"");
            if (!skip('"') && !more_) {
                throw InputError(file_, fmt::format("line {}", line_),
                                 "a quote (\") is opened here and never closed. Close it, or copy the file again.");
            }
            quoted = skip('"');
            if (quoted) text += '"';
        }
        line_ += std::ranges::count(text, '\n');
        return std::string(trimmed(text.append(takeUpTo(ends_))));
    }

    std::string_view rest_;
    std::string ends_;  ///< of a cell, the separator first
    const std::filesystem::path& file_;
    std::size_t line_;
    bool more_;
};

bool isEmpty(const FeatureTable::Row& row) {
    return std::ranges::all_of(row.cells, &std::string::empty);
}

}  // namespace

void warnOfEncoding(const std::filesystem::path& file, Reporter& reporter) {
    reporter.warn(fmt::format(
        "{}: it is not UTF-8, so it is read as Windows-1252. If names look wrong, save it as UTF-8.", file.string()));
}

std::string readTableText(const std::filesystem::path& file, std::uintmax_t mostBytes, Reporter& reporter) {
    std::string text = readTextFile(file, mostBytes);
    // DOS ended a file with Ctrl-Z, and a copy that failed may end in zeros.
    text.erase(text.find_last_not_of(std::string_view("\x1A\0", 2)) + 1);
    if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
        throw InputError(file, fmt::format("line {}", 1 + std::ranges::count(text.substr(0, zero), '\n')),
                         "this is not text. Copy or export the file again.");
    }
    if (isUtf8(text)) return text;
    warnOfEncoding(file, reporter);
    return utf8FromWindows1252(text);
}

void forEachCsvRow(std::string_view text, char separator, const std::filesystem::path& file,
                   const std::function<bool(FeatureTable::Row&)>& visit) {
    FeatureTable::Row row;
    for (CsvReader reader(text, separator, file); !reader.done();) {
        reader.read(row);
        if (!isEmpty(row) && !visit(row)) return;
    }
}

void forEachCsvRow(const TextFile& file, ByteRange part, char separator,
                   const std::function<void(FeatureTable::Row&, ByteRange)>& visit) {
    constexpr std::uint64_t pieceBytes = 1 << 20;
    FeatureTable::Row row{.number = 1};
    for (std::uint64_t at = part.begin; at < part.end;) {
        const std::string piece = file.read(at, std::min(pieceBytes, part.end - at));
        const std::uint64_t begin = at, end = at + piece.size();
        const bool more = end < part.end, isPlain = isUtf8(piece);
        for (CsvReader reader(piece, separator, file.path(), row.number, more); !reader.done();) {
            reader.read(row);
            // The next piece starts with the row that this one may have cut.
            if (reader.done() && more) break;
            for (std::string& cell : row.cells) {
                if (!isPlain && !isUtf8(cell)) cell = utf8FromWindows1252(cell);
            }
            const ByteRange bytes{at, end - reader.left()};
            at = bytes.end;
            if (!isEmpty(row)) visit(row, bytes);
        }
        if (at == begin) file.fail(at, "this row is over 1 MB long. If a quote (\") is opened in it, close that.");
    }
}

std::vector<FeatureTable::Row> splitCsv(std::string_view text, char separator, std::size_t mostRows,
                                        const std::filesystem::path& file) {
    std::vector<FeatureTable::Row> rows;
    forEachCsvRow(text, separator, file, [&](FeatureTable::Row& row) {
        rows.push_back(std::move(row));
        return rows.size() < mostRows;
    });
    return rows;
}

}  // namespace hw
