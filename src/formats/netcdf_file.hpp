#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/files.hpp"
#include "formats/library_handle.hpp"
#include "formats/netcdf_classic.hpp"

namespace hw {

/// Attributes by their names in lower case. A number is held as text, so it does not matter how a file stores one.
struct NetcdfAttributes {
    std::map<std::string, std::string, std::less<>> values;
    std::map<std::string, std::vector<double>, std::less<>> lists;  ///< those of several numbers

    /// Empty if there is none.
    std::string text(std::string_view name) const;
    std::optional<double> number(std::string_view name) const;
    /// Empty if there is none.
    std::vector<double> numbers(std::string_view name) const;
};

struct NetcdfDimension {
    std::string name;
    std::size_t length = 0;  ///< as the header claims
    bool isUnlimited = false;
};

struct NetcdfVariable {
    int id = 0;
    std::string name;
    std::vector<NetcdfDimension> dimensions;
    NetcdfAttributes attributes;

    /// The axis of that dimension, if the variable has it.
    std::optional<std::size_t> axisOf(std::string_view dimension) const;
};

/// The root group of a netCDF file of any kind. Safe on any thread. Every method throws InputError.
class NetcdfFile {
public:
    /// Values along one axis of a variable, with the other axes held at `start`.
    struct Line {
        std::vector<std::size_t> start;
        std::size_t axis = 0;
        std::size_t count = 0;
    };

    using Indices = std::vector<std::size_t>;

    static bool startsLikeOne(std::string_view head);

    explicit NetcdfFile(const std::filesystem::path& path);

    const std::filesystem::path& path() const { return file_.path(); }
    std::uint64_t bytes() const { return file_.size(); }
    const NetcdfAttributes& attributes() const { return attributes_; }
    const std::vector<NetcdfVariable>& variables() const { return variables_; }
    /// Whatever the case of its name; null if there is none.
    const NetcdfVariable* variable(std::string_view name) const;
    /// How much of a dimension has its data in the file, which may have been cut.
    std::size_t wholeLength(const NetcdfDimension& dimension) const;

    /// Writes every `stride`th element from `out`, unpacked, with NaN for a fill or missing value. T is float or
    /// double.
    template <class T>
    void read(const NetcdfVariable& variable, const Line& line, T* out, std::size_t stride = 1) const;
    /// The same for a block of values, which must be as many as `out` has.
    template <class T>
    void readSlab(const NetcdfVariable& variable, const Indices& start, const Indices& count, std::span<T> out) const;
    /// The first rows of a table of characters; nothing for any other variable.
    std::vector<std::string> readTexts(const NetcdfVariable& variable, std::size_t rows) const;
    /// All of a variable. A value that an int cannot hold becomes a negative one.
    void readIntegers(const NetcdfVariable& variable, std::span<int> out) const;

    [[noreturn]] void fail(const NetcdfVariable& variable, std::string_view causeAndAdvice) const;

private:
    int open() const;
    int id() const { return static_cast<int>(handle_.id()); }
    void readHeader();
    /// It is the first thing that a reading asks, so it also checks that the file is still whole.
    int typeOf(const NetcdfVariable& variable) const;
    void check(int status, const NetcdfVariable* variable = nullptr) const;
    std::size_t pieceLength(const NetcdfVariable& variable, std::size_t axis) const;
    template <class Stored, class T>
    void readAs(const NetcdfVariable& variable, const Line& line, T* out, std::size_t stride) const;

    InputFile file_;
    std::uint64_t openedBytes_;
    std::optional<ClassicLayout> classic_;
    LibraryHandle handle_;
    NetcdfAttributes attributes_;
    std::vector<NetcdfVariable> variables_;
};

}  // namespace hw
