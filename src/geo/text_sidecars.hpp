#pragma once

#include <filesystem>
#include <memory>
#include <string>

namespace hw {

// Text files as people save them, which GDAL passes over.

/// The text of the .prj beside `raster`, in any encoding; empty if there is none.
std::string projectionBeside(const std::filesystem::path& raster);

/// For an ASCII grid saved with a byte-order mark: GDAL's name for a plain copy in memory, which lives as long as the
/// pointer. Null for any other file. Throws InputError if it is over 500 MB.
std::shared_ptr<const std::string> plainCopyOfGrid(const std::filesystem::path& file);

}  // namespace hw
