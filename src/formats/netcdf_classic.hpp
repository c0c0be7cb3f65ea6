#pragma once

#include <cstdint>
#include <optional>

#include "core/files.hpp"

namespace hw {

/// Where the data of a classic netCDF file lies. The library does not tell, and reads what is cut off as zeros.
struct ClassicLayout {
    std::uint64_t fixedEnd = 0;  ///< of the variables that have no record dimension
    std::uint64_t recordsBegin = 0;
    std::uint64_t recordBytes = 0;

    std::uint64_t wholeRecords(std::uint64_t fileBytes) const {
        return recordBytes == 0 || fileBytes < recordsBegin ? 0 : (fileBytes - recordsBegin) / recordBytes;
    }
};

/// Nothing for a file of another kind, such as netCDF-4. Throws InputError if the header is cut or absurd.
std::optional<ClassicLayout> readClassicLayout(const InputFile& file);

}  // namespace hw
