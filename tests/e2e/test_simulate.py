"""`highwater simulate`, from the scene file to the netCDF. tests/solver checks the scheme against closed forms."""
import json
import re
import shutil
import signal

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx

from polder import FARM, INN, STORE, TIDE, at, depths_at, results, ring, write_polder
from samples import EAST, NORTH
from writers import pixel_centres, write_geotiff


@pytest.fixture
def simulate(highwater, tmp_path):
    def run(simulation, *flags, flood=False, **options):
        write_polder(tmp_path, simulation, flood)
        run.summary = highwater.json("simulate", tmp_path, "-o", tmp_path / "out.nc", *flags, **options)
        balance = run.summary["balance_m3"]
        assert abs(balance["error"]) < 2e-5 * max(balance["initial"], balance["final"])
        return results(tmp_path / "out.nc")
    return run


def own_ground(folder, heights, pixel, **simulation):
    write_geotiff(folder / "ground.tif", heights, EAST, NORTH + pixel * len(heights), pixel, nodata=-9999)
    (folder / "scene.json").write_text(json.dumps({"terrain": {"files": ["ground.tif"]}, "simulation": simulation}))
    return folder


def test_ritters_dam_break_from_a_raster_opens_as_a_flood_and_in_gdal(highwater, tmp_path):
    x, _ = pixel_centres(0, 4, 1, 1000, 4)
    write_geotiff(tmp_path / "lake.tif", np.where(x < 400, 3, 0), EAST, NORTH + 4, 1)
    own_ground(tmp_path, 0 * x, 1, manning=0, duration=30, save_every=10, initial_level="lake.tif")
    done = highwater.run("simulate", tmp_path, "-o", tmp_path / "out.nc")
    assert "100%" in done.stderr and "balance error" in done.stderr and "Unaccounted for" in done.stdout
    c = np.sqrt(9.81 * 3)
    exact = (2 * c - np.clip((x - 400) / 30, -c, 2 * c)) ** 2 / (9 * 9.81)
    grid = gdal.Open(f'NETCDF:"{tmp_path / "out.nc"}":water_depth')
    assert grid.GetGeoTransform() == approx((EAST, 1, 0, NORTH + 4, 0, -1)) and grid.RasterCount == 4
    assert "UTM zone 18N" in grid.GetProjection()
    assert np.abs(grid.ReadAsArray()[3] - exact).sum() / exact.sum() < 0.002
    info = highwater.json("info", tmp_path / "out.nc")
    assert (info["crs"], info["flood"]["steps"], info["flood"]["last_time"], info["warnings"]) == ("EPSG:32618", 4, 30,
                                                                                                   [])
    probe = highwater.json("probe", tmp_path / "out.nc", "--at", f"{EAST + 400},{NORTH + 2}", "--step", 3)
    assert (probe["depth"], probe["u"], probe["v"]) == approx((4 / 3, 2 * c / 3, 0), abs=0.02)


def test_a_tide_floods_the_quay_and_not_the_polder_and_both_back_ends_agree(simulate):
    sea = {"sea_level": TIDE, "cell": 20}
    run = simulate(sea, "--device", "cpu")
    assert "processor" in simulate.summary["device"] and run["time"][-1] == 1800
    assert depths_at(run, STORE)[[0, -1]] == approx([0, 1], abs=0.06) and depths_at(run, FARM).max() == 0
    assert run["volume"][-1] - run["volume"][0] == approx(run["volume_through_edges"][-1], rel=1e-4)
    other = simulate(sea, "--device", "gpu", env={"HIGHWATER_VALIDATE": "1"})
    assert "processor" not in simulate.summary["device"]
    assert np.abs(other["water_depth"] - run["water_depth"]).max() < 0.005


def test_a_loaded_run_gives_the_start_the_sea_and_the_date(simulate, highwater, tmp_path):
    run = simulate({"bounds": [EAST + 100, NORTH, EAST + 600, NORTH + 400]}, flood=True)
    assert simulate.summary["first_time"] == "2020-01-01T00:00:00Z" and run["x"][0] == EAST + 105
    assert (run["u"][0, 5, 2], run["v"][0, 5, 2]) == approx((0.3, 0.4), abs=0.01)
    assert depths_at(run, (105, 100)) - 3 == approx(np.interp(run["time"], *np.transpose(TIDE)), abs=0.05)
    assert highwater.json("info", tmp_path / "out.nc")["flood"]["last_time"] == "2020-01-01T00:30:00Z"


def test_a_diagonal_barrier_holds_until_it_is_overtopped_and_a_breach_lets_water_in(simulate):
    walls = [{"points": ring(STORE, 45), "crest": 1.7}, {"points": ring(INN, 35), "crest": 1.2}]
    run = simulate({"sea_level": TIDE, "barriers": walls,
                    "breaches": [{"points": at((180, 280), (240, 330)), "floor": 0.5}]})
    assert depths_at(run, STORE).max() == 0
    outside = depths_at(run, (400, 40)) + 0.5
    assert (depths_at(run, INN)[outside < 1.15] == 0).all() and depths_at(run, INN)[-1] == approx(1, abs=0.1)
    assert depths_at(run, FARM)[-1] > 0.1 and run["bed_level"][30, 21] == 0.5


def test_a_barrier_through_centres_and_corners_at_any_angle_has_no_gap(highwater, tmp_path):
    own_ground(tmp_path, np.zeros((40, 40)), 1, duration=40, save_every=40, manning=0.01,
               pours={"x": EAST + 2, "y": NORTH + 2, "volume": 1500},
               barriers=[{"points": at(*corners, corners[0]), "crest": 9} for corners in (
                   [(10.5, 10.5), (18.5, 10.5), (18.5, 18.5), (14.5, 22.5)], [(24, 6), (34, 16), (24, 16)],
                   [(22.1, 25.3), (37.7, 27.9), (30.2, 38.4)])])
    highwater.run("simulate", tmp_path, "-o", tmp_path / "out.nc")
    run = results(tmp_path / "out.nc")
    assert [depths_at(run, point)[-1] for point in [(15, 15), (27, 13), (30, 30)]] == [0, 0, 0]
    assert depths_at(run, (5, 35))[-1] > 0.3 and run["volume"][-1] == approx(750, rel=1e-4)


def test_a_bank_narrower_than_a_cell_holds_and_a_mound_does_not(highwater, tmp_path):
    x, y = pixel_centres(0, 200, 2, 200, 100)
    bank, mounds = abs(x - 250 - 0.6 * y) < 4, (x % 20 > 16) & (abs(y % 20 - 10) < 4) & (x < 200)
    own_ground(tmp_path, np.where(bank | mounds, 2.0, 0), 2, cell=14, duration=900, sea_level={
        "level": [[0, 0], [300, 1.5]], "edges": "west"})
    highwater.run("simulate", tmp_path, "-o", tmp_path / "out.nc")
    run = results(tmp_path / "out.nc")
    assert np.nanmax(run["bed_level"]) < 1.4
    assert depths_at(run, (230, 100))[-1] == approx(1.5, abs=0.1) and depths_at(run, (370, 50)).max() == 0


def test_rain_a_river_and_a_pour_are_all_accounted_for_from_files_as_people_save_them(simulate, tmp_path):
    (tmp_path / "rain.csv").write_text(
        "Rain at the farm\r\nTime (min);Rainfall [mm/h]\r\n0;0\r\n10;72,0\r\n\r\n20;0\r\n", "utf-16")
    (tmp_path / "river.csv").write_text("seconds,stage,Discharge (cfs)\n0,1,0\n600,2,-999\n1200,3,353.147\n")
    run = simulate({"duration": 1800, "rain": "rain.csv",
                    "inflows": [{"x": EAST + 400, "y": NORTH + 300, "discharge": "river.csv"}],
                    "pours": [{"x": EAST + 300, "y": NORTH + 50, "volume": 2000, "after": 600}]})
    assert run["volume_from_rain"][-1] == approx(0.012 * 600 * 400, rel=2e-3)
    assert run["volume_from_inflows"][-1] == approx(6000 + 2000, rel=1e-4)
    assert run["volume"][-1] == approx(2880 + 8000, rel=1e-3)
    # A film of rain is in the depths, and is not shown as a flood.
    assert 0 < run["water_depth"][4, 39, 55] < 0.02 and np.isnan(run["water_level"][4, 39, 55])


def test_a_raster_of_roughness_gives_each_reach_its_normal_depth(highwater, tmp_path):
    x, _ = pixel_centres(0, 40, 20, 200, 2)
    write_geotiff(tmp_path / "n.tif", np.where(x < 2000, 0.02, 0.06), EAST, NORTH + 40, 20)
    own_ground(tmp_path, -0.005 * x, 20, manning="n.tif", duration=9000, outflow="east",
               inflows={"x": EAST + 10, "y": NORTH + 20, "discharge": 20})
    highwater.run("simulate", tmp_path, "-o", tmp_path / "out.nc")
    run = results(tmp_path / "out.nc")
    assert [depths_at(run, (x, 10))[-1]
            for x in (1000, 3000)] == approx((0.5 * np.array([0.02, 0.06]) / 0.005 ** 0.5) ** 0.6, rel=0.01)


def test_buildings_can_be_obstacles_and_a_sea_with_no_data_is_an_edge(simulate, highwater, tmp_path):
    run = simulate({"sea_level": TIDE, "buildings": True})
    assert depths_at(run, STORE).max() == 0 and depths_at(run, (330, 100))[-1] > 0.9
    x, y = pixel_centres(0, 300, 10, 30, 30)
    radius = np.hypot(x - 150, y - 150)
    own_ground(tmp_path, np.where(radius < 120, 2 - radius / 50, -9999), 10, sea_level=[[0, 0], [600, 1]], duration=900)
    highwater.run("simulate", tmp_path, "-o", tmp_path / "island.nc")
    assert np.nanmean(results(tmp_path / "island.nc")["water_level"][-1]) == approx(1, abs=0.02)


def test_a_gauge_dates_the_run_and_a_saved_what_if_is_labelled(simulate, highwater, tmp_path):
    (tmp_path / "gauge.csv").write_text(
        "time,level_ft\n2021-03-04T05:00Z,0\n2021-03-04T05:20Z,3\n2021-03-04T05:30Z,3\n")
    run = simulate({"sea_level": {"file": "gauge.csv", "z_offset": 0.3}, "scenarios": [
        {"name": "Ring", "barriers": [{"points": ring(STORE, 45), "crest": 2}]}]}, "--what-if", "ring")
    assert (simulate.summary["last_time"], simulate.summary["label"]) == ("2021-03-04T05:30:00Z", "What-if: Ring")
    assert depths_at(run, INN)[-1] == approx(0.714, abs=0.06) and depths_at(run, STORE).max() == 0
    assert "What-if: Ring" in highwater.run("info", tmp_path / "out.nc").stdout
    assert '"Ring"' in highwater.error("simulate", tmp_path, "-o", tmp_path / "out.nc", "--what-if", "Wall")


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_opens_and_resumes_to_the_same_water(highwater, cluster, tmp_path, how):
    write_polder(tmp_path, {"sea_level": TIDE, "cell": 5, "save_every": 60})
    out = tmp_path / "out.nc"
    running = cluster.start("simulate", highwater.command("simulate", tmp_path, "-o", out, "--duration", 1e6 / 4))
    running.says("  0%")
    assert "another simulation" in highwater.error("simulate", tmp_path, "-o", out, "--resume")
    running.signal(how)
    running.wait(1 if how == signal.SIGINT else -how)
    kept = highwater.json("info", out)["flood"]["steps"]
    assert kept >= 2
    # As if the power had gone in the middle of a write.
    out.write_bytes(out.read_bytes()[:-5000])
    until = ["--duration", 60 * kept + 300]
    resumed = highwater.json("simulate", tmp_path, "-o", out, "--resume", *until)
    whole = highwater.json("simulate", tmp_path, "-o", tmp_path / "whole.nc", *until)
    assert resumed["steps"] == whole["steps"] == kept + 6 and resumed["solver_steps"] < whole["solver_steps"]
    for name, values in results(tmp_path / "whole.nc").items():
        assert name == "water_level" or np.allclose(results(out)[name], values, rtol=1e-4, atol=2e-3), name

    shutil.copy(out, tmp_path / "before.nc")
    write_polder(tmp_path, {"sea_level": TIDE, "cell": 5, "save_every": 60, "manning": 0.05})
    assert "not of this simulation" in highwater.error("simulate", tmp_path, "-o", out, "--resume")
    assert out.read_bytes() == (tmp_path / "before.nc").read_bytes()


def test_a_breakdown_names_its_time_and_place_and_keeps_the_sound_steps(highwater, tmp_path):
    write_polder(tmp_path, {"duration": 900,
                            "inflows": [{"x": EAST + 305, "y": NORTH + 105, "discharge": [[400, 1e15], [900, 1e15]]}]})
    message = highwater.error("simulate", tmp_path, "-o", tmp_path / "out.nc", code=1)
    assert re.search(rf"broke down at 400\S* s, near x {EAST + 305:.1f}, y {NORTH + 105:.1f}", message), message
    run = results(tmp_path / "out.nc")
    assert list(run["time"]) == [0, 150, 300] and np.isfinite(run["water_depth"]).all()


@pytest.mark.parametrize("simulation, words", [
    ({"sea_level": 1}, "duration"), ({"duration": 9, "manning": 30}, "simulation.manning"),
    ({"duration": 9, "cell": 0.01}, "million"), ({"duration": 9, "cell": 300}, "two cells"),
    ({"duration": 1e9}, "save_every"), ({"duration": 9, "sea_level": "flood"}, "has none"),
    ({"duration": 9, "sea_level": "gone.csv"}, "gone.csv"), ({"rain": [[5, 1], [2, 1]]}, "simulation.rain[1][0]"),
    ({"duration": 9, "barriers": [{"points": at((1, 1), (9, 9))}]}, "crest"),
    ({"duration": 9, "barriers": [{"points": [[NORTH, EAST], [NORTH + 9, EAST]], "crest": 1}]}, "outside the scene"),
    ({"duration": 9, "manning": "terrain.tif"}, "no Manning's n"), ({"rain": "totals.csv"}, "in each interval")])
def test_a_bad_simulation_is_named_writes_nothing_and_does_not_keep_the_scene_from_opening(highwater, tmp_path,
                                                                                           simulation, words):
    write_polder(tmp_path, simulation)
    (tmp_path / "totals.csv").write_text("time,rain_mm\n0,1\n600,2\n")
    assert words in highwater.error("simulate", tmp_path, "-o", tmp_path / "out.nc")
    assert not (tmp_path / "out.nc").exists()
    assert highwater.json("info", tmp_path)["flood"]["format"] == "none"
