#pragma once

#include "core/error.hpp"
#include "formats/flood_format.hpp"

namespace hw {

/// The files hold no flood that could be opened. They may hold something else.
struct NoRunFound : InputError {
    using InputError::InputError;
};

/// Opens the one run among `paths`, which are files or folders. What else the run needs is looked for beside the files.
/// With none, it is the terrain filled to a plain level. Throws InputError if there is no run, or more than one.
OpenedRun openFlood(std::span<const std::filesystem::path> paths, const ReadContext& context);

/// Whether `path`, a file or a folder, holds a model's results.
bool holdsRun(const std::filesystem::path& path);

}  // namespace hw
