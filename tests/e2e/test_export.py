"""Maps and outlines, against closed forms."""
import numpy as np
import pytest
from osgeo import gdal, ogr
from pytest import approx

import quay
import water_scenes
from samples import EAST, NORTH
from writers import pixel_centres


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return quay.write_quay(tmp_path_factory.mktemp("quay"))


def export(highwater, folder, *arguments):
    """Its values with NaN for no data, and its pixels' x and y."""
    highwater.run("export", *arguments, "-o", folder / "map.tif")
    data = gdal.Open(str(folder / "map.tif"))
    west, pixel, _, north, _, _ = data.GetGeoTransform()
    values = data.ReadAsArray().astype(float)
    values[values == data.GetRasterBand(1).GetNoDataValue()] = np.nan
    return values, *pixel_centres(west - EAST, north - NORTH, pixel, data.RasterXSize, data.RasterYSize)


def test_a_map_is_tiled_and_compressed_on_the_terrains_grid_with_its_system_and_unit(highwater, town, tmp_path):
    export(highwater, tmp_path, town, "--field", "speed", "--step", 1)
    assert [path.name for path in tmp_path.iterdir()] == ["map.tif"]
    data = gdal.Open(str(tmp_path / "map.tif"))
    band = data.GetRasterBand(1)
    assert (data.GetGeoTransform(), data.RasterXSize, data.RasterYSize) == ((EAST, 5, 0, NORTH + 600, 0, -5), 200, 120)
    assert data.GetSpatialRef().GetAuthorityCode(None) == "32618"
    assert (band.GetBlockSize(), band.GetUnitType(), band.GetNoDataValue()) == ([256, 256], "m/s", -9999)
    assert data.GetMetadata("IMAGE_STRUCTURE")["COMPRESSION"] == "DEFLATE"
    assert data.GetMetadata().items() >= {"TIME": "2020-01-01T01:00:00Z", "VERTICAL_DATUM": "Chart datum"}.items()


def test_each_field_has_its_closed_form_and_no_data_where_dry(highwater, town, tmp_path):
    def check(expected, top, *flags, tolerance=1e-4):
        values, x, _ = export(highwater, tmp_path, town, *flags)
        heights = quay.ground(x[0, 1:-1])
        wanted = np.where(heights < top, [expected(height) for height in heights], np.nan)
        np.testing.assert_allclose(values[:, 1:-1], np.broadcast_to(wanted, x[:, 1:-1].shape), atol=tolerance)

    check(lambda height: 1 - height, 1, "--step", 1)
    check(lambda height: 2 - height, 2, "--time", "2020-01-01T01:30:00Z", "--cell", 8)
    check(lambda height: 3 - height, 2.5, "--max", "--min-depth", 0.5)
    check(lambda _: 3, 3, "--field", "level", "--max")
    check(lambda height: quay.SPEEDS[quay.LEVELS > height].max(initial=0), 3, "--field", "speed", "--max")
    check(lambda height: quay.hazard(2 - height, 0.4), 2, "--field", "hazard", "--step", 3, "--cell", 7)
    check(lambda height: quay.hazard(quay.LEVELS - height, quay.SPEEDS).max(), 3, "--field", "hazard", "--max")
    check(lambda height: quay.wet_hours(height)[0], 3, "--field", "arrival", tolerance=0.001)
    check(lambda height: quay.wet_hours(height)[1], 3, "--field", "duration", tolerance=0.001)
    bed, x, _ = export(highwater, tmp_path, town, "--field", "bed")
    assert bed[x < 340] == approx(quay.ground(x[x < 340]), abs=1e-4) and bed[x > 360] == approx(-1)


def test_a_map_of_several_strips_has_the_water_of_the_picture_and_none_behind_a_levee(highwater, tmp_path):
    (tmp_path / "out").mkdir()
    scene = water_scenes.levee(tmp_path, np.nan)
    depth, x, y = export(highwater, tmp_path / "out", tmp_path, "--max", "--cell", 1.25)
    assert depth.size > 4 << 20
    depth, points = depth[::7, ::7], np.stack([x, y], axis=-1)[::7, ::7]
    water = scene.water().at(points)
    expected = np.where((water.wetness > 0.25) & (water.low > water.ground), water.low - water.ground, np.nan)
    assert np.isnan(depth[water_scenes.turned(*points.T, -17)[1].T > 0]).all()
    assert np.isclose(depth, expected, atol=0.002, equal_nan=True).mean() > 0.9999 and np.isfinite(depth).mean() > 0.3


@pytest.mark.parametrize("name, code", [("flood.gpkg", "32618"), ("flood.geojson", "4326")])
def test_the_outline_has_the_floods_area(highwater, town, tmp_path, name, code):
    highwater.run("export", town, "--field", "outline", "--max", "-o", tmp_path / name)
    data = ogr.Open(str(tmp_path / name))
    layer = data.GetLayer()
    assert layer.GetSpatialRef().GetAuthorityCode(None) == code
    (piece,) = layer
    assert piece["area_m2"] == approx(550 * 600) and piece.GetGeometryRef().IsValid()
    assert layer.GetExtent()[1] == (EAST + 550 if code == "32618" else approx(-74.01, abs=0.02))


def test_what_cannot_be_mapped_is_refused_with_advice(highwater, town, tmp_path):
    still = quay.write_tide(tmp_path / "still", speeds=None)
    for arguments, words in [([town], "--max"), ([town, "--max", "--step", 1], "Leave it out"),
                             ([town, "--field", "arrival", "--step", 1], "whole run"),
                             ([town, "--field", "outline", "--max"], ".gpkg"),
                             ([town, "--max", "--cell", 0.001], "larger --cell"),
                             ([still, "--field", "speed", "--max"], "no velocities")]:
        assert words in highwater.error("export", *arguments, "-o", tmp_path / "map.tif")
    assert "never written to" in highwater.error("export", town, "--max", "-o", town / "terrain.tif")
    assert "by depth alone" in highwater.run("export", still, "--field", "hazard", "--max", "-o",
                                             tmp_path / "map.tif").stderr
