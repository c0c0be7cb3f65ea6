#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace hw {

static_assert(std::endian::native == std::endian::little, "numbers travel as they lie in memory");

/// Changes with the form or meaning of any message, on either socket. Ends that differ refuse each other.
inline constexpr std::uint32_t protocolVersion = 4;

struct MalformedMessage : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Bytes that can be copied as they are. The type must have no padding, and no value that is invalid.
template <class T>
concept PlainData = std::is_standard_layout_v<T> && std::is_trivially_destructible_v<T> && !std::is_pointer_v<T> &&
                    !std::is_enum_v<T> && !std::is_same_v<T, bool>;

class WireWriter {
public:
    template <PlainData T>
    void put(const T& value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof(T));
    }
    template <PlainData T>
    void putArray(std::span<const T> items) {
        put<std::uint64_t>(items.size());
        bytes.append(reinterpret_cast<const char*>(items.data()), items.size_bytes());
    }
    void putText(std::string_view text) { putArray<char>(text); }
    /// An enum or a bool.
    template <class T>
    void putChoice(T value) {
        put(static_cast<std::uint8_t>(value));
    }

    std::string bytes;
};

/// Reads what a WireWriter wrote. It throws MalformedMessage sooner than read past the end, and allocates no more than
/// the message's own size.
class WireReader {
public:
    explicit WireReader(std::string_view bytes) : rest_(bytes) {}

    template <PlainData T>
    T get() {
        T value{};
        std::memcpy(static_cast<void*>(&value), take(1, sizeof(T)).data(), sizeof(T));
        return value;
    }
    template <PlainData T>
    std::vector<T> getArray() {
        const std::string_view bytes = take(get<std::uint64_t>(), sizeof(T));
        std::vector<T> items(bytes.size() / sizeof(T));
        if (!items.empty()) std::memcpy(static_cast<void*>(items.data()), bytes.data(), bytes.size());
        return items;
    }
    std::string getText() { return std::string(take(get<std::uint64_t>(), 1)); }
    /// `last` is the highest value that is valid.
    template <class T>
    T getChoice(T last) {
        const auto value = get<std::uint8_t>();
        if (value > static_cast<std::uint8_t>(last)) throw MalformedMessage("a choice is out of range");
        return static_cast<T>(value);
    }
    void expectEnd() const {
        if (!rest_.empty()) throw MalformedMessage("it runs on past its end");
    }

private:
    std::string_view take(std::uint64_t count, std::size_t each) {
        if (count > rest_.size() / each) throw MalformedMessage("it is cut short");
        const std::string_view taken = rest_.substr(0, count * each);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    std::string_view rest_;
};

}  // namespace hw
