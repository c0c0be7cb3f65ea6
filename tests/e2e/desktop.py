"""A private X display with a window manager, and the program's window on it, driven with real events."""
import contextlib
import json
import os
import subprocess
import time

import numpy as np
from Xlib import X, Xatom, display, error
from Xlib.protocol import event

from harness import SANITIZED

PATIENCE_S = 600 if SANITIZED else 120


def wait_for(what, attempt):
    """Returns the first true result of `attempt`. The limit only ends a test that has already failed."""
    deadline = time.monotonic() + PATIENCE_S
    while not (result := attempt()):
        assert time.monotonic() < deadline, f"gave up waiting for {what() if callable(what) else what}"
        time.sleep(0.02)
    return result


class Desktop:
    def __init__(self, size):
        self.size = size
        reader, writer = os.pipe()
        self.processes = [subprocess.Popen(
            ["Xvfb", "-displayfd", str(writer), "-screen", "0", "{}x{}x24".format(*size), "-nolisten", "tcp",
             "-noreset"], pass_fds=[writer], stderr=subprocess.DEVNULL)]
        os.close(writer)
        with os.fdopen(reader) as number:
            self.name = ":" + number.readline().strip()
        self.env = dict(os.environ, DISPLAY=self.name)
        self.x = display.Display(self.name)
        self.root = self.x.screen().root
        self.processes.append(subprocess.Popen(["openbox", "--sm-disable"], env=self.env, stderr=subprocess.DEVNULL))
        wait_for("the window manager", self.manages_windows)

    def manages_windows(self):
        # Openbox announces itself a moment before it takes any windows.
        probe = self.root.create_window(0, 0, 10, 10, 0, X.CopyFromParent)
        probe.map()
        self.x.sync()
        time.sleep(0.1)
        managed = probe.id in self.windows()
        probe.destroy()
        self.x.sync()
        return managed

    def windows(self):
        listed = self.root.get_full_property(self.x.intern_atom("_NET_CLIENT_LIST"), Xatom.WINDOW)
        return list(listed.value) if listed else []

    def run(self, *command):
        return subprocess.run(list(map(str, command)), env=self.env, check=True, capture_output=True, text=True,
                              timeout=PATIENCE_S).stdout

    def set_dpi(self, dpi):
        self.root.change_property(Xatom.RESOURCE_MANAGER, Xatom.STRING, 8, f"Xft.dpi: {dpi}\n".encode())
        self.x.sync()

    def drop(self, target, paths):
        """Plays a file manager's part in the XDND protocol."""
        atom = self.x.intern_atom
        source = self.root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)

        def send(kind, *data):
            target.send_event(event.ClientMessage(window=target, client_type=atom(kind), data=(32, [source.id, *data])))
            self.x.flush()

        def finished():
            while self.x.pending_events():
                asked = self.x.next_event()
                if asked.type == X.SelectionRequest:
                    names = "".join(path.as_uri() + "\r\n" for path in paths)
                    asked.requestor.change_property(asked.property, asked.target, 8, names.encode())
                    asked.requestor.send_event(event.SelectionNotify(
                        time=asked.time, requestor=asked.requestor, selection=asked.selection, target=asked.target,
                        property=asked.property))
                    self.x.flush()
                elif asked.type == X.ClientMessage and asked.client_type == atom("XdndFinished"):
                    return True
            return False

        send("XdndEnter", 5 << 24, atom("text/uri-list"), 0, 0)
        send("XdndPosition", 0, (self.size[0] // 2) << 16 | self.size[1] // 2, X.CurrentTime, atom("XdndActionCopy"))
        send("XdndDrop", 0, X.CurrentTime, 0, 0)
        wait_for("the drop to be taken", finished)
        source.destroy()

    def close(self):
        self.x.close()
        for process in reversed(self.processes):
            process.terminate()
            process.wait()


class Window:
    """`highwater view`, under the validation layer, watched through its --state-log."""

    def __init__(self, desktop, highwater, folder, *arguments, validate=True):
        self.desktop = desktop
        self.state = {}
        self.errors = folder / "stderr.txt"
        log = folder / "state.jsonl"
        log.write_text("")
        self.log = log.open("rb")
        self.unread = b""
        wait_for("earlier windows to go", lambda: not desktop.windows())
        with self.errors.open("w") as errors:
            self.process = subprocess.Popen(
                highwater.command("view", *arguments, "--state-log", log), cwd=folder, stderr=errors,
                env=dict(highwater.env, DISPLAY=desktop.name, HIGHWATER_VALIDATE=str(int(validate))))

    def attach(self):
        self.until(bool)
        self.id = wait_for("the window", self.desktop.windows)[0]
        self.handle = self.desktop.x.create_resource_object("window", self.id)
        self.activate()
        return self

    def activate(self):
        self.desktop.run("xdotool", "windowactivate", "--sync", self.id)

    def read(self):
        *lines, self.unread = (self.unread + self.log.read()).split(b"\n")
        if lines:
            self.state = json.loads(lines[-1])
        return self.state

    def until(self, holds):
        """Returns the first state seen that `holds`."""
        def attempt():
            assert self.process.poll() is None, f"it ended with {self.process.returncode}: {self.errors.read_text()}"
            return self.read() and holds(self.state) and self.state
        return wait_for(lambda: f"a state other than {self.state}", attempt)

    def frames(self, count):
        start = self.read()["frame"]
        return self.until(lambda state: state["frame"] >= start + count)

    def settled(self):
        return self.until(lambda state: state.get("complete") and not state["moving"] and not state["loading"])

    def key(self, *keys):
        self.desktop.run("xdotool", "key", *keys)

    def type(self, text):
        self.desktop.run("xdotool", "type", "--", text)

    def point(self, pixel, *then):
        # Through the root, because xdotool counts a window's decoration twice.
        corner = self.desktop.root.translate_coords(self.handle, 0, 0)
        self.desktop.run("xdotool", "mousemove", corner.x + int(pixel[0]), corner.y + int(pixel[1]), *then)

    def click(self, pixel, button=1):
        self.point(pixel, "click", button)

    def drag(self, start, end, button=1):
        self.point(start, "mousedown", button)
        self.point(end, "mouseup", button)

    def control(self, name):
        """Its left, top, width and height."""
        return self.until(lambda state: name in state["controls"])["controls"][name]

    def press(self, name, across=0.5, down=0.5):
        left, top, width, height = self.control(name)
        self.click((left + across * width, top + down * height))

    def enter(self, field, text):
        self.press(field)
        self.until(lambda state: state["typing"])
        self.type(text)
        self.key("Return")
        self.until(lambda state: not state["typing"])

    def drop(self, *paths):
        self.desktop.drop(self.handle, paths)

    def pixels(self):
        """What the X server shows of it, as (rows, columns, RGB)."""
        def attempt():
            shape = self.handle.get_geometry()
            # X refuses while the window manager is moving or resizing it.
            with contextlib.suppress(error.BadMatch):
                return shape, self.handle.get_image(0, 0, shape.width, shape.height, X.ZPixmap, 0xFFFFFFFF).data
        shape, data = wait_for("the whole window to be on the screen", attempt)
        return np.frombuffer(data, np.uint8).reshape(shape.height, shape.width, 4)[:, :, 2::-1].astype(int)

    def close(self):
        """Closes it as a user would, and checks that it ends cleanly."""
        try:
            if self.process.poll() is None:
                self.desktop.run("wmctrl", "-i", "-c", self.id)
                assert self.process.wait(PATIENCE_S) == 0, self.errors.read_text()
        finally:
            self.abandon()

    def abandon(self):
        self.process.kill()
        self.process.wait()
        self.log.close()
