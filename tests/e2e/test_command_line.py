"""What all commands share, and the output of info and probe."""
import re

import numpy as np
import pytest
from pytest import approx

from samples import EAST, NORTH, beach, history, level_at
from writers import write_ascii_run, write_geotiff, write_netcdf_run

AT = ["--at", f"{EAST + 150},{NORTH + 120}"]


@pytest.fixture
def run(tmp_path):
    return write_netcdf_run(tmp_path, beach())


def test_version(highwater):
    assert re.fullmatch(r"highwater \d+\.\d+\.\d+\n", highwater.run("--version").stdout)


def test_every_commands_help_has_examples_that_use_only_its_own_flags(highwater):
    listed = highwater.run("--help").stdout.split("Commands:")[1].split("Examples:")[0]
    commands = re.findall(r"(?m)^  (\w+)", listed)
    assert {"info", "probe"} <= set(commands)
    for command in commands:
        flags, examples = highwater.run(command, "--help").stdout.split("Examples:")
        assert f"highwater {command}" in examples
        assert set(re.findall(r"--[a-z-]+", examples)) <= set(re.findall(r"--[a-z-]+", flags))


def test_no_command_or_a_wrong_one_is_bad_usage(highwater):
    assert "Commands:" in highwater.run(code=2).stderr
    assert "Did you mean probe?" in highwater.error("prob")
    assert "--at is required" in highwater.error("probe")


def test_with_no_scene_the_demo_opens_from_any_folder(highwater, tmp_path):
    info = highwater.json("info", cwd=tmp_path)
    assert "invented" in info["name"] and info["warnings"] == []


def test_warnings_go_to_stderr_and_into_the_json_with_no_progress_off_a_terminal(highwater, run):
    [warning] = highwater.json("info", run)["warnings"]
    assert highwater.run("info", run, "--json").stderr == f"highwater: warning: {warning}\n"


def test_inputs_are_not_written_to(highwater, run):
    before = {path: path.read_bytes() for path in run.iterdir()}
    highwater.run("probe", run, *AT)
    assert {path: path.read_bytes() for path in run.iterdir()} == before


def test_info_in_words(highwater, run):
    printed = highwater.run("info", run).stdout
    assert "24 nodes and 30 triangles" in printed and "3 steps, 2020-01-01T00:10:00Z to 2020-01-01T00:30:00Z" in printed


def test_probe_in_words_has_a_row_for_each_step(highwater, run):
    rows = highwater.run("probe", run, *AT).stdout.splitlines()[1:]
    assert len(rows) == 3
    assert rows[1].split() == ["2020-01-01T00:20:00Z", "wet", "0.362", "-1.500", "1.862", "0.600", "-0.300"]


@pytest.mark.parametrize("time", ["2020-01-01T00:12:30Z", "2019-12-31 19:12:30-05:00", "750"])
def test_between_steps_the_water_is_linear_in_time(highwater, run, time):
    probe = highwater.json("probe", run, *AT, "--time", time)
    assert (probe["level"], probe["u"]) == approx((level_at(0.25, 1.2), 0.525), abs=1e-5)


def test_a_run_with_no_date_takes_only_seconds(highwater, tmp_path):
    write_ascii_run(tmp_path, beach())
    assert highwater.json("probe", tmp_path, *AT, "--time", 1200)["level"] == approx(level_at(1, 1.2), abs=1e-5)
    assert "--start" in highwater.error("probe", tmp_path, *AT, "--time", "2020-01-01T00:20")


def test_negative_numbers_are_values(highwater, tmp_path):
    write_ascii_run(tmp_path, beach((-1000, -1000)))
    probe = highwater.json("probe", "--at", "-850,-880", "--z-offset", "-.5", "--step", 0, tmp_path)
    assert probe["level"] == approx(level_at(0, 1.2) - 0.5, abs=1e-5)


def test_ground_above_the_models_water_is_dry(highwater, run):
    dem = write_geotiff(run / "dem.tif", np.full((4, 6), 0.25), EAST - 50, NORTH + 350, 100)
    dry, wet, _ = history(highwater, run, "--terrain", dem)
    assert [dry[key] for key in ("wet", "level", "ground", "depth", "u")] == [False, None, 0.25, None, None]
    assert wet["depth"] == approx(level_at(1, 1.2) - 0.25, abs=1e-5)


def test_the_bed_fills_holes_in_the_terrain(highwater, run):
    heights = np.where(np.arange(6) < 3, -9999, np.zeros((4, 1)))
    dem = write_geotiff(run / "dem.tif", heights, EAST - 50, NORTH + 350, 100, nodata=-9999)
    assert history(highwater, run, "--terrain", dem)[0]["ground"] == approx(-1.5)


def test_a_point_outside_the_mesh_is_dry_at_every_step_with_a_warning(highwater, run):
    assert [(probe["wet"], probe["ground"]) for probe in history(highwater, run, at=(1, 2))] == [(False, None)] * 3
    assert "outside the model's mesh" in highwater.run("probe", run, "--at", "1,2").stderr
