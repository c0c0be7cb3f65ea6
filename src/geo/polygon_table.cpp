#include "geo/polygon_table.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/text.hpp"
#include "geo/reserve_large.hpp"

namespace hw {
namespace {

static_assert(std::endian::native == std::endian::little);
constexpr std::size_t mostKeys = 65'000;

template <class T>
bool take(std::span<const unsigned char>& bytes, T& value) {
    if (bytes.size() < sizeof value) return false;
    std::memcpy(&value, bytes.data(), sizeof value);
    bytes = bytes.subspan(sizeof value);
    return true;
}

/// Takes everything up to the end of the next quoted string off `text`.
bool takeQuoted(std::string_view& text, std::string& value) {
    value.clear();
    std::size_t i = text.find('"');
    if (i == std::string_view::npos) return false;
    for (++i; i < text.size() && text[i] != '"'; ++i) {
        if (text[i] == '\\' && i + 1 < text.size()) ++i;
        value += text[i];
    }
    text.remove_prefix(std::min(i + 1, text.size()));
    return true;
}

}  // namespace

void PolygonTable::polygon(std::uint32_t number, glm::dvec2 origin, Polygon& out) const {
    out.clear();
    for (std::uint32_t ring = polygonEnds_[number]; ring < polygonEnds_[number + 1]; ++ring) {
        const auto first = static_cast<std::ptrdiff_t>(out.points.size());
        for (std::uint32_t i = ringEnds_[ring]; i < ringEnds_[ring + 1]; ++i) out.points.push_back(points_[i] - origin);
        out.endRing();
        if ((signedArea(out.ring(out.ringEnds.size() - 1)) > 0) != (first == 0)) {
            std::reverse(out.points.begin() + first, out.points.end());
        }
    }
}

std::span<glm::dvec2> PolygonTable::points(std::size_t first, std::size_t end) {
    return {points_.data() + firstPoint(first), firstPoint(end) - firstPoint(first)};
}

Box2 PolygonTable::bounds(std::size_t row) const {
    Box2 box;
    for (std::uint32_t i = firstPoint(row), end = firstPoint(row + 1); i < end; ++i) {
        if (!std::isfinite(points_[i].x + points_[i].y)) return {};
        box.add(points_[i]);
    }
    return box;
}

void PolygonTable::reserve(std::size_t moreRows) {
    reserveLarge(rows_, moreRows);
    reserveLarge(polygonEnds_, moreRows * 2);
    reserveLarge(ringEnds_, moreRows * 2);
    reserveLarge(points_, moreRows * 10);
    reserveLarge(attributes_, moreRows * 100);
}

std::uint16_t PolygonTable::keyOf(std::string_view name) {
    std::string key(name);
    if (keys_.size() >= mostKeys && !keyNumbers_.contains(key)) key = "other";
    const auto [found, added] = keyNumbers_.try_emplace(key, static_cast<std::uint16_t>(keys_.size()));
    if (added) keys_.push_back(key);
    return found->second;
}

void PolygonTable::addText(std::uint16_t key, std::string_view text) {
    text = trimmed(text);
    if (text.empty()) return;
    if (isUtf8(text)) return add(Attribute::ofText(key, text));
    ++guessedTexts_;
    std::string recoded;
    for (const unsigned char byte : text) {
        if (byte >= 0x80) recoded += static_cast<char>(0xC0 | byte >> 6);
        recoded += static_cast<char>(byte >= 0x80 ? byte & 0xBF : byte);
    }
    add(Attribute::ofText(key, recoded));
}

void PolygonTable::addTags(std::string_view tags) {
    std::string key, value;
    while (takeQuoted(tags, key) && takeQuoted(tags, value)) addText(keyOf(key), value);
}

bool PolygonTable::addWkb(std::span<const unsigned char> wkb) {
    const std::size_t polygons = polygonEnds_.size();
    if (addWkbPolygons(wkb, false)) return true;
    polygonEnds_.resize(polygons);
    ringEnds_.resize(polygonEnds_.back() + 1);
    points_.resize(ringEnds_.back());
    return false;
}

bool PolygonTable::addWkbPolygons(std::span<const unsigned char>& wkb, bool nested) {
    constexpr std::uint32_t polygonType = 3, multiPolygonType = 6;
    unsigned char littleEndian = 0;
    std::uint32_t type = 0, count = 0;
    if (!take(wkb, littleEndian) || littleEndian != 1 || !take(wkb, type) || !take(wkb, count)) return false;
    if (type % 1000 == multiPolygonType && type < 4000 && !nested) {
        for (std::uint32_t i = 0; i < count; ++i) {
            if (!addWkbPolygons(wkb, true)) return false;
        }
        return true;
    }
    if (type % 1000 != polygonType || type >= 4000) return false;
    const std::size_t stride = 16 + 8 * ((type / 1000 + 1) / 2);  // the thousands tell of z, m or both
    bool hasOuterRing = true;
    for (std::uint32_t ring = 0; ring < count; ++ring) {
        std::uint32_t size = 0;
        if (!take(wkb, size) || wkb.size() / stride < size) return false;
        for (std::uint32_t i = 0; hasOuterRing && i < size; ++i) {
            glm::dvec2 point;
            std::memcpy(&point.x, wkb.data() + i * stride, sizeof point.x);
            std::memcpy(&point.y, wkb.data() + i * stride + sizeof point.x, sizeof point.y);
            if (points_.size() == ringEnds_.back() || point != points_.back()) points_.push_back(point);
        }
        wkb = wkb.subspan(size * stride);
        endRing();
        hasOuterRing = ringEnds_.size() - 1 > polygonEnds_.back();
    }
    if (count > 0 && hasOuterRing) polygonEnds_.push_back(static_cast<std::uint32_t>(ringEnds_.size() - 1));
    return true;
}

void PolygonTable::endRing() {
    const std::size_t first = ringEnds_.back();
    if (points_.size() > first + 1 && points_.back() == points_[first]) points_.pop_back();
    if (points_.size() < first + 3) {
        points_.resize(first);
    } else {
        ringEnds_.push_back(static_cast<std::uint32_t>(points_.size()));
    }
}

void PolygonTable::endRow(std::int64_t id) {
    const auto polygonEnd = static_cast<std::uint32_t>(polygonEnds_.size() - 1);
    if (polygonEnd == rows_.back().polygonEnd) {
        attributes_.resize(rows_.back().attributeEnd);
    } else {
        rows_.push_back({id, polygonEnd, static_cast<std::uint32_t>(attributes_.size())});
    }
}

}  // namespace hw
