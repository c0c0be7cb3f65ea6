"""Times the report, and what each effect and layer adds to a frame."""

import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bench import measure

# Each is measured beside the same view with all of them off.
PLAIN = ["foam", "wet_line"]
EFFECTS: dict[str, list[str]] = {
    "low": ["foam", "particles", "streamlines", "contours", "bands", "hazard", "flooded_buildings", "gauges"],
    "medium": ["foam", "wet_line"], "high": []}
UNTOUCHED = ["buildings", "terrain"]
OWN_PASSES = ["shadows", "reflection"]


def _timed(command: list[str | Path], cache: str) -> tuple[float, float]:
    """Seconds, and peak megabytes."""
    start = time.monotonic()
    with subprocess.Popen(command, env=os.environ | {"XDG_CACHE_HOME": cache}, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise RuntimeError(f"{command[1]} failed with status {process.returncode}")
    return time.monotonic() - start, usage.ru_maxrss / 1024


def report(program: Path, scene: Path, rounds: int) -> measure.Figures:
    """With an empty cache, beside a probe through every step, which reads the run once and does little else."""
    best = dict.fromkeys(("read_s", "report_s", "peak_mb"), math.inf)
    for _ in range(rounds):
        with tempfile.TemporaryDirectory(prefix="highwater-report-") as cache:
            seconds, megabytes = _timed([program, "report", scene, "-o", Path(cache) / "report.csv"], cache)
            facts = json.loads(measure.run([program, "info", scene, "--json"], Path(cache)))
            west, south, east, north = facts["bounds"]
            middle = f"{(west + east) / 2},{(south + north) / 2}"
            reading, _ = _timed([program, "probe", scene, "--at", middle, "--at-crs", facts["crs"]], cache)
        best = {key: min(best[key], value) for key, value in zip(best, (reading, seconds, megabytes))}
    return best


def effects(program: Path, scene: Path, view: list[str], rounds: int) -> dict[str, measure.Figures]:
    """For each quality, the plain frame's milliseconds, and then how many each effect adds.

    The machine's speed drifts by more than most effects cost. So each frame is scaled by its own passes that no effect
    touches, to what it would have taken at the speed of the plain one.
    """
    figures: dict[str, measure.Figures] = {}
    with tempfile.TemporaryDirectory(prefix="highwater-effects-") as cache:
        def measured(quality: str, *flags: str) -> tuple[float, measure.Figures]:
            """The frame over the untouched passes, and the passes of the quickest round."""
            hidden = ",".join(name for name in PLAIN if name not in flags)
            command = [str(program), "bench", str(scene), "--json", "--quality", quality, "--hide", hidden, *view]
            runs = [json.loads(measure.run([*command, *flags], Path(cache))) for _ in range(rounds)]
            passes = [run["passes_ms"] | {"recording": run["cpu_ms"]} for run in runs]
            ratios = [sum(each.values()) / sum(each[name] for name in UNTOUCHED) for each in passes]
            return statistics.median(ratios), min(passes, key=lambda each: sum(each.values()))

        for quality, names in EFFECTS.items():
            print(f"Effects at {quality} quality", file=sys.stderr)
            plain, passes = measured(quality)
            unit = sum(passes[name] for name in UNTOUCHED)
            figures[quality] = {"frame_ms": plain * unit} | {name: passes.get(name, 0) for name in OWN_PASSES}
            figures[quality] |= {name: (measured(quality, "--show", name)[0] - plain) * unit for name in names}
            if quality == "low":
                figures[quality]["waves and ripples"] = (plain - measured(quality, "--waves", "off")[0]) * unit
    return figures
