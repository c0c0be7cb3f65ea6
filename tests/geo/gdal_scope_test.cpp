#include "geo/gdal_scope.hpp"

#include <fmt/core.h>
#include <gdal_priv.h>
#include <gmock/gmock.h>
#include <ogrsf_frmts.h>
#include <sys/stat.h>

#include <array>

#include "geo/geotiff.hpp"
#include "geo/network.hpp"
#include "geo/raster_reader.hpp"
#include "support/input_errors.hpp"
#include "support/loopback_server.hpp"
#include "support/temp_folder.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::IsEmpty;

class GdalScopeTest : public testing::Test {
protected:
    fs::path rasterVrt(const std::string& name, const std::string& source) const {
        return folder.write(
            name,
            fmt::format(
                "<VRTDataset rasterXSize='4' rasterYSize='4'><GeoTransform>0,1,0,4,0,-1</GeoTransform>"
                "<VRTRasterBand dataType='Byte' band='1'><SimpleSource><SourceFilename>{}</SourceFilename>"
                "<SourceProperties RasterXSize='4' RasterYSize='4' DataType='Byte' BlockXSize='4' BlockYSize='4'/>"
                "</SimpleSource></VRTRasterBand></VRTDataset>",
                source));
    }

    static void readVector(const fs::path& file, GdalScope& scope) {
        const Dataset dataset = scope.tryOpen(file, DatasetKind::Vector);
        if (dataset) OGRFeature::DestroyFeature(dataset->GetLayer(0)->GetNextFeature());
    }

    fs::path vectorVrt(const std::string& source) const {
        return folder.write("v.vrt", "<OGRVRTDataSource><OGRVRTLayer name='a'><SrcDataSource>" + source +
                                         "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>");
    }

    test::TempFolder folder;
    test::LoopbackServer server{[](const std::string&) { return test::LoopbackServer::Reply(); }};
};

TEST_F(GdalScopeTest, NoRasterReachesAServerUnlessAllowed) {
    const std::string tiles = folder.write(
        "tiles.xml",
        fmt::format(
            "<GDAL_WMS><Service name='TMS'><ServerUrl>{}</ServerUrl></Service><DataWindow><UpperLeftX>0</UpperLeftX>"
            "<UpperLeftY>4</UpperLeftY><LowerRightX>4</LowerRightX><LowerRightY>0</LowerRightY><TileLevel>0</TileLevel>"
            "<TileCountX>1</TileCountX><TileCountY>1</TileCountY></DataWindow></GDAL_WMS>",
            server.url("/${z}/${x}/${y}")));
    const std::string wmts = folder.write(
        "wmts.xml", "<GDAL_WMTS><GetCapabilitiesUrl>" + server.url("/c") + "</GetCapabilitiesUrl></GDAL_WMTS>");
    const std::vector<std::string> names = {server.url("/a.tif"),
                                            "/vsicurl/" + server.url("/a.tif"),
                                            "/vsicurl_streaming/" + server.url("/a.tif"),
                                            fmt::format("/vsicurl?url=http%3A%2F%2F127.0.0.1%3A{}%2Fa", server.port()),
                                            "/vsizip//vsicurl/" + server.url("/a.zip/a.tif"),
                                            "NETCDF:\"" + server.url("/a.nc") + "\":z",
                                            "WMS:" + server.url("/wms"),
                                            tiles,
                                            wmts};
    for (const std::string& name : names) {
        const fs::path inner = rasterVrt("inner.vrt", name);
        for (const fs::path& file : {fs::path(name), inner, rasterVrt("outer.vrt", inner)}) {
            EXPECT_THROW(RasterReader(false).open(file), NetworkRefused) << file << " for " << name;
        }
    }
    EXPECT_THAT(server.requests(), IsEmpty());
    EXPECT_THAT(test::inputErrorOf([&] { RasterReader(false).open(tiles); }), HasSubstr("--allow-network"));

    RasterReader allowed(true);
    const RasterInfo info = allowed.open(rasterVrt("allowed.vrt", tiles));
    EXPECT_TRUE(info.remote);
    EXPECT_THAT(test::inputErrorOf([&] { allowed.pick(info, -1, std::array{0}, std::array{0}, [](auto, auto) {}); }),
                HasSubstr("404"));
    EXPECT_THAT(server.requests(), testing::Contains("/0/0/0"));
}

TEST_F(GdalScopeTest, NoVectorReachesAServerUnlessAllowed) {
    for (const std::string& source :
         {server.url("/a.geojson"), "/vsicurl/" + server.url("/a.gpkg"), "WFS:" + server.url("/wfs")}) {
        GdalScope scope;
        readVector(vectorVrt(source), scope);
        EXPECT_TRUE(scope.networkRefused()) << source;
    }
    GdalScope scope;
    readVector(folder.write("wfs.xml", "<OGRWFSDataSource><URL>" + server.url("/wfs") + "</URL></OGRWFSDataSource>"),
               scope);
    EXPECT_TRUE(scope.networkRefused());
    readVector(vectorVrt(fmt::format("PG:host=127.0.0.1 port={} dbname=a", server.port())), scope);
    EXPECT_THAT(server.requests(), IsEmpty());

    GdalScope allowed(true);
    readVector(vectorVrt(server.url("/a.geojson")), allowed);
    EXPECT_THAT(server.requests(), testing::Contains("/a.geojson"));
}

TEST_F(GdalScopeTest, NetworkFilesAreClosedOutsideAnyScope) {
    GdalScope::registerDrivers();
    VSIStatBufL status;
    EXPECT_NE(VSIStatL(("/vsicurl/" + server.url("/a")).c_str(), &status), 0);
    EXPECT_THAT(server.requests(), IsEmpty());
}

TEST_F(GdalScopeTest, NothingThatRunsCodeIsAvailable) {
    GdalScope::registerDrivers();
    EXPECT_EQ(GetGDALDriverManager()->GetDriverByName("GPSBabel"), nullptr);
    const fs::path script =
        folder.write("script.vrt",
                     fmt::format("<VRTDataset rasterXSize='4' rasterYSize='4'><GeoTransform>0,1,0,4,0,-1</GeoTransform>"
                                 "<VRTRasterBand dataType='Byte' band='1' "
                                 "subClass='VRTDerivedRasterBand'><PixelFunctionType>f</PixelFunctionType>"
                                 "<PixelFunctionLanguage>Python</PixelFunctionLanguage><PixelFunctionCode>open('{}', "
                                 "'w')</PixelFunctionCode>"
                                 "</VRTRasterBand></VRTDataset>",
                                 (folder / "ran").string()));
    EXPECT_THAT(test::inputErrorOf([&] { RasterReader(true).open(script); }), HasSubstr("disabled"));
    EXPECT_FALSE(fs::exists(folder / "ran"));
}

TEST_F(GdalScopeTest, BadFilesGetOneErrorAndNothingIsPrinted) {
    mkfifo((folder / "pipe.tif").c_str(), 0600);
    const auto errorOf = [](const fs::path& file) {
        return test::inputErrorOf([&] { GdalScope().open(file, DatasetKind::Raster); });
    };
    testing::internal::CaptureStderr();
    EXPECT_THAT(errorOf(folder / "absent.tif"), HasSubstr("absent.tif: there is no such file"));
    EXPECT_THAT(errorOf(folder.write("empty.tif", "")), HasSubstr("empty.tif: the file is empty"));
    EXPECT_THAT(errorOf(folder.write("%s%n.tif", "words")), HasSubstr("%s%n.tif: it cannot be read as a raster"));
    EXPECT_THAT(errorOf(folder / "pipe.tif"), HasSubstr("it is not a file"));
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST_F(GdalScopeTest, NothingIsWrittenBesideAnInput) {
    writeGeoTiff(folder / "a.tif", 2, 1, {"z"}, std::array{1.0, 2.0});
    {
        GdalScope scope;
        double low = 0;
        scope.open(folder / "a.tif", DatasetKind::Raster)
            ->GetRasterBand(1)
            ->ComputeStatistics(FALSE, &low, nullptr, nullptr, nullptr, nullptr, nullptr);
        EXPECT_EQ(low, 1);
    }
    EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

TEST_F(GdalScopeTest, AGeoTiffKeepsEveryBitAndItsBandNames) {
    const std::array values = {4511400.123456789, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, -11.0};
    writeGeoTiff(folder / "a.tif", 3, 2, {"x", "kind"}, values);
    GdalScope scope;
    const Dataset dataset = scope.open(folder / "a.tif", DatasetKind::Raster);
    std::array<double, 12> bands{};
    ASSERT_EQ(dataset->RasterIO(GF_Read, 0, 0, 3, 2, bands.data(), 3, 2, GDT_Float64, 2, nullptr, 0, 0, 0, nullptr),
              CE_None);
    EXPECT_THAT(bands, testing::ElementsAre(4511400.123456789, 2, 4, 6, 8, 10, 1, 3, 5, 7, 9, -11));
    EXPECT_STREQ(dataset->GetRasterBand(2)->GetDescription(), "kind");
    EXPECT_THROW(writeGeoTiff(folder / "no/a.tif", 3, 2, {"x", "kind"}, values), InputError);
}

}  // namespace
}  // namespace hw
