#include <fmt/core.h>

#include "core/text.hpp"
#include "town.hpp"

namespace hw::test {
namespace {

using testing::Contains;
using testing::Pair;

/// Places are in metres from where the zone's central meridian meets the equator.
class Osm : public Town {
protected:
    static constexpr double east = 500000;

    /// `tags` are such as "building=yes|height=9". Ids fall, as they do in an editor's file.
    int way(double west, double south, double width, double depth, std::string_view tags) {
        const int id = next_;
        ways_ += fmt::format("<way id='{}'>", id);
        for (int i = 0; i < 4; ++i) {
            nodes_ += fmt::format("<node id='{}' lon='{:.7f}' lat='{:.7f}'/>\n", next_--,
                                  -75 + (west + (i == 1 || i == 2 ? width : 0)) / 111274.96,
                                  (south + (i >= 2 ? depth : 0)) / 110530.05);
        }
        for (int i = 0; i < 5; ++i) ways_ += fmt::format("<nd ref='{}'/>", id - i % 4);
        ways_ += tagsOf(tags) + "</way>\n";
        return id;
    }

    static std::string tagsOf(std::string_view tags) {
        std::string xml;
        for (const std::string_view tag : split(tags, '|')) {
            if (!tag.empty()) xml += fmt::format(R"(<tag k="{}" v="{}"/>)", split(tag, '=')[0], split(tag, '=')[1]);
        }
        return xml;
    }

    Buildings open(const std::string& relations = "") {
        source.files = {folder.write(
            "map.osm", "<?xml version='1.0'?>\n<osm version='0.6'>\n" + nodes_ + ways_ + relations + "</osm>\n")};
        return read();
    }

private:
    int next_ = -1;
    std::string nodes_, ways_;
};

TEST_F(Osm, TagsGiveHeightsNamesAndAddresses) {
    way(0, 0, 10, 10, "building=yes|height=40'|name=The &quot;Ark&quot;|addr:housenumber=3|addr:street=Quay Street");
    way(20, 0, 10, 10, "building=house|building:levels=2");
    way(40, 0, 10, 10, "building=yes|building:levels=5|building:min_level=3");
    way(60, 0, 10, 10, "leisure=park|area=yes|height=3");
    way(80, 0, 10, 10, "building=no");
    way(100, 0, 10, 10, "building=train_station|location=underground");
    const Buildings town = open();
    EXPECT_EQ(town.count(), 3);
    EXPECT_NEAR(roofAt(town, east + 5, 5), 12.192, 1e-4);
    EXPECT_EQ(roofAt(town, east + 25, 5), 6);
    EXPECT_FALSE(town.contains({east + 45, 5, 8.5}));
    EXPECT_TRUE(town.contains({east + 45, 5, 9.5}));
    const Buildings::Description ark = at(town, east + 5, 5);
    EXPECT_EQ(ark.name, "The \"Ark\"");
    EXPECT_EQ(ark.address, "3 Quay Street");
    EXPECT_THAT(ark.attributes, Contains(Pair("height", "40'")));
}

TEST_F(Osm, AnOutlineGivesWayToItsParts) {
    way(0, 0, 40, 20, "building=yes|height=100|name=Tower");
    way(0, 0, 20, 20, "building:part=yes|height=100");
    way(20, 0, 20, 20, "building:part=yes|height=12,5");
    const Buildings town = open();
    EXPECT_EQ(town.count(), 1);
    EXPECT_EQ(roofAt(town, east + 30, 10), 12.5);
    EXPECT_EQ(at(town, east + 30, 10).name, "Tower");
    EXPECT_NEAR(Measures(exactMesh(town)).volumeAboveZero, 400 * 112.5, 100);
}

TEST_F(Osm, AnOutlineStaysUnderALoneSteeple) {
    way(0, 0, 40, 20, "building=church|height=50");
    way(5, 5, 6, 6, "building:part=yes|min_height=15 m|height=50");
    const Buildings town = open();
    EXPECT_EQ(roofAt(town, east + 30, 10), 15);
    EXPECT_EQ(roofAt(town, east + 8, 8), 50);
}

TEST_F(Osm, ARelationKeepsItsCourtyard) {
    const int outer = way(0, 0, 30, 30, ""), inner = way(10, 10, 10, 10, "");
    const Buildings town =
        open(fmt::format("<relation id='5'><member type='way' ref='{}' role='outer'/><member type='way' ref='{}' "
                         "role='inner'/>{}</relation>",
                         outer, inner, tagsOf("type=multipolygon|building=yes|height=10")));
    EXPECT_NEAR(Measures(exactMesh(town)).roofArea, 800, 1);
    EXPECT_EQ(town.describe(0).id, "5");
}

TEST_F(Osm, PiersAndBridgesAreDecksLevelWithTheShore) {
    site.groundAt = [](glm::dvec2 p) { return p.x < east + 5 ? 2.0 : -8.0; };
    way(0, 0, 100, 10, "man_made=pier");
    way(0, 50, 100, 10, "man_made=bridge|min_height=20|height=23");
    const Buildings town = open();
    EXPECT_NEAR(roofAt(town, east + 50, 5), 2.3, 1e-4);
    EXPECT_FALSE(town.contains({east + 50, 5, 0}));
    EXPECT_EQ(roofAt(town, east + 50, 55), 25);
    EXPECT_FALSE(town.contains({east + 50, 55, 21}));
    EXPECT_TRUE(warnings.empty());
}

TEST_F(Osm, ACutFileIsRefused) {
    for (int i = 0; i < 10; ++i) way(i * 20, 0, 10, 10, "building=yes");
    open();
    std::filesystem::resize_file(source.files[0], std::filesystem::file_size(source.files[0]) - 200);
    EXPECT_THAT(refusal(), testing::HasSubstr("map.osm"));
}

}  // namespace
}  // namespace hw::test
