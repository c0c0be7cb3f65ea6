#pragma once

#include <filesystem>
#include <future>
#include <vector>

#include "core/picture.hpp"
#include "ui/notices.hpp"

namespace hw {

/// Writes pictures in the background, named by the time and never over another file. Destruction waits for them.
class Screenshots {
public:
    /// `notices` is told where each went, or why it could not.
    Screenshots(std::filesystem::path folder, Notices& notices) : folder_(std::move(folder)), notices_(notices) {}

    void save(Picture picture);

private:
    std::filesystem::path folder_;
    Notices& notices_;
    int count_ = 0;
    std::vector<std::future<void>> writing_;
};

}  // namespace hw
