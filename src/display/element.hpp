#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/reporter.hpp"

namespace hw {

/// A part of another program's XML or JSON file, so that one reader serves both. Names match in any case.
struct Element {
    /// Each throws InputError for bad syntax or deep nesting.
    static Element ofXml(const std::string& text, const std::filesystem::path& file);
    /// Plain values become attributes, and objects children. A list "nodes" gives children named "node".
    /// `text` must be one that JsonValue::readFile() has accepted.
    static Element ofJson(const std::string& text, const std::filesystem::path& file);

    bool is(std::string_view wanted) const;
    const Element* child(std::string_view wanted) const;
    const Element& requireChild(std::string_view wanted) const;
    std::vector<const Element*> all(std::string_view wanted) const;

    std::optional<std::string> text(std::string_view key) const;
    std::optional<double> number(std::string_view key, double least, double most) const;
    double requireNumber(std::string_view key, double least, double most) const;
    std::optional<bool> flag(std::string_view key) const;

    [[noreturn]] void fail(std::string_view causeAndAdvice) const;
    /// Gives this element's place. Of many warnings only the first are passed on.
    void warn(Reporter& reporter, std::string_view message) const;

    std::shared_ptr<const std::filesystem::path> file;
    std::string place;
    std::string name;
    std::map<std::string, std::string> attributes;  ///< keys are in lower case
    std::vector<Element> children;
};

}  // namespace hw
