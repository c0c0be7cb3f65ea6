#pragma once

#include <cstddef>
#include <span>

/// Defines `symbol()`, which returns the bytes that hw_embed() linked in under that name (cmake/Embed.cmake).
#define HW_EMBEDDED(symbol)                              \
    extern "C" const std::byte hw_##symbol##_begin[];    \
    extern "C" const std::byte hw_##symbol##_end[];      \
    inline std::span<const std::byte> symbol() {         \
        return {hw_##symbol##_begin, hw_##symbol##_end}; \
    }
