#include "support/temp_folder.hpp"

#include <cstdlib>
#include <fstream>
#include <stdexcept>

namespace hw::test {

TempFolder::TempFolder() {
    std::string pattern = (std::filesystem::temp_directory_path() / "highwater-test-XXXXXX").string();
    if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
    path_ = pattern;
}

TempFolder::~TempFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TempFolder::write(std::string_view name, std::string_view bytes) const {
    auto file = path_ / name;
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << bytes;
    return file;
}

}  // namespace hw::test
