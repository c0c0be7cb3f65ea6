"""Runs a master, four nodes and two tablets through tours, scrubbing and changes of scene, while nodes are killed and
links are cut. It exits with 1 if a process ends by itself, if memory, threads or file descriptors grow, or if the
walls do not match a single screen at the end."""
import argparse
import json
import os
import random
import sys
import tempfile
import threading
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from cluster import Cluster, row_of_nodes  # noqa: E402
from desktop import Desktop, wait_for  # noqa: E402
from drawing import read_picture  # noqa: E402
from harbour import Tablet, sight  # noqa: E402
from harness import CHECKOUT, Highwater  # noqa: E402
from relay import Relay  # noqa: E402
from rooms import room, save, screen  # noqa: E402

NAMES = ("a", "b", "c", "d")  # The first is never killed, so that it has time to leak.
SIDE = 96
DEMO = CHECKOUT / "data/demo"
SCENES = [DEMO, *sorted((CHECKOUT / "data/examples").iterdir())]
LOOK = ["--quality", "low", "--clock", 2, "--hud", "off"]
# The most that the last third's median may be, given the middle third. Open files vary, as each worker opens its own.
ALLOWED = {"MB": lambda before: 1.1 * median(before), "threads": max, "files": max}


def usage_of(process):
    status = dict(line.split(":", 1) for line in Path(f"/proc/{process.pid}/status").read_text().splitlines())
    return {"MB": int(status["VmRSS"].split()[0]) // 1024, "threads": int(status["Threads"]),
            "files": len(os.listdir(f"/proc/{process.pid}/fd"))}


def growth_in(samples):
    """Each sample maps a process's name to its usage_of(). The first third is left for caches to fill."""
    third = len(samples) // 3
    for name in samples[0]:
        for what, allowed in ALLOWED.items():
            figures = [each[name][what] for each in samples]
            before, after = figures[-2 * third:-third], median(figures[-third:])
            print(f"{name}: {what} {median(before):g}, then {after:g}")
            if after > allowed(before):
                yield f"The {what} of {name} grew from {median(before):g} to {after:g}."


class Soak:
    def __init__(self, stack, folder, seed):
        self.folder, self.seed, self.random = folder, seed, random.Random(seed)
        self.desktop = Desktop((700, 500))
        stack.callback(self.desktop.close)
        self.highwater = Highwater(folder)
        self.cluster = Cluster(self.highwater, folder)
        stack.callback(lambda: [process.kill() for process in self.cluster.processes])
        self.master = self.cluster.master(
            save(folder, row_of_nodes(*NAMES, size=(SIDE, SIDE))), DEMO, *LOOK, "--size", "480x300", "--serve",
            "127.0.0.1:0", "--tablets-drive", display=self.desktop.name, env={"HIGHWATER_VALIDATE": "0"})
        self.relays = {name: Relay(self.master.port) for name in NAMES}
        self.nodes = {name: self.start_node(name) for name in NAMES}
        self.link = self.master.says(r"Tablets join at (\S+)")[1]
        self.window = self.desktop.x.create_resource_object("window", wait_for("the window", self.desktop.windows)[0])
        self.desktop.run("xdotool", "windowactivate", "--sync", self.window.id)
        self.settle()
        self.faults, self.pictures, self.ending = [], 0, threading.Event()
        self.tablets = [threading.Thread(target=self.hold_tablet, args=(number,), daemon=True) for number in (1, 2)]
        for tablet in self.tablets:
            tablet.start()

    def start_node(self, name):
        return self.cluster.node(name, self.relays[name].address, "--capture", self.folder / "captured",
                                 env={"HIGHWATER_VALIDATE": "0"})

    def hold_tablet(self, number):
        chance = random.Random(f"{self.seed} {number}")
        try:
            tablet = Tablet(self.link, self.highwater.config / "tablets.pem").join(f"Tablet {number}")
            while not self.ending.wait(1):
                seen = sight((0, 1.6, 0), (chance.uniform(-1.5, 1.5), chance.uniform(1.3, 1.8), -2))
                # While a scene opens, a tablet may be told to wait.
                status, answer = tablet.request("/api/frame", json.dumps({"sight": seen, "camera": True}).encode())
                assert status in (200, 503), f"{status} {answer}"
                self.pictures += b'"panes"' in answer
                if chance.random() < 0.1:
                    tablet.request("/api/act", json.dumps({"do": "use", "tool": "dip_stick", "sight": seen}).encode())
        except Exception as error:
            self.faults.append(f"Tablet {number} failed: {error!r}")

    def key(self, *keys):
        self.desktop.run("xdotool", "key", *keys)

    def settle(self):
        def at_rest(walls):
            state = self.master.state
            return (state.get("complete") and not state["moving"] and not state["surveying"]
                    and walls["time"] == state["time"]
                    and all(node["phase"] == "locked" and node["missing_tiles"] == 0 and node["in_time"]
                            for node in walls["nodes"].values()))

        self.master.until(at_rest)
        self.master.frames(5)
        self.master.until(at_rest)

    def open(self, scene):
        name = json.loads((scene / "scene.json").read_text())["name"]
        self.desktop.drop(self.window, [scene])
        self.master.frames(3)
        self.master.until(lambda _: self.master.state["scene"] == name and not self.master.state["loading"])

    def change_scene(self):
        self.open(self.random.choice(SCENES))

    def tour(self):
        self.key("End", "F5")

    def scrub(self):
        self.key(*self.random.choices(["period", "comma", "p", "0", "space"], [8, 4, 1, 1, 1], k=6))

    def change_layers(self):
        self.key(self.random.choice(["F7", "F8", "c"]))

    def kill_node(self):
        name = self.random.choice(NAMES[1:])
        self.nodes[name].kill()
        time.sleep(self.random.uniform(0, 2))
        self.nodes[name] = self.start_node(name)

    def cut_link(self):
        self.relays[self.random.choice(NAMES)].cut(self.random.uniform(0.2, 6), silent=self.random.random() < 0.5)

    def round(self, events):
        """Ends at rest on the demo, so that every round's usage is of the same picture."""
        for _ in range(events):
            self.random.choice([self.change_scene, self.tour, self.scrub, self.scrub, self.change_layers,
                                self.kill_node, self.cut_link])()
            time.sleep(self.random.uniform(0.5, 3))
            for process in (self.master, *self.nodes.values()):
                assert process.running(), f"{process.output.stem} ended by itself:\n{process.log()[-3000:]}"
        self.open(SCENES[-1])
        self.open(DEMO)
        self.settle()
        return {"the master": usage_of(self.master), "a node": usage_of(self.nodes[NAMES[0]])}

    def finish(self):
        """The largest difference, in levels of 255, from a single screen at the same moment and at another."""
        self.ending.set()
        for tablet in self.tablets:
            tablet.join()
        time.sleep(max(0, *(relay.cut_until - time.monotonic() for relay in self.relays.values())))
        self.settle()
        state = self.master.state
        self.master.stop()
        for node in self.nodes.values():
            node.says("it has ended")
        walls = np.hstack([read_picture(self.folder / f"captured/{name}.png") for name in NAMES])
        heading, pitch = np.radians([state["heading"], state["pitch"]])
        look = state["eye"] + 100 * np.array([np.sin(heading), np.cos(heading), np.tan(pitch)])
        wide = save(self.folder, room(screen("wide", -2, 2, 1.2, 2.2), size=(4 * SIDE, SIDE)), "wide.json")
        layers = [word for flag, shown in (("--show", True), ("--hide", False))
                  for word in (flag, ",".join(name for name, on in state["layers"].items() if on == shown))]

        def difference(seconds):
            self.highwater.run("render", DEMO, *LOOK, *layers, "--ramp", state["ramp"], "--time", seconds, "--layout",
                               wide, "--eye", ",".join(map(repr, state["eye"])), "--look", ",".join(map(repr, look)),
                               "-o", self.folder / "single")
            return int(np.abs(walls - read_picture(self.folder / "single/wide.png")).max())

        other = difference(state["time"] - 7200)
        return difference(state["time"]), other


def main():
    parser = argparse.ArgumentParser("tools/soak", description=__doc__)
    parser.add_argument("--minutes", type=float, default=30, help="at least this long, and three rounds (default 30)")
    parser.add_argument("--seed", type=int, default=1, help="chooses the events and their order (default 1)")
    parser.add_argument("--events", type=int, default=20, help="in each round (default 20)")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="a new folder, for the logs and pictures")
    options = parser.parse_args()
    with ExitStack() as stack:
        folder = (options.keep or Path(stack.enter_context(tempfile.TemporaryDirectory())) / "soak").resolve()
        folder.mkdir(parents=True)
        soak = Soak(stack, folder, options.seed)
        began, samples = time.monotonic(), []
        while len(samples) < 3 or time.monotonic() < began + 60 * options.minutes:
            samples.append(soak.round(options.events))
            print(f"{(time.monotonic() - began) / 60:5.1f} min  {samples[-1]}", flush=True)
        same, other = soak.finish()
        print(f"{len(samples)} rounds, {len(soak.cluster.processes) - 5} nodes killed, "
              f"{soak.master.log().count('was lost')} lost in all, {soak.pictures} pictures for tablets")
        print(f"The walls differ from a single screen by at most {same} of 255; from one two hours before, by {other}")
    faults = [*soak.faults, *growth_in(samples), *(["The walls do not match."] if not same <= 8 < other else []),
              *([] if soak.pictures else ["The tablets had no picture."])]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
