#include "vessels/ais.hpp"

#include <fmt/core.h>

#include <glm/trigonometric.hpp>

#include "core/text.hpp"
#include "core/time.hpp"

// The places of the fields are those of ITU-R M.1371.

namespace hw {
namespace {

class Bits {
public:
    explicit Bits(std::string_view payload) : payload_(payload) {}

    bool reach(std::size_t end) const { return 6 * payload_.size() >= end; }

    int whole(std::size_t first, std::size_t count) const {
        unsigned value = 0;
        for (std::size_t bit = first; bit < first + count; ++bit) {
            const unsigned code = static_cast<unsigned char>(payload_.at(bit / 6)) - 48U;
            value = value << 1U | ((code > 40 ? code - 8 : code) >> (5 - bit % 6) & 1U);
        }
        return static_cast<int>(value);
    }
    int withSign(std::size_t first, std::size_t count) const {
        return whole(first + 1, count - 1) - (whole(first, 1) << (count - 1));
    }
    /// NaN from `absent` up.
    double scaled(std::size_t first, std::size_t count, int absent, double unit) const {
        return whole(first, count) >= absent ? NAN : whole(first, count) * unit;
    }
    std::string name(std::size_t first) const {
        std::string text;
        for (std::size_t i = 0; i < 20 && whole(first + 6 * i, 6) != 0; ++i) {
            const int code = whole(first + 6 * i, 6);
            text += static_cast<char>(code < 32 ? code + 64 : code);
        }
        return std::string(trimmed(text));
    }
    Vessel::Hull hull(std::size_t first) const {
        const glm::vec4 to(whole(first, 9), whole(first + 9, 9), whole(first + 18, 6), whole(first + 24, 6));
        // With no distance to the bow or to port, only the size is known.
        return {to.x + to.y, to.z + to.w, 0,
                to.x + to.z == 0 ? glm::vec2(0) : glm::vec2(to.w - to.z, to.x - to.y) / 2.0F};
    }

private:
    std::string_view payload_;
};

}  // namespace

AisMessage::AisMessage(std::string_view payload) {
    const Bits bits(payload);
    if (!bits.reach(96)) return;
    const int kind = bits.whole(0, 6);
    const double degree = glm::radians(1.0);
    mmsi = fmt::format("{:09}", bits.whole(8, 30));
    if (const bool isClassB = kind == 18 || kind == 19; (isClassB || (kind >= 1 && kind <= 3)) && bits.reach(143)) {
        const std::size_t at = isClassB ? 46 : 50;
        fix = {NAN, glm::dvec2(bits.withSign(at + 11, 28), bits.withSign(at + 39, 27)) / 600'000.0,
               bits.scaled(at + 78, 9, 360, degree), bits.scaled(at + 66, 12, 3600, degree / 10),
               bits.scaled(at, 10, 1023, metresPerSecondInAKnot / 10)};
        second = bits.whole(at + 87, 6);
    }
    if (kind == 27) {
        fix = {NAN, glm::dvec2(bits.withSign(44, 18), bits.withSign(62, 17)) / 600.0, NAN,
               bits.scaled(85, 9, 360, degree), bits.scaled(79, 6, 63, metresPerSecondInAKnot)};
    }
    if (kind == 4 && bits.whole(38, 14) > 2000 && bits.whole(61, 5) < 24) {
        instant =
            parseIsoTime(fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z", bits.whole(38, 14), bits.whole(52, 4),
                                     bits.whole(56, 5), bits.whole(61, 5), bits.whole(66, 6), bits.whole(72, 6)));
    }
    if ((kind == 5 || kind == 19) && bits.reach(302)) {
        const std::size_t at = kind == 5 ? 112 : 143;
        name = bits.name(at);
        type = bits.whole(at + 120, 8);
        hull = bits.hull(at + 128);
        if (kind == 5) hull.draught = static_cast<float>(bits.whole(294, 8)) / 10;
    }
    if (kind == 24 && bits.reach(160) && bits.whole(38, 2) == 0) name = bits.name(40);
    if (kind == 24 && bits.reach(162) && bits.whole(38, 2) == 1) {
        type = bits.whole(40, 8);
        // A tender has its mother ship's number there.
        if (!mmsi.starts_with("98")) hull = bits.hull(132);
    }
}

void AisMessage::describe(Vessel& vessel) const {
    if (!name.empty()) vessel.name = name;
    if (type > 0) vessel.kind = Vessel::kindOf(std::to_string(type));
    if (hull.length > 0 || hull.draught > 0) vessel.hull = hull;
}

}  // namespace hw
