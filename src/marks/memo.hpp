#pragma once

#include <optional>

namespace hw {

/// Keeps the last value that was made, for as long as it is asked for with the same key.
template <class Key, class Value>
class Memo {
public:
    template <class Make>
    const Value& get(const Key& key, const Make& make) {
        if (key_ == key) return value_;
        forget();
        value_ = make();
        key_ = key;
        return value_;
    }

    void forget() {
        key_.reset();
        value_ = {};
    }

private:
    std::optional<Key> key_;
    Value value_;
};

}  // namespace hw
