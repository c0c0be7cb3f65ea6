#pragma once

namespace hw {

// A local file can name a server or a command for GDAL to use, at any depth. These close each way out, and ask
// GdalScope whether to let a request through. GdalScope calls each once.

/// Guards GDAL's HTTP client and its network file systems.
void guardTransfers();

/// Registers GDAL's drivers without those that run commands or connect to databases, and guards those that have
/// network clients of their own.
void registerGuardedDrivers();

}  // namespace hw
