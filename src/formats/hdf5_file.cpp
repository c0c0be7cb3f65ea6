#include "formats/hdf5_file.hpp"

#include <fmt/core.h>
#include <hdf5.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/limits.hpp"

namespace hw {

/// Any of the library's identifiers; negative if the call that made it failed.
class Hdf5File::Id {
public:
    explicit Id(hid_t id) : id_(id) {}
    ~Id() {
        if (id_ >= 0) H5Idec_ref(id_);
    }
    Id(const Id&) = delete;
    Id& operator=(const Id&) = delete;

    hid_t operator*() const { return id_; }

private:
    hid_t id_;
};

namespace {

constexpr std::string_view damaged =
    "cannot be read, so the file is probably cut or damaged. Copy it again, or wait until the model has written it.";

template <class T>
hid_t nativeType() {
    if constexpr (std::is_same_v<T, int>) return H5T_NATIVE_INT;
    return std::is_same_v<T, float> ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
}

/// `read(type, buffer)` fills the buffer with `count` values.
template <class Read>
std::vector<std::string> textsOf(hid_t type, std::size_t count, const Read& read) {
    constexpr std::size_t mostBytes = 256 << 20;
    std::vector<std::string> texts;
    if (H5Tget_class(type) != H5T_STRING) {
        std::vector<double> numbers(count);
        if (read(H5T_NATIVE_DOUBLE, numbers.data()) < 0) return {};
        for (const double number : numbers) texts.push_back(fmt::format("{}", number));
    } else if (H5Tis_variable_str(type) > 0) {
        std::vector<char*> pointers(count);
        if (read(type, static_cast<void*>(pointers.data())) < 0) return {};
        for (char* text : pointers) {
            texts.emplace_back(trimmed(text != nullptr ? text : ""));
            H5free_memory(text);
        }
    } else {
        const std::size_t length = H5Tget_size(type);
        if (length == 0 || count > mostBytes / length) return {};
        std::string all(count * length, '\0');
        if (read(type, all.data()) < 0) return {};
        for (std::size_t i = 0; i < count; ++i) {
            const std::string_view text = std::string_view(all).substr(i * length, length);
            texts.emplace_back(trimmed(text.substr(0, text.find('\0'))));
        }
    }
    return texts;
}

}  // namespace

Hdf5File::Hdf5File(const std::filesystem::path& path)
    : file_(path),
      openedBytes_(file_.size()),
      handle_(
          path,
          [path] {
              const hid_t id = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
              if (id < 0) throw InputError(path, damaged);
              return id;
          },
          H5Fclose) {}

Hdf5File::Id Hdf5File::open(const std::string& name) const {
    const Id access(H5Pcreate(H5P_LINK_ACCESS));
    const auto refuse = [](const char*, const char*, const char*, const char*, unsigned*, hid_t, void*) { return -1; };
    H5Pset_elink_cb(*access, refuse, nullptr);
    return Id(H5Oopen(handle_.id(), name.empty() ? "/" : name.c_str(), *access));
}

bool Hdf5File::has(const std::string& name) const {
    const NetcdfLock lock;
    return *open(name) >= 0;
}

std::vector<std::string> Hdf5File::children(const std::string& group) const {
    const NetcdfLock lock;
    const Id object = open(group);
    std::vector<std::string> names;
    const auto add = [](hid_t, const char* name, const H5L_info_t* link, void* list) {
        if (link->type == H5L_TYPE_HARD) static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        return 0;
    };
    if (H5Iget_type(*object) == H5I_GROUP) H5Literate(*object, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names);
    return names;
}

Hdf5File::Shape Hdf5File::shapeOf(const std::string& dataset) const {
    const NetcdfLock lock;
    const Id space(H5Dget_space(*open(dataset)));
    std::vector<hsize_t> lengths(std::max(H5Sget_simple_extent_ndims(*space), 0));
    if (!lengths.empty()) H5Sget_simple_extent_dims(*space, lengths.data(), nullptr);
    return {lengths.begin(), lengths.end()};
}

std::string Hdf5File::attribute(const std::string& object, const char* name) const {
    const NetcdfLock lock;
    const Id attribute(H5Aopen(*open(object), name, H5P_DEFAULT));
    const hssize_t count = H5Sget_simple_extent_npoints(*Id(H5Aget_space(*attribute)));
    if (count < 1 || count > 1024) return {};
    const std::vector<std::string> texts = textsOf(
        *Id(H5Aget_type(*attribute)), count, [&](hid_t type, void* out) { return H5Aread(*attribute, type, out); });
    return texts.empty() ? "" : texts[0];
}

std::size_t Hdf5File::countOf(const std::string& dataset, std::size_t most) const {
    const Shape shape = shapeOf(dataset);
    if (shape.empty()) fail(dataset, "it is missing. Check that the model wrote the file to its end.");
    double count = 1;
    for (const std::size_t length : shape) count *= static_cast<double>(length);
    if (!isPlausible(count, most, openedBytes_)) fail(dataset, implausible(count, most));
    return static_cast<std::size_t>(count);
}

template <class T>
void Hdf5File::read(const std::string& dataset, const Slab& slab, std::span<T> values) const {
    if (file_.size() < openedBytes_)
        throw InputError(path(), "the file has been cut since it was opened. Open it again.");
    if (values.empty()) return;
    const NetcdfLock lock;
    const Id object = open(dataset);
    const Id space(H5Dget_space(*object));
    const Id creation(H5Dget_create_plist(*object));
    if (H5Pget_external_count(*creation) > 0 || H5Pget_layout(*creation) == H5D_VIRTUAL)
        fail(dataset, "its values are in another file. Make one file of them with h5repack.");
    const std::vector<hsize_t> start(slab.start.begin(), slab.start.end()), count(slab.count.begin(), slab.count.end());
    std::vector<hsize_t> stride(slab.stride.begin(), slab.stride.end());
    stride.resize(count.size(), 1);
    if (H5Sget_simple_extent_ndims(*space) != std::ssize(count) || start.size() != count.size() ||
        H5Sselect_hyperslab(*space, H5S_SELECT_SET, start.data(), stride.data(), count.data(), nullptr) < 0 ||
        H5Sselect_valid(*space) <= 0 || H5Sget_select_npoints(*space) != std::ssize(values))
        fail(dataset, "it is missing, or does not fit the mesh. Check that the model wrote the file to its end.");
    // With the same shape in memory, the library copies runs of values and not each by itself.
    const Id memory(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
    if (H5Dread(*object, nativeType<T>(), *memory, *space, H5P_DEFAULT, values.data()) < 0) fail(dataset, damaged);
}

template <class T>
std::vector<T> Hdf5File::readAll(const std::string& dataset, std::size_t most) const {
    std::vector<T> values(countOf(dataset, most));
    const Shape shape = shapeOf(dataset);
    read<T>(dataset, {Shape(shape.size(), 0), shape}, values);
    return values;
}

template void Hdf5File::read(const std::string&, const Slab&, std::span<float>) const;
template std::vector<float> Hdf5File::readAll(const std::string&, std::size_t) const;
template std::vector<double> Hdf5File::readAll(const std::string&, std::size_t) const;
template std::vector<int> Hdf5File::readAll(const std::string&, std::size_t) const;

std::vector<std::string> Hdf5File::readTexts(const std::string& dataset, std::size_t most) const {
    const std::size_t count = countOf(dataset, most);
    const NetcdfLock lock;
    const Id object = open(dataset);
    std::vector<std::string> texts = textsOf(*Id(H5Dget_type(*object)), count, [&](hid_t type, void* out) {
        return H5Dread(*object, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, out);
    });
    if (texts.size() != count) fail(dataset, damaged);
    return texts;
}

void Hdf5File::fail(const std::string& dataset, std::string_view causeAndAdvice) const {
    constexpr std::size_t shown = 60;
    throw InputError(path(), "dataset " + inQuotes(dataset.substr(std::max(dataset.size(), shown) - shown)),
                     causeAndAdvice);
}

}  // namespace hw
