#include "ui/screenshots.hpp"

#include <fmt/core.h>

#include <ctime>

#include "core/time.hpp"

namespace hw {

void Screenshots::save(Picture picture) {
    std::erase_if(writing_,
                  [](const auto& one) { return one.wait_for(std::chrono::seconds(0)) == std::future_status::ready; });
    std::string stamp = formatIsoTime(static_cast<double>(std::time(nullptr)));
    std::erase_if(stamp, [](char c) { return c == '-' || c == ':'; });
    std::error_code ignored;
    std::filesystem::path file;
    while (file.empty() || std::filesystem::exists(file, ignored)) {
        file = std::filesystem::absolute(folder_ / fmt::format("highwater-{}-{}.png", stamp, ++count_), ignored);
        if (file.empty()) break;
    }
    writing_.push_back(
        std::async(std::launch::async, [this, file = file.lexically_normal(), pixels = std::move(picture)] {
            try {
                writePng(file, pixels);
                notices_.add(Notice::Kind::News, "Saved " + file.string());
            } catch (const std::exception& error) {
                notices_.add(Notice::Kind::Error, std::string(error.what()) + " --screenshots chooses the folder.");
            }
        }));
}

}  // namespace hw
