"""The demo that is shipped in data/demo."""
import json
import subprocess

import netCDF4
import numpy as np
import pytest
from osgeo import gdal

from harness import CHECKOUT

DEMO = CHECKOUT / "data/demo"
SCENE = json.loads((DEMO / "scene.json").read_text())


def history(highwater, name):
    place, = (place for place in SCENE["places"] if name in place["name"])
    return highwater.json("probe", DEMO, "--at", f"{place['x']},{place['y']}", "--at-crs", SCENE["crs"])


def test_it_is_small_and_says_that_it_is_invented():
    assert sum(file.stat().st_size for file in DEMO.iterdir()) < 5_000_000
    assert "invented" in SCENE["name"]


def test_it_opens_without_a_warning(highwater):
    assert highwater.json("info", DEMO)["warnings"] == []


def test_the_square_floods_with_moving_water_and_drains_again(highwater):
    steps = history(highwater, "Market Square")
    peak = steps[SCENE["view"]["step"]]
    assert not steps[0]["wet"] and not steps[-1]["wet"]
    assert 1 < peak["depth"] < 2 and peak["depth"] == max(step["depth"] or 0 for step in steps)
    assert np.hypot(peak["u"], peak["v"]) > 0.1


def test_the_land_behind_the_levee_lies_below_the_flood_and_stays_dry(highwater):
    steps = history(highwater, "behind the levee")
    assert steps[0]["ground"] < history(highwater, "Market Square")[SCENE["view"]["step"]]["level"] - 2
    assert not any(step["wet"] for step in steps)


def test_it_is_what_its_generator_writes(tmp_path):
    """By value, since compressed bytes and the last bits of a sine differ between machines."""
    subprocess.run([CHECKOUT / "tools/make-demo", tmp_path], check=True)
    assert {file.name: file.stat().st_size for file in tmp_path.iterdir()} == pytest.approx(
        {file.name: file.stat().st_size for file in DEMO.iterdir()}, rel=0.01)
    assert json.loads((tmp_path / "scene.json").read_text()) == SCENE
    for name, tolerance in (("terrain.tif", 0.001), ("map.tif", 0.05)):
        fresh, shipped = (gdal.Open(str(folder / name)).ReadAsArray().astype(float) for folder in (tmp_path, DEMO))
        assert np.abs(fresh - shipped).mean() < tolerance
    with netCDF4.Dataset(tmp_path / "fort.63.nc") as fresh, netCDF4.Dataset(DEMO / "fort.63.nc") as shipped:
        assert np.abs(fresh["zeta"][:] - shipped["zeta"][:]).max() < 0.02
