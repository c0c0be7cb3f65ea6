"""The tablet's page in Chromium, with a fake camera that plays what real nodes drew."""
import base64
import signal
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from browser import Browser
from cluster import Cluster
from desktop import wait_for
from drawing import read_picture
from harbour import ODD_NAME, VIEW, in_room, join, link_of, on_walls, state_of, until, write_harbour
from room_camera import RoomCamera, jpeg_of, write_y4m
from rooms import corners_of, screens_of
from samples import EAST, NORTH

SCREEN = (1000, 640)
CAMERA, NO_CAMERA = "Use the camera", "Go without the camera"
MILL, TOWER = (20, 35, 22), (157, 34, 30)


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    green = {"on": "buildings", "colours": ["#00ff00"]}
    return write_harbour(tmp_path_factory.mktemp("harbour"),
                         overlays=[{"name": name.title(), "field": name, **green} for name in ("mill", "tower")])


@pytest.fixture(scope="module")
def walls(module_highwater, scene, tmp_path_factory):
    """What a CAVE's nodes show while a tablet is looking for tags."""
    folder = tmp_path_factory.mktemp("walls")
    cluster = Cluster(module_highwater, folder)
    try:
        master = cluster.launch("cave", scene, *VIEW, "--local", "--scale", 0.5, "--capture", folder, "--hud", "off",
                                "--serve", "127.0.0.1:0", env={"HIGHWATER_VALIDATE": "0"})
        tablet = join(cluster, master)
        master.phase("locked")
        until(tablet, lambda _: master.read().get("tags"), camera=True, tags="all")
        frame = master.read()["walls"]["frames"]
        until(tablet, lambda _: master.read()["walls"]["frames"] > frame + 1, camera=True, tags="all")
        master.signal(signal.SIGINT)
        master.wait()
    finally:
        cluster.close()
    screens = screens_of(module_highwater.json("layout", "show", "cave"))
    return [(corners_of(screen), read_picture(folder / f"{name}.png")) for name, screen in screens.items()]


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    started = Browser(tmp_path_factory.mktemp("chromium"))
    yield started
    started.close()


@pytest.fixture
def browser(chromium):
    chromium.resize(960, 540)
    yield chromium
    complaints = chromium.complaints()
    chromium.open("about:blank")
    assert complaints == []


@pytest.fixture
def master(cluster, scene):
    return cluster.master("cave", scene, *VIEW, "--serve", "127.0.0.1:0", "--tablets-drive")


def look(browser, link, camera, screens):
    """Returns the camera's picture, once the page has found its way by it."""
    picture = camera.film(screens)
    write_y4m(browser.film, picture)
    browser.enter(link, CAMERA)
    browser.shows("Tracking", "#state")
    return picture


def tap(browser, tool, words):
    """On a busy machine the page may lose its way for a moment, and then takes no tap."""
    def attempt():
        # Or the last tap's refusal would be taken for this one's, and a second mark be left.
        wait_for("an old refusal to go", lambda: "does not know" not in browser.text())
        browser.touch((300, 100))
        wait_for("an answer", lambda: words in browser.text("#sheet") or "does not know" in browser.text())
        return words in browser.text("#sheet")
    browser.press(tool)
    wait_for(words, attempt)


def pointed_spot(browser, read):
    """Where the page's ray went in the scene, as a direction from the head. `read` gives the master's state."""
    tap(browser, "Height", "Above")
    browser.press("Walls")
    at = wait_for("the mark", lambda: read().get("marks"))[0]["at"]
    browser.press("Remove")
    wait_for("its removal", lambda: not read()["marks"] and "Above" not in browser.text("#sheet"))
    return np.subtract(at, (EAST, NORTH, 0))


def outline(mask):
    """Left, top, right and bottom, in widths of the picture."""
    rows, columns = (np.nonzero(mask.sum(axis=axis) > 2)[0] for axis in (1, 0))
    return np.array([columns[0], rows[0], columns[-1] + 1, rows[-1] + 1]) / mask.shape[1]


def green_outline(browser):
    def attempt():
        red, green, blue = np.moveaxis(browser.overlay_alone(), -1, 0)
        mask = (green > 70) & (green > 2 * np.maximum(red, blue))
        return mask.sum() > 200 and [outline(mask)]
    return wait_for("the overlay", attempt)[0]


def wall_outline(picture, building):
    red, green, blue = np.moveaxis(picture - 12, -1, 0)
    return outline((np.minimum(red, blue) > 1.5 * green + 8) if building == "Mill" else
                   (np.minimum(red, green) > 1.6 * blue + 8))


@pytest.mark.parametrize("target, building, away, distance, roll, focal", [
    (MILL, "Mill", (0, 0.1, 1), 1.5, 0, 0.72),
    (MILL, "Mill", (-0.6, -0.15, 1), 2.5, 12, 0.95),
    (MILL, "Mill", (0.25, 0.05, 1), 4, -5, 0.8),
    (TOWER, "Tower", (-1, 0.1, 0.7), 1.5, 0, 0.72),
    (TOWER, "Tower", (-0.8, -0.2, 1), 4, 8, 0.66),
], ids=["near", "from the side", "far behind the head", "near a corner", "far from a corner"])
def test_the_pointed_spot_is_right_within_2_cm_and_the_overlay_within_a_hundredth(
        browser, master, walls, target, building, away, distance, roll, focal):
    spot = on_walls(target)
    camera = RoomCamera(spot + distance * np.array(away) / np.linalg.norm(away), spot, roll, focal)
    picture = look(browser, link_of(master), camera, walls)
    miss = np.linalg.norm(on_walls(pointed_spot(browser, master.read)) - spot)
    browser.choose_field(building)
    slip = np.abs(green_outline(browser) - wall_outline(picture, building)).max()
    print(f"The spot is {100 * miss:.2f} cm out, and the overlay {100 * slip:.2f}%.")
    assert miss < 0.02 and slip < 0.01


def test_a_tap_selects_a_swipe_goes_behind_and_names_stay_text(browser, master, walls):
    look(browser, link_of(master), RoomCamera((-0.9, 1.3, 1), on_walls(MILL)), walls)
    tap(browser, "Building", ODD_NAME)
    assert "1 Quay Street" in browser.text("#sheet") and "0.7 of 10" in browser.text("#sheet")
    assert browser.run("return [document.title, document.querySelectorAll('#sheet img').length]") == ["Highwater", 0]
    browser.touch((300, 300), (300, 250), (302, 180))
    browser.shows("Hall", "#sheet")
    browser.touch((300, 180), (300, 250), (302, 300))
    browser.shows(ODD_NAME, "#sheet")


def turn(browser, alpha):
    """Upright, with its top at the top."""
    browser.run("dispatchEvent(new DeviceOrientationEvent('deviceorientation', arguments[0]))",
                {"alpha": alpha, "beta": 90, "gamma": 0})


def test_the_gyroscope_carries_the_overlay_until_tracking_is_lost_and_a_sighting_brings_it_back(browser, master, walls):
    camera = RoomCamera((0.2, 1.5, 1), (0.2, 1.5, -1.5))
    look(browser, link_of(master), camera, walls)
    # The page's clock is the test's from here, and its camera can be covered.
    browser.run("""window.now = performance.now() + 100; performance.now = () => now;
                   const fetchFor = fetch;
                   window.fetch = (route, options) => window.covered && route.endsWith('sighting')
                       ? Promise.resolve(new Response('{"found": false}')) : fetchFor(route, options)
                           .then((answer) => (window.seen += route.endsWith('sighting'), answer));""")
    turn(browser, 200)
    browser.run("now += 100; window.seen = 0")
    wait_for("a sighting with the gyroscope", lambda: browser.run("return seen") > 2)
    browser.choose_field("Mill")
    before = green_outline(browser)

    browser.run("window.covered = true")
    wait_for("the last sighting", lambda: browser.run("const before = seen; return new Promise((done) => "
                                                      "setTimeout(() => done(seen === before), 1000))"))
    turn(browser, 205)
    browser.run("now += 100")
    shift = np.tan(np.radians(5)) * camera.focal / 1280
    wait_for("the turn", lambda: green_outline(browser) == approx(before + (shift, 0, shift, 0), abs=0.005))

    browser.run("now += 3100")
    browser.shows("Tracking lost", "#state")
    assert np.ptp(browser.overlay_alone(), axis=(0, 1)).max() == 0
    browser.run("window.covered = false")
    wait_for("the correction", lambda: green_outline(browser) == approx(before, abs=0.005))


def test_webxr_carries_a_step_aside_with_no_tags_on_the_walls(browser, master, walls):
    fake = browser.devtools("Page.addScriptToEvaluateOnNewDocument",
                            source=Path(__file__).with_name("fake_webxr.js").read_text())
    browser.enter(link_of(master), CAMERA + ", with AR tracking")
    browser.devtools("Page.removeScriptToEvaluateOnNewDocument", **fake)
    browser.shows("Looking for tags", "#state")
    camera = RoomCamera((0.2, 1.3, 1), (0.2, 1.3, -1.5))
    show = "xr.picture.src = 'data:image/jpeg;base64,' + arguments[0]"
    browser.run(show, base64.b64encode(jpeg_of(camera.film(walls))).decode())
    browser.shows("Tracking", "#state")
    state_of(master, lambda state: state["tags"] == 0)
    browser.run(show, base64.b64encode(jpeg_of(camera.film([]))).decode())
    wait_for("the covered camera", lambda: browser.run("return xr.picture.complete"))
    browser.run("xr.position = [-0.5, -0.2, 0.3]")
    assert on_walls(pointed_spot(browser, master.read)) == approx([-0.3, 1.1, -1.5], abs=0.02)
    browser.run("xr.tracked = false")
    browser.shows("Tracking lost", "#state")


def test_one_monitor_will_do(browser, open_window, scene):
    window = open_window(scene, *VIEW, "--size", "960x540", "--serve", "127.0.0.1:0", validate=False)
    window.settled()
    link = window.errors.read_text().split("Tablets join at ")[1].split()[0]
    write_y4m(browser.film, np.zeros((720, 1280, 3)))
    browser.enter(link, CAMERA)
    window.until(lambda state: state["tags"] > 3)
    window.frames(3)
    # A monitor of any size, which the program is not told.
    monitor = [(np.array([[-0.4, 0, 0], [0.4, 0, 0], [-0.4, 0.45, 0]]), window.pixels())]
    way = in_room(MILL)
    spot = np.array([0, 0.225, 0]) + (*(way[:2] / -way[2] * 0.225 / np.tan(np.radians(22.5))), 0)
    look(browser, link, RoomCamera((-0.3, 0.35, 0.8), spot, 4), monitor)
    assert pointed_spot(browser, window.read) == approx(MILL, abs=1.5)


def test_two_browsers_with_no_camera_share_and_what_is_not_shared_stays_private(browser, master, tmp_path):
    other = Browser(tmp_path)
    try:
        other.enter(link_of(master), CAMERA, "Ben")
        other.shows("camera cannot be used")
        browser.enter(link_of(master), NO_CAMERA, "<b>Ada</b>")
        for each in (browser, other):
            each.shows("Wall view", "#state")
        wait_for("the walls' picture", lambda: browser.overlay_alone().std() > 20)
        browser.touch((480, 420))
        browser.shows("0.50 m/s to the north-east", "#sheet")
        browser.shows("Dip-stick", "#sheet")
        browser.press("More")
        browser.press("Feet")
        browser.press("Drive")
        browser.run("const time = document.querySelector('[aria-label=Time]'); time.value = 1;"
                    "time.dispatchEvent(new Event('input'))")
        other.shows("00:20", "#clock")
        assert other.text("#sheet") == ""

        browser.press("Drive")
        browser.shows("ft/s", "#sheet")
        browser.press("Tablets")
        other.shows("Shared by <b>Ada</b>", "#sheet")
        own = [int(part) for part in browser.run(
            "return getComputedStyle(document.getElementById('sights')).borderColor.match(/\\d+/g)")[:3]]
        wait_for("Ada's colour", lambda: (np.abs(other.overlay_alone() - own).max(axis=2) < 50).sum() > 60)
        browser.press("Only me")
        wait_for("it to be taken back", lambda: other.text("#sheet") == "")
        assert master.read()["marks"] == [] and other.complaints() == []
    finally:
        other.close()


def test_the_transfer_function_is_edited_by_touch_and_reaches_other_tablets(browser, master, cluster):
    watcher = join(cluster, master)
    browser.enter(link_of(master), NO_CAMERA)
    browser.choose_field("depth")
    browser.shows("Depth, m", "#legend")
    browser.press("Tablets")
    left, top, width, height = browser.run(
        "const box = document.querySelector('.transfer').getBoundingClientRect();"
        "return [box.x + 18, box.y + 18, box.width - 36, box.height - 36]")
    browser.touch((left, top + 0.12 * height), (left + 10, top + 40), (left + 0.2 * width, top + height))
    known = until(watcher, lambda known: (known["status"]["overlay"] or {}).get("paint")
                  and known["status"]["overlay"]["paint"]["stops"][0][1].endswith("00"))
    assert known["status"]["overlay"]["paint"]["stops"][0][0] == approx(0.2, abs=0.02)


def test_an_overlays_figures_are_typed_in_the_chosen_unit(browser, master, cluster):
    watcher = join(cluster, master)
    browser.enter(link_of(master), NO_CAMERA)
    browser.press("More")
    browser.press("Feet")
    browser.choose_field("depth")
    browser.press("Tablets")
    browser.press("Plane")
    for caption in ("From, ft", "To, ft", "Plane, ft"):
        browser.shows(caption, "#sheet")
    browser.run("const plane = [...document.querySelectorAll('#sheet input[type=number]')].pop();"
                "plane.value = 100; plane.dispatchEvent(new Event('change'))")
    until(watcher, lambda known: ((known["status"]["overlay"] or {}).get("paint") or {}).get("plane") == approx(30.48))


def test_it_comes_back_by_itself_as_the_same_device_and_shows_nothing_stale_meanwhile(browser, master):
    browser.enter(link_of(master), NO_CAMERA)
    browser.shows("Wall view", "#state")
    browser.touch((480, 420))
    browser.shows("Dip-stick", "#sheet")
    assert "#" not in browser.driver.current_url
    network = {"latency": 0, "downloadThroughput": -1, "uploadThroughput": -1}
    browser.devtools("Network.enable")
    browser.devtools("Network.emulateNetworkConditions", offline=True, **network)
    browser.shows("Reconnecting", "#state")
    assert np.ptp(browser.overlay_alone(), axis=(0, 1)).max() == 0
    state_of(master, lambda state: state["tablets"][0]["phase"] == "away")
    browser.devtools("Network.emulateNetworkConditions", offline=False, **network)
    browser.shows("Wall view", "#state")
    browser.driver.refresh()
    browser.press(NO_CAMERA)
    browser.shows("Dip-stick", "#sheet")
    assert len(master.read()["tablets"]) == 1


@pytest.mark.parametrize("size", [(1180, 820), (820, 1180), (844, 390), (360, 740)])
def test_every_target_is_large_and_nothing_covers_the_middle_or_runs_off_the_page(browser, master, size):
    browser.resize(*size)
    browser.enter(link_of(master), NO_CAMERA)
    browser.shows("Wall view", "#state")
    browser.touch((0.45 * size[0], 0.75 * size[1]))
    browser.shows("Current", "#sheet")
    for page, words in [(None, "Current"), ("Drive", "Quay"), ("More", "Feet"), ("Overlay", "Remove point")]:
        browser.choose_field("depth") if page == "Overlay" else page and browser.press(page)
        browser.shows(words, "#sheet")
        assert browser.run("""return [...document.querySelectorAll('button, input, select')].filter((each) => {
            const box = each.getBoundingClientRect();
            return box.width > 0 && (Math.min(box.width, box.height) < 44 || box.left < 0 || box.right > innerWidth ||
                                     each.scrollWidth > each.clientWidth + 1);
        }).map((each) => each.outerHTML)""") == []
        assert browser.run("return document.elementFromPoint(innerWidth / 2, innerHeight / 2).parentNode.id") == "stage"


def test_without_the_secret_the_page_only_says_how_to_join(browser, master):
    browser.open(link_of(master).split("#")[0])
    browser.shows("Scan the QR code")
    browser.enter(link_of(master)[:-3] + "abc", NO_CAMERA)
    browser.shows("no longer valid")
    assert "Harbour" not in browser.driver.page_source and master.read()["tablets"] == []
