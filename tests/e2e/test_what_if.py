"""Live what-ifs: with a mouse in the window, from a tablet, on walls and in `render`."""
import json

import jsonschema
import numpy as np
import pytest
from pytest import approx

from cluster import row_of_nodes
from drawing import Camera, read_picture, read_surface
from harbour import Tablet, link_of, sight
from harness import CHECKOUT
from polder import FARM, INN, STORE, TIDE, at, ring, write_polder
from rooms import save
from samples import EAST, NORTH

SCREEN = (1100, 860)
SIZE = (960, 720)
ABOVE = Camera((330, 200, 700), (330, 200.001, 0), size=SIZE)
BOTH = {"name": "Ring & <cut>", "barriers": [{"points": ring(STORE, 45), "crest": 2.5}],
        "breaches": [{"points": at((180, 300), (240, 300)), "floor": 0.5, "width": 30}]}


def pixel_of(x, y, z=0.5):
    focal = SIZE[1] / 2 / np.tan(np.pi / 8)
    return SIZE[0] / 2 + focal * (x - 330) / (700 - z), SIZE[1] / 2 - focal * (y - 200) / (700 - z)


def computed(state, saved, newly):
    news = state["what_if"]
    return news["shown"] and news["done"] == 1 and (news["saved"], news["newly_flooded"]) == (saved, newly)


def test_crests_and_pours_are_in_the_chosen_unit(open_window, tmp_path):
    mine = {"name": "Mine", "barriers": [{"points": ring(STORE, 45), "crest": 2}],
            "pours": [{"x": EAST + 350, "y": NORTH + 300, "volume": 50}]}
    scene = write_polder(tmp_path / "scene", {"scenarios": [mine]}, flood=True)
    window = open_window(scene, *ABOVE.flags(), "--units", "ft")
    window.settled()
    window.press("What if")
    window.enter("Barrier 1", "10")
    window.enter("Pour 1", "1000")
    window.key("F4", "F3")
    window.until(lambda state: "The barrier's crest is at 10.0 ft." in state["notices"])
    window.key("ctrl+s")
    window.until(lambda state: "Unsaved scene" not in state["controls"])
    saved, = json.loads((scene / "scene.json").read_text())["simulation"]["scenarios"]
    assert (saved["barriers"][0]["crest"], saved["pours"][0]["volume"]) == approx((3.048, 28.317), abs=0.001)


def test_a_barrier_and_a_breach_are_drawn_compared_undone_and_saved(open_window, highwater, tmp_path):
    scene = write_polder(tmp_path / "scene", {"note": "kept"}, flood=True)
    window = open_window(scene, *ABOVE.flags(), "--step", 0)
    window.settled()
    window.press("What if")
    window.press("Barrier")
    for count, corner in enumerate([(305, 100), (350, 145), (395, 100), (350, 55)], 1):
        window.click(pixel_of(*corner))
        window.until(lambda state: state["what_if"]["sketch"] == count)
    window.click(pixel_of(305, 100))
    assert window.until(lambda state: computed(state, 1, 0))["what_if"]["label"] == "What-if: Untitled"

    window.enter("Barrier 1", "1.1")
    window.until(lambda state: computed(state, 0, 0))
    window.key("F4", "F4", "F4")
    window.until(lambda state: computed(state, 1, 0))
    window.key(*["ctrl+z"] * 3)
    window.until(lambda state: computed(state, 0, 0))
    window.key("ctrl+z")
    window.until(lambda state: computed(state, 1, 0))
    window.key("F10")
    for end in [(180, 300, 0), (245, 300)]:
        window.click(pixel_of(*end))
        window.frames(2)
    window.until(lambda state: computed(state, 1, 1))

    window.press("Time", across=0.99)
    window.press("Difference")
    window.until(lambda state: state["map"] == "Change in depth with the what-if, m" and not state["surveying"])
    window.settled()
    window.frames(3)
    picture = window.pixels()
    drier, wetter = (picture[int(row), int(column)] for column, row in (pixel_of(325, 100), pixel_of(280, 300, 1)))
    assert drier[1] > drier[0] + 40 and wetter[0] > wetter[2] + 40

    window.enter("What-if name", "Wall")
    window.key("ctrl+s")
    window.until(lambda state: "Unsaved scene" not in state["controls"])
    window.key("F9")
    state = window.until(lambda state: not state["what_if"]["label"] and not state["layers"]["difference"])
    assert state["eye"] == approx([EAST + 330, NORTH + 200, 700])
    window.close()
    simulation = json.loads((scene / "scene.json").read_text())["simulation"]
    saved, = simulation["scenarios"]
    assert simulation.pop("note") == "kept" and saved["name"] == "Wall" and saved["barriers"][0]["crest"] == 2.5
    assert np.allclose(saved["barriers"][0]["points"], ring(STORE, 45), rtol=0, atol=2)
    schema = json.loads((CHECKOUT / "config/scene.schema.json").read_text())
    jsonschema.validate({"terrain": {"files": ["terrain.tif"]}, "simulation": simulation}, schema)
    assert highwater.json("simulate", scene, "--what-if", "Wall", "-o",
                          tmp_path / "wall.nc")["label"] == "What-if: Wall"


def test_render_shows_the_barrier_the_cut_and_the_label_even_with_no_hud(highwater, tmp_path):
    scene = write_polder(tmp_path, {"sea_level": TIDE, "scenarios": [BOTH]})
    flags = [*ABOVE.flags(), "--hud", "off", "--waves", "off", "-o", tmp_path / "a.png"]
    highwater.run("render", scene, "--what-if", BOTH["name"], "--step", 12, "--surface", tmp_path / "a.tif", *flags)
    surface, picture = read_surface(tmp_path / "a.tif"), read_picture(tmp_path / "a.png")
    x, y, z, kind = np.moveaxis(surface, -1, 0)
    from_store = np.abs(x - EAST - STORE[0]) + np.abs(y - NORTH - STORE[1])
    # Though a cell is ten metres, the water comes up to the wall, and passes it only within a cell of a bend.
    along_sides = np.minimum(np.abs(x - EAST - STORE[0]), np.abs(y - NORTH - STORE[1])) > 10
    assert (kind[from_store < np.where(along_sides, 44, 35)] != 2).all()
    assert (kind[(from_store > 47) & (from_store < 55)] == 2).all()
    assert z[kind == 4].max() == approx(2.5, abs=0.01)
    assert kind[int(pixel_of(210, 300)[1]), int(pixel_of(210, 300)[0])] == 2
    saved, anyway, newly = (picture[int(row), int(column)]
                            for column, row in (pixel_of(*each, 9.5) for each in (STORE, INN, FARM)))
    assert saved.argmax() == 1 and anyway.argmax() == 2 and newly.argmax() == 0

    def amber(image):
        corner = image[:60, :220]
        return ((corner[..., 0] > 220) & (corner[..., 2] < 120)).sum()
    assert amber(picture) > 100
    highwater.run("render", scene, *flags)
    assert amber(read_picture(tmp_path / "a.png")) == 0


def test_walls_show_a_what_if_as_render_does(highwater, cluster, tmp_path):
    scene = write_polder(tmp_path / "scene", {"scenarios": [BOTH]}, flood=True)
    layout = save(tmp_path, row_of_nodes("left", "right", size=(128, 96)))
    flags = [scene, *Camera((330, -500, 420), (330, 200, 0)).flags()[:4], "--what-if", BOTH["name"], "--clock", 2,
             "--hud", "off", "--quality", "low"]
    master = cluster.master(layout, *flags, "--serve", "127.0.0.1:0", "--tablets-drive")
    for name in ("left", "right"):
        cluster.node(name, master, "--capture", tmp_path / "walls")
    master.until(lambda _: "what_if" in master.state and computed(master.state, 1, 1))
    Tablet(link_of(master), highwater.config / "tablets.pem").join("Tester").act("time", share=1)
    master.until(lambda walls: walls["time"] == 1800)
    master.phase("locked")
    master.frames(3)
    master.stop()
    highwater.run("render", *flags, "--step", 12, "--layout", layout, "-o", tmp_path / "rendered")
    for name in ("left", "right"):
        wall, rendered = (read_picture(tmp_path / folder / f"{name}.png") for folder in ("walls", "rendered"))
        assert wall.std() > 10 and np.array_equal(wall, rendered)


def test_a_tablet_pours_water_and_chooses_an_area_only_if_the_operator_allows(highwater, cluster, tmp_path):
    scene = write_polder(tmp_path / "scene", {"scenarios": [{"name": "Mine", "cell": 10}]}, flood=True)
    view = [scene, *Camera((380, 0, 300), (380, 300, 0.5)).flags()[:4], "--step", 0, "--serve", "127.0.0.1:0"]
    ahead = sight((0, 1.7, 0), (0, 1.7, -2))
    layout = save(tmp_path, row_of_nodes("only"))

    def joined(*flags):
        master = cluster.master(layout, *view, *flags)
        master.frames(2)
        return master, Tablet(link_of(master), highwater.config / "tablets.pem").join("Tester")
    master, tablet = joined("--tablets-drive")
    with pytest.raises(RuntimeError, match="409 The operator has not allowed"):
        tablet.act("what_if", step="point", kind="pour", sight=ahead)
    assert not master.read()["what_if"]["shown"]
    master.stop()

    master, tablet = joined("--tablets-what-if")
    assert tablet.act("what_if", step="point", kind="pour", sight=ahead) == ""
    master.until(lambda _: computed(master.state, 0, 1))
    assert tablet.frame()["status"]["whatIf"]["line"] == "Computed. Buildings: 0 saved, 1 newly flooded."
    for x, y in [(100, 20), (500, 380)]:
        tablet.act("what_if", step="point", kind="area", eye=[EAST + x, NORTH + y, 100], toward=[0, 0, -1])

    def bounds():
        return np.subtract(json.loads(tablet.post("view", {}))["scene"]["bounds"], [EAST, NORTH] * 2).tolist()
    master.wait_for("the area", lambda: bounds() == [100, 20, 500, 380])
    for _ in range(2):
        tablet.act("what_if", step="undo")
    master.until(lambda _: computed(master.state, 0, 0) and master.state["what_if"]["label"]
                 == "Simulated by Highwater")
    assert bounds() == [0, 0, 600, 400]
