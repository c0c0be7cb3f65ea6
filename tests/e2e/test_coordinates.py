"""Where a flood is taken to be, and what it is drawn in."""
import numpy as np
import pytest
from osgeo import osr
from pytest import approx

from samples import EAST, NORTH, assert_is_beach, beach, history, level_at
from writers import Run, grid_mesh, write_ascii_run, write_geotiff, write_netcdf_run


def project(epsg, lon, lat):
    source, target = osr.SpatialReference(), osr.SpatialReference()
    source.SetFromUserInput("OGC:CRS84")
    target.ImportFromEPSG(epsg)
    target.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return osr.CoordinateTransformation(source, target).TransformPoint(lon, lat)[:2]


def write_terrain_about(path, epsg, lon, lat, pixel):
    x, y = project(epsg, lon, lat)
    return write_geotiff(path, np.full((20, 20), -9), x - 10 * pixel, y + 10 * pixel, pixel, f"EPSG:{epsg}")


def write_globe(folder, first_longitude):
    """A closed band of 10-degree elements, with a level of sin(longitude)."""
    x, y, triangles = grid_mesh(first_longitude + np.arange(37) * 10, np.arange(-60, 61, 10))
    triangles = np.where(triangles % 37 == 36, triangles - 36, triangles)
    return write_netcdf_run(folder, Run(x, y, triangles, -50, np.sin(np.radians(x))), lonlat=True)


@pytest.mark.parametrize("origin, spacing, crs", [
    ((-74.01, 40.7), 0.001, "EPSG:32618"),
    ((285.99, 40.7), 0.001, "EPSG:32618"),
    ((151.2, -33.9), 0.01, "EPSG:32756"),
    ((0, 0), 0.1, None),
    ((10, 5), 2, None),
    ((EAST, NORTH), 100, None),
])
def test_a_flood_with_no_system_is_degrees_only_if_it_plainly_is(highwater, tmp_path, origin, spacing, crs):
    info = highwater.json("info", write_ascii_run(tmp_path, beach(origin, spacing)))
    assert info["crs"] == crs
    assert ("longitude and latitude" if crs else "plane of its own") in info["warnings"][0]
    probe = history(highwater, tmp_path, at=(origin[0] + 1.5 * spacing, origin[1] + 1.2 * spacing))[0]
    assert (probe["level"], probe["u"], probe["v"]) == approx((level_at(0, 1.2), 0.5, -0.3), abs=1e-3)


def test_a_flood_with_no_system_takes_the_terrains(highwater, tmp_path):
    dem = write_geotiff(tmp_path / "dem.tif", np.tile(np.arange(6) - 3, (4, 1)), EAST - 50, NORTH + 350, 100)
    scene = [write_ascii_run(tmp_path, beach()), "--terrain", dem]
    info = highwater.json("info", *scene)
    assert (info["crs"], info["bounds"]) == ("EPSG:32618", approx([EAST - 50, NORTH - 50, EAST + 550, NORTH + 350]))
    assert "terrain's system" in info["warnings"][0]
    assert_is_beach(highwater, *scene)


@pytest.mark.parametrize("epsg, pixel, drawn_in", [
    (32118, 50, "EPSG:32118"), (2263, 150, "EPSG:32618"), (4326, 0.001, "EPSG:32618"), (3857, 50, "EPSG:32618"),
])
def test_the_scene_takes_the_terrains_system_if_that_is_in_true_metres(highwater, tmp_path, epsg, pixel, drawn_in):
    write_netcdf_run(tmp_path, beach((-74.01, 40.7), 0.001), lonlat=True)
    scene = [tmp_path, "--terrain", write_terrain_about(tmp_path / "dem.tif", epsg, -74.008, 40.701, pixel)]
    assert highwater.json("info", *scene)["crs"] == drawn_in
    probe = history(highwater, *scene, at=(-74.009, 40.701))[0]
    ground = -9 * (0.3048 if epsg == 2263 else 1)  # Heights follow the unit of a system in feet.
    assert (probe["level"], probe["ground"]) == approx((level_at(0, 1), ground), abs=1e-4)


def test_a_flood_in_state_plane_feet_is_drawn_in_metres(highwater, tmp_path):
    origin = project(2263, -74.01, 40.7)
    scene = [write_ascii_run(tmp_path, beach(origin)), "--crs", "EPSG:2263", "--z-unit", "us-ft"]
    west, _, east, _ = highwater.json("info", *scene)["bounds"]
    assert east - west == approx(500 * 0.3048, abs=1.5)
    probe = history(highwater, *scene, at=(origin[0] + 150, origin[1] + 120))[0]
    assert (probe["ground"], probe["u"]) == approx((-1.5 * 0.3048, 0.5 * 0.3048), abs=1e-4)


def test_a_point_may_be_given_in_another_system(highwater, tmp_path):
    write_netcdf_run(tmp_path, beach((-74.01, 40.7), 0.001), lonlat=True)
    probe = history(highwater, tmp_path, "--at-crs", "EPSG:2263", at=project(2263, -74.009, 40.702))[0]
    assert (probe["level"], probe["ground"]) == approx((level_at(0, 2), -2), abs=1e-4)


@pytest.mark.parametrize("wrapped", [False, True])
def test_a_small_mesh_across_the_antimeridian_stays_small(highwater, tmp_path, wrapped):
    run = beach((179.985, -17), 0.01)
    run.x = np.where(wrapped & (run.x > 180), run.x - 360, run.x)
    west, _, east, _ = highwater.json("info", write_netcdf_run(tmp_path, run, lonlat=True))["bounds"]
    assert east - west == approx(5320, abs=60)
    for longitude in (180.002, -179.998):
        assert history(highwater, tmp_path, at=(longitude, -16.99))[0]["ground"] == approx(-1.3, abs=1e-3)


@pytest.mark.parametrize("first_longitude", [-175, 5])
def test_a_mesh_round_the_globe_has_no_smear_and_no_gap(highwater, tmp_path, first_longitude):
    info = highwater.json("info", write_globe(tmp_path, first_longitude))
    assert "eqc" in info["crs"] and info["bounds"][2] == approx(np.pi * 6378137)
    nodes = np.arange(-185, 366, 10)
    for longitude in (-179, -92, 0.5, 91, 178, 180, 268):
        expected = np.interp(longitude, nodes, np.sin(np.radians(nodes)))
        assert history(highwater, tmp_path, at=(longitude, 13))[0]["level"] == approx(expected, abs=1e-5)


@pytest.mark.parametrize("epsg, pixel", [(32618, 100), (4326, 0.001)])
def test_a_global_model_over_a_towns_terrain_is_drawn_in_the_towns_zone(highwater, tmp_path, epsg, pixel):
    scene = [write_globe(tmp_path, -175), "--terrain", write_terrain_about(tmp_path / "dem.tif", epsg, -75, 40, pixel)]
    info = highwater.json("info", *scene)
    assert info["crs"] == "EPSG:32618" and info["bounds"][2] - info["bounds"][0] < 2500
    assert history(highwater, *scene, at=(-75, 40))[0]["level"] == approx(np.sin(np.radians(-75)), abs=1e-4)
