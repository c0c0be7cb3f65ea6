"""Places and tours in the real window, and on the walls that it drives."""
import json

import numpy as np
import pytest
from pytest import approx

from cluster import free_port, row_of_nodes
from desktop import PATIENCE_S
from drawing import read_picture
from rooms import save
from test_window import SOUTH, VIEW, WEST, pixel_of, spot, write_beach

SCREEN = (800, 600)


@pytest.fixture
def scene(tmp_path):
    (tmp_path / "beach").mkdir()
    return write_beach(tmp_path / "beach", "Beach")


def arrived(window, place):
    return window.until(lambda state: state.get("guide") == "arrived" and state["place"] == place)


def planned_eyes(highwater, *arguments):
    return [approx(view["eye"], abs=1e-6) for view in highwater.json("plan", *arguments)["views"]]


def test_keys_fly_to_the_planned_views_pause_take_over_and_return(open_window, highwater, scene):
    eyes = planned_eyes(highwater, scene, *VIEW[4:])
    window = open_window(scene, *VIEW[4:], "--step", 1, "--place", "slipway")
    assert window.until(lambda state: state["scene"])["eye"] == eyes[0]
    window.key("n")
    window.until(lambda state: state["guide"] == "flying" and state["eye"] != eyes[0])
    window.key("F5")
    held = window.until(lambda state: state["paused"] and not state["moving"])["eye"]
    assert held not in eyes and window.frames(5)["eye"] == held
    window.key("e")
    window.until(lambda state: state["guide"] == "free" and state["eye"] != held)
    window.key("f", "z")
    window.until(lambda state: state["fade"] > 0)
    assert arrived(window, 1)["eye"] == eyes[1]
    window.close()


def test_a_clicked_place_and_its_settings_are_saved_and_plan_gives_the_same_view(open_window, highwater, scene):
    original = (scene / "scene.json").read_text()
    window = open_window(scene, *VIEW, "--step", 1, "--fade")
    state = window.settled()
    window.press("Places")
    window.press("Add a place")
    window.click(pixel_of(state, spot(430, 500, 1)))
    window.until(lambda state: state["places"] == 3)
    window.enter("Place name", "Pump house")
    window.enter("Radius", "25")
    window.press("View settings")
    window.enter("Pitch limit", "8")
    window.key("shift+n")
    state = arrived(window, 2)
    assert state["pitch"] >= -8
    window.key("ctrl+s")
    window.until(lambda state: "Unsaved scene" not in state["controls"])
    window.close()

    assert (scene / "scene.json.bak").read_text() == original
    assert highwater.json("info", scene)["places"][2] == {
        "name": "Pump house", "x": approx(WEST + 430, abs=2), "y": approx(SOUTH + 500, abs=4), "radius": 25}
    assert json.loads((scene / "scene.json").read_text())["planning"] == {"max_pitch": 8, "fade": True}
    assert highwater.json("plan", scene, *VIEW[4:])["views"][2]["eye"] == approx(state["eye"], abs=1)


def test_a_radius_out_of_range_is_refused_in_the_chosen_unit(open_window, scene):
    window = open_window(scene, *VIEW[4:], "--step", 1, "--place", "slipway", "--units", "ft")
    window.settled()
    window.press("Places")
    window.enter("Radius", "0")
    notices = window.until(lambda state: any("radius" in each for each in state["notices"]))["notices"]
    assert "Not applied. The radius must be from 0.0033 to 32808398 ft." in notices


def test_a_tour_is_edited_saved_on_quitting_and_played_to_its_end(open_window, scene):
    window = open_window(scene, *VIEW, "--step", 3, "--show", "depth")
    here = window.settled()
    window.press("Tour")
    window.press("Start an empty tour")
    window.until(lambda state: state["stops"] == 0)
    window.press("Add this view")
    window.enter("Caption", "The ebb")
    window.enter("Dwell", "1,5")
    window.key("ctrl+q")
    window.press("Save and quit")
    window.until(lambda state: state["typing"])
    window.key("Return")
    assert window.process.wait(PATIENCE_S) == 0
    saved = json.loads((scene / "tour.json").read_text())
    assert saved["version"] == 1 and [stop["dwell"] for stop in saved["stops"]] == [1.5]

    again = open_window(scene, *VIEW[4:], "--tour-file", scene / "tour.json")
    state = again.until(lambda state: state.get("caption") == "The ebb")
    assert (state["eye"], state["time"], state["layers"]["depth"]) == (approx(here["eye"]), 1800, True)
    again.until(lambda state: state["stop"] is None and state["caption"] == "")
    again.close()


def test_a_saved_tour_opens_though_the_scene_with_its_dropped_place_was_not_saved(
        open_window, highwater, scene, tmp_path):
    window = open_window(scene, *VIEW, "--step", 2, "--fade", edits=True)
    window.settled()
    (tmp_path / "sites.csv").write_text(f"name,x,y\nPump,{WEST + 430},{SOUTH + 500}\n")
    window.drop(tmp_path / "sites.csv")
    window.until(lambda state: state["places"] == 3)
    window.press("Tour")
    window.press("Add this view")
    window.until(lambda state: state["stops"] == 4)
    window.key("ctrl+s")
    window.until(lambda state: state["typing"])
    window.key("Return")
    window.until(lambda state: any(each.startswith("Saved") for each in state["notices"]))
    window.abandon()

    places = [stop["place"] for stop in json.loads((scene / "tour.json").read_text())["stops"] if "place" in stop]
    assert [type(place) for place in places] == [str, str, dict] and places[2]["x"] == WEST + 430
    highwater.run("render", scene, "--tour-file", scene / "tour.json", "--tour-time", 0, "--size", "64x48",
                  "-o", tmp_path / "still.png")


def test_a_bare_run_suggests_places_and_takes_dropped_ones(open_window, scene, tmp_path):
    window = open_window(scene / "run", "--crs", "EPSG:32618", *VIEW, "--step", 2, "--fade", edits=True)
    window.settled()
    window.key("n")
    assert arrived(window, 0)["suggested"]
    (tmp_path / "sites.csv").write_text(f"name,x,y\nPump,{WEST + 430},{SOUTH + 500}\n")
    window.drop(tmp_path / "sites.csv")
    window.until(lambda state: state["places"] == 1 and not state["suggested"])


def test_a_place_added_at_the_console_is_labelled_by_the_nodes(open_window, cluster, highwater, scene, tmp_path):
    layout = save(tmp_path, row_of_nodes("left", "right", size=(200, 150)))
    flags = [*VIEW[:4], "--step", 1, "--clock", 0, "--quality", "low", "--layout", layout]
    address = f"127.0.0.1:{free_port()}"
    window = open_window(scene, *flags, *VIEW[4:], "--listen", address, edits=True)
    nodes = [cluster.node(name, address, "--capture", tmp_path / "live") for name in ("left", "right")]
    window.until(lambda state: "Walls: 2 of 2 nodes" in state["controls"])
    highwater.run("render", scene, *flags, "-o", tmp_path / "before")
    window.point(pixel_of(window.settled(), spot(452, 400, 1.04)))
    window.frames(3)
    window.key("6")
    window.until(lambda state: state["places"] == 3)
    window.key("ctrl+s")
    window.until(lambda state: "Unsaved scene" not in state["controls"])
    window.close()

    highwater.run("render", scene, *flags, "-o", tmp_path / "after")
    for node, name in zip(nodes, ("left.png", "right.png")):
        node.wait_for("the capture", (tmp_path / "live" / name).exists)
        live, before, after = (read_picture(tmp_path / folder / name) for folder in ("live", "before", "after"))
        assert (np.abs(live - before).max(axis=2) > 30).sum() > 100, "the label runs across the seam"
        assert (np.abs(live - after).max(axis=2) > 30).sum() < 10


def test_walls_play_a_tour_through_the_views_that_are_planned_for_them(cluster, highwater, scene, tmp_path):
    layout = save(tmp_path, row_of_nodes("left", "right"))
    eyes = planned_eyes(highwater, scene, "--layout", layout)
    tour = save(tmp_path, {"stops": [{"place": "Slipway", "step": 0, "dwell": 1},
                                     {"place": "Dune", "step": 2, "dwell": 3600}]}, "tour.json")
    flags = [scene, "--tour-file", tour, "--clock", 0, "--quality", "low"]
    master = cluster.master(layout, *flags)
    nodes = [cluster.node(name, master, "--capture", tmp_path / "live") for name in ("left", "right")]
    master.phase("locked")
    master.until(lambda walls: master.state.get("caption") == "Dune" and walls["time"] == 1200)
    assert master.state["eye"] == eyes[1]
    master.stop()

    highwater.run("render", *flags, "--layout", layout, "--tour-time", 600, "-o", tmp_path / "still")
    for node, name in zip(nodes, ("left.png", "right.png")):
        node.wait_for("the capture", (tmp_path / "live" / name).exists)
        assert np.array_equal(read_picture(tmp_path / "live" / name), read_picture(tmp_path / "still" / name))
