#include "cluster/link/messages.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace hw::message {
namespace {

constexpr std::uint16_t magic = 'H' | 'W' << 8;

// One list of each type's fields serves both writing and reading. A structured binding must name every member, so a
// new one stops the build here. Add it to both lines, and raise protocolVersion.

template <class T, class Plain>
concept Is = std::is_same_v<std::remove_const_t<T>, Plain>;

void fields(auto& io, Is<glm::dvec3> auto& vector) {
    io(vector.x, vector.y, vector.z);
}
void fields(auto& io, Is<Pose> auto& pose) {
    auto& [position, heading, pitch] = pose;
    io(position, heading, pitch);
}
void fields(auto& io, Is<RoomState::Wand> auto& wand) {
    auto& [position, direction] = wand;
    io(position, direction);
}
void fields(auto& io, Is<RoomState> auto& room) {
    auto& [head, eyeAxis, wand, testPattern, tags] = room;
    io(head, eyeAxis, wand, testPattern, tags);
}
void fields(auto& io, Is<Layers> auto& layers) {
    auto& [water, buildings, imagery, objects, places, depth, foam, wetLine, particles, streamlines, contours, bands,
           maxDepth, arrival, duration, hazard, difference, floodedBuildings, gauges, marks, section, swipe, vessels,
           warnings, air] = layers;
    io(water, buildings, imagery, objects, places, depth, foam, wetLine, particles, streamlines, contours, bands,
       maxDepth, arrival, duration, hazard, difference, floodedBuildings, gauges, marks, section, swipe, vessels,
       warnings, air);
}

void fields(auto& io, Is<LayerSettings> auto& settings) {
    auto& [arrows, flowSpacing, topSpeed, contoured, contourInterval, leastDepthM, swipeAngle, realSun, overcast] =
        settings;
    io(arrows, flowSpacing, topSpeed, contoured, contourInterval, leastDepthM, swipeAngle, realSun, overcast);
}
void fields(auto& io, Is<FrameState> auto& state) {
    auto& [head, room, floodTime, waveClock, quality, waves, hud, layers, ramp, unit, selected, figures, places,
           caption, fade, markup, settings, section, voyage, air] = state;
    io(head, room, floodTime, waveClock, quality, waves, hud, layers, ramp, unit, selected, caption, fade, settings);
    io.list(figures, mostFigures);
}
void fields(auto& io, Is<WallFrame::Ahead> auto& ahead) {
    auto& [head, floodTime] = ahead;
    io(head, floodTime);
}
void fields(auto& io, Is<WallFrame> auto& frame) {
    auto& [number, sceneVersion, layoutVersion, placesVersion, markupVersion, scale, state, comingTime, ahead, last] =
        frame;
    io(number, sceneVersion, layoutVersion, placesVersion, markupVersion, scale, state, comingTime, last);
    io.list(ahead, WallFrame::mostAhead);
}
void fields(auto& io, Is<NodeReport> auto& report) {
    auto& [drawn, drawMs, missingTiles, showsFloodTime, heldTime, suitedQuality, activity] = report;
    io(drawn, drawMs, missingTiles, showsFloodTime, heldTime, suitedQuality, activity);
}
void fields(auto& io, Is<Hello> auto& hello) {
    auto& [name, instance, attempt] = hello;
    io(name, instance, attempt);
}
void fields(auto& io, Is<Report> auto& message) {
    auto& [frame, report] = message;
    io(frame, report);
}
void fields(auto& io, Is<Error> auto& error) {
    auto& [text] = error;
    io(text);
}
void fields(auto& io, Is<Welcome> auto& welcome) {
    auto& [instance, dataPort] = welcome;
    io(instance, dataPort);
}
void fields(auto& io, Is<Refusal> auto& refusal) {
    auto& [isFault, cause] = refusal;
    io(isFault, cause);
}
void fields(auto& io, Is<Present> auto& present) {
    auto& [frame] = present;
    io(frame);
}

// With no default, a new enumerator stops the build here too.

bool isKnown(Quality quality) {
    switch (quality) {
        case Quality::Low:
        case Quality::Medium:
        case Quality::High:
            return true;
    }
    return false;
}
bool isKnown(DepthRamp ramp) {
    switch (ramp) {
        case DepthRamp::Continuous:
        case DepthRamp::Nhc:
            return true;
    }
    return false;
}
bool isKnown(LengthUnit unit) {
    switch (unit) {
        case LengthUnit::Metres:
        case LengthUnit::Feet:
            return true;
    }
    return false;
}
bool isKnown(Quantity quantity) {
    switch (quantity) {
        case Quantity::Depth:
        case Quantity::Level:
        case Quantity::Speed:
            return true;
    }
    return false;
}

bool isKnown(Figure figure) {
    switch (figure) {
        case Figure::Person:
        case Figure::Car:
        case Figure::Bus:
            return true;
    }
    return false;
}

template <class Enum>
Enum known(unsigned number) {
    const auto value = static_cast<Enum>(number);
    if (!isKnown(value)) throw MalformedMessage("a choice is out of range");
    return value;
}

/// A figure takes 15 bytes. Its steps count from the scene's origin, so none moves when another is dropped.
struct FixedPoint {
    int bytes;
    double stepsPerMetre;

    /// Added to make every value positive.
    double bias() const { return std::ldexp(1.0, 8 * bytes - 1); }
};
constexpr FixedPoint across{5, 1024};  // 500,000 km either way
constexpr FixedPoint upward{3, 512};   // 16 km
constexpr unsigned headingSteps = 4096;
constexpr double wholeTurn = 2 * std::numbers::pi;

class Packer {
public:
    void operator()(const auto&... values) { (put(values), ...); }

    template <class T>
    void list(const std::vector<T>& items, std::size_t most) {
        if (items.size() > most) throw std::length_error("A frame holds more figures or views than nodes accept.");
        put(static_cast<std::uint16_t>(items.size()));
        for (const T& item : items) put(item);
    }

    WireWriter out;

private:
    template <class T>
    void put(const T& value) {
        if constexpr (std::is_enum_v<T> || std::is_same_v<T, bool>) {
            out.putChoice(value);
        } else if constexpr (std::is_arithmetic_v<T>) {
            out.put(value);
        } else if constexpr (!std::is_empty_v<T>) {
            fields(*this, value);
        }
    }
    template <class T>
    void put(const std::optional<T>& value) {
        put(value.has_value());
        if (value) put(*value);
    }
    void put(const std::string& text) { out.putText(std::string_view(text).substr(0, mostTextBytes)); }
    void put(const TagSet& tags) {
        put(tags.any());
        for (std::size_t first = 0; first < tags.size() && tags.any(); first += 8)
            put(static_cast<std::uint8_t>((tags >> first & TagSet(0xFF)).to_ulong()));
    }
    void put(const DroppedFigure& dropped) {
        const auto& [figure, position, heading] = dropped;
        putFixed(position.x, across);
        putFixed(position.y, across);
        putFixed(position.z, upward);
        const auto turn = static_cast<unsigned>(std::lround(std::remainder(heading / wholeTurn, 1) * headingSteps));
        put(static_cast<std::uint16_t>(static_cast<unsigned>(figure) * headingSteps + turn % headingSteps));
    }
    void putFixed(double metres, FixedPoint form) {
        const double steps = std::round(metres * form.stepsPerMetre) + form.bias();
        const auto held = static_cast<std::uint64_t>(std::fmin(std::fmax(steps, 0), 2 * form.bias() - 1));
        out.bytes.append(reinterpret_cast<const char*>(&held), form.bytes);
    }
};

class Unpacker {
public:
    explicit Unpacker(std::string_view bytes) : in(bytes) {}

    void operator()(auto&... values) { (get(values), ...); }

    template <class T>
    void list(std::vector<T>& items, std::size_t most) {
        const std::size_t count = in.get<std::uint16_t>();
        if (count > most) throw MalformedMessage("a list is too long");
        items.resize(count);
        for (T& item : items) get(item);
    }

    WireReader in;

private:
    template <class T>
    void get(T& value) {
        if constexpr (std::is_same_v<T, bool>) {
            value = in.getChoice(true);
        } else if constexpr (std::is_enum_v<T>) {
            value = known<T>(in.get<std::uint8_t>());
        } else if constexpr (std::is_integral_v<T>) {
            value = in.get<T>();
        } else if constexpr (std::is_floating_point_v<T>) {
            value = in.get<T>();
            if (!std::isfinite(value)) throw MalformedMessage("a number is not finite");
        } else if constexpr (!std::is_empty_v<T>) {
            fields(*this, value);
        }
    }
    template <class T>
    void get(std::optional<T>& value) {
        if (in.getChoice(true)) get(value.emplace(T{}));
    }
    void get(std::string& text) {
        text = in.getText();
        if (text.size() > mostTextBytes) throw MalformedMessage("a text is too long");
    }
    void get(TagSet& tags) {
        if (!in.getChoice(true)) return;
        for (std::size_t first = 0; first < tags.size(); first += 8) {
            const TagSet some(in.get<std::uint8_t>());
            if ((some << first).count() != some.count()) throw MalformedMessage("there is no such tag");
            tags |= some << first;
        }
        if (tags.none()) throw MalformedMessage("its tags are missing");
    }
    void get(DroppedFigure& dropped) {
        dropped.position.x = getFixed<across>();
        dropped.position.y = getFixed<across>();
        dropped.position.z = getFixed<upward>();
        const unsigned both = in.get<std::uint16_t>();
        dropped.figure = known<Figure>(both / headingSteps);
        dropped.heading = both % headingSteps * (wholeTurn / headingSteps);
    }
    template <const FixedPoint& Form>
    double getFixed() {
        const auto bytes = in.get<std::array<char, Form.bytes>>();
        std::uint64_t steps = 0;
        std::memcpy(&steps, bytes.data(), bytes.size());
        return (static_cast<double>(steps) - Form.bias()) / Form.stepsPerMetre;
    }
};

template <class Variant>
std::string write(const Variant& message) {
    Packer packer;
    packer(magic, protocolVersion, static_cast<std::uint8_t>(message.index()));
    std::visit([&](const auto& body) { packer(body); }, message);
    return std::move(packer.out.bytes);
}

template <class Variant, std::size_t Index = 0>
Variant blank(std::size_t kind) {
    if constexpr (Index == std::variant_size_v<Variant>) {
        throw MalformedMessage("it is of no known kind");
    } else {
        return kind == Index ? Variant(std::in_place_index<Index>) : blank<Variant, Index + 1>(kind);
    }
}

template <class Variant>
Variant read(std::string_view bytes) {
    Unpacker unpacker(bytes);
    if (unpacker.in.get<std::uint16_t>() != magic) throw MalformedMessage("it is not a message of the frame lock");
    const auto version = unpacker.in.get<std::uint32_t>();
    const auto kind = unpacker.in.get<std::uint8_t>();
    if (version != protocolVersion) {
        const bool isHello = std::is_same_v<Variant, ToMaster> && kind == 0;
        throw OtherVersion(version, isHello ? unpacker.in.getText() : "");
    }
    auto message = blank<Variant>(kind);
    std::visit([&](auto& body) { unpacker(body); }, message);
    unpacker.in.expectEnd();
    return message;
}

}  // namespace

std::string forNode(const ToNode& message) {
    return write(message);
}

std::string forMaster(const ToMaster& message) {
    return write(message);
}

ToNode fromMaster(std::string_view bytes) {
    auto message = read<ToNode>(bytes);
    const auto* const frame = std::get_if<WallFrame>(&message);
    if (frame != nullptr && frame->scale <= 0) throw MalformedMessage("its scale is not above zero");
    if (frame != nullptr && !frame->state.settings.isSound())
        throw MalformedMessage("a layer's setting is out of range");
    return message;
}

ToMaster fromNode(std::string_view bytes) {
    return read<ToMaster>(bytes);
}

}  // namespace hw::message
