#pragma once

#include <filesystem>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/reporter.hpp"

namespace hw {

/// A value in a JSON file that a person wrote. It knows its place, so each InputError names the file and the key.
class JsonValue {
public:
    /// Reads UTF-8 or UTF-16, with comments and trailing commas. A syntax error or a repeated key names its line.
    /// With `namesLines`, so does every other error and warning, for a file whose lists are too long to count along.
    static JsonValue readFile(const std::filesystem::path& file, bool namesLines = false);
    /// The same for what `file` holds, or is about to.
    static JsonValue parse(std::string contents, const std::filesystem::path& file, bool namesLines = false);

    bool isObject() const;
    bool isList() const;
    bool isText() const;

    /// Nothing if the key is absent or null.
    std::optional<JsonValue> find(std::string_view key) const;
    /// `example` is a value for the key, for the message if it is absent.
    JsonValue require(std::string_view key, std::string_view example) const;
    /// Requires an object, and warns of each key that is not one of `known`.
    void expectKeys(const std::vector<std::string>& known, Reporter& reporter) const;

    std::vector<JsonValue> list() const;
    std::string text() const;
    bool flag() const;
    /// The index of the name that it is, in any case.
    std::size_t choice(std::vector<std::string> names) const;
    double number(double least, double most) const;
    long long integer(long long least, long long most) const;
    /// A list of as many numbers as `form` has, which is such as "[x, y, z]".
    std::vector<double> numbers(std::string_view form) const;

    /// Such as "flood.files[0]".
    const std::string& place() const { return place_; }
    /// The whole file as plain JSON, if it was read with `namesLines`.
    const std::string& fileText() const;
    void warn(std::string_view message, Reporter& reporter) const;
    [[noreturn]] void fail(std::string_view causeAndAdvice) const;
    [[noreturn]] void failAsNot(std::string_view wanted) const;

private:
    struct Document;

    JsonValue(std::shared_ptr<const Document> document, const nlohmann::json& value, std::string place);

    /// `key` is a member whose line is wanted, or empty.
    std::string where(std::string_view key = {}) const;

    std::shared_ptr<const Document> document_;
    const nlohmann::json* value_;
    std::string place_;
};

}  // namespace hw
