"""Sets measured figures against their targets."""

import math
from dataclasses import dataclass

from bench.measure import Figures
from bench.sizes import SIZES

LABELS = {"cold_s": "First frame, empty cache (s)", "warm_s": "First frame, warm cache (s)",
          "frame_ms": "Frame, camera moving (ms)", "time_step_ms": "Step not yet read (ms)",
          "peak_mb": "Peak memory (MB)", "drawing_s": "Every node draws the scene (s)",
          "whole_s": "Every node has every tile (s)", "sent_mb": "Sent by the master (MB)",
          "places": "Places", "plan_s": "Views and legs (s)", "views_s": "  views (s)", "legs_s": "  legs (s)",
          "plan_cpu_s": "  on all cores together (s)", "replan_s": "The same again, with the grid made (s)",
          "open_s": "Opening the scene (s)", "scan_cold_s": "Scan for peak water, empty cache (s)",
          "scan_cached_s": "Scan for peak water, cached (s)", "prepare_s": "Listing or suggesting places (s)",
          "wall_frame_ms": "The walls' frame (ms)", "lock_ms": "  beyond the slowest node's drawing (ms)",
          "unlocked": "Nodes that left the frame lock", "master_cores": "Cores that the master used",
          "overlay_ms": "From pose to overlay (ms)", "overlay_frames": "  in frames",
          "tablet_mb_s": "Traffic of each tablet (MB/s)",
          "read_s": "Reading the run once (s)", "report_s": "The report (s)"}
SPEED_UPS = {"cold_s": 2, "warm_s": 6, "frame_ms": 5, "time_step_ms": 8}
MEMORY_SHARE = 0.8
PLANNING_S = 1.0  # for six places
LEVEL_MEMORY = 1.1  # growth up to this counts as none


@dataclass(frozen=True)
class Check:
    what: str
    ratio: float
    limit: float
    at_least: bool = False

    @property
    def met(self) -> bool:
        return self.ratio >= self.limit if self.at_least else self.ratio <= self.limit


def against_paraview(ours: Figures, theirs: Figures) -> list[Check]:
    checks = [Check(f"{LABELS[key].partition(' (')[0]}: times faster", theirs[key] / ours[key], least, at_least=True)
              for key, least in SPEED_UPS.items()]
    return checks + [Check("Peak memory: share of ParaView's", ours["peak_mb"] / theirs["peak_mb"], MEMORY_SHARE)]


def growth(figures: dict[str, Figures]) -> list[Check]:
    checks = []
    for small, large in (("tenth", "standard"), ("few-steps", "tenfold")):
        few, many = SIZES[small].nodes, SIZES[large].nodes
        n_log_n = many * math.log(many) / (few * math.log(few))
        for key, what, limit in (("cold_s", "Opening", n_log_n), ("frame_ms", "Frame", 1.5)):
            checks.append(Check(f"{what}: {large} over {small}", figures[large][key] / figures[small][key], limit))
    memory = figures["standard"]["peak_mb"] / figures["few-steps"]["peak_mb"]
    return checks + [Check("Memory: standard over few-steps", memory, LEVEL_MEMORY)]


def flight(figures: Figures) -> list[Check]:
    return [Check("Frame: 99th percentile over median", figures["p99_ms"] / figures["median_ms"], 2),
            Check("Memory: end over middle", figures["end_mb"] / figures["middle_mb"], LEVEL_MEMORY)]


def planning(figures: dict[str, Figures]) -> list[Check]:
    return [Check(f"Seconds for each six places: {name}", each["plan_s"] * 6 / max(each["places"], 6), PLANNING_S)
            for name, each in figures.items()]


def tablets(figures: dict[str, Figures]) -> list[Check]:
    checks = [Check(f"Frames from pose to overlay: {name}", figures[name]["overlay_frames"], 2)
              for name in ("marks", "overlay", "no camera")]
    return checks + [Check("MB/s of a tablet", max(each["tablet_mb_s"] for each in figures.values()), 2),
                     Check("Nodes that left the frame lock", sum(each["unlocked"] for each in figures.values()), 0)]


def report(figures: Figures, is_generated: bool) -> list[Check]:
    if is_generated:
        return [Check("Report: over reading the run once", figures["report_s"] / figures["read_s"], 3)]
    return [Check("Report: seconds", figures["report_s"], 3)]


def as_text(columns: dict[str, Figures], checks: list[Check]) -> str:
    lines = [" " * 42 + "".join(f"{name:>12}" for name in columns)]
    for key in dict.fromkeys(key for each in columns.values() for key in each):
        cells = (f"{each[key]:12.2f}" if key in each else " " * 12 for each in columns.values())
        lines.append(f"{LABELS.get(key, key):42}" + "".join(cells))
    lines.append("")
    for check in checks:
        target = f"at {'least' if check.at_least else 'most'} {check.limit:.3g}"
        lines.append(f"{check.what:42}{check.ratio:12.2f}   {target:14}{'met' if check.met else 'MISSED'}")
    return "\n".join(lines)
