#pragma once

#include "formats/flood_format.hpp"
#include "formats/text_file.hpp"

namespace hw::adcirc {

struct ResultsHeader {
    std::string title;
    std::int64_t records = 0;  ///< as announced, which a hot start or a crash makes wrong
    std::int64_t nodes = 0;
    std::int64_t columns = 0;
    std::size_t bytes = 0;
};

/// Nothing unless the text starts as fort.63, fort.64 and their kin do.
std::optional<ResultsHeader> parseResultsHeader(std::string_view head);

/// One time in a results file.
struct Record {
    enum class State : std::uint64_t { Whole, Cut, NoNodeLines };

    double time = 0;
    double unlisted = 0;      ///< the value of the nodes that a sparse record leaves out
    std::uint64_t begin = 0;  ///< of its node lines
    std::uint64_t end = 0;
    State state = State::Whole;
};

/// Every record, in the file's order. A large file is scanned once and the result cached. Throws InputError.
std::vector<Record> indexRecords(const TextFile& file, const ResultsHeader& header, const ReadContext& context);

}  // namespace hw::adcirc
