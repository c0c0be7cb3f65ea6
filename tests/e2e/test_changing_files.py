"""Inputs that are replaced or removed while they are open, and disks that are full."""
import json
import shutil
import subprocess

import numpy as np
import pytest
from pytest import approx

from model_files import WRITERS, Beach
from samples import EAST, NORTH, beach, level_at
from writers import write_ascii_run, write_geotiff, write_netcdf_run, write_scene

SCREEN = (700, 500)
VIEW = ["--eye", f"{EAST + 150},{NORTH + 119},300", "--look", f"{EAST + 150},{NORTH + 120},0", "--size", "640x400",
        "--quality", "low"]


def long_run(higher=0.0):
    """Too many steps to be held. The level at the middle of the picture is level_at(0, 1.2) + step / 100 + higher."""
    run = beach()
    run.times = 600.0 * np.arange(1, 31)
    run.level = run.level[0] + np.arange(30)[:, None] / 100 + higher
    run.u = run.v = None
    return run


@pytest.fixture
def window(open_window):
    def pointing_at_the_middle(*arguments):
        opened = open_window(*arguments, *VIEW, "--step", 1)
        opened.until(lambda state: state.get("complete") and state["peak_step"] is not None)
        opened.point((320, 200))
        return opened
    return pointing_at_the_middle


def reads(window, level):
    window.until(lambda state: state["pointer"] and state["pointer"]["level"] == approx(level, abs=2e-3))


def test_a_run_that_is_removed_goes_on_playing(window, tmp_path):
    shown = window(write_netcdf_run(tmp_path / "run", long_run()))
    shutil.rmtree(tmp_path / "run")
    shown.key(*["period"] * 12)
    reads(shown, level_at(0, 1.2) + 0.13)
    shown.close()


def removed_at_step_1(window, folder, model):
    """Moves on to step 13, which is not held."""
    folder.mkdir()
    WRITERS[model][0](folder, Beach(times=tuple(600.0 * step for step in range(20))))
    shown = window(folder)
    reads(shown, 0.101 + 0.125)
    shutil.rmtree(folder)
    shown.key(*["period"] * 12)
    return shown


@pytest.mark.parametrize("model", ["D-Flow FM", "TELEMAC", "HEC-RAS", "TUFLOW DAT", "SMS text", "BASEMENT 3", "points"])
def test_so_does_one_of_any_model_that_keeps_its_steps_together(window, tmp_path, model):
    reads(removed_at_step_1(window, tmp_path / "run", model), 0.101 + 0.125 * 13)


@pytest.mark.parametrize("model", ["LISFLOOD-FP", "rasters"])
def test_a_removed_series_of_files_is_named_and_its_water_is_hidden(window, tmp_path, model):
    shown = removed_at_step_1(window, tmp_path / "run", model)
    shown.until(lambda state: not state["layers"]["water"] and str(tmp_path / "run") in "".join(state["notices"]))


def test_a_run_that_is_written_over_is_never_mixed_with_the_new_one(window, tmp_path):
    shown = window(write_ascii_run(tmp_path / "run", long_run()))
    reads(shown, level_at(0, 1.2) + 0.01)
    write_ascii_run(tmp_path / "run", long_run(higher=1))
    shown.key(*["period"] * 12)
    shown.until(lambda state: any("written over since it was opened" in text for text in state["notices"]))
    shown.frames(10)
    states = map(json.loads, (tmp_path / "state.jsonl").read_text().split("\n")[:-1])
    assert max(state["pointer"]["level"] or 0 for state in states if state.get("pointer")) < 1
    shown.drop(tmp_path / "run")
    shown.until(lambda state: state["pointer"] and (state["pointer"]["level"] or 0) > 1)
    shown.close()


def on_a_full_disk(highwater, folder, *arguments):
    """Runs in a mount namespace of its own, where `folder` holds a file "old" and has no room. Lists it afterwards."""
    script = ('mount -t tmpfs -o size=16k none "$0" && cd "$0" && echo old >old.$1 && { cat /dev/zero >filler; } 2>&-;'
              'shift; "$@" >/dev/null; status=$?; rm filler; find . -type f -printf "%P %s\\n"; exit $status')
    if subprocess.run(["unshare", "--map-root-user", "--mount", "mount", "-t", "tmpfs", "none", folder]).returncode:
        pytest.skip("mount namespaces are not allowed here")
    return subprocess.run(["unshare", "--map-root-user", "--mount", "bash", "-c", script, folder, arguments[0],
                           *highwater.command(*arguments[1:])], env=highwater.env, capture_output=True, text=True)


@pytest.fixture
def scene(tmp_path):
    write_netcdf_run(tmp_path, beach())
    (tmp_path / "full").mkdir()
    write_geotiff(tmp_path / "dem.tif", np.tile(np.arange(6.0) - 3, (4, 1)), EAST - 50, NORTH + 350, 100)
    return write_scene(tmp_path, flood={"files": ["fort.63.nc"], "crs": "EPSG:32618"}, terrain={"files": ["dem.tif"]},
                       simulation={"duration": 60, "initial_level": 0})


@pytest.mark.parametrize("ending, words", [
    ("png", ["render", "--size", "64x64"]), ("tif", ["export", "--field", "depth", "--max"]), ("html", ["report"]),
    ("nc", ["simulate"])])
def test_a_full_disk_is_named_and_the_old_output_is_kept(highwater, scene, ending, words):
    done = on_a_full_disk(highwater, scene.parent / "full", ending, words[0], scene, *words[1:], "-o", f"old.{ending}")
    assert done.returncode in (1, 2) and done.stdout == f"old.{ending} 4\n", done.stderr
    message = done.stderr.split("highwater: error: ")[1]
    assert f"old.{ending}" in message and ("room" in message or "space" in message)


def test_a_full_cache_does_not_stop_a_picture(highwater, scene):
    highwater.env["XDG_CACHE_HOME"] = str(scene.parent / "full")
    del highwater.env["MESA_SHADER_CACHE_DIR"]
    picture = scene.parent / "demo.png"
    done = on_a_full_disk(highwater, scene.parent / "full", "txt", "render", "--size", "64x64", "-o", picture)
    assert done.returncode == 0 and picture.stat().st_size > 1000, done.stderr
