"""A render node's real windows, on a private X display."""
import numpy as np
from Xlib import X

from cluster import free_port, row_of_nodes
from desktop import wait_for
from drawing import read_picture
from rooms import save, screen

SCREEN = (1000, 700)
VIEW = ["--eye", "350470,5999660,120", "--look", "350150,6000060,0", "--quality", "low", "--clock", 2, "--step", 20]
MESSAGE_GROUND = (17, 24, 33)


def pixels(desktop, x, y, width, height):
    """What the whole desktop shows there, so that a window in another place or under a frame would fail."""
    data = desktop.root.get_image(x, y, width, height, X.ZPixmap, 0xFFFFFFFF).data
    return np.frombuffer(data, np.uint8).reshape(height, width, 4)[:, :, 2::-1].astype(int)


def places(desktop):
    """Left, top, width and height of each window, by its title."""
    found = {}
    for number in desktop.windows():
        window = desktop.x.create_resource_object("window", number)
        corner, shape = desktop.root.translate_coords(window, 0, 0), window.get_geometry()
        found[window.get_wm_name()] = (corner.x, corner.y, shape.width, shape.height)
    return found


def shows_message(picture):
    return (picture == MESSAGE_GROUND).all(axis=-1).mean() > 0.7 and (picture > 200).all(axis=-1).mean() > 0.002


def one_node(*windows):
    return {"head": [0, 1.7, 0], "nodes": [{"name": "one", "windows": list(windows)}]}


def test_windows_show_the_rendered_pixels_in_place_and_outlast_the_master(highwater, cluster, desktop, tmp_path):
    layout = save(tmp_path, one_node(
        {"position": [100, 60], "size": [680, 180], "screens": [
            screen("a", -3.2, 0, viewport=[0, 0, 320, 180]), screen("b", 0, 3.2, viewport=[360, 0, 320, 180])]},
        {"position": [40, 301], "size": [320, 180], "stereo": "row_interleaved", "screens": [screen("c")]}))
    highwater.run("render", *VIEW, "--layout", layout, "-o", tmp_path / "rendered")
    rendered = {name: read_picture(tmp_path / f"rendered/{name}.png") for name in "abc"}
    boxes = {"a": (100, 60, 320, 180), "b": (460, 60, 320, 180), "c": (40, 301, 320, 180)}

    master = cluster.master(layout, *VIEW)
    node = cluster.node("one", master, "--capture", tmp_path / "captured", display=desktop.name)
    for name, box in boxes.items():
        node.wait_for(f"the picture of {name}", lambda: np.array_equal(pixels(desktop, *box), rendered[name]))
    assert places(desktop) == {"a and more (one)": (100, 60, 680, 180), "c (one)": (40, 301, 320, 180)}
    assert not pixels(desktop, 420, 60, 40, 180).any()

    windows = desktop.windows()
    master.stop()
    for name, box in boxes.items():
        node.wait_for(f"a message on {name}", lambda: shows_message(pixels(desktop, *box)))
        assert np.array_equal(read_picture(tmp_path / f"captured/{name}.png"), rendered[name])

    moved = one_node({"position": [500, 400], "size": [160, 90], "screens": [screen("c")]},
                     {"position": [100, 60], "size": [680, 180], "screens": [screen("d", -3.4, 3.4)]})
    cluster.master(save(tmp_path, moved), "--test-pattern", listen=master.address)
    node.wait_for("the new places", lambda: places(desktop) == {"c (one)": (500, 400, 160, 90),
                                                                "d (one)": (100, 60, 680, 180)})
    node.wait_for("the pattern's border", lambda: (pixels(desktop, 500, 489, 160, 1) == 255).all())
    assert sorted(desktop.windows()) == sorted(windows)
    assert "desktop gave" not in node.stop()


def test_a_node_with_no_master_says_so_in_a_window_and_ends_when_that_is_closed(cluster, desktop, tmp_path):
    first = cluster.master(save(tmp_path, row_of_nodes("a")), "--test-pattern")
    first.phase("absent")
    first.stop()
    node = cluster.node("a", f"127.0.0.1:{free_port()}", display=desktop.name)
    box = node.wait_for("its window", lambda: places(desktop).get("Highwater node a"))
    node.wait_for("its message", lambda: shows_message(pixels(desktop, *places(desktop)["Highwater node a"])))
    assert box[2:] == (800, 450)
    desktop.run("wmctrl", "-i", "-c", desktop.windows()[0])
    node.wait()


def test_what_the_desktop_does_not_grant_is_warned_of(highwater, cluster, desktop, tmp_path):
    window = {"position": [20, 30], "size": [320, 180], "screens": [screen()]}
    highwater.run("render", "--test-pattern", "--layout", save(tmp_path, one_node(window)), "-o", tmp_path / "mono")
    master = cluster.master(save(tmp_path, one_node({**window, "stereo": "quad_buffer"})), "--test-pattern")
    node = cluster.node("one", master, display=desktop.name)
    node.says('no quad-buffer stereo on this display, so "front" is drawn in mono')
    mono = read_picture(tmp_path / "mono/front.png")
    node.wait_for("a mono picture", lambda: np.array_equal(pixels(desktop, 20, 30, 320, 180), mono))
    desktop.run("xdotool", "windowmove", desktop.windows()[0], 200, 100)
    node.says("320x180 at 20,30, but the desktop gave 320x180 at 200,100")
    node.wait_for("its place again", lambda: list(places(desktop).values()) == [(20, 30, 320, 180)])


def test_a_room_tried_locally_is_shrunk_to_fit_side_by_side(cluster, desktop, tmp_path):
    layout = row_of_nodes("a", "b", size=(1200, 1200))
    layout["nodes"][1]["windows"][0]["gpu"] = 9
    master = cluster.master(save(tmp_path, layout), "--test-pattern")
    for name in "ab":
        cluster.node(name, master, "--local", display=desktop.name)

    def arranged():
        found = places(desktop)
        if set(found) != {"a (a)", "b (b)"}:
            return False
        a, b = found["a (a)"], found["b (b)"]
        return a[0] + a[2] <= b[0] and b[0] + b[2] <= 1000 and a[1] == b[1] and a[2] == a[3] > 450 and all(
            (pixels(desktop, *box) == (255, 0, 255)).all(axis=-1).sum() > 500 for box in (a, b))

    wait_for(lambda: f"windows other than {places(desktop)}", arranged)
