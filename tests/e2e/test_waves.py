"""Waves show which way the water runs, and change nothing else."""
from dataclasses import replace

import numpy as np
import pytest

import water_promises as promises
import water_scenes as scenes
from drawing import Camera, draw
from water_oracle import transform
from water_scenes import axis
from writers import Run, grid_mesh, write_netcdf_run, write_scene

OVERHEAD = Camera((0, -1, 55), (0, 0, 0), size=(192, 192), fov=80)
SPEED, INTERVAL_S, GRAVITY = 1.4, 1.5, 9.81
HALF_A_DIRECTION = 360 / 32 / 2  # waves may take the nearest of 32 directions
MOST_MISFIT = 0.15


def current(degrees, speed=SPEED):
    """Anticlockwise from east."""
    return speed * np.cos(np.radians(degrees)), speed * np.sin(np.radians(degrees))


def sea(folder, velocity):
    scenes.write(folder, axis(400, 50), axis(400, 50), lambda x, y: -10, lambda x, y: 0, velocity=velocity)
    return folder


def two_clocks(highwater, scene, clock=3, camera=OVERHEAD, **options):
    """Points of the surface, as (clock, point, xyz)."""
    clocks = (clock, clock + INTERVAL_S)
    pair = [draw(highwater, scene, camera, "--clock", now, waves="on", **options) for now in clocks]
    assert all(drawn.water.all() for drawn in pair)
    return np.array([drawn.points[::5, ::5].reshape(-1, 3) for drawn in pair])


def misfit(points, degrees):
    """The share of the heights that no sum of even plane waves, running that way at sqrt(g / k), accounts for."""
    k = 2 * np.pi / 130 * np.arange(1, 31)
    seconds = np.array([0, INTERVAL_S])[:, None, None]
    along = points[..., :2] @ current(degrees, 1)
    phases = (along[..., None] * k - np.sqrt(GRAVITY * k) * seconds).reshape(-1, len(k))
    waves, heights = np.hstack([np.sin(phases), np.cos(phases)]), points[..., 2].ravel()
    sizes = np.linalg.solve(waves.T @ waves + np.eye(2 * len(k)), waves.T @ heights)
    return np.std(heights - waves @ sizes) / np.std(heights)


def assert_even_waves_run(points, degrees):
    assert points[..., 2].std() > 0.02
    least, best = min((misfit(points, degrees + off), off) for off in np.arange(-8, 8.1, 0.5))
    assert abs(best) <= HALF_A_DIRECTION + 0.5
    assert least < MOST_MISFIT
    assert misfit(points, degrees + best + 180) > 2 * MOST_MISFIT


@pytest.fixture(scope="module")
def beach(tmp_path_factory):
    """A fast current along a shore whose bed falls 1 m in 25."""
    return scenes.write(tmp_path_factory.mktemp("beach"), axis(300, 10), axis(300, 10), lambda x, y: y / 25 - 0.13,
                        lambda x, y: 0, pixel=2, turn=20, velocity=current(35, 4))


@pytest.mark.parametrize("degrees, quality", [(0, "low"), (37, "low"), (135, "high"), (200, "low"), (275, "low")])
def test_crests_travel_with_the_current_at_even_amplitude(module_highwater, tmp_path, degrees, quality):
    assert_even_waves_run(two_clocks(module_highwater, sea(tmp_path, current(degrees)), quality=quality), degrees)


def test_waves_are_as_good_after_thirty_days_and_bands_would_be_noticed(module_highwater, tmp_path):
    points = two_clocks(module_highwater, sea(tmp_path, current(45)), clock=30 * 86400 + 0.1)
    assert_even_waves_run(points, 45)
    for degrees in (45, 135):
        banded = points.copy()
        banded[..., 2] *= np.abs(np.cos(points[..., :2] @ current(degrees, 1) / 8))
        assert misfit(banded, 45) > MOST_MISFIT


def test_a_lonlat_runs_east_and_north_are_turned_onto_the_map(module_highwater, tmp_path):
    """On this polar map, north at the prime meridian is 45 degrees off the y axis."""
    lon, lat, triangles = grid_mesh(axis(0.01, 0.002), 70 + axis(0.004, 0.001))
    write_netcdf_run(tmp_path, Run(lon, lat, triangles, -10.0, 0.0, (0.0,), *current(60)), lonlat=True)
    write_scene(tmp_path, crs="EPSG:3413")
    x, y = transform([0, 0], [70, 70.001], 4326, 3413)
    north = np.degrees(np.arctan2(y[1] - y[0], x[1] - x[0]))
    assert abs(north - 90) > 40
    points = two_clocks(module_highwater, tmp_path, camera=replace(OVERHEAD, origin=(x[0], y[0])))
    assert_even_waves_run(points, north - 30)


@pytest.mark.parametrize("velocity", [(0.0, 0.0), (None, None)], ids=["still", "no-velocities"])
def test_still_water_has_no_waves(module_highwater, tmp_path, velocity):
    drawn = draw(module_highwater, sea(tmp_path, velocity), OVERHEAD, "--clock", 3, waves="on")
    assert drawn.water.all() and np.abs(drawn.points[..., 2]).max() < 0.002


@pytest.mark.parametrize("camera, quality", [
    (Camera((10, -45, 30), (0, -10, 0)), "low"),
    (Camera((10, -45, 30), (0, -10, 0)), "high"),
    (Camera((-20, -12, 1.7), (0, -2, 0)), "low"),
], ids=["above", "above-high", "eye-height"])
def test_waves_stay_under_a_quarter_of_the_depth_and_leave_the_waterline(module_highwater, beach, camera, quality):
    calm, water = draw(module_highwater, beach.folder, camera, quality=quality), beach.water()
    shore = np.abs(beach.terrain(calm.points)) < 0.5
    assert (shore & calm.water).sum() > 1000 and (shore & ~calm.water).sum() > 1000
    for clock in (1, 4.5):
        drawn = draw(module_highwater, beach.folder, camera, "--clock", clock, waves="on", quality=quality)
        points = drawn.points[drawn.water]
        assert np.abs(points[:, 2]).max() > 0.03
        assert (np.abs(points[:, 2]) + water.ground(points) / 4).max() < promises.ROUNDING_M
        assert not promises.off_ray(drawn)
        assert not promises.false_water(drawn, water)
        assert not promises.missing_water(drawn, water)
        assert (drawn.water != calm.water)[shore].sum() < 0.1 * camera.size[0]


def test_the_picture_depends_on_the_clock_and_on_nothing_else(module_highwater, beach):
    first, again, later = (draw(module_highwater, beach.folder, Camera((10, -45, 30), (0, -10, 0)), "--clock", clock,
                                waves="on", quality="medium", picture=True) for clock in (2, 2, 3))
    assert np.array_equal(first.colour, again.colour) and np.array_equal(first.points, again.points, equal_nan=True)
    assert (first.colour != later.colour).any(axis=-1)[first.water].mean() > 0.3
