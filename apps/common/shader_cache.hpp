#pragma once

namespace hw {

/// Mesa maps a sparse file in the user's cache folder, and dies of SIGBUS if the disk has no room for it. This turns
/// its cache off on such a disk. Call it before any thread starts.
void avoidShaderCacheOnFullDisk();

}  // namespace hw
