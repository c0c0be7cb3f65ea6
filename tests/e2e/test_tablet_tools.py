"""Marks and overlays, through the tablets' own requests, in the window and on nodes."""
import io
import json
import subprocess

import numpy as np
import pytest
from PIL import Image
from pytest import approx

from desktop import wait_for
from drawing import VALIDATE, Camera, draw, read_picture
from harbour import (EYE, HEAD, VIEW, Tablet, in_room, join, link_of, notes_of, on_walls, pointing_at, sight, state_of,
                     until, write_harbour)
from room_camera import RoomCamera, jpeg_of
from samples import EAST, NORTH
from writers import write_geotiff

SCREEN = (800, 600)
MILL, WATER = (20, 35, 22), (-60, -20, 3)
SERVE = ("--serve", "127.0.0.1:0")


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    return write_harbour(tmp_path_factory.mktemp("harbour"))


@pytest.fixture
def master(cluster, scene):
    return cluster.master("cave", scene, *VIEW, *SERVE, "--tablets-drive")


def use(tablet, tool, point):
    assert tablet.act("use", tool=tool, sight=pointing_at(point)) == ""
    return notes_of(tablet)[0]


def overlay_at(tablet, seen, points, camera=True):
    """The premultiplied red, green, blue and alpha that the finished overlay has where the walls show these points."""
    tablet.known.pop("picture", None)
    panes = until(tablet, lambda known: known.get("picture", {}).get("complete"), sight=seen, camera=camera)
    found = np.zeros((len(points), 4))
    for pane, jpeg in zip(panes["picture"]["panes"], tablet.jpegs):
        image, rows = np.asarray(Image.open(io.BytesIO(jpeg))), pane["height"]
        for colour, point in zip(found, points):
            x, y, z = np.reshape(pane["axes"], (3, 3)) @ in_room(point)
            u, v = (np.array([x, y]) / -z - pane["window"][:2]) / np.subtract(pane["window"][2:], pane["window"][:2])
            if z < 0 and 0 < u < 1 and 0 < v < 1:
                row, column = int((1 - v) * rows), int(u * image.shape[1])
                alpha = 255 if pane["opaque"] else image[len(image) - rows + row, column, 1]
                colour[:] = [*image[row, column], alpha] + colour * (1 - alpha / 255)
    return found


def test_a_dip_stick_stands_where_it_was_pointed_equals_probe_and_follows_the_clock(cluster, master, highwater, scene):
    tablet = join(cluster, master)
    note = use(tablet, "dip_stick", WATER)
    assert note["at"] == approx([EAST - 60, NORTH - 20, -0.4], abs=0.01)
    probes = highwater.json("probe", scene, "--at", "{},{}".format(*note["at"]))
    assert note["headline"] == f"{probes[1]['depth']:.2f} m" == "3.40 m"
    assert dict(note["rows"])["Current"] == "0.50 m/s to the north-east"
    plot = until(tablet, lambda known: known["status"]["notes"][0]["plot"])["status"]["notes"][0]["plot"]
    assert np.array(plot) == approx(np.array([[i / 2, each["depth"]] for i, each in enumerate(probes)]), abs=1e-4)

    tablet.act("time", share=0.75)
    between = highwater.json("probe", scene, "--at", "{},{}".format(*note["at"]), "--time", 900)["depth"]
    until(tablet, lambda known: known["status"]["notes"][0]["headline"] == f"{between / 0.3048:.1f} ft", unit="ft")
    assert use(tablet, "dip_stick", (-60, 250, 5))["headline"] == "Dry" and len(notes_of(tablet)) == 2
    mark, beside = overlay_at(tablet, pointing_at(WATER), [(-60, -20, 2.5), (-80, -20, 2.5)])
    assert mark == approx([70, 200, 255, 255], abs=45) and beside[3] < 10
    assert tablet.act("use", tool="dip_stick", sight=sight(HEAD, (0, 1.7, 5))) == "Point at a screen."


def test_a_building_is_coloured_by_its_water_and_what_hides_it_is_taken_away(cluster, master):
    tablet = join(cluster, master)
    note = use(tablet, "building", MILL)
    rows = dict(note["rows"])
    assert (note["headline"], rows["Floors under water"], rows["id"]) == ("2.00 m", "0.7 of 10", "M")
    assert rows["Latitude, longitude"] == "40.70118, -74.01729"  # by gdaltransform
    assert tablet.act("step", by=1) == "" and notes_of(tablet)[0]["title"] == "Hall"
    assert tablet.act("step", by=1) == "There is nothing behind it."

    points = [(27, 90, 12.5), (7, 35, 8), (170, 34, 30)]
    hall, where_the_mill_was, tower = overlay_at(tablet, pointing_at(MILL, (-1.2, 1.5, 1.2)), points)
    assert hall[3] > 245 and hall[:3] / hall[0] == approx(np.array([255, 157, 46]) / 255, abs=0.1)
    assert where_the_mill_was[3] > 245 and where_the_mill_was[1] > where_the_mill_was[0], "water, and not magenta"
    assert tower[3] < 10
    tablet.act("radius", id=note["id"], metres=150)
    tower, = overlay_at(tablet, pointing_at(points[2]), points[2:])
    assert tower[3] > 245 and tower[2] > 0.6 * tower[0], "land, and not yellow"


def test_only_what_is_shared_is_seen_by_others_and_only_its_owner_can_change_it(cluster, master):
    ada, ben = join(cluster, master, "Ada"), join(cluster, master, "ada")
    note = use(ada, "building", MILL)
    ada.act("overlay", field="speed")
    until(ada, lambda known: known["status"]["overlay"]["paint"])
    for act in ("share", "remove"):
        ben.act(act, id=note["id"], **{"with": "walls"})
    assert notes_of(ben) == [] and ben.known["status"]["overlay"] is None and ben.known["setup"]["name"] == "ada (2)"
    assert overlay_at(ben, pointing_at(MILL), [MILL, WATER]).max() == 0

    ada.act("share", id=note["id"], **{"with": "tablets"})
    ada.act("share_overlay", **{"with": "tablets"})
    [shared] = notes_of(ben)
    assert (shared["owner"], shared["colour"]) == ("Ada", ada.known["setup"]["colour"])
    assert shared["colour"] != ben.known["setup"]["colour"]
    assert overlay_at(ben, pointing_at(MILL), [MILL, WATER])[:, 3].min() > 245
    assert master.read()["marks"] == [] and master.state["overlay"] is None
    ada.act("overlay", field="level")
    ben.frame()
    assert ben.known["status"]["overlay"] is None


def test_what_is_put_on_the_walls_is_drawn_by_the_nodes(cluster, highwater, scene, tmp_path):
    flags = [scene, *VIEW, "--scale", 0.15]
    master = cluster.master("cave", *flags, *SERVE)
    nodes = [cluster.node(name, master, "--capture", tmp_path / "live") for name in ("front", "right")]
    tablet = join(cluster, master)
    tablet.act("overlay", field="flooded_share")
    tablet.act("share_overlay", **{"with": "walls"})
    tablet.act("share", id=use(tablet, "dip_stick", WATER)["id"], **{"with": "walls"})
    state_of(master, lambda state: state["overlay"] and state["marks"])
    master.phase("locked", "front", "right")
    master.stop()
    for node, name in zip(nodes, ("front", "right")):
        node.wait_for("the capture", (tmp_path / "live" / f"{name}.png").exists)
    highwater.run("render", *flags, "--layout", "cave", "--overlay", "flooded_share", "-o", tmp_path / "still")
    front, right = (np.abs(read_picture(tmp_path / "live" / name) - read_picture(tmp_path / "still" / name)).max(axis=2)
                    for name in ("front.png", "right.png"))
    foot = (on_walls(WATER)[:2] + (1.5, -3)) * (96, -96)
    # With or without marks, a node rounds a few far pixels the other way.
    assert right.max() <= 1 and np.nonzero(front > 30)[1].mean() == approx(foot[0], abs=8)


def test_tags_are_shown_only_where_and_while_a_tablet_needs_them(cluster, master):
    tablet = join(cluster, master)
    assert state_of(master, bool)["tags"] == 0
    until(tablet, lambda _: master.read()["tags"] == 64, camera=True, tags="all")
    ahead = sight(HEAD, (0, 1.5, -2))
    until(tablet, lambda _: 0 < master.read()["tags"] < 16, camera=True, tags="in_sight", sight=ahead)
    state_of(master, lambda state: state["tags"] == 0)


def test_the_printed_floor_marker_gives_the_pose(cluster, master, highwater, tmp_path):
    highwater.run("marker", "-o", tmp_path / "marker.svg")
    subprocess.run(["rsvg-convert", "-d", "100", "-p", "100", "-o", tmp_path / "marker.png", tmp_path / "marker.svg"],
                   check=True)
    page = read_picture(tmp_path / "marker.png")
    rows, columns = (np.nonzero((page[..., 0] < 99).mean(axis=axis) > 0.55)[0] for axis in (1, 0))
    metres = 0.0254 / 100
    assert (np.ptp(columns) + 1) * metres == approx(0.15, abs=0.0005)
    left, far = -(columns[[0, -1]].mean() + 0.5) * metres, -(rows[[0, -1]].mean() + 0.5) * metres
    near, right = far + page.shape[0] * metres, left + page.shape[1] * metres
    camera = RoomCamera((0.4, 1.0, 0.5), (0.1, 0, -0.1), focal=0.8)
    picture = camera.film([(np.array([[left, 0, near], [right, 0, near], [left, 0, far]]), page)])
    found = json.loads(join(cluster, master).post("sighting", jpeg_of(picture)))
    assert found["floor"] and found["position"] == approx(camera.position, abs=0.04)
    assert np.reshape(found["axes"], (3, 3)) == approx(camera.axes, abs=0.04)


def colours_at(highwater, scene, overlay, points):
    camera = Camera((0, -150, 260), (0, 90, 0), (480, 360), 60)
    drawn = draw(highwater, scene, camera, "--step", 1, "--overlay", overlay, surface=False, picture=True)
    return np.array([drawn.colour[drawn.pixel_of(point)] for point in points])


def test_any_field_on_any_surface_has_the_transfer_functions_colour(highwater, tmp_path):
    grey = {"colours": ["#000000", "#ffffff"]}
    write_geotiff(tmp_path / "rain.tif", np.array([[10, 30]]), EAST - 400, NORTH + 300, 400)
    wards = {"files": ["wards.geojson"], "crs": "EPSG:32618", "field": "People", "range": [0, 4000], **grey}
    scene = write_harbour(tmp_path, overlays=[
        {"name": "Wards", **wards}, {"name": "Rain", "files": ["rain.tif"], "range": [0, 40], **grey},
        {"name": "Deep", "field": "depth", "on": "water", "range": [0, 4], **grey},
        {"name": "Share", "field": "flooded_share", "on": "buildings", "range": [0, 10], **grey},
        {"name": "Fast", "field": "speed", "on": "water", "range": [0, 1],
         "colours": [[0.25, "#000000"], [1, "#ff0000"]]}])
    plane, roof = 5.7, (20, 50, 31)
    for overlay, points, greys in [("Wards", [(-100, 100, plane), (100, 120, plane)], [0.25, 0.75]),
                                   ("Wards:water", [(-100, 60, 3), (100, 20, 3)], [0.25, 0.75]),
                                   ("Rain", [(-200, 100, plane), (200, 150, plane)], [0.25, 0.75]),
                                   ("Deep", [(-50, 0, 3), (-50, 100, 3)], [0.75, 0.25]),
                                   ("Deep:plane", [(-50, 0, plane), (-50, 100, plane)], [0.75, 0.25])]:
        assert colours_at(highwater, scene, overlay, points) == approx(
            255 * np.repeat(greys, 3).reshape(-1, 3), abs=5), overlay
    assert colours_at(highwater, scene, "Fast", [(-50, 0, 3)])[0] == approx([85, 0, 0], abs=3)
    # Roofs are lit alike, so their greys are as their values: 2 m of 30, and 1 m of 24.
    mill, hall = colours_at(highwater, scene, "Share", [roof, (26, 100, 26)])[:, 0]
    assert hall / mill == approx((1 / 24) / (2 / 30), abs=0.03)
    assert colours_at(highwater, scene, "Wards:buildings", [roof])[0, 0] / mill == approx(0.75 / (2 / 3), abs=0.03)


def test_a_faulty_overlay_is_named_and_the_scene_still_opens(highwater, tmp_path):
    scene = write_harbour(tmp_path, overlays=[
        {"files": ["wards.geojson"], "on": "roofs"}, {"name": "Gone", "files": ["gone.gpkg"]},
        {"name": "Slip", "files": ["wards.geojson"], "crs": "32618", "field": "Peple"}])
    [warning] = highwater.json("info", scene)["warnings"]
    assert "overlays[0].on" in warning and '"plane"' in warning
    for name, words in [("Gone", ["gone.gpkg"]), ("Slip", ["wards.geojson", '"People"']), ("wind", ['"depth"'])]:
        message = highwater.error("render", scene, "--overlay", name, "-o", tmp_path / "a.png")
        assert all(word in message for word in words), message


def test_manhattans_tracts_and_floors_are_painted(highwater, manhattan, tmp_path):
    pictures = []
    for overlay in ([], ["--overlay", "Population"], ["--overlay", "flooded_share"]):
        done = highwater.run("render", manhattan, "--eye", "584700,4505900,500", "--look", "584100,4506800,0", "--step",
                             27, "--size", "320x180", "--hud", "off", *overlay, "-o", tmp_path / "a.png", env=VALIDATE)
        assert done.stderr == ""
        pictures.append(read_picture(tmp_path / "a.png"))
    tracts, floors = ((np.abs(each - pictures[0]).max(axis=2) > 20).mean() for each in pictures[1:])
    assert tracts > 0.15 and 0.02 < floors < 0.4


@pytest.fixture
def window(open_window, scene):
    opened = open_window(scene, *VIEW, "--size", "720x450", *SERVE)
    opened.settled()
    return opened


def test_the_mouse_and_keys_use_the_same_tools(window):
    camera = Camera(tuple(EYE), (0, 0, 40), (720, 450))
    window.key("5")
    window.until(lambda state: state["tool"] == "dip_stick")
    window.click(camera.project((-40, 10, 3)))
    [mark] = window.until(lambda state: state["marks"] and "Depth plot" in state["controls"])["marks"]
    assert mark["at"] == approx([EAST - 40, NORTH + 10, 0.2], abs=1.5)
    window.press("Building")
    window.press("Tools")
    window.until(lambda state: state["tool"] == "building" and "Mark 0" not in state["controls"])
    window.click(camera.project(MILL))
    window.until(lambda state: len(state["marks"]) == 2)
    window.key("semicolon")
    window.until(lambda state: state["marks"][0]["at"] == approx([EAST + 26, NORTH + 100, 26], abs=0.1))
    window.key("apostrophe", "F6")
    window.until(lambda state: state["marks"] == [mark] and state["overlay"] == "Population")


def test_the_operator_shows_the_code_allows_driving_removes_a_device_and_renews_the_secret(window, highwater, tmp_path):
    def scanned():
        window.frames(3)
        Image.fromarray(window.pixels().astype(np.uint8)).save(tmp_path / "window.png")
        return subprocess.run(["zbarimg", "-q", "--raw", "--nodbus", tmp_path / "window.png"], capture_output=True,
                              text=True).stdout.strip()

    assert scanned() == ""
    window.key("F2")
    link = wait_for("the code", scanned)
    assert link in window.errors.read_text() and "\u2588" in window.errors.read_text()
    window.key("F2")
    ada, ben = (Tablet(link, highwater.config / "tablets.pem").join(name) for name in ("Ada", "Ben 100%s"))
    assert ada.request("/api/act", b'{"do": "time", "share": 0}')[0] == 409
    window.press("Tools")
    window.press("Tablets")
    window.press("Tablets may drive")
    until(ada, lambda known: known["setup"]["places"] == ["Quay"])
    ada.act("time", share=0)
    ada.act("place", index=0)
    window.until(lambda state: state["time"] == 0 and state["place"] == 0)

    window.press("Remove tablet 0")
    window.until(lambda state: [each["name"] for each in state["tablets"]] == ["Ben 100%s"])
    assert ada.request("/api/frame", b"{}")[0] == 403
    window.press("New secret")
    window.until(lambda state: not state["tablets"])
    assert ben.request("/api/frame", b"{}")[0] == 401
    with pytest.raises(RuntimeError, match="401"):
        ben.join("Ben")


def test_the_code_on_the_walls_holds_the_link(cluster, scene, tmp_path):
    master = cluster.master("cave", scene, *VIEW, *SERVE, "--scale", 0.2, "--qr")
    node = cluster.node("front", master, "--capture", tmp_path)
    master.phase("locked", "front")
    master.stop()
    node.wait_for("the capture", (tmp_path / "front.png").exists)
    assert subprocess.check_output(["zbarimg", "-q", "--raw", "--nodbus", tmp_path / "front.png"],
                                   text=True).strip() == link_of(master)
    secret = link_of(master).split("#")[1].encode()
    assert not any(secret in file.read_bytes() for file in cluster.folder.glob("cache-*/**/*.hwcache"))
