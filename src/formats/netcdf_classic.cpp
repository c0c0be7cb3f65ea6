#include "formats/netcdf_classic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "core/error.hpp"

namespace hw {
namespace {

std::uint64_t padded(std::uint64_t bytes) {
    return (bytes + 3) / 4 * 4;
}

/// Walks the header of CDF-1, CDF-2 and CDF-5, which differ in the widths of their counts and offsets.
class Header {
public:
    Header(const InputFile& file, int version) : file_(file), size_(file.size()), version_(version) {}

    std::uint64_t number(std::size_t width) {
        const std::string bytes = file_.read(at_, width);
        require(bytes.size() == width);
        at_ += width;
        std::uint64_t value = 0;
        for (const char byte : bytes) value = value << 8 | static_cast<unsigned char>(byte);
        return value;
    }
    std::uint64_t count() { return number(version_ == 5 ? 8 : 4); }
    std::uint64_t offset() { return bounded(number(version_ == 1 ? 4 : 8), 1ULL << 50); }
    std::uint64_t listLength() {
        number(4);
        return bounded(count(), std::min<std::uint64_t>(size_ / 8, 1 << 20));
    }
    std::uint64_t typeBytes() {
        constexpr std::array<std::uint64_t, 12> bytes{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
        const std::uint64_t width = bytes.at(bounded(number(4), bytes.size() - 1));
        require(width > 0);
        return width;
    }
    void skipName() {
        const std::uint64_t length = bounded(count(), 256);
        at_ += padded(length);
    }
    void skipAttributes() {
        for (std::uint64_t left = listLength(); left > 0; --left) {
            skipName();
            const std::uint64_t width = typeBytes();
            const std::uint64_t length = bounded(count(), size_);
            at_ += padded(width * length);
        }
    }
    std::uint64_t bounded(std::uint64_t value, std::uint64_t most) const {
        require(value <= most);
        return value;
    }
    void require(bool sound) const {
        if (!sound)
            throw InputError(file_.path(), fmt::format("byte {}", std::min(at_, size_)),
                             "the netCDF header is cut or damaged. Copy the file again.");
    }

private:
    const InputFile& file_;
    std::uint64_t size_;
    int version_;
    std::uint64_t at_ = 4;
};

}  // namespace

std::optional<ClassicLayout> readClassicLayout(const InputFile& file) {
    const std::string magic = file.read(0, 4);
    if (magic.size() < 4 || !magic.starts_with("CDF")) return std::nullopt;
    Header header(file, magic[3]);
    header.count();
    std::vector<std::uint64_t> dimensions(header.listLength());
    for (std::uint64_t& length : dimensions) {
        header.skipName();
        length = header.count();
    }
    header.skipAttributes();

    ClassicLayout layout;
    int recordVariables = 0;
    for (std::uint64_t left = header.listLength(); left > 0; --left) {
        header.skipName();
        bool isRecord = false;
        std::uint64_t values = 1;
        for (std::uint64_t rank = header.bounded(header.count(), 1024); rank > 0; --rank) {
            const std::uint64_t dimension = header.count();
            header.require(dimension < dimensions.size());
            isRecord = isRecord || dimensions[dimension] == 0;
            values *= header.bounded(std::max<std::uint64_t>(dimensions[dimension], 1), (1ULL << 40) / values);
        }
        header.skipAttributes();
        const std::uint64_t bytes = values * header.typeBytes();
        header.count();
        const std::uint64_t begin = header.offset();
        if (!isRecord) {
            layout.fixedEnd = std::max(layout.fixedEnd, begin + bytes);
        } else if (recordVariables++ == 0) {
            layout.recordsBegin = begin;
            layout.recordBytes = bytes;  // A lone record variable is not padded.
        } else {
            layout.recordBytes = padded(layout.recordBytes) + padded(bytes);
        }
    }
    return layout;
}

}  // namespace hw
