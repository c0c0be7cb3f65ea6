"""A master's window as the operator's console, under Xvfb, with real events and real nodes."""
import json
import signal

import numpy as np
import pytest
from PIL import Image
from pytest import approx

from cluster import free_port, row_of_nodes
from desktop import PATIENCE_S, Window, wait_for
from rooms import centre_of, metres_of, save, screens_of
from test_window import SOUTH, WEST, write_beach

SCREEN = (900, 640)
VIEW = ("--eye", f"{WEST + 450},{SOUTH + 100},120", "--look", f"{WEST + 450},{SOUTH + 500},0", "--step", 2,
        "--clock", 0, "--quality", "low", "--hud", "off")


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    return write_beach(tmp_path_factory.mktemp("beach"), "Beach")


class Console(Window):
    def shows(self, name):
        return self.until(lambda state: name in state["controls"])

    def middle(self, name):
        left, top, width, height = self.control(name)
        return np.array([left + width / 2, top + height / 2])

    def scroll_to_end(self, over, button=5):
        """The panel is taller than this small window."""
        self.point(self.middle(over), "click", "--repeat", 10, "--delay", 1, button)
        self.frames(14)

    def told(self, words):
        return self.until(lambda state: any(words in notice for notice in state["notices"]))

    def save(self):
        self.press("Save")
        self.until(lambda state: "Unsaved changes" not in state["controls"])

    def colour_at(self, name):
        x, y = self.middle(name).astype(int)
        self.frames(4)
        return self.pixels()[y - 2:y + 3, x - 2:x + 3].mean(axis=(0, 1))


@pytest.fixture
def open_console(desktop, highwater, scene, tmp_path):
    opened = []

    def start(layout):
        address = f"127.0.0.1:{free_port()}"
        opened.append(Console(desktop, highwater, tmp_path, scene, *VIEW, "--size", "660x420", "--layout", layout,
                              "--listen", address))
        opened[-1].address = address
        opened[-1].attach().settled()
        return opened[-1]

    yield start
    for console in opened:
        console.abandon()


def test_a_killed_node_is_listed_first_as_lost_and_marked_in_the_room(open_console, cluster, tmp_path):
    odd = "100%s ##b"
    console = open_console(save(tmp_path, row_of_nodes("a", odd)))
    console.press("Walls")
    console.shows("Node: a: not joined")
    nodes = [cluster.node(name, console.address) for name in ("a", odd)]
    console.shows("Walls: 2 of 2 nodes")
    console.press("Room")
    wait_for("the screens' pictures", lambda: min(console.colour_at(f"Screen: {name}")[2] for name in ("a", odd)) > 80)
    before = console.colour_at("Screen: a"), console.colour_at(f"Screen: {odd}")

    nodes[1].kill()
    controls = console.until(lambda state: {f"Node: {odd}: lost", "Node: a"} <= set(state["controls"]))["controls"]
    assert "Walls: 1 of 2 nodes" in controls and "Copy" in controls
    assert controls[f"Node: {odd}"][1] < controls["Node: a"][1]
    assert console.colour_at("Screen: a") == approx(before[0], abs=8)
    assert np.abs(console.colour_at(f"Screen: {odd}") - before[1]).max() > 20

    console.press("Settings")
    console.press("Test pattern")
    console.until(lambda state: state["walls"]["test_pattern"])
    console.close()


def test_an_edit_reaches_a_running_node_and_save_keeps_the_old_file(open_console, cluster, highwater, scene, tmp_path):
    layout = save(tmp_path, dict(row_of_nodes("a", "b"), installer="Bench 4"))
    original = layout.read_text()
    console = open_console(layout)
    node = cluster.node("a", console.address, "--capture", tmp_path / "live")
    console.shows("Walls: 1 of 2 nodes")
    console.press("Room")
    console.press("Screen: a")
    console.enter("Centre y", "1,2")
    console.shows("Unsaved changes")
    console.enter("Yaw", "180")
    console.told("faces away")
    console.enter("Yaw", "-20")
    console.enter("Pixels across", "80")
    console.enter("Width", "1.25")
    console.save()
    console.close()

    assert (tmp_path / "room.json.bak").read_text() == original
    saved = json.loads(layout.read_text())
    assert saved["installer"] == "Bench 4"
    assert centre_of(screens_of(saved)["a"]) == approx([-0.5, 1.2, -2], abs=1e-5)
    assert metres_of(screens_of(saved)["a"]) == approx([1.25, 0.75], abs=1e-5)
    assert screens_of(saved)["a"]["lower_left"][2] == approx(-2 + 0.625 * np.sin(np.radians(20)), abs=1e-5)

    node.wait_for("the capture", (tmp_path / "live" / "a.png").exists)
    highwater.run("render", scene, *VIEW, "--layout", layout, "-o", tmp_path / "still")
    live, still = (np.asarray(Image.open(tmp_path / folder / "a.png").convert("RGB"), int)
                   for folder in ("live", "still"))
    assert live.shape == (48, 80, 3) and still.std() > 5
    assert (np.abs(live - still).max(axis=2) > 8).mean() < 0.005


def test_dragging_adding_and_undoing_then_quitting_asks_and_saves_a_shipped_layout_elsewhere(open_console, tmp_path):
    console = open_console("desktop")
    console.press("Room")
    console.press("Screen: main")
    console.shows("Centre x")
    start = console.middle("Screen: main")
    console.drag(start, start + (40, 0))
    console.shows("Unsaved changes")
    assert console.middle("Screen: main") == approx(start + (40, 0), abs=4)
    console.key("ctrl+z")
    console.until(lambda state: "Unsaved changes" not in state["controls"])

    console.scroll_to_end("Centre x")
    console.press("On a new node")
    console.shows("Its host")
    console.scroll_to_end("Left")
    console.enter("Its host", "annex")
    console.press("Left")
    console.until(lambda state: "desk-2" in state["walls"]["nodes"])
    console.scroll_to_end("Left", button=4)
    console.enter("Screen name", "wing")

    console.desktop.run("wmctrl", "-i", "-c", console.id)
    console.press("Cancel")
    console.until(lambda state: "Cancel" not in state["controls"])
    console.key("ctrl+q")
    console.press("Save and quit")
    console.until(lambda state: state["typing"])
    console.type("mine")
    console.key("Return")
    assert console.process.wait(PATIENCE_S) == 0
    saved = json.loads((tmp_path / "mine.json").read_text())
    assert [node["host"] for node in saved["nodes"]] == ["localhost", "annex"]
    assert centre_of(screens_of(saved)["main"]) == approx([0, 1.2, -0.65])
    assert centre_of(screens_of(saved)["wing"]) == approx([-0.598, 1.2, -0.65])


def test_time_runs_behind_the_preview_and_ctrl_c_keeps_unsaved_edits_in_a_spare_file(open_console, highwater, tmp_path):
    layout = save(tmp_path, row_of_nodes("a"))
    original = layout.read_text()
    console = open_console(layout)
    console.press("Room")
    console.enter("Head y", "1.25")
    console.shows("Unsaved changes")
    paused = console.state["walls"]["time"]
    console.press("Play")
    console.until(lambda state: state["walls"]["time"] > paused)

    console.process.send_signal(signal.SIGINT)
    assert console.process.wait(PATIENCE_S) == 0
    spare = highwater.config / "unsaved-layout.json"
    assert str(spare) in console.errors.read_text()
    assert json.loads(spare.read_text())["head"] == [0, 1.25, 0] and layout.read_text() == original
