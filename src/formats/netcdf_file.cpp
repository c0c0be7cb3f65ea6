#include "formats/netcdf_file.hpp"

#include <fmt/core.h>
#include <netcdf.h>
#include <netcdf_filter.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>

#include "core/error.hpp"
#include "core/text.hpp"

namespace hw {
namespace {

using Name = std::array<char, NC_MAX_NAME + 1>;

std::string attributeText(int file, int variable, const char* name, std::vector<double>& numbers) {
    nc_type type = NC_NAT;
    std::size_t length = 0;
    if (nc_inq_att(file, variable, name, &type, &length) != NC_NOERR || length == 0 || length > (1 << 20)) return {};
    if (type == NC_CHAR) {
        std::string text(length, '\0');
        return nc_get_att_text(file, variable, name, text.data()) == NC_NOERR ? std::string(trimmed(text)) : "";
    }
    if (type == NC_STRING) {
        std::vector<char*> texts(length);
        if (nc_get_att_string(file, variable, name, texts.data()) != NC_NOERR) return {};
        std::string text(trimmed(texts[0] != nullptr ? texts[0] : ""));
        nc_free_string(length, texts.data());
        return text;
    }
    numbers.resize(length);
    return nc_get_att_double(file, variable, name, numbers.data()) == NC_NOERR ? fmt::format("{}", numbers[0]) : "";
}

NetcdfAttributes readAttributes(int file, int variable) {
    NetcdfAttributes attributes;
    int count = 0;
    nc_inq_varnatts(file, variable, &count);
    Name name{};
    for (int i = 0; i < count && nc_inq_attname(file, variable, i, name.data()) == NC_NOERR; ++i) {
        std::vector<double> numbers;
        attributes.values[lowercase(name.data())] = attributeText(file, variable, name.data(), numbers);
        if (numbers.size() > 1) attributes.lists[lowercase(name.data())] = std::move(numbers);
    }
    return attributes;
}

/// A step is read once, so a chunk cache only costs a copy and memory, unless compressed chunks span several steps.
void sizeChunkCache(int file, const NetcdfVariable& variable) {
    constexpr std::size_t mostBytes = 64 << 20;
    std::vector<std::size_t> chunk(variable.dimensions.size());
    int storage = NC_CONTIGUOUS;
    if (nc_inq_var_chunking(file, variable.id, &storage, chunk.data()) != NC_NOERR || storage != NC_CHUNKED) return;
    std::size_t filters = 0;
    nc_inq_var_filter_ids(file, variable.id, &filters, nullptr);
    const std::optional<std::size_t> time = variable.axisOf("time");
    const bool spansSteps = time && chunk.size() > 1 && chunk[*time] > 1;
    const bool worthKeeping = spansSteps && (filters > 0 || *time > 0);
    nc_set_var_chunk_cache(file, variable.id, worthKeeping ? mostBytes : 0, worthKeeping ? 1009 : 1, 1);
}

template <class Stored>
class Unpacker {
public:
    explicit Unpacker(const NetcdfVariable& variable)
        : fill_(static_cast<Stored>(variable.attributes.number("_fillvalue").value_or(NC_FILL_DOUBLE))),
          missing_(static_cast<Stored>(variable.attributes.number("missing_value").value_or(NAN))),
          scale_(variable.attributes.number("scale_factor").value_or(1)),
          offset_(variable.attributes.number("add_offset").value_or(0)) {}

    double operator()(Stored value) const {
        return value == fill_ || value == missing_ ? NAN : value * scale_ + offset_;
    }

private:
    Stored fill_;
    Stored missing_;
    double scale_;
    double offset_;
};

}  // namespace

std::string NetcdfAttributes::text(std::string_view name) const {
    const auto found = values.find(name);
    return found == values.end() ? std::string() : found->second;
}

std::vector<double> NetcdfAttributes::numbers(std::string_view name) const {
    if (const auto found = lists.find(name); found != lists.end()) return found->second;
    const std::optional<double> only = number(name);
    return only ? std::vector{*only} : std::vector<double>();
}

std::optional<double> NetcdfAttributes::number(std::string_view name) const {
    return parseNumber(text(name));
}

std::optional<std::size_t> NetcdfVariable::axisOf(std::string_view dimension) const {
    const auto found =
        std::ranges::find(dimensions, lowercase(dimension), [](const auto& each) { return lowercase(each.name); });
    return found == dimensions.end() ? std::nullopt : std::optional<std::size_t>(found - dimensions.begin());
}

bool NetcdfFile::startsLikeOne(std::string_view head) {
    return head.starts_with("\x89HDF") || head.starts_with("CDF\x01") || head.starts_with("CDF\x02") ||
           head.starts_with("CDF\x05");
}

NetcdfFile::NetcdfFile(const std::filesystem::path& path)
    : file_(path),
      openedBytes_(file_.size()),
      classic_(readClassicLayout(file_)),
      handle_(
          path, [this] { return open(); }, [](std::int64_t id) { nc_close(static_cast<int>(id)); }) {
    const NetcdfLock lock;
    readHeader();
}

int NetcdfFile::open() const {
    if (classic_ && classic_->fixedEnd > openedBytes_) {
        throw InputError(path(),
                         fmt::format("the file is cut short: it has {} bytes, and needs at least {}. Copy it again.",
                                     openedBytes_, classic_->fixedEnd));
    }
    std::size_t bufferBytes = 256 << 10;
    int opened = -1;
    // An absolute path cannot be taken for a network address.
    check(nc__open(std::filesystem::weakly_canonical(std::filesystem::absolute(path())).c_str(), NC_NOWRITE,
                   &bufferBytes, &opened));
    return opened;
}

void NetcdfFile::readHeader() {
    attributes_ = readAttributes(id(), NC_GLOBAL);
    int count = 0;
    check(nc_inq_unlimdims(id(), &count, nullptr));
    std::vector<int> unlimited(count);
    check(nc_inq_unlimdims(id(), &count, unlimited.data()));
    check(nc_inq_nvars(id(), &count));
    std::map<int, NetcdfDimension> dimensions;  // Asking for an unlimited one's length visits every variable.
    for (int index = 0; index < count; ++index) {
        Name name{};
        int rank = 0;
        check(nc_inq_var(id(), index, name.data(), nullptr, &rank, nullptr, nullptr));
        NetcdfVariable variable{index, name.data(), {}, readAttributes(id(), index)};
        std::vector<int> dimensionIds(rank);
        check(nc_inq_vardimid(id(), index, dimensionIds.data()));
        for (const int dimension : dimensionIds) {
            if (!dimensions.contains(dimension)) {
                std::size_t length = 0;
                check(nc_inq_dim(id(), dimension, name.data(), &length));
                dimensions[dimension] = {name.data(), length, std::ranges::count(unlimited, dimension) > 0};
            }
            variable.dimensions.push_back(dimensions[dimension]);
        }
        if (!classic_) sizeChunkCache(id(), variable);
        variables_.push_back(std::move(variable));
    }
}

const NetcdfVariable* NetcdfFile::variable(std::string_view name) const {
    const auto found =
        std::ranges::find(variables_, lowercase(name), [](const auto& each) { return lowercase(each.name); });
    return found == variables_.end() ? nullptr : &*found;
}

std::size_t NetcdfFile::wholeLength(const NetcdfDimension& dimension) const {
    if (!classic_ || !dimension.isUnlimited) return dimension.length;
    return std::min<std::size_t>(dimension.length, classic_->wholeRecords(openedBytes_));
}

/// Small enough to be converted while still in the processor's cache, but whole chunks if they are compressed.
std::size_t NetcdfFile::pieceLength(const NetcdfVariable& variable, std::size_t axis) const {
    constexpr std::size_t wanted = 32768;
    const NetcdfLock lock;
    std::vector<std::size_t> chunk(variable.dimensions.size());
    int storage = NC_CONTIGUOUS;
    std::size_t filters = 0;
    if (classic_ || nc_inq_var_filter_ids(id(), variable.id, &filters, nullptr) != NC_NOERR || filters == 0)
        return wanted;
    check(nc_inq_var_chunking(id(), variable.id, &storage, chunk.data()), &variable);
    const std::size_t length = std::max<std::size_t>(chunk[axis], 1);
    return (wanted + length - 1) / length * length;
}

template <class Stored, class T>
void NetcdfFile::readAs(const NetcdfVariable& variable, const Line& line, T* out, std::size_t stride) const {
    const Unpacker<Stored> unpack(variable);
    const std::size_t piece = std::min(pieceLength(variable, line.axis), line.count);
    std::vector<Stored> stored(piece);
    std::vector<std::size_t> start = line.start;
    std::vector<std::size_t> count(start.size(), 1);
    for (std::size_t done = 0; done < line.count; done += piece) {
        const std::size_t length = std::min(piece, line.count - done);
        start[line.axis] = line.start[line.axis] + done;
        count[line.axis] = length;
        if constexpr (const NetcdfLock lock; std::is_same_v<Stored, float>) {
            check(nc_get_vara_float(id(), variable.id, start.data(), count.data(), stored.data()), &variable);
        } else {
            check(nc_get_vara_double(id(), variable.id, start.data(), count.data(), stored.data()), &variable);
        }
        for (std::size_t i = 0; i < length; ++i) out[(done + i) * stride] = static_cast<T>(unpack(stored[i]));
    }
}

int NetcdfFile::typeOf(const NetcdfVariable& variable) const {
    if (file_.size() < openedBytes_)
        throw InputError(path(), "the file has been cut since it was opened. Open it again.");
    nc_type type = NC_NAT;
    const NetcdfLock lock;
    check(nc_inq_vartype(id(), variable.id, &type), &variable);
    return type;
}

template <class T>
void NetcdfFile::readSlab(const NetcdfVariable& variable, const Indices& start, const Indices& count,
                          std::span<T> out) const {
    std::size_t values = 1;
    for (const std::size_t length : count) values *= length;
    if (count.size() != variable.dimensions.size() || values != out.size())
        fail(variable, "its shape does not fit the mesh. Write the file again.");
    if (out.empty()) return;
    const auto readWith = [&]<class Stored>(int (*get)(int, int, const std::size_t*, const std::size_t*, Stored*)) {
        std::vector<Stored> stored(values);
        {
            const NetcdfLock lock;
            check(get(id(), variable.id, start.data(), count.data(), stored.data()), &variable);
        }
        std::ranges::transform(stored, out.begin(), Unpacker<Stored>(variable));
    };
    if (typeOf(variable) == NC_FLOAT) return readWith(nc_get_vara_float);
    readWith(nc_get_vara_double);
}

template void NetcdfFile::readSlab(const NetcdfVariable&, const Indices&, const Indices&, std::span<float>) const;
template void NetcdfFile::readSlab(const NetcdfVariable&, const Indices&, const Indices&, std::span<double>) const;

std::vector<std::string> NetcdfFile::readTexts(const NetcdfVariable& variable, std::size_t rows) const {
    constexpr std::size_t longest = 64;
    if (typeOf(variable) != NC_CHAR || variable.dimensions.size() != 2) return {};
    const Indices start{0, 0}, count{rows, std::min(variable.dimensions[1].length, longest)};
    std::string all(rows * count[1], '\0');
    const NetcdfLock lock;
    check(nc_get_vara_text(id(), variable.id, start.data(), count.data(), all.data()), &variable);
    std::vector<std::string> texts(rows);
    for (std::size_t row = 0; row < rows; ++row) {
        texts[row] = all.substr(row * count[1], count[1]);
        texts[row].resize(std::min(texts[row].find('\0'), count[1]));
    }
    return texts;
}

template <class T>
void NetcdfFile::read(const NetcdfVariable& variable, const Line& line, T* out, std::size_t stride) const {
    // In the stored type, for the library's own conversion is slow.
    if (typeOf(variable) == NC_FLOAT) {
        readAs<float>(variable, line, out, stride);
    } else {
        readAs<double>(variable, line, out, stride);
    }
}

template void NetcdfFile::read(const NetcdfVariable&, const Line&, float*, std::size_t) const;
template void NetcdfFile::read(const NetcdfVariable&, const Line&, double*, std::size_t) const;

void NetcdfFile::readIntegers(const NetcdfVariable& variable, std::span<int> out) const {
    const NetcdfLock lock;
    const std::vector<std::size_t> start(variable.dimensions.size(), 0);
    std::vector<std::size_t> count;
    for (const NetcdfDimension& dimension : variable.dimensions) count.push_back(dimension.length);
    const int status = nc_get_vara_int(id(), variable.id, start.data(), count.data(), out.data());
    if (status != NC_ERANGE) check(status, &variable);
}

void NetcdfFile::check(int status, const NetcdfVariable* variable) const {
    if (status == NC_NOERR) return;
    const std::string message = fmt::format(
        "cannot be read, so the file is probably cut or damaged ({}). Copy it again, or "
        "wait until the model has written it.",
        nc_strerror(status));
    if (variable != nullptr) fail(*variable, message);
    throw InputError(path(), message);
}

void NetcdfFile::fail(const NetcdfVariable& variable, std::string_view causeAndAdvice) const {
    throw InputError(path(), "variable " + inQuotes(variable.name), causeAndAdvice);
}

}  // namespace hw
