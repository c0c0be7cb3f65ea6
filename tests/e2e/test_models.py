"""Each model's files, and the ways in which runs are laid out."""
import json
import subprocess
import sys

import h5py
import numpy as np
import pytest
from netCDF4 import Dataset
from pytest import approx

import model_files as files
from model_files import WRITERS, Beach, netcdf
from samples import EAST, NORTH, warnings_of
from writers import write_scene


def probes(highwater, scene, x, y, *flags):
    return highwater.json("probe", scene, "--at", f"{EAST + x!r},{NORTH + y!r}", *flags)


def column(rows, key):
    return [row[key] for row in rows]


def assert_is_beach(highwater, scene, on_cells, has_velocity, beach=Beach()):
    at = np.array([[150.0, 150.0] if on_cells else [200.0, 100.0]])
    wet = probes(highwater, scene, *at[0])
    assert column(wet, "level") == approx(beach.level(at).ravel(), abs=3e-4)
    for key, values in zip("uv", beach.velocity(at)):
        assert column(wet, key) == (approx(values.ravel(), abs=1e-3) if has_velocity else [None] * len(wet))
    assert not any(column(probes(highwater, scene, 450, 150), "wet"))
    return wet


@pytest.mark.parametrize("model", WRITERS)
def test_a_runs_folder_opens_as_it_is(highwater, tmp_path, model):
    write, name, on_cells, has_velocity, has_date = WRITERS[model]
    write(tmp_path, Beach())
    (tmp_path / "notes.txt").write_text("Water level and depth, by time\n")
    flood = highwater.json("info", tmp_path)["flood"]
    assert (flood["format"], flood["steps"], flood["velocity"]) == (name, 3, has_velocity)
    assert flood["last_time"] == ("2020-01-01T00:20:00Z" if has_date else approx(1200, abs=0.01))
    assert flood["taken"]["level"] and flood["taken"]["bed"] and bool(flood["taken"]["velocity"]) == has_velocity
    assert warnings_of(highwater, tmp_path) == []
    wet = assert_is_beach(highwater, tmp_path, on_cells, has_velocity)
    if model not in ("ANUGA unshared", "BASEMENT 3"):  # whose square is two cells
        assert wet[0]["ground"] == approx(-1.5 if on_cells else -1, abs=1e-4)


def test_the_corpus_passes_its_own_check(highwater, shared):
    done = subprocess.run([sys.executable, shared / "corpus" / "check", highwater.program], env=highwater.env,
                          capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "43 passed, 0 failed"), done.stdout


def test_fvcoms_layers_are_averaged_as_the_corpus_has_them(highwater, shared):
    for want in json.loads((shared / "corpus/ugrid/fvcom_sfbofs.json").read_text())["velocity_probes"]:
        got = highwater.json("probe", shared / "corpus/ugrid/fvcom_sfbofs", "--at", f"{want['x']},{want['y']}",
                             "--step", want["step"])
        assert (got["u"], got["v"]) == approx((want["u"], want["v"]), abs=0.03)


def test_a_plan_in_feet_is_converted_and_a_stopped_one_keeps_its_steps(highwater, tmp_path):
    feet = 1200 / 3937
    with h5py.File(files.hec_ras(tmp_path, Beach(), feet), "r+") as file:
        file["Results/Unsteady/Output/Output Blocks/Base Output/Unsteady Time Series/Time Date Stamp"][2] = b""
    rows = highwater.json("probe", tmp_path, "--at", f"{(EAST + 250) / feet},{(NORTH + 50) / feet}")
    assert np.array([[row[key] for key in ("level", "ground", "u")] for row in rows]) == approx(
        np.array([[0.1005, -0.5, 0.5], [0.2255, -0.5, 0.6]]), abs=1e-4)
    assert "2 whole steps" in warnings_of(highwater, tmp_path)[0]


def test_the_scene_file_chooses_other_variables(highwater, tmp_path):
    beach = Beach()
    netcdf(tmp_path / "bay_map.nc", files.dflow_variables(beach) | {
        "Deep": ("face", beach.bed(beach.centres) - 4), "a": ("time face", np.full((3, 15), 2.0))})
    flood = {"files": ["."], "fields": {"level": "mesh2d_S0", "bed": "deep", "u": "a", "v": "a"}}
    write_scene(tmp_path, flood=flood)
    assert highwater.json("info", tmp_path)["flood"]["taken"] == {"level": '"mesh2d_s0"', "bed": '"Deep"',
                                                                  "velocity": '"a" and "a"'}
    row = probes(highwater, tmp_path, 150, 50)[0]
    assert (row["level"], row["ground"], row["v"]) == approx((9.1005, -5.5, 2), abs=1e-4)
    write_scene(tmp_path, flood={"files": ["."], "fields": {"level": "s2"}})
    message = highwater.error("info", tmp_path)
    assert all(words in message for words in ("bay_map.nc", '"s2"', "flood.fields.level", '"mesh2d_s1"'))


def test_a_variable_that_nobody_could_guess_is_asked_for(highwater, tmp_path):
    beach = Beach()
    netcdf(tmp_path / "run.nc", files.ugrid_mesh(beach) | {"zb": ("node", beach.bed(beach.nodes)),
                                                           "agua": ("time node", beach.depth(beach.nodes))})
    assert '"agua"' in highwater.error("info", tmp_path)
    write_scene(tmp_path, flood={"files": ["run.nc"], "fields": {"depth": "agua"}})
    assert_is_beach(highwater, tmp_path, False, False)


@pytest.mark.parametrize("write", [files.schism, files.selafin])
def test_consecutive_files_are_one_run_and_files_of_one_time_or_far_apart_are_not(highwater, tmp_path, write):
    ending = ".nc" if write is files.schism else ".slf"
    for number, times in [(9, (0, 600)), (10, (600, 1200)), (11, (1800,))]:
        write(tmp_path, Beach(times=times), name=f"out2d_{number}{ending}")
    assert_is_beach(highwater, tmp_path, False, True, Beach(times=(0, 600, 1200, 1800)))
    assert warnings_of(highwater, tmp_path) == []
    assert highwater.json("info", tmp_path / f"out2d_10{ending}")["flood"]["steps"] == 2
    for times in [(0, 600), (86400, 87000)]:
        write(tmp_path, Beach(times=times), name=f"out2d_12{ending}")
        assert "4 separate runs" in highwater.error("info", tmp_path)


def test_schisms_wet_node_among_dry_elements_is_dry(highwater, tmp_path):
    with Dataset(files.schism(tmp_path, Beach()), "a") as file:
        file["dryFlagNode"][:, 11] = 0  # at 500, 100, where the level is a filler of 7 m
    assert not any(row["wet"] for row in highwater.json("probe", tmp_path, "--at", f"{EAST + 499},{NORTH + 100}"))


def test_partitions_are_joined_without_their_ghost_cells(highwater, tmp_path):
    for number, part in enumerate([Beach(3), Beach(4, first=1)]):
        owner = (part.centres[:, 0] > 200).astype(int)
        variables = files.dflow_variables(part) | {"mesh2d_flowelem_domain": ("face", owner)}
        variables["mesh2d_s1"][1][:, owner != number] = 50
        netcdf(tmp_path / f"bay_{number:04}_map.nc", variables)
    assert_is_beach(highwater, tmp_path, True, True)
    assert column(probes(highwater, tmp_path, 250, 150), "level") == approx([0.1015, 0.2265, 0.3515], abs=1e-5)
    flood = highwater.json("info", tmp_path)["flood"]
    assert (flood["nodes"], flood["triangles"]) == (15 + 24, 60)


def test_partitions_on_nodes_are_joined_and_two_meshes_that_are_not_partitions_are_not(highwater, tmp_path):
    def write(interface):
        for number, part in enumerate([Beach(2), Beach(3, first=2)]):
            files.selafin(tmp_path, part, name=f"T2DRES00001-0000{number}", interface=interface)
    write(4)
    assert_is_beach(highwater, tmp_path, False, True)
    assert highwater.json("info", tmp_path)["flood"]["nodes"] == 24
    write(0)
    assert "2 separate runs" in highwater.error("info", tmp_path)


def test_a_series_hides_its_restart_its_3d_twin_and_a_grid_of_forcing(highwater, tmp_path):
    files.selafin(tmp_path, Beach(), name="r2d.slf")
    files.selafin(tmp_path, Beach(), name="r3d.slf", planes=3)
    files.selafin(tmp_path, Beach(times=(0,)), name="geo.slf")
    files.cf_grid(tmp_path, Beach())
    (tmp_path / "roughness.dat").write_text('DATASET\nBEGSCL\nND 1\nNAME "Manning"\nTS 0 0\n0.03\nENDDS\n')
    assert highwater.json("info", tmp_path)["flood"]["files"] == [str(tmp_path / "r2d.slf")]
    files.anuga(tmp_path, Beach())
    assert "2 separate runs" in highwater.error("info", tmp_path)


def test_a_bed_that_moves_gives_the_depth_of_its_moment(highwater, tmp_path):
    beach = Beach()
    files.selafin(tmp_path, beach, bed=beach.bed(beach.nodes) + [[0], [1.5], [-2]])
    assert column(probes(highwater, tmp_path, 100, 0), "depth") == approx([2.1, 0.725, 4.35], abs=1e-4)
    assert column(probes(highwater, tmp_path, 200, 0), "wet") == [True, False, True]
    assert probes(highwater, tmp_path, 400, 0, "--step", 2)["depth"] == approx(1.35, abs=1e-4)


def test_levels_with_no_bed_give_no_depth_until_there_is_a_terrain(highwater, tmp_path):
    beach = Beach()
    (run := tmp_path / "run").mkdir()
    files.rasters(run, beach)
    terrain = (run / "dem.tif").rename(tmp_path / "land.tif")
    row = probes(highwater, run, 150, 50)[0]
    assert (row["wet"], row["level"], row["ground"], row["depth"]) == (True, approx(0.1005), None, None)
    assert "depths are unknown" in warnings_of(highwater, run)[0]
    assert probes(highwater, run, 150, 50, "--terrain", terrain)[0]["depth"] == approx(1.6005)
    assert warnings_of(highwater, run, "--terrain", terrain) == []


@pytest.mark.parametrize("names, flags, times", [
    (["depth_2.tif", "depth_9.tif", "depth_10.tif"], ["--interval", 60], [120, 540, 600]),
    (["depth_30min.tif", "depth_90min.tif", "depth_120min.tif"], [], [1800, 5400, 7200]),
    (["M01_1pc_AEP_d_HR_000_30.tif", "M01_1pc_AEP_d_HR_001_00.tif", "M01_1pc_AEP_d_HR_001_30.tif"], [],
     [1800, 3600, 5400]),
    (["M01_001_d_000_30.tif", "M01_001_d_001_00.tif", "M01_001_d_001_30.tif"], [], [1800, 3600, 5400]),
    (["Depth (31JAN2020 23 50 00).tif", "Depth (31JAN2020 24 00 00).tif", "Depth (01FEB2020 00 10 00).tif"], [],
     ["2020-01-31T23:50:00Z", "2020-02-01T00:00:00Z", "2020-02-01T00:10:00Z"]),
    (["out1.tif", "out2.tif", "out3.tif"], ["--quantity", "depth", "--interval", 5], [5, 10, 15]),
    (["depth.tif"], ["--interval", 10], [0, 10, 20])])
def test_rasters_of_depth_stand_on_the_terrain_at_the_times_in_their_names(highwater, tmp_path, names, flags, times):
    beach = Beach()
    (run := tmp_path / "run").mkdir()
    depths = beach.depth(beach.centres)
    for name, depth in zip(names, depths if len(names) > 1 else [depths]):
        files.raster(run / name, beach, depth)
    files.raster(run / "depth_max.tif", beach, depths[-1] + 1)
    rows = probes(highwater, run, 150, 50, "--terrain", files.raster(tmp_path / "a.tif", beach,
                                                                     beach.bed(beach.centres)), *flags)
    assert column(rows, "time") == times and column(rows, "level") == approx([0.1005, 0.2255, 0.3505], abs=1e-5)


def test_rasters_that_are_no_series_or_do_not_say_what_they_hold_are_refused(highwater, tmp_path):
    beach = Beach()
    assert "--quantity" in highwater.error("info", files.raster(tmp_path / "a.tif", beach,
                                                                beach.depth(beach.centres)[0]))
    for years in (10, 100):
        files.raster(tmp_path / f"depth_{years}yr.tif", beach, beach.depth(beach.centres)[0])
    assert "2 separate runs" in highwater.error("info", tmp_path)
    assert "flat floor" in warnings_of(highwater, tmp_path / "depth_10yr.tif")[0]


@pytest.mark.parametrize("base, padding, transposed, attribute", [(0, -1, False, None), (1, -999, True, None),
                                                                  (1, 0, False, "1"), (0, 2**31 - 1, True, np.int16(0)),
                                                                  (0, -1, False, 1)])
def test_any_table_of_corners_opens(highwater, tmp_path, base, padding, transposed, attribute):
    """A triangle, a square, and a hexagon that is concave."""
    beach = Beach()
    table = np.full((3, 6), padding)
    for row, corners in zip(table, [[0, 1, 6], [1, 2, 8, 7], [2, 4, 16, 15, 9, 8]]):
        row[:len(corners)] = np.add(corners, base)
    about = {} if attribute is None else {"start_index": attribute}
    netcdf(tmp_path / "run.nc", files.ugrid_mesh(beach) | {
        "mesh2d_face_nodes": ("max_nodes face", table.T, about) if transposed else ("face max_nodes", table, about),
        "zb": ("node", np.full(24, -1.0)), "water_level": ("node", np.zeros(24))})
    wet = [
        probes(highwater, tmp_path, *at)[0]["level"] for at in [(20, 20), (150, 50), (350, 190), (260, 120), (80, 80)]
    ]
    assert wet == [0, 0, 0, None, None]


def test_node_numbers_may_have_gaps_and_come_in_any_order(highwater, tmp_path):
    files.hydro_as(tmp_path, Beach(), labels=7 + 3 * np.arange(24))
    assert_is_beach(highwater, tmp_path, False, True)
    assert highwater.json("info", tmp_path / "bay.2dm")["flood"]["velocity"]


def test_a_disabled_element_is_a_hole_and_results_need_their_own_mesh(highwater, tmp_path):
    files.hydro_as(tmp_path, Beach())
    mesh = tmp_path / "bay.2dm"
    mesh.write_text(mesh.read_text().replace("MESH2D", 'MESH2D\nMESHNAME "HYDRO_AS-2D"').replace(
        "E4Q 7 8 9 15 14 1", "E4Q 7 8 9 15 14 0"))
    assert [probes(highwater, tmp_path, x, 150)[0]["wet"] for x in (50, 150, 250)] == [True, False, True]
    files.sms_mesh(tmp_path, Beach(6))
    assert "has 28 nodes" in highwater.error("info", tmp_path)
    mesh.unlink()
    assert "need their mesh" in highwater.error("info", tmp_path)


def test_a_grid_reaches_half_a_cell_beyond_its_centres_and_may_be_turned(highwater, tmp_path):
    path = files.sfincs(tmp_path, Beach())
    assert highwater.json("info", tmp_path)["flood"]["bounds"] == approx([EAST, NORTH, EAST + 500, NORTH + 300])
    with Dataset(path, "a") as file:
        turned = (file["x"][:] - EAST + 1j * (file["y"][:] - NORTH)) * (0.6 + 0.8j)
        file["x"][:], file["y"][:] = turned.real + EAST, turned.imag + NORTH
    assert highwater.json("info", tmp_path)["flood"]["bounds"] == approx([EAST - 240, NORTH, EAST + 300, NORTH + 580])
    assert probes(highwater, tmp_path, 50, 150)[0]["level"] == approx(0.1005)


def test_cells_across_the_antimeridian_are_not_smeared(highwater, tmp_path):
    netcdf(tmp_path / "sea.nc", {"lon": ("lon", [179.85, 179.95, -179.95]), "lat": ("lat", [-17.0, -16.9]),
                                 "zos": ("lat lon", [[1.0, 2, 3], [1, 2, 3]]),
                                 "zb": ("lat lon", np.full((2, 3), -5.0))})
    west, _, east, _ = highwater.json("info", tmp_path)["bounds"]
    assert east - west == approx(32000, rel=0.03)
    assert highwater.json("probe", tmp_path, "--at", "180.05,-17")[0]["level"] == approx(3, abs=1e-3)


def test_a_junk_epoch_gives_seconds_and_a_time_that_comes_again_is_replaced(highwater, tmp_path):
    with Dataset(files.dflow(tmp_path, Beach()), "a") as file:
        file["time"].units = "seconds since Met"
        file["time"][2] = 600
    first, second = warnings_of(highwater, tmp_path)
    assert "--start" in first and "hot start" in second
    rows = probes(highwater, tmp_path, 150, 50)
    assert column(rows, "time") == [0, 600] and column(rows, "level") == approx([0.1005, 0.3505])


def test_a_bed_and_a_terrain_in_different_units_are_warned_of(highwater, tmp_path):
    beach = Beach(40, 20)
    files.dflow(tmp_path, beach)
    terrain = files.raster(tmp_path / "land.tif", beach,
                           beach.bed(beach.centres) + 1.5 + 1e-3 * beach.centres[:, 1] % 0.03)
    assert "add 1.51 to --z-offset" in warnings_of(highwater, tmp_path, "--terrain", terrain)[0]


@pytest.mark.parametrize("model", ["TELEMAC", "SCHISM", "HEC-RAS", "LISFLOOD-FP"])
def test_a_run_is_followed_as_it_grows(cluster, tmp_path, model):
    (later := tmp_path / "later").mkdir()
    (run := tmp_path / "run").mkdir()
    write = WRITERS[model][0]
    write(run, Beach(times=(0, 600)))
    write(later, Beach(times=(0, 600, 1200, 1800)))
    master = cluster.master("desktop", run, "--follow", "--step", 1, "--eye", f"{EAST},{NORTH},90", "--scale", 0.05)
    before = master.wait_for("the scene", lambda: master.read().get("scene") and master.state)
    for file in later.iterdir():
        (run / file.name).write_bytes(file.read_bytes())
    after = master.wait_for("the new steps", lambda: master.read()["time"] == approx(1800, abs=0.01) and master.state)
    assert after["eye"] == approx(before["eye"]) and not after["playing"]
