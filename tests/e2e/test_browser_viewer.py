"""The 3D viewer in Chromium, against the master's own renders, and its requests."""
import json
import socket
import ssl
import time
import zlib
from urllib.parse import urlsplit

import numpy as np
import pytest
from pytest import approx

from browser import Browser
from desktop import wait_for
from drawing import read_surface
from harbour import Tablet, link_of
from harness import CHECKOUT
from polder import STORE, write_polder
from samples import EAST, NORTH
from writers import Run, grid_mesh, pixel_centres, write_geotiff, write_netcdf_run, write_scene

SIZE = (800, 450)
DEMO = CHECKOUT / "data/demo"


class Viewer(Browser):
    def visit(self, link, eye, look, at):
        way = np.subtract(look, eye)
        view = [*eye, np.arctan2(way[0], way[1]), np.arctan2(way[2], np.hypot(*way[:2])), at, "depth"]
        self.resize(*SIZE)
        self.delay(0)
        self.open(f"{link}/{','.join(map(str, view))}")
        self.settle()

    def delay(self, milliseconds):
        self.devtools("Network.enable")
        self.devtools("Network.emulateNetworkConditions", offline=False, latency=milliseconds, downloadThroughput=-1,
                      uploadThroughput=-1)

    def frames(self):
        self.driver.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")

    def state(self):
        self.frames()
        return self.run("return document.body.dataset.state")

    def settle(self):
        wait_for("every tile and the water", lambda: self.state() == "whole")

    def click(self, label):
        """Also where the panels are in the way."""
        self.run("[...document.querySelectorAll('button')].find((each) => each.textContent === arguments[0]).click()",
                 label)
        self.frames()

    def view(self):
        """The eye, a point that it looks at, and the time, from the link."""
        self.click("Link")
        self.link = self.run("return document.querySelector('#sheet input').value")
        self.click("Link")
        *eye, heading, pitch, at = map(float, self.link.rsplit("/", 1)[1].split(",")[:6])
        return np.array(eye), eye + 1000 * np.array([np.sin(heading) * np.cos(pitch), np.cos(heading) * np.cos(pitch),
                                                     np.sin(pitch)]), at

    def water(self):
        """The pixels that change when it is hidden."""
        self.run("document.getElementById('names').hidden = true")
        self.click("Colours")
        shown = self.overlay_alone()
        self.click("Hide the water")
        hidden = self.overlay_alone()
        self.click("Depth")
        self.click("Colours")
        return np.abs(shown - hidden).max(-1) > 6

    def zoom(self, factor, spot=(400, 260)):
        self.run("document.getElementById('stage').dispatchEvent(new WheelEvent('wheel', arguments[0]))",
                 {"deltaY": np.log(factor) / 0.0015, "clientX": spot[0], "clientY": spot[1]})
        self.frames()


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    opened = Viewer(tmp_path_factory.mktemp("browser"))
    yield opened
    opened.close()


def serve(cluster, *arguments):
    """A master with no window and no walls."""
    master = cluster.start("master", cluster.highwater.command("view", *arguments, "--headless", "--size", "64x36",
                                                               "--serve", "127.0.0.1:0"),
                           env={"HIGHWATER_VALIDATE": "0"})
    master.link = link_of(master)
    master.client = Tablet(master.link, cluster.highwater.config / "tablets.pem").join("Script")
    master.wait_for("the scene", lambda: time.sleep(0.1) or master.client.request("/api/view", b"{}")[0] == 200)
    master.brief = json.loads(master.client.post("view", {}))
    return master


def rendered(highwater, tmp_path, scene, eye, look, at, hidden="objects", quality="medium"):
    highwater.run("render", scene, "--eye", ",".join(map(str, eye)), "--look", ",".join(map(str, look)), "--time", at,
                  "--size", "{}x{}".format(*SIZE),
                  "--waves", "off", "--hide", hidden, "--quality", quality, "--surface", tmp_path / "surface.tif")
    return read_surface(tmp_path / "surface.tif")


def test_the_water_matches_the_master_at_rest_and_after_moves_that_it_has_not_heard_of(browser, cluster, highwater,
                                                                                       tmp_path):
    master = serve(cluster, DEMO)
    opening = json.loads((DEMO / "scene.json").read_text())["view"]
    at = master.brief["presenter"]["time"]

    def both():
        return browser.water(), rendered(highwater, tmp_path, DEMO, *browser.view())[..., 3] == 2
    browser.visit(master.link, opening["eye"], opening["look"], at)
    drawn, truth = both()
    print(f"At rest {(drawn == truth).mean():.2%} of the pixels agree; {truth.mean():.0%} are water")
    assert 0.2 < truth.mean() < 0.8 and (drawn == truth).mean() > 0.99

    # No answer comes from here on, so all that is drawn is the first frame's water.
    browser.delay(600000)
    browser.zoom(0.8)
    drawn, truth = both()
    print(f"20% closer, {(truth & ~drawn).sum() / truth.sum():.2%} of the water is holes")
    assert browser.state() != "whole" and (truth & ~drawn).sum() < 0.01 * truth.sum() and (drawn & ~truth).mean() < 0.02
    assert browser.complaints() == []


def test_shallow_water_does_not_vanish_under_coarse_terrain_when_zooming_out(browser, cluster, highwater, tmp_path):
    # Ridges stand 3 m over furrows that hold 0.4 m, and are too narrow for a distant tile.
    x, y = pixel_centres(0, 4000, 2, 2000, 2000)
    write_geotiff(tmp_path / "furrows.tif", np.where(y % 24 < 12, 3.0, 0.0), EAST, NORTH + 4000, 2)
    x, y, triangles = grid_mesh([EAST, EAST + 4000], [NORTH, NORTH + 4000])
    write_netcdf_run(tmp_path, Run(x, y, triangles, np.zeros(4), np.full((1, 4), 0.4), np.zeros(1), None, None))
    scene = write_scene(tmp_path, terrain={"files": ["furrows.tif"]})
    master = serve(cluster, scene)
    browser.visit(master.link, (EAST + 2000, NORTH + 1900, 300), (EAST + 2000, NORTH + 2000, 0), 0)
    near = browser.water().sum()
    browser.delay(600000)
    browser.zoom(6, (400, 225))
    # The frame has a margin, so there is a little more of it than was on the page.
    assert 0.9 < 36 * browser.water().sum() / near < 2 and near > 0.25 * np.prod(SIZE)
    browser.visit(master.link, *browser.view())
    drawn, truth = browser.water(), rendered(highwater, tmp_path, scene, *browser.view())[..., 3] == 2
    assert truth.mean() > 0.1 and (truth & ~drawn).sum() < 0.01 * truth.sum()


def test_with_300_ms_of_delay_every_move_of_a_finger_is_drawn_at_once(browser, cluster, tmp_path):
    master = serve(cluster, write_polder(tmp_path, flood=True))
    browser.visit(master.link, (EAST + 300, NORTH - 200, 400), (EAST + 300, NORTH + 150, 0), 1800)
    browser.delay(300)
    before = browser.view()[0]
    browser.run("window.draws = 0; const clear = WebGL2RenderingContext.prototype.clear;"
                "WebGL2RenderingContext.prototype.clear = function (...all) { "
                "window.draws++; clear.apply(this, all); }")
    browser.devtools("Input.dispatchTouchEvent", type="touchStart", touchPoints=[{"x": 400, "y": 225}])
    for move in range(1, 13):
        draws = browser.run("return window.draws")
        browser.devtools("Input.dispatchTouchEvent", type="touchMove", touchPoints=[{"x": 400 + 16 * move, "y": 225}])
        browser.frames()
        assert move == 1 or browser.run("return window.draws") > draws
    browser.devtools("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
    # The ground that was grabbed has stayed under the finger.
    assert browser.view()[0] - before == approx([-192 * np.hypot(350, 400) * np.tan(np.pi / 8) / 225, 0, 0], abs=2)
    for kind, spread in [("touchStart", 40), ("touchMove", 60), ("touchMove", 80), ("touchEnd", 0)]:
        browser.devtools("Input.dispatchTouchEvent", type=kind,
                         touchPoints=[{"x": 592 + side * spread, "y": 225} for side in (-1, 1) if spread])
        browser.frames()
    assert browser.view()[0][2] == approx(200, abs=15)


def test_ground_beyond_the_model_is_not_called_dry(browser, cluster, tmp_path):
    write_geotiff(tmp_path / "plain.tif", np.ones((40, 120)), EAST, NORTH + 400, 10)
    x, y, triangles = grid_mesh([EAST, EAST + 600], [NORTH, NORTH + 400])
    write_netcdf_run(tmp_path, Run(x, y, triangles, np.zeros(4), np.full((1, 4), 0.4), np.zeros(1), None, None))
    master = serve(cluster, write_scene(tmp_path, terrain={"files": ["plain.tif"]}))
    browser.visit(master.link, (EAST + 600, NORTH + 190, 700), (EAST + 600, NORTH + 200, 0), 0)
    for column, words in ((300, "Dry"), (500, "Not modelled")):
        browser.touch((column, 225))
        browser.shows(words, "#names")


def test_its_controls_and_a_what_if_from_the_browser(browser, cluster, tmp_path):
    scene = write_polder(tmp_path, {}, flood=True)
    master = serve(cluster, scene, "--eye", f"{EAST + 450},{NORTH + 200},700", "--look",
                   f"{EAST + 450},{NORTH + 200},0", "--step", 2,
                   "--tablets-what-if", "--tablets-drive")
    browser.resize(*SIZE)
    browser.delay(0)
    browser.enter(master.link, "Explore in 3D")
    browser.settle()
    assert browser.view()[0] == approx([EAST + 450, NORTH + 200, 700]) and "Depth, m" in browser.text("#legend")
    browser.shows("00:30", "#clock")

    def tap(x, y):
        focal = 225 / np.tan(np.pi / 8) / 698.5
        browser.touch((400 + focal * (x - 450), 225 - focal * (y - 200)))
    tap(300, 120)
    browser.shows("1.00 m deep", "#names")
    assert "The <b>store</b>" in browser.run("return document.getElementById('names').textContent")
    master.client.act("time", share=1 / 3)
    browser.shows("00:10", "#clock")
    browser.run(
        "const bar = document.querySelector('#times input'); bar.value = 1200; bar.dispatchEvent(new Event('input'))")
    browser.shows("00:20", "#clock")
    browser.click("Colours")
    browser.click("Speed")
    browser.shows("Speed, m/s", "#legend")

    browser.click("What if")
    for count, corner in enumerate([(305, 100), (350, 145), (395, 100), (350, 55), (305, 100)], 1):
        tap(*corner)
        wait_for("the point",
                 lambda: time.sleep(0.1) or json.loads(master.client.post("view", {}))["whatIf"]["points"] == count % 5)
    browser.shows("Computed. Buildings: 1 saved, 0 newly flooded.", "#sheet")
    browser.shows("What-if: Untitled", "#clock")

    browser.click("Places")
    browser.click("The <b>store</b>")
    wait_for("the place", lambda: browser.view()[0] == approx([EAST + STORE[0], NORTH + STORE[1] - 180 * np.cos(0.9),
                                                               0.5 + 180 * np.sin(0.9)], abs=0.002, rel=0))
    browser.open(link := browser.link)
    browser.settle()
    browser.view()
    assert browser.link == link and browser.run("return location.hash") == "" and browser.complaints() == []


def test_a_tablet_opens_a_breach_with_two_taps_and_undoes_it(browser, cluster, tmp_path):
    master = serve(cluster, write_polder(tmp_path, {}, flood=True), "--eye", f"{EAST + 330},{NORTH + 300},700",
                   "--look", f"{EAST + 330},{NORTH + 300},0", "--step", 0, "--tablets-what-if")
    browser.resize(*SIZE)
    browser.delay(0)
    browser.enter(master.link, "Go without the camera")
    browser.shows("Wall view", "#state")
    browser.press("What if")
    browser.press("Breach")
    for column in (250, 370):
        browser.touch((column, 225))
    browser.shows("Computed. Buildings: 0 saved, 1 newly flooded.", "#sheet")
    browser.shows("What-if: Untitled", "#clock")
    browser.press("Undo")
    browser.shows("Simulated by Highwater", "#clock")
    assert browser.complaints() == []


def decoded(body, pixels):
    """As docs/tablet-api.md describes it."""
    data = zlib.decompress(body)
    length = int.from_bytes(data[:4], "little")
    header, at = json.loads(data[4:4 + length]), 4 + -(-length // 4) * 4
    mask = np.unpackbits(np.frombuffer(data, np.uint8, -(-pixels // 8), at), bitorder="little")[:pixels] > 0
    at += -(-pixels // 32) * 4
    columns = []
    for kind in (np.dtype("<u4"), np.dtype("<u2")):
        folded = np.frombuffer(data, np.uint8, kind.itemsize * header["wet"],
                               at).reshape(kind.itemsize, -1).T.copy().view(kind).ravel()
        columns.append(((folded >> 1) ^ (0 - (folded & 1)).astype(kind)).cumsum(dtype=kind).cumsum(dtype=kind))
        at += folded.nbytes
    return mask, (columns[0] << 6).view("<f4"), columns[1] / 65535 * header["range"][1]


def water_request(master, **more):
    return {**master.brief["presenter"], "slope": np.tan(np.pi / 8), "width": SIZE[0], "height": SIZE[1], **more}


def test_a_frame_has_the_models_depths_in_under_three_bytes_a_wet_pixel(cluster, highwater, tmp_path):
    master = serve(cluster, DEMO)
    opening, at = json.loads((DEMO / "scene.json").read_text())["view"], master.brief["presenter"]["time"]
    body = master.client.post("water", water_request(master))
    mask, distances, depths = decoded(body, np.prod(SIZE))
    print(f"{len(body) / mask.sum():.2f} bytes a wet pixel")
    assert len(body) < 3 * mask.sum()
    surface = rendered(highwater, tmp_path, DEMO, opening["eye"], opening["look"], at, "objects,buildings",
                       "low").reshape(-1, 4)
    assert (mask == (surface[:, 3] == 2)).mean() > 0.9999
    points, forward = surface[mask, :3], np.subtract(opening["look"], opening["eye"])
    assert np.nanmedian(np.abs((points - opening["eye"]) @ forward / np.linalg.norm(forward) / distances - 1)) < 1e-5
    for index in np.linspace(0.3 * len(depths), len(depths) - 1, 4).astype(int):
        probe = highwater.json("probe", DEMO, "--at", "{},{}".format(*points[index]), "--at-crs",
                               highwater.json("info", DEMO)["crs"], "--time", at)
        assert depths[index] == approx(probe["depth"], abs=0.025)


def test_it_has_the_tablets_secret_and_limits_and_a_stalled_viewer_holds_up_nobody(cluster, highwater, tmp_path):
    master = serve(cluster, write_polder(tmp_path, flood=True))
    certificate = highwater.config / "tablets.pem"
    stranger = Tablet(master.link.split("#")[0], certificate)
    assert [stranger.request(f"/api/{route}", b"{}")[0] for route in ("view", "tile", "water")] == [401] * 3
    for route, request, words in [("water", water_request(master, width=9000), "width"),
                                  ("water", water_request(master, width=2000, height=2000), "2.2 million"),
                                  ("tile", {"level": 2, "column": 4, "row": 0}, "column"),
                                  ("tile", {"level": 40}, "level"),
                                  ("view", {"eye": [0, 0, 0], "toward": [0, 0, 0]}, "a direction")]:
        status, answer = master.client.request(f"/api/{route}", json.dumps(request).encode())
        assert status == 400 and words in answer.decode()

    # It asks for frame after frame, and never reads one.
    address, slow = urlsplit(master.link), Tablet(master.link, certificate).join("Slow")
    plain = socket.socket()
    plain.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
    plain.connect((address.hostname, address.port))
    with ssl.create_default_context(cafile=certificate).wrap_socket(plain, server_hostname=address.hostname) as stalled:
        body = json.dumps(water_request(master)).encode()
        stalled.sendall(20 * (f"POST /api/water HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {slow.token}\r\n"
                              f"Content-Length: {len(body)}\r\n\r\n".encode() + body))
        for step in range(8):
            assert decoded(master.client.post("water", water_request(master, time=200 * step)), np.prod(SIZE))[0].any()
