"""The real window, under Xvfb, with real key and mouse events."""
import json
import math
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import numpy as np
import pytest
from PIL import Image
from pytest import approx

from desktop import Desktop, Window, wait_for
from writers import Run, grid_mesh, write_geotiff, write_netcdf_run, write_scene

# A beach that rises 1 in 50 to the east, under a level sea that flows at 0.5 m/s. Its corner is 36.144718 N, 75 W.
WEST, SOUTH = 500000, 4000000
LEVELS = [0, 1, 3, 2, 0.5]
SIZE = (560, 360)
SCREEN = (800, 600)
EYE = (WEST + 450, SOUTH + 100, 260)
VIEW = ("--eye", "{},{},{}".format(*EYE), "--look", f"{WEST + 450},{SOUTH + 500},0", "--size", "{}x{}".format(*SIZE))


def beach(x):
    return (x - WEST - 400) / 50


def spot(x, y, z=None):
    return np.array([WEST + x, SOUTH + y, beach(WEST + x) if z is None else z])


def pixel_of(state, point):
    heading, pitch = math.radians(state["heading"]), math.radians(state["pitch"])
    forward = np.array([math.sin(heading) * math.cos(pitch), math.cos(heading) * math.cos(pitch), math.sin(pitch)])
    right = np.array([math.cos(heading), -math.sin(heading), 0])
    way = point - state["eye"]
    focal = state["size"][1] / 2 / math.tan(math.radians(22.5))
    aside = np.array([way @ right, -way @ np.cross(right, forward)])
    return np.array(state["size"]) / 2 + aside * focal / (way @ forward)


def is_centred(state, point):
    return not state["moving"] and np.allclose(pixel_of(state, point), np.array(state["size"]) / 2, atol=3)


def is_at_second_place(state):
    """Its planned view faces it, and need not look straight at its foot."""
    column, row = pixel_of(state, spot(900, 800)) / state["size"]
    return (state["guide"], state["place"]) == ("arrived", 1) and abs(column - 0.5) < 0.01 and 0.25 < row < 0.75


def write_beach(folder, name, levels=LEVELS):
    x, y, triangles = grid_mesh(WEST + np.linspace(0, 1000, 21), SOUTH + np.linspace(0, 1000, 5))
    level = np.where(np.array(levels)[:, None] > beach(x), np.array(levels)[:, None], np.nan)
    write_netcdf_run(folder / "run", Run(x, y, triangles, beach(x), level, 600.0 * np.arange(len(levels)), 0.3, 0.4))
    ring = [[WEST + x, SOUTH + y] for x, y in ((600, 480), (660, 480), (660, 520), (600, 520), (600, 480))]
    (folder / "town.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [{
        "type": "Feature", "geometry": {"type": "Polygon", "coordinates": [ring]},
        "properties": {"id": "B7", "name": "Caf\u00e9 100%s ##", "address": "1 Quay Street", "height": 40}}]}))
    write_scene(folder, name=name, crs="EPSG:32618", flood={"files": ["run"], "crs": "EPSG:32618"},
                buildings={"files": ["town.geojson"], "crs": "EPSG:32618"},
                places=[{"name": "Slipway", "x": WEST + 700, "y": SOUTH + 200},
                        {"name": "Dune", "x": WEST + 900, "y": SOUTH + 800}])
    return folder


def write_red_map(path):
    red = np.zeros((3, 8, 8), np.uint8)
    red[0] = 220
    return write_geotiff(path, red, WEST, SOUTH + 1000, 125)


def is_red(colour):
    return colour[0] > 1.5 * max(colour[1:])


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    return write_beach(tmp_path_factory.mktemp("beach"), "Beach")


@pytest.fixture
def window(open_window, scene):
    """Paused at the sea's 1 m."""
    opened = open_window(scene, *VIEW, "--step", 1, "--clock", 0)
    opened.settled()
    return opened


def test_the_mouse_pans_zooms_and_orbits_about_what_is_under_it(window):
    anchor = spot(560, 400)
    start = pixel_of(window.state, anchor)
    window.drag(start, (250, 200))
    state = window.until(lambda s: np.allclose(pixel_of(s, anchor), (250, 200), atol=2))
    assert state["eye"][2] == approx(EYE[2]) and state["history"] is None

    distance = np.linalg.norm(anchor - state["eye"])
    window.click((250, 200), button=4)
    state = window.until(lambda s: np.linalg.norm(anchor - s["eye"]) < 0.9 * distance and not s["moving"])
    assert pixel_of(state, anchor) == approx((250, 200), abs=2)

    window.drag((250, 200), (330, 220), button=3)
    turned = window.until(lambda s: s["heading"] > 20)
    assert turned["pitch"] < state["pitch"] - 5
    assert pixel_of(turned, anchor) == approx((250, 200), abs=3)


def test_keys_fly_walk_and_map_and_the_eye_stays_above_the_ground(window, desktop):
    window.key("shift+n")
    window.until(is_at_second_place)
    window.key("2")
    desktop.run("xdotool", "keydown", "Shift_L", "keydown", "q")
    window.until(lambda s: s["camera"] == "fly" and s["eye"][2] < beach(s["eye"][0]) + 1.01)
    state = window.frames(5)
    desktop.run("xdotool", "keyup", "q", "keyup", "Shift_L")
    assert state["eye"][2] == approx(beach(state["eye"][0]) + 1, abs=0.01)

    window.press("Walk")
    start = window.until(lambda s: s["camera"] == "walk" and not s["moving"])["eye"]
    desktop.run("xdotool", "keydown", "d")
    state = window.until(lambda s: math.dist(s["eye"], start) > 3)
    desktop.run("xdotool", "keyup", "d")
    assert state["eye"][2] == approx(beach(state["eye"][0]) + 1.7, abs=0.01)

    window.key("m")
    window.until(lambda s: s["camera"] == "map" and s["pitch"] == -90 and not s["moving"])
    window.press("Inset map", 0.8, 0.3)
    window.until(lambda s: not s["moving"] and math.dist(s["eye"][:2], spot(800, 700)[:2]) < 25)


def test_the_time_bar_and_keys_step_scrub_play_and_find_the_peak(open_window, scene):
    window = open_window(scene, *VIEW)
    start = window.until(lambda s: s.get("playing") and s["peak_step"] == 2)["time"]
    window.until(lambda s: s["time"] != start and s["time"] % 600 != 0)
    window.press("Time", 0.5)
    state = window.until(lambda s: not s["playing"])
    assert state["time"] == approx(1200, abs=30)
    assert window.frames(3)["wave_clock"] > state["wave_clock"]
    window.key("0", "period", "period", "period", "period", "comma")
    window.key("bracketright")
    assert window.until(lambda s: s["rate"] > state["rate"])["time"] == 1800
    window.press("Peak")
    window.until(lambda s: s["time"] == 1200)
    window.press("Play")
    window.until(lambda s: s["playing"] and s["time"] > 1200)


def test_the_pointer_reads_the_water_and_a_click_gives_a_history_or_a_building(window):
    point = spot(350, 500, 1)
    window.point(pixel_of(window.state, point))
    read = window.until(lambda s: s["pointer"] and math.dist(s["pointer"]["at"], point) < 5)["pointer"]
    depth = 1 - beach(read["at"][0])
    assert (read["on"], read["level"], read["depth"], read["speed"]) == ("water", approx(1), approx(depth, abs=1e-3),
                                                                         approx(0.5))
    window.click(pixel_of(window.state, point))
    assert window.until(lambda s: s["history"])["history"] == approx([depth - 1 + z for z in LEVELS], abs=1e-3)
    window.press("Depth plot", 0.75)
    window.until(lambda s: abs(s["time"] - 1800) < 30)
    window.press("Close")
    window.until(lambda s: s["history"] is None)

    window.click(pixel_of(window.state, spot(630, 480, 25)))
    window.until(lambda s: s["building"] == "B7" and "Close" in s["controls"])
    window.key("Escape")
    window.until(lambda s: s["building"] is None)


def test_typing_goes_to_a_coordinate_or_an_address_and_is_not_taken_for_keys(window):
    window.key("slash")
    window.type("-74.991107, 36.1474222")
    window.key("Return")
    window.until(lambda s: any("longitude, latitude" in notice for notice in s["notices"]))
    window.until(lambda s: is_centred(s, spot(800, 300)))
    window.key("ctrl+f")
    window.type("quay strxx")
    window.key("BackSpace", "BackSpace", "Return")
    state = window.until(lambda s: s["building"] == "B7" and is_centred(s, spot(630, 500, 24)))
    assert (state["units"], state["camera"], state["playing"], state["figures"]) == ("m", "orbit", False, [])
    window.press("Go to")
    window.press("Place 1")
    window.until(is_at_second_place)


def test_panels_change_the_picture_and_a_screenshot_is_that_picture_without_them(window, tmp_path):
    column, row = pixel_of(window.state, spot(330, 500, 1)).astype(int)
    window.point((SIZE[0] - 2, 2))
    natural = window.pixels()[row, column]
    window.press("Layers")
    window.press("NHC classes")
    window.press("Feet")
    window.until(lambda s: s["units"] == "ft" and s["ramp"] == "nhc" and s["complete"])
    # The water there is 7.9 ft deep: orange.
    wait_for("orange water", lambda: window.pixels()[row, column] @ (1, 0, -1) > 100)
    assert natural @ (1, 0, -1) < 60

    window.key("F12")
    saved = np.asarray(Image.open(wait_for("a screenshot", lambda: list(tmp_path.glob("highwater-*.png")))[0]))
    shown = window.pixels()
    assert saved.shape == shown.shape
    assert np.array_equal(saved[:row + 1, :column + 1], shown[:row + 1, :column + 1])
    left, top, width, height = window.control("Play")
    assert np.abs(saved - shown)[top:top + height, left:left + width].mean() > 20

    window.press("Figures")
    window.press("Bus")
    window.click(pixel_of(window.state, spot(480, 450)))
    figure, = window.until(lambda s: s["figures"])["figures"]
    assert figure["kind"] == "bus" and math.dist(figure["at"], spot(480, 450)) < 5
    window.key("Delete")
    window.until(lambda s: not s["figures"])


def test_it_survives_resizing_minimising_and_fullscreen(window, desktop):
    def fills(size):
        window.until(lambda s: s["size"] == list(size) and s["complete"])
        wait_for("the window manager", lambda: window.handle.get_geometry().width == size[0])
        wait_for("a picture to the corner", lambda: window.pixels()[-3:, -3:].min() > 10)
        assert window.pixels().shape[1::-1] == size

    for size in ((30, 20), (333, 444), (640, 300)):
        desktop.run("xdotool", "windowsize", window.id, *size)
        window.until(lambda s: s["size"] == list(size))
    fills((640, 300))
    desktop.run("xdotool", "windowminimize", window.id)
    window.until(lambda s: s["minimised"])
    window.activate()
    window.until(lambda s: not s["minimised"])
    window.key("F11")
    fills(SCREEN)
    window.key("F11")
    fills((640, 300))
    window.key("ctrl+q")
    assert window.process.wait(120) == 0


def test_dropped_files_open_and_a_bad_one_is_only_a_message(window, tmp_path):
    column, row = pixel_of(window.state, spot(560, 400)).astype(int)
    assert not is_red(window.pixels()[row, column])
    window.drop(write_red_map(tmp_path / "my m\u00e4p.tif"))
    wait_for("red ground", lambda: is_red(window.pixels()[row, column]))
    assert window.settled()["eye"] == approx(EYE) and window.state["time"] == 600

    (tmp_path / "letter.txt").write_text("Dear mayor")
    window.drop(tmp_path / "letter.txt")
    window.until(lambda s: any("letter.txt" in notice for notice in s["notices"]))
    window.drop(write_beach(tmp_path / "other", "Other", [2, 0, 1]))
    window.until(lambda s: s["scene"] == "Other" and s["peak_step"] == 0)


def test_the_network_is_used_only_after_a_yes_and_the_window_lives_while_it_loads(window, tmp_path):
    requests, release = [], threading.Event()

    class Slow(SimpleHTTPRequestHandler):
        def send_head(self):
            requests.append(self.path)
            release.wait()
            return super().send_head()

    write_red_map(tmp_path / "map.tif")
    with HTTPServer(("127.0.0.1", 0), partial(Slow, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            remote = write_beach(tmp_path / "remote", "Remote")
            keys = json.loads((remote / "scene.json").read_text())
            write_scene(remote, **keys, imagery={"files": [f"http://127.0.0.1:{server.server_port}/map.tif"]})
            window.drop(remote)
            window.press("Do not open")
            assert window.until(lambda s: s["notices"] and not s["asking"])["scene"] == "Beach"
            assert requests == []

            window.drop(remote)
            window.press("Allow")
            wait_for("a request", lambda: requests)
            window.key("period")
            window.until(lambda s: s["loading"] and s["time"] == 1200)
            release.set()
            window.until(lambda s: s["scene"] == "Remote" and s["complete"])
        finally:
            release.set()
            server.shutdown()


def test_the_users_own_bindings_replace_the_shipped_ones(open_window, scene, highwater):
    highwater.config.mkdir(parents=True)
    (highwater.config / "bindings.json").write_text('{"keyboard": {"help": ["F5"]}}')
    window = open_window(scene, *VIEW)
    window.until(lambda s: s["scene"])
    window.key("F1", "u")
    assert not window.until(lambda s: s["units"] == "ft")["help"]
    window.key("F5")
    window.press("Gamepad")
    window.press("Close help")
    window.until(lambda s: not s["help"])


def test_on_a_hidpi_desktop_the_window_and_its_panels_are_larger(highwater, scene, tmp_path):
    dense = Desktop((2000, 1200))
    try:
        dense.set_dpi(144)
        window = Window(dense, highwater, tmp_path, scene, "--hide", "water,buildings")
        try:
            window.attach().press("Map")
            state = window.until(lambda s: s["camera"] == "map")
        finally:
            window.close()
    finally:
        dense.close()
    assert (state["size"], state["scale"], state["controls"]["Play"][2:]) == ([1920, 1080], 1.5, [60, 60])


def test_frames_ends_it_with_or_without_a_window(highwater, scene, desktop, tmp_path):
    for flags, name in ((["--headless"], ""), ([], desktop.name)):
        log = tmp_path / f"log{len(flags)}"
        highwater.run("view", scene, *VIEW, *flags, "--frames", 4, "--state-log", log,
                      env={"DISPLAY": name, "HIGHWATER_VALIDATE": "1"})
        assert [json.loads(line)["scene"] for line in log.read_text().splitlines()].count("Beach") == 4


def test_what_cannot_start_gets_one_message(highwater, scene, desktop, tmp_path):
    shown = {"DISPLAY": desktop.name}
    assert "highwater render" in highwater.error("view", scene, code=1, env={"DISPLAY": ""})
    assert "nowhere" in highwater.error("view", tmp_path / "nowhere", env=shown)
    assert "--step" in highwater.error("view", scene, "--step", 99, env=shown)
    assert "keys.json" in highwater.error("view", scene, "--bindings", tmp_path / "keys.json", env=shown)
    assert "mesa-vulkan-drivers" in highwater.error("view", scene, code=1, env={**shown, "VK_ICD_FILENAMES": "none"})


def test_doctor_lists_what_there_is_and_says_what_is_missing(highwater, desktop):
    report = highwater.json("doctor", env={"DISPLAY": desktop.name})
    assert report["gpu_in_use"] in [gpu["name"] for gpu in report["gpus"] if gpu["usable"]]
    assert [display["size"] for display in report["displays"]] == [list(SCREEN)]
    assert report["cache"]["folder"] == str(highwater.cache) and report["cache"]["writable"]

    highwater.config.mkdir(parents=True)
    (highwater.config / "gamecontrollerdb.txt").write_text(f"# mine\r\n{'0' * 32},Pad,a:b0,\r\nPad,a:b0\r\n")
    assert "gamecontrollerdb.txt, line 3" in highwater.run("doctor", env={"DISPLAY": desktop.name}).stderr

    bare = {"DISPLAY": "", "VK_ICD_FILENAMES": "none"}
    report = highwater.json("doctor", env=bare)
    assert (report["gpus"], report["displays"], report["gpu_in_use"]) == ([], [], None)
    text = highwater.run("doctor", env=bare).stdout
    assert "mesa-vulkan-drivers" in text and "highwater render" in text


def test_the_peak_of_manhattan_is_step_27(highwater, manhattan, desktop, tmp_path):
    window = Window(desktop, highwater, tmp_path, manhattan, "--size", "320x200", "--hide", "buildings,imagery")
    try:
        assert window.attach().until(lambda s: s.get("peak_step") is not None)["peak_step"] == 27
    finally:
        window.close()


def test_the_panel_sets_flow_layers_maps_a_section_and_the_swipe(open_window, scene, tmp_path):
    other = write_beach(tmp_path, "Higher", [level + 0.5 for level in LEVELS])
    window = open_window(scene, "--compare", other, *VIEW[:4], "--size", "760x580", "--step", 2, "--clock", 0)
    window.settled()
    plain = window.pixels()
    for name in ("Layers", "Flow", "Contours", "Streamlines"):
        window.press(name)
    window.control("Top speed")
    window.enter("Interval", "0.25")
    window.press("Maps")
    window.press("Hazard class")
    state = window.until(lambda s: s["map"] and s["map"].startswith("Hazard") and not s["surveying"])
    assert [state["layers"][name] for name in ("streamlines", "contours", "hazard")] == [True] * 3
    window.settled()
    assert (np.abs(window.pixels() - plain)[300:400, 250:400].max(axis=-1) > 30).mean() > 0.5
    window.press("Swipe")
    window.press("Position", across=0.2)
    window.until(lambda s: s["layers"]["swipe"] and s["swipe"] < -0.2)
    window.press("Measure")
    window.press("Draw a line")
    for x in (330, 440):
        window.click(pixel_of(window.frames(2), spot(x, 450, 3)))
    window.until(lambda s: s["section"] == 2)
    window.press("Clear the line")
    window.until(lambda s: s["section"] == 0)
    window.key("F8", "F7")
    window.until(lambda s: s["map"] is None and not s["layers"]["streamlines"])
