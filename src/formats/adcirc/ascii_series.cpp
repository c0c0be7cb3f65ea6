#include "formats/adcirc/ascii_series.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/adcirc/ascii_records.hpp"
#include "formats/fields.hpp"

namespace hw::adcirc {
namespace {

void readRecord(const TextFile& file, const Record& record, const NodeLabels& labels, std::span<float> values) {
    const std::size_t columns = values.size() / labels.count();
    std::ranges::fill(values, static_cast<float>(record.unlisted));
    file.forEachBlock(record.begin, record.end, [&](const TextFile::Block& block) {
        std::string_view rest = block.text;
        for (std::string_view line; !(line = takeFilledLine(rest)).empty();) {
            Fields fields(line);
            const auto label = fields.integer();
            const auto node = label ? labels.indexOf(*label) : std::nullopt;
            if (label && !node) {
                file.fail(block.offsetOf(line),
                          fmt::format("the mesh has no node {}. Use the mesh that this run was made on.", *label));
            }
            for (std::size_t column = 0; column < columns; ++column) {
                const auto value = fields.real();
                if (!node || !value || (column + 1 == columns && fields.real())) {
                    file.fail(block.offsetOf(line),
                              fmt::format("{} is not a node's number and {}. Correct the line, or copy the file again.",
                                          inQuotes(trimmed(line)), columns == 1 ? "its level" : "its velocity"));
                }
                values[*node * columns + column] = static_cast<float>(*value);
            }
        }
    });
}

/// Older versions of ADCIRC count the nodes from 1 in their results, whatever numbers the mesh gives them.
bool usesLabels(const TextFile& file, const Record& record, const NodeLabels& labels) {
    std::atomic<bool> allKnown = true;
    file.forEachBlock(record.begin, record.end, [&](const TextFile::Block& block) {
        std::string_view rest = block.text;
        for (std::string_view line; !(line = takeFilledLine(rest)).empty();) {
            const std::int64_t label = Fields(line).integer().value_or(0);
            if (!labels.indexOf(label) && NodeLabels(labels.count()).indexOf(label)) allKnown = false;
        }
    });
    return allKnown;
}

/// Empty if every record is whole.
std::string describeFaults(const std::vector<Record>& records) {
    const auto bare = std::ranges::count(records, Record::State::NoNodeLines, &Record::state);
    const auto cut = std::ranges::count(records, Record::State::Cut, &Record::state);
    if (bare > 0) return fmt::format("{} of its {} records have a header but no node lines", bare, records.size());
    if (cut == 1 && records.back().state == Record::State::Cut)
        return "its last record is cut, as when a run is stopped or still going";
    return cut > 0 ? fmt::format("{} of its {} records are cut short", cut, records.size()) : "";
}

}  // namespace

AsciiSeries openAsciiSeries(const std::filesystem::path& path, std::shared_ptr<const NodeLabels> labels,
                            bool namedAsMaximum, const ReadContext& context) {
    const auto file = std::make_shared<const TextFile>(path);
    const auto header = parseResultsHeader(file->read(0, 2 * TextFile::longestLine));
    if (!header) throw InputError(path, "the file changed while it was being read. Open it again.");
    std::vector<Record> records = indexRecords(*file, *header, context);

    AsciiSeries opened{{path, {}, {}}};
    // A maximum's second record holds the time of each node's peak, under the same time stamp.
    const bool stampedTwice = header->records == 2 && records.size() == 2 && records[0].time == records[1].time;
    opened.isMaximum = header->columns == 1 && (stampedTwice || (namedAsMaximum && records.size() <= 2));
    if (opened.isMaximum && !records.empty()) records.resize(1);

    const std::string faults = describeFaults(records);
    const std::int64_t found = std::ssize(records);
    std::erase_if(records, [](const Record& record) { return record.state != Record::State::Whole; });
    if (records.empty()) {
        opened.whyEmpty = faults.empty() ? "it has a header but no records" : faults;
        return opened;
    }
    if (!faults.empty()) {
        context.reporter.warn(
            fmt::format("{}: {}. The {} whole steps are used.", path.string(), faults, records.size()));
    } else if (found < header->records && !opened.isMaximum) {
        context.reporter.warn(
            fmt::format("{}: it has {} of the {} records that it announces, as when a run is stopped or still going.",
                        path.string(), found, header->records));
    }

    const Record& fullest =
        *std::ranges::max_element(records, {}, [](const Record& record) { return record.end - record.begin; });
    if (!labels->isSequential() && !usesLabels(*file, fullest, *labels))
        labels = std::make_shared<NodeLabels>(labels->count());
    for (const Record& record : records) opened.series.times.push_back(record.time);
    opened.series.read = [file, labels, records = std::move(records)](std::size_t record, std::span<float> values) {
        readRecord(*file, records[record], *labels, values);
    };
    return opened;
}

}  // namespace hw::adcirc
