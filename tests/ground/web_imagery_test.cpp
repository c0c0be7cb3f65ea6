#include <fmt/core.h>

#include <cstdio>
#include <numbers>

#include "geo/network.hpp"
#include "ground/raster_fixture.hpp"
#include "ground/server_health.hpp"
#include "support/loopback_server.hpp"

namespace hw::test {
namespace {

using Reply = LoopbackServer::Reply;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr double halfWorld = 6378137 * std::numbers::pi;

Reply pictureOf(glm::ivec3 colour) {
    return {200, MadeRaster{.size = {256, 256},
                            .type = GDT_Byte,
                            .bands = 3,
                            .value = [&](glm::dvec2, int band) { return colour[band] & 255; },
                            .driver = "PNG"}
                     .bytes()};
}

/// A tile's colour is its zoom, column and row.
Reply tileAt(const std::string& path, int deepestZoom) {
    glm::ivec3 tile;
    const bool exists =
        std::sscanf(path.c_str(), "/%d/%d/%d.png", &tile[0], &tile[1], &tile[2]) == 3 && tile[0] <= deepestZoom;
    return exists ? pictureOf(tile) : Reply();
}

class WebImagery : public RasterFixture {
protected:
    std::shared_ptr<const Imagery> open(const std::string& address) const {
        return imageryOf({.files = {address}, .allowNetwork = true});
    }

    Rgba tileUnderScene(int zoom) const {
        const glm::dvec2 at = Transform(utm, Crs::parse("EPSG:3857"))(corner + 100.0);
        const glm::ivec2 tile =
            glm::dvec2(halfWorld + at.x, halfWorld - at.y) / (2 * halfWorld) * std::ldexp(1.0, zoom);
        return {static_cast<std::uint8_t>(zoom), static_cast<std::uint8_t>(tile.x), static_cast<std::uint8_t>(tile.y),
                255};
    }

    /// A pixel of zoom 16 at this latitude.
    static constexpr double zoom16M = 1.81;
};

TEST_F(WebImagery, NothingIsFetchedWithoutPermission) {
    const LoopbackServer server([](const std::string& path) { return tileAt(path, 19); });
    EXPECT_THROW(imageryOf({{server.url("/{z}/{x}/{y}.png")}}), NetworkRefused);
    EXPECT_THAT(server.requests(), IsEmpty());
}

TEST_F(WebImagery, XyzTilesComeFromTheRightPlaceAndZoomAndThenFromTheCache) {
    const LoopbackServer server([](const std::string& path) { return tileAt(path, 19); });
    const auto imagery = open(server.url("/{z}/{x}/{y}.png?key=a&b=c"));
    EXPECT_THAT(server.requests(), IsEmpty());
    EXPECT_EQ(colour(*imagery, 100, 100, zoom16M), tileUnderScene(16));
    EXPECT_EQ(colour(*imagery, 100, 100, zoom16M * 16), tileUnderScene(12));
    EXPECT_THAT(server.requests(), Each(testing::EndsWith(".png?key=a&b=c")));
    EXPECT_EQ(imagery->attribution(), fmt::format("127.0.0.1:{}", server.port()));

    const std::size_t asked = server.requests().size();
    EXPECT_EQ(colour(*open(server.url("/{z}/{x}/{y}.png?key=a&b=c")), 100, 100, zoom16M), tileUnderScene(16));
    EXPECT_EQ(server.requests().size(), asked);
    EXPECT_THAT(reporter->warnings(), IsEmpty());
}

TEST_F(WebImagery, RowsMayCountFromTheSouth) {
    const LoopbackServer server([](const std::string& path) { return tileAt(path, 19); });
    EXPECT_EQ(colour(*open(server.url("/{z}/{x}/{-y}.png")), 100, 100, zoom16M).b, 255 - tileUnderScene(16).b);
}

TEST_F(WebImagery, CoarserTilesStandInBeyondTheServersDeepestZoom) {
    const LoopbackServer server([](const std::string& path) { return tileAt(path, 14); });
    EXPECT_EQ(colour(*open(server.url("/{z}/{x}/{y}.png")), 100, 100, 0.1), tileUnderScene(14));
    EXPECT_THAT(reporter->warnings(), IsEmpty());
}

TEST_F(WebImagery, WmsIsAskedForTheRightBox) {
    const LoopbackServer server([](const std::string& path) {
        Box2 box;
        const std::string text = CPLURLGetValue(path.c_str(), "bbox");
        if (std::sscanf(text.c_str(), "%lf,%lf,%lf,%lf", &box.min.x, &box.min.y, &box.max.x, &box.max.y) != 4)
            return Reply();
        const double side = box.size().x;
        return pictureOf(glm::round(glm::dvec3(std::log2(2 * halfWorld / side), (halfWorld + box.min.x) / side,
                                               (halfWorld - box.max.y) / side)));
    });
    for (const char* query :
         {"/wms?LAYERS=ortho&map=a", "/wms?service=WMS&version=1.3.0&request=GetMap&map=a&layers=ortho"}) {
        EXPECT_EQ(colour(*open(server.url(query)), 100, 100, zoom16M), tileUnderScene(16)) << query;
    }
    EXPECT_THAT(server.requests(),
                Each(testing::AllOf(HasSubstr("layers=ortho"), HasSubstr("map=a"), HasSubstr("3857"))));
}

TEST_F(WebImagery, AnIncompleteAddressIsAnError) {
    const LoopbackServer server([](const std::string&) { return Reply(); });
    EXPECT_THAT(inputErrorOf([&] { open(server.url("/{z}/{x}.png")); }), HasSubstr("has no {y}"));
    EXPECT_THAT(inputErrorOf([&] { open(server.url("/wms?SERVICE=WMS")); }), HasSubstr("LAYERS="));
}

TEST_F(WebImagery, ABrokenOrSilentServerGivesOneWarningAndIsThenLeftAlone) {
    for (const Reply& reply : {Reply{500, "broken"}, Reply{200, "<html>sign in</html>"}, Reply{0, ""}}) {
        reporter = std::make_shared<Reporter>();
        const LoopbackServer server([&](const std::string&) { return reply; });
        const auto imagery = open(server.url("/{z}/{x}/{y}.png"));
        for (int i = 0; i < 10; ++i) EXPECT_THAT(imagery->sample({corner + 1000.0 * i, 2, 65, 65}), Each(Rgba()));
        EXPECT_THAT(reporter->warnings(), ElementsAre(HasSubstr("the server did not give")));
        EXPECT_LE(server.requests().size(), 8) << reply.status;
        EXPECT_THAT(cache.usage(), IsEmpty());
    }
}

TEST_F(WebImagery, AServicesFileDoesNotWaitLongOrKeepACacheOfItsOwn) {
    const LoopbackServer server([](const std::string& path) {
        return path.starts_with("/12/") ? tileAt(path, 19) : Reply{0, ""};
    });
    const auto file = folder.write(
        "tiles.xml",
        fmt::format("<GDAL_WMS><Service "
                    "name='TMS'><ServerUrl>{0}</ServerUrl></Service><DataWindow><UpperLeftX>-{1}</UpperLeftX>"
                    "<UpperLeftY>{1}</UpperLeftY><LowerRightX>{1}</LowerRightX><LowerRightY>-{1}</"
                    "LowerRightY><TileLevel>16</TileLevel>"
                    "<TileCountX>1</TileCountX><TileCountY>1</TileCountY><YOrigin>top</YOrigin></"
                    "DataWindow><Projection>EPSG:3857</Projection>"
                    "<BlockSizeX>256</BlockSizeX><BlockSizeY>256</BlockSizeY><Timeout>9000</Timeout><MaxConnections>4</"
                    "MaxConnections><Cache><Path>{2}</Path></Cache></GDAL_WMS>",
                    server.url("/${z}/${x}/${y}.png"), halfWorld, (folder / "own").string()));
    const auto imagery = open(file);
    EXPECT_EQ(colour(*imagery, 100, 100, zoom16M * 16), tileUnderScene(12));
    EXPECT_EQ(colour(*imagery, 100, 100, zoom16M), tileUnderScene(12));
    EXPECT_THAT(reporter->warnings(), ElementsAre(HasSubstr("timed out")));
    EXPECT_FALSE(std::filesystem::exists(folder / "own"));
}

TEST_F(WebImagery, AServerWithNoTilesAtAllGivesOneWarning) {
    const LoopbackServer server([](const std::string&) { return Reply(); });
    const auto imagery = open(server.url("/{z}/{x}/{y}.png"));
    for (const double spacing : {2, 8}) EXPECT_EQ(colour(*imagery, 100, 100, spacing), Rgba());
    EXPECT_THAT(reporter->warnings(), ElementsAre(HasSubstr("no pictures")));
    EXPECT_THAT(cache.usage(), IsEmpty());
}

TEST_F(WebImagery, AFileOnAServerIsReadInPlaceAndAMissingOneIsAWarning) {
    const std::string file = MadeRaster{.type = GDT_Byte, .value = constant(90)}.bytes();
    const LoopbackServer server([&](const std::string& path) { return path == "/a.tif" ? Reply{200, file} : Reply(); });
    EXPECT_EQ(colour(*open(server.url("/a.tif")), 100, 100), (Rgba{90, 90, 90, 255}));
    EXPECT_EQ(open(server.url("/b.tif")), nullptr);
    EXPECT_THAT(reporter->warnings(), ElementsAre(HasSubstr("b.tif: it could not be fetched")));
}

TEST(ServerHealth, ASlowServerIsRestedAndThenTriedByOneWorker) {
    const auto at = [](int seconds) { return ServerHealth::Clock::time_point(std::chrono::seconds(seconds)); };
    ServerHealth health;
    EXPECT_TRUE(health.answered(at(0), at(3)));
    EXPECT_TRUE(health.answered(at(3), at(6)));
    EXPECT_FALSE(health.answered(at(6), at(9)));
    EXPECT_FALSE(health.mayAsk(at(60)));
    EXPECT_TRUE(health.mayAsk(at(70)));
    EXPECT_FALSE(health.mayAsk(at(70)));
    EXPECT_TRUE(health.answered(at(70), at(71)));
    EXPECT_TRUE(health.mayAsk(at(71)));
}

}  // namespace
}  // namespace hw::test
