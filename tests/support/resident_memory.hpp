#pragma once

#include <unistd.h>

#include <fstream>

namespace hw::test {

inline double residentMegabytes() {
    double total = 0, resident = 0;
    std::ifstream("/proc/self/statm") >> total >> resident;
    return resident * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

}  // namespace hw::test
