#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/geometry.hpp"

namespace hw {

/// All that a node can ask for: a kind and numbers.
struct Question {
    enum class Kind : std::uint8_t {
        Layout,
        Warp,
        Mask,
        Scene,
        Mesh,
        Step,
        Buildings,
        Model,
        Heights,
        FinestSpacing,
        Height,
        FixedHeights,
        Colours,
        Places,
        Markup,
        Fleet,
        Air,
    };
    static constexpr int mostPointsAcross = 1024;

    Kind kind = Kind::Scene;
    std::uint64_t id = 0;     ///< names what is asked about by its content, so an answer never goes out of date
    std::uint64_t index = 0;  ///< of a step
    SampleGrid grid;
    Box2 area{{0, 0}, {0, 0}};

    /// As it travels. Equal questions have equal bytes.
    std::string bytes() const;
};

/// An answer travels in chunks of this size, each asked for by itself, so that a small one never waits for a large one.
inline constexpr std::size_t chunkBytes = std::size_t{128} << 10;
inline constexpr std::size_t mostRequestBytes = 1024;
inline constexpr std::size_t mostReplyBytes = chunkBytes + 1024;
/// A node has no more requests than this unanswered.
inline constexpr std::size_t mostInFlight = 48;

// Both kinds of message begin with the protocol's version and the request's number, in every version.

struct DataRequest {
    std::uint64_t number = 0;
    Question question;
    std::uint32_t chunk = 0;

    std::string encode() const;
    /// Throws MalformedMessage, also for another protocol's message or an absurd grid.
    static DataRequest decode(std::string_view bytes);
    /// Of any message, even one that cannot be decoded; zero if it is too short.
    static std::uint64_t numberIn(std::string_view bytes);
};

struct DataReply {
    enum class Status : std::uint8_t {
        Chunk,
        Later,    ///< the master is at work on it, or is yet to open its scene: ask again
        Refused,  ///< `bytes` says why
    };

    std::uint64_t number = 0;
    Status status = Status::Chunk;
    bool lasting = false;  ///< it may be kept on disk
    std::uint64_t wholeBytes = 0;
    std::uint64_t wholeHash = 0;
    std::string bytes;

    static DataReply refusal(std::string_view reason);
    std::string encode() const;
    /// Throws MalformedMessage.
    static DataReply decode(std::string_view bytes);
};

}  // namespace hw
