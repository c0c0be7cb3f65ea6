"""Concentrations in the air: where they are read to be, and how they are drawn."""
import json

import jsonschema
import netCDF4
import numpy as np
import pytest
from pytest import approx

import air_files
from air_files import XS, YS, lambert_degrees, write_cf
from cluster import row_of_nodes
from drawing import Camera, draw, read_picture
from harness import CHECKOUT
from polder import write_polder
from rooms import save
from samples import EAST, NORTH, cut
from writers import write_geotiff

SCREEN = (1100, 900)
AXIS = np.arange(5.0, 600, 10)
EDGES = np.arange(0.0, 201, 10)


def value_at(highwater, scene, lon, lat, height, *flags):
    return highwater.json("probe", scene, "--at", f"{lon},{lat}", "--at-crs", "EPSG:4326", "--height", height,
                          *flags)["value"]


@pytest.mark.parametrize("write, assumes", [(air_files.cmaq, True), (air_files.wrf, False),
                                            (air_files.cf_lambert, False), (air_files.flexpart, False)])
def test_each_model_is_read_at_its_place_height_and_time(highwater, tmp_path, write, assumes):
    file = write(tmp_path / "out.nc")
    info = highwater.json("info", file)
    volume, = info["volumes"]
    assert (volume["species"], volume["first_time"], volume["last_time"]) == ("O3", "2020-02-29T23:00:00Z",
                                                                              "2020-03-01T00:00:00Z")
    assert ["standard atmosphere" in each for each in info["warnings"]] == [True] * assumes
    at = lambert_degrees(XS[2], YS[1])
    assert value_at(highwater, file, *at, 10, "--step", 0) == approx(12, abs=0.02)
    assert value_at(highwater, file, *at, 100, "--time", "2020-02-29T23:15Z") == approx(362, abs=0.02)
    assert value_at(highwater, file, *at, 600, "--step", 1) == approx(1212, abs=0.02)
    assert value_at(highwater, file, *at, 60000, "--step", 1) is None
    assert value_at(highwater, file, at[0] + 0.3, at[1], 10, "--step", 1) is None
    if write is not air_files.flexpart:
        assert value_at(highwater, file, *lambert_degrees(XS[3] + 1000, YS[2] + 2000), 10, "--step",
                        0) == approx(28.25, abs=0.02)


def test_the_species_is_chosen_and_files_that_follow_on_are_joined(highwater, tmp_path):
    for name, time in (("b.nc", 0), ("a.nc", 100)):
        write_cf(tmp_path / name, AXIS[:4], AXIS[:4], EDGES[:3], lambda x, y, z, t: t, [time], soot=lambda x, y, z,
                 t: 7 + t)
    flags = ["probe", tmp_path, "--at", f"{EAST + 20},{NORTH + 20}", "--time", 25]
    assert (highwater.json(*flags)["value"], highwater.json(*flags, "--species", "SOOT")["value"]) == approx((25, 32))
    assert '"soot"' in highwater.error(*flags, "--species", "ash")


def test_a_file_that_is_cut_short_gives_its_whole_steps_or_is_refused(highwater, tmp_path):
    file = air_files.cmaq(tmp_path / "out.nc")
    cut(file, 40)
    assert highwater.json("info", file)["volumes"][0]["steps"] == 1
    cut(file, 400)
    assert "out.nc" in highwater.error("info", "--volume", file)


def test_real_files_open_in_the_right_place(highwater, shared):
    folder = shared / "corpus/air"
    with netCDF4.Dataset(folder / "wrfchem_o3/wrf_column_o3_Boston.nc") as file:
        at, heights = (file["XLONG"][0, 9, 4],
                       file["XLAT"][0, 9, 4]), (file["PH"][0, :, 9, 4] + file["PHB"][0, :, 9, 4]) / 9.81
        assert value_at(highwater, file.filepath(), *at, heights[0:2].mean() - heights[0], "--step",
                        0) == approx(file["o3"][0, 0, 9, 4], rel=0.002)
    assert "no heights" in highwater.run("info", folder / "wrfchem_o3/wrf_4d_o3_Boston.nc").stderr
    with netCDF4.Dataset(folder / "cmaq_ioapi/conc_template.ncf") as file:
        at = lambert_degrees(1044000 + 7.5 * 12000, -708000 + 20.5 * 12000)
        assert value_at(highwater, file.filepath(), *at, 5, "--step", 9) == approx(file["CO2"][9, 0, 20, 7], rel=1e-5)
    with netCDF4.Dataset(folder / "cmaq_ioapi/conc_template.nc") as file:
        # In central Queensland, by the spherical formulas of the Lambert conic.
        found = highwater.json("probe", file.filepath(), "--at", "1535000.375,369369.5", "--step", 3)
        assert found["value"] == approx(file["CH4"][3, 0, 5, 5], rel=1e-5)
        assert value_at(highwater, file.filepath(), 148.7, -23.2, 5, "--step", 3) is not None
    with netCDF4.Dataset(folder / "flexpart_v100/grid_conc_20110101000000.nc") as file:
        low = file["spec001_mr"][0, 0, 2, 0]
        row, column = np.unravel_index(low.argmax(), low.shape)
        assert value_at(highwater, folder / "flexpart_v100", file["longitude"][column], file["latitude"][row], 20,
                        "--step", 2) == approx(low.max(), rel=1e-4)


def on_flat_ground(folder, formula, ground=np.zeros((60, 60)), times=(0,), **look):
    write_geotiff(folder / "dem.tif", ground, EAST, NORTH + 600, 10)
    write_cf(folder / "air.nc", AXIS, AXIS, EDGES, formula, times)
    (folder / "scene.json").write_text(json.dumps({"terrain": {"files": ["dem.tif"]},
                                                   "volumes": [{"files": ["air.nc"], **look}]}))
    return folder / "scene.json"


# Black smoke, of which 100 m at a value of 10 lets through 102/255.
SOOT = {"range": [0, 10], "scale": "linear", "colours": ["#00000000", "#00000099"], "path": 100}


def transmittance(highwater, scene, camera, *flags, **options):
    smoky, clear = (draw(highwater, scene, camera, *flags, *more, picture=True, **options)
                    for more in ([], ["--hide", "air"]))
    return smoky.colour.sum(-1) / clear.colour.sum(-1), clear


@pytest.mark.parametrize("eye_x", [20, 199.9, 200.1, 300])
def test_a_slab_has_the_transmittance_of_the_closed_form_from_outside_and_inside(highwater, tmp_path, eye_x):
    # Thin enough that a picture's eight bits can tell 1%.
    scene = on_flat_ground(tmp_path, lambda x, y, z, t: 10, **{**SOOT, "path": 200})
    camera = Camera((eye_x, 300, 60), (600, 310, 60), size=(96, 64), fov=30)
    found, clear = transmittance(highwater, scene, camera, "--clip",
                                 f"{EAST + 200},{NORTH},0,{EAST + 320},{NORTH + 600},200")
    forward = camera.rays(camera.pixels())[..., 0]
    end = np.fmin((320 - eye_x) / forward, clear.distance)
    assert found == approx(0.4 ** (np.maximum(end - max(200 - eye_x, 0) / forward, 0) / 200), rel=0.01)


def test_a_layer_of_the_model_is_a_slab_too_and_is_blended_in_time(highwater, tmp_path):
    scene = on_flat_ground(tmp_path, lambda x, y, z, t: (np.abs(z - 100) < 50) * t / 10, times=(0, 100),
                           **{**SOOT, "colours": ["#00000000", "#00000020"], "path": 20})
    camera = Camera((300, 300, 400), (300, 301, 0), size=(32, 32), fov=10)
    for time, alpha in ((100, 32), (50, 16)):
        assert transmittance(highwater, scene, camera, "--time", time)[0].mean() == approx((1 - alpha / 255) ** 5,
                                                                                           rel=0.01)


def gaussian(x, y, z, t):
    return 10 * np.exp(-((x - 410) ** 2 + (y - 220) ** 2 + (z - 90) ** 2) / 2 / 20 ** 2)


@pytest.mark.parametrize("eye", [(100, -200, 150), (420, 260, 700)])
def test_a_gaussian_plume_appears_at_its_coordinates(highwater, tmp_path, eye):
    camera = Camera(eye, (380, 250, 60))
    depth = -np.log(transmittance(highwater, on_flat_ground(tmp_path, gaussian, **SOOT), camera)[0])
    assert depth.max() > 0.2
    assert np.average(camera.pixels().reshape(-1, 2), 0, depth.ravel()) == approx(camera.project((410, 220, 90)),
                                                                                  abs=0.5)


def test_terrain_and_buildings_hide_what_is_behind_them(highwater, tmp_path):
    scene = write_polder(tmp_path, flood=True, volumes=[{"files": ["air.nc"], **SOOT}])
    write_cf(tmp_path / "air.nc", AXIS, AXIS[:40], EDGES, lambda x, y, z, t: 10)
    camera = Camera((350, 40, 6), (350, 100, 3))
    found, clear = transmittance(highwater, scene, camera)
    near = clear.distance < 200
    assert (clear.kind[near] == 3).sum() > 500 and (clear.kind[near] == 1).sum() > 400
    assert found[near] == approx(0.4 ** (clear.distance[near] / 100), abs=0.012)


def test_the_default_look_shows_a_plume_and_a_slice_shows_its_values(highwater, tmp_path):
    scene = on_flat_ground(tmp_path, gaussian)
    camera = Camera((410, 220, 500), (410, 220.01, 0))
    usual, clear = (draw(highwater, scene, camera, *flags, picture=True).colour.astype(int)
                    for flags in ([], ["--hide", "air"]))
    assert np.abs(usual - clear)[90, 160].sum() > 100 and np.array_equal(usual[:, :60], clear[:, :60])
    scene = on_flat_ground(tmp_path, gaussian, range=[0.01, 10], scale="log", colours=["#0000ff", "#ff0000"])
    sliced = draw(highwater, scene, camera, "--slice", "z=95", picture=True)
    for x in (415, 445, 465):
        red, _, blue = sliced.colour[tuple(np.round(camera.project((x, 225, 95))).astype(int)[::-1])].astype(int)
        assert 0.5 + (red - blue) / 2 / (0.94 * 255) == approx(np.log10(gaussian(x, 225, 95, 0) / 0.01) / 3, abs=0.04)


def test_walls_match_a_single_screen(highwater, cluster, tmp_path):
    scene = on_flat_ground(tmp_path, lambda x, y, z, t: gaussian(x - t, y, z, t), times=(0, 30, 60))
    both = row_of_nodes("left", "right", size=(96, 72))
    left, right = (node["windows"][0]["screens"][0] for node in both["nodes"])
    one = row_of_nodes("wide", size=(192, 72))
    one["nodes"][0]["windows"][0]["screens"][0].update(lower_left=left["lower_left"], upper_left=left["upper_left"],
                                                       lower_right=right["lower_right"])
    flags = [scene, *Camera((440, 60, 90), (450, 220, 90)).flags()[:4], "--time", 40, "--clock", 2, "--hud", "off",
             "--quality", "medium"]
    cluster.launch(save(tmp_path, both), *flags, "--frames", 3, "--capture", tmp_path / "walls").wait()
    highwater.run("render", *flags, "--layout", save(tmp_path, one, "one.json"), "-o", tmp_path / "one")
    highwater.run("render", *flags, "--hide", "air", "--layout", tmp_path / "one.json", "-o", tmp_path / "clear")
    walls = np.hstack([read_picture(tmp_path / "walls" / f"{name}.png") for name in ("left", "right")]).astype(int)
    single, clear = (read_picture(tmp_path / folder / "wide.png") for folder in ("one", "clear"))
    assert np.abs(walls - clear)[36, 90:102].sum(-1).min() > 100
    assert (np.abs(walls - single).max(-1) > 2).mean() < 0.001


def test_the_transfer_function_is_edited_in_the_window_and_saved(open_window, highwater, tmp_path):
    scene = on_flat_ground(tmp_path, gaussian)
    write_cf(tmp_path / "air.nc", AXIS, AXIS, EDGES, gaussian, soot=lambda x, y, z, t: 400 + x / 100)
    window = open_window(scene, "--size", "960x840")
    assert window.settled()["air"]["logarithmic"]
    for control in ("Layers", "Air", "Species 1"):
        window.press(control)
    assert window.until(lambda state: state["air"]["species"] == 1)["air"]["range"] == approx([403, 406], abs=0.1)
    left, top, width, height = window.control("Transfer function")
    window.drag((left + 0.38 * width, top + 0.1 * height), (left + 0.4 * width, top + 0.3 * height))
    window.until(lambda state: state["air"]["stops"] == 6)
    window.enter("To", "410")
    window.until(lambda state: state["air"]["range"][1] == 410)
    window.press("Flat")
    window.until(lambda state: state["air"]["slice"] is not None)
    window.key("ctrl+s")
    window.until(lambda state: "Unsaved scene" not in state["controls"])
    window.close()
    saved = json.loads(scene.read_text())
    volume, = saved["volumes"]
    assert (volume["variable"], volume["range"][1], len(volume["colours"])) == ("soot", 410, 6)
    jsonschema.validate(saved, json.loads((CHECKOUT / "config/scene.schema.json").read_text()))
    assert highwater.json("info", scene)["volumes"][0]["species"] == "soot"
