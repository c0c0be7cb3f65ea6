"""Measures Highwater on a generated city, and exits with 1 if a target is missed.

  compare    against ParaView (the default)
  growth     at a tenth of the size, with few steps, and with ten times the nodes
  flight     on a long flight east across the scene
  loading    a room's nodes loading --scene from their master, beside one node alone
  planning   the views and legs of six places along the shore, or of --scene's own
  tablets    from a tablet's pose to its overlay, and what tablets cost the walls
  report     the report on every building, beside reading the run once
  effects    what each effect and layer adds to a frame
  generate   only writes the scene

Scenes are written on first use: 6.6 GB for the standard one, and 6 GB more for growth.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import asdict, fields, replace
from pathlib import Path

from bench import layers, loading, measure, planning, report
from bench.sizes import SIZES, Size

TOOLS = Path(__file__).resolve().parent.parent
Outcome = tuple[dict[str, measure.Figures], list[report.Check]]


def _arguments() -> argparse.Namespace:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("mode", nargs="?", default="compare",
                        choices=("compare", "growth", "flight", "loading", "planning", "tablets", "report", "effects",
                                 "generate"))
    parser.add_argument("--data", type=Path, default=cache / "highwater-benchmark", metavar="FOLDER",
                        help="where scenes are kept (default: %(default)s)")
    parser.add_argument("--size", choices=SIZES, default="standard")
    for field in fields(Size):
        parser.add_argument(f"--{field.name.replace('_', '-')}", type=int, metavar="N", help="in place of the size's")
    parser.add_argument("--rounds", type=int, default=3, metavar="N", help="take the best of this many (default: 3)")
    parser.add_argument("--scene", type=Path,
                        help="for loading and the modes after it: any scene (default: the generated one)")
    parser.add_argument("--view", default="", metavar="FLAGS", help="for effects: such as \"--eye X,Y,Z --step 27\"")
    parser.add_argument("--layout", default="reality-deck",
                        help="for loading and planning: the room (default: %(default)s)")
    parser.add_argument("--scale", type=float, default=0.05, metavar="FACTOR",
                        help="for loading: of the room's pixels, each way (default: %(default)s)")
    parser.add_argument("--program", type=Path, help="the highwater to measure (default: build this checkout's)")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be 1 or more")
    arguments.data = arguments.data.resolve()
    return arguments


def _scene(data: Path, size: Size) -> Path:
    from bench.generate import generate  # not at the top, as its packages may have only just been installed

    names = [name for name, known in SIZES.items() if known == size]
    folder = data / (names[0] if names else "-".join(map(str, asdict(size).values())))
    generate(folder, size)
    return folder


def _compare(program: Path, scene: Path, rounds: int) -> Outcome:
    measure.preload(scene)
    with measure.paraview(scene, scene.parent) as paraview:
        runners = {"ParaView": paraview, "Highwater": measure.highwater(program, scene)}
        figures = measure.best_of(runners, rounds, scene.parent)
    print(f"ParaView's picture is {scene.parent / 'paraview.png'}", file=sys.stderr)
    return figures, report.against_paraview(figures["Highwater"], figures["ParaView"])


def _growth(program: Path, data: Path, rounds: int) -> Outcome:
    figures: dict[str, measure.Figures] = {}
    for name, scene in [(name, _scene(data, size)) for name, size in SIZES.items()]:
        measure.preload(scene)
        figures |= measure.best_of({name: measure.highwater(program, scene)}, rounds, data)
    return figures, report.growth(figures)


def _flight(program: Path, scene: Path, size: Size) -> Outcome:
    measure.preload(scene)
    metres = round(0.8 * size.side_m)
    with tempfile.TemporaryDirectory(prefix="cache-", dir=scene.parent) as cache:
        figures = measure.highwater(program, scene, metres)(Path(cache))["flight"]
    return {f"{metres} m": figures}, report.flight(figures)


def _run(arguments: argparse.Namespace) -> int:
    changes = {field.name: getattr(arguments, field.name) for field in fields(Size)}
    size = replace(SIZES[arguments.size], **{name: value for name, value in changes.items() if value is not None})
    subprocess.check_call([TOOLS / "install", "python", *(["benchmark"] if arguments.mode == "compare" else [])])
    if arguments.mode == "generate":
        folder = str(_scene(arguments.data, size))
        print(json.dumps(folder) if arguments.json else folder)
        return 0
    if not arguments.program:
        subprocess.check_call([TOOLS / "run", "--version"], stdout=sys.stderr)
    program = (arguments.program or TOOLS.parent / "build/release/bin/highwater").resolve(strict=True)
    if arguments.mode == "compare":
        figures, checks = _compare(program, _scene(arguments.data, size), arguments.rounds)
    elif arguments.mode == "growth":
        figures, checks = _growth(program, arguments.data, arguments.rounds)
    elif arguments.mode == "loading":
        scene = arguments.scene or _scene(arguments.data, size)
        figures, checks = loading.load(program, scene, arguments.layout, arguments.scale, arguments.rounds), []
    elif arguments.mode == "planning":
        scene = arguments.scene or planning.with_places(_scene(arguments.data, size), size)
        figures = planning.plan(program, scene, arguments.layout, arguments.rounds)
        checks = report.planning(figures)
    elif arguments.mode == "tablets":
        from bench import tablets  # not at the top, as its packages may have only just been installed

        scene = arguments.scene or planning.with_places(_scene(arguments.data, size), size)
        figures = tablets.measure(program, scene, arguments.rounds)
        checks = report.tablets(figures)
    elif arguments.mode == "report":
        scene = arguments.scene or _scene(arguments.data, size)
        figures = {"report": layers.report(program, scene, arguments.rounds)}
        checks = report.report(figures["report"], is_generated=not arguments.scene)
    elif arguments.mode == "effects":
        scene = arguments.scene or _scene(arguments.data, size)
        figures, checks = layers.effects(program, scene, arguments.view.split(), arguments.rounds), []
    else:
        figures, checks = _flight(program, _scene(arguments.data, size), size)
    verdicts = [asdict(check) | {"met": check.met} for check in checks]
    print(json.dumps({"figures": figures, "checks": verdicts}) if arguments.json else report.as_text(figures, checks))
    return int(not all(check.met for check in checks))


def main() -> int:
    try:
        return _run(_arguments())
    except (ValueError, RuntimeError, OSError, subprocess.SubprocessError) as error:
        print(f"benchmark: {error}", file=sys.stderr)
        return 2
