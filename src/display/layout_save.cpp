#include "display/layout_save.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "core/saved_file.hpp"
#include "core/text.hpp"
#include "display/layout_check.hpp"
#include "display/layout_file.hpp"
#include "display/layout_text.hpp"
#include "json/json_text.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

bool isShipped(const fs::path& path) {
    return isShippedIn(path, "config/layouts");
}

/// Empty unless the file is a layout in Highwater's own format.
std::string strictJsonOf(const fs::path& file) {
    try {
        const std::string text = readTextFile(file, mostLayoutBytes);
        const JsonValue root = JsonValue::readFile(file);
        return root.find("nodes") && root.find("head") && !isSgct(root) ? toStrictJson(text, file) : "";
    } catch (const InputError&) {
        return {};
    }
}

}  // namespace

bool canSaveLayoutTo(const fs::path& path) {
    std::error_code error;
    if (!path.has_filename() || isShipped(path)) return false;
    return !fs::exists(path, error) || fs::file_size(path, error) == 0 || !strictJsonOf(path).empty();
}

fs::path suggestedLayoutPath(const Layout& layout) {
    if (canSaveLayoutTo(layout.file)) return layout.file;
    const bool named = layout.file.has_filename();
    const fs::path folder = named && !isShipped(layout.file) ? layout.file.parent_path() : fs::current_path();
    return unusedPath(folder, named ? layout.file.stem().string() : "room", ".layout.json");
}

void saveLayout(const Layout& layout, const fs::path& path) {
    Reporter unheard;
    checkLayout(layout, unheard);
    if (!path.has_filename()) throw InputError("A layout is saved as a file. Give it a name, such as room.json.");
    if (!canSaveLayoutTo(path)) {
        throw InputError(path, isShipped(path) ? "this is among the shipped layouts. Save to a folder of your own."
                                               : "this is not a Highwater layout, and is not written over. Choose "
                                                 "another name.");
    }
    const std::string text = layoutText(layout, strictJsonOf(layout.file), fs::absolute(path).parent_path());
    if (text.size() > mostLayoutBytes)
        throw InputError(path, fmt::format("it would have over {} MB. Remove some of it.", mostLayoutBytes >> 20));
    saveWithBackup(path, text);
}

}  // namespace hw
