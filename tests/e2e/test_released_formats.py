"""The files in tests/released are as users stored them with format version 1. Every release must open them whole."""
import shutil

import netCDF4
import numpy as np
import pytest
from pytest import approx

from drawing import read_picture
from harness import CHECKOUT
from rooms import corners_of, screens_of, windows_of
from samples import EAST, NORTH, edit, history

RELEASED = CHECKOUT / "tests/released"
SCENE, LAYOUT, RESULT = (RELEASED / name for name in ("scene-v1.json", "layout-v1.json", "simulation-v1.nc"))


def test_the_simulations_result_is_a_bay_at_rest(highwater):
    wet = history(highwater, RESULT, at=(EAST + 15, NORTH + 25))
    assert [(step["level"], step["ground"], step["u"]) for step in wet] == [approx((0.5, -3, 0), abs=1e-4)] * 3
    assert not any(step["wet"] for step in history(highwater, RESULT, at=(EAST + 75, NORTH + 25)))


def test_the_scene_opens_with_every_layer_and_no_warning(highwater, tmp_path):
    info = highwater.json("info", SCENE)
    assert (info["name"], info["warnings"], [place["name"] for place in info["places"]]) == ("A still bay", [],
                                                                                             ["Slipway"])
    assert history(highwater, SCENE, at=(EAST + 15, NORTH + 25))[2]["level"] == approx(0.625, abs=1e-4)
    done = highwater.run("render", SCENE, "--overlay", "Heights", "--show", "gauges", "--size", "96x64", "--quality",
                         "low", "-o", tmp_path / "bay.png")
    assert "warning" not in done.stderr and read_picture(tmp_path / "bay.png").std() > 10
    highwater.run("simulate", SCENE, "--what-if", "Wall", "-o", tmp_path / "wall.nc")


def test_the_layout_keeps_its_screens_hosts_and_eyes(highwater):
    done = highwater.run("layout", "show", LAYOUT)
    layout = highwater.json("layout", "show", LAYOUT)
    screens = screens_of(layout)
    assert "warning" not in done.stderr and list(screens) == ["wall-r1c1", "wall-r1c2", "right"]
    assert np.allclose(corners_of(screens["wall-r1c2"]), [[0.05, 1, -2], [1.05, 1, -2], [0.05, 2, -2]])
    assert screens["right"]["viewport"] == [40, 0, 200, 100] and screens["right"]["warp"].endswith("layers/warp.obj")
    assert [node["host"] for node in layout["nodes"]] == ["render1", "wall@render2"]
    front, side = windows_of(layout)
    assert (front["gpu"], front["position"], side["stereo"]) == (1, [10, 20], "anaglyph")
    assert (layout["eye_separation"], layout["swap_eyes"], layout["tracking"]["wand"]["id"]) == (0.06, True, 1)


@pytest.mark.parametrize("name, words", [("scene-v1.json", ["info"]), ("layout-v1.json", ["layout", "show"]),
                                         ("tour-v1.json", ["render", "-o", "a.png", "--tour-file"]),
                                         ("simulation-v1.nc", ["info"])])
def test_a_newer_version_is_refused(highwater, tmp_path, name, words):
    file = shutil.copytree(RELEASED, tmp_path / "newer") / name
    if file.suffix == ".nc":
        with netCDF4.Dataset(file, "a") as data:
            data.highwater_format = np.int32(2)
    else:
        edit(file, lambda text: text.replace('"version": 1', '"version": 2'))
    message = highwater.error(*words, file, cwd=tmp_path)
    assert name in message and "Use a newer Highwater" in message
