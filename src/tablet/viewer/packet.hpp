#pragma once

#include <zlib.h>

#include "tablet/https_server.hpp"
#include "tablet/reports.hpp"

namespace hw {

/// The length of a JSON text in four bytes, the text, and then arrays. Each starts at a multiple of four bytes.
class Packet {
public:
    explicit Packet(const Json& header) {
        const std::string text = textOf(header);
        add(std::array{static_cast<std::uint32_t>(text.size())});
        add(text);
    }

    template <class Items>
    void add(const Items& items) {
        bytes_.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0]));
        bytes_.resize((bytes_.size() + 3) / 4 * 4);
    }

    HttpResponse deflated() const {
        uLongf size = compressBound(bytes_.size());
        HttpResponse response{.body = std::string(size, 0), .type = "application/octet-stream", .deflated = true};
        if (compress2(reinterpret_cast<Bytef*>(response.body.data()), &size,
                      reinterpret_cast<const Bytef*>(bytes_.data()), bytes_.size(), 4) != Z_OK)
            throw std::bad_alloc();
        response.body.resize(size);
        return response;
    }

private:
    std::string bytes_;
};

}  // namespace hw
