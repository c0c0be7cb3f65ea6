"""Usage: tidy.py BUILD_FOLDER FILE...

Runs clang-tidy on the sources that are, or that include, those files. A pass is remembered by the content of all
that it depends on, so that it holds for any checkout, under $XDG_CACHE_HOME/highwater-lint.
"""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "highwater-lint"
KEEP_SECONDS = 30 * 24 * 3600
# Warnings are g++'s job; clang's differ, and the build's -Werror would make them fatal.
TIDY = ["clang-tidy", "--quiet", "--extra-arg=-w"]


@dataclass(frozen=True)
class Unit:
    source: Path
    command: list[str]
    folder: str

    def inputs(self) -> list[Path]:
        """The source and every header that it reads; nothing if it cannot be preprocessed."""
        output = self.command.index("-o")
        command = self.command[:output] + self.command[output + 2:] + ["-M"]
        rule = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        if rule.returncode != 0:
            return []
        names = re.findall(r"(?:\\ |[^\s\\])+", rule.stdout.partition(": ")[2])
        return [Path(os.path.normpath(Path(self.folder, name.replace("\\ ", " ")))) for name in names]


@functools.cache
def digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


@functools.cache
def settings(folder: Path) -> str:
    """The version of clang-tidy, and its settings for the files in a folder."""
    version = subprocess.check_output(["clang-tidy", "--version"], text=True).partition("Host CPU")[0]
    files = [above / ".clang-tidy" for above in (folder, *folder.parents) if above.is_relative_to(ROOT)]
    return version + "".join(digest(file) for file in files if file.exists())


def key(unit: Unit, inputs: list[Path]) -> str:
    parts = [settings(unit.source.parent), *TIDY, *unit.command, *(f"{file} {digest(file)}" for file in inputs)]
    return hashlib.sha256("\n".join(parts).replace(str(ROOT), "").encode()).hexdigest()


def check(unit: Unit, build: Path, chosen: set[Path]) -> str:
    """Returns what became of the unit."""
    inputs = unit.inputs()
    if chosen.isdisjoint([unit.source, *inputs]):
        return "not chosen"
    stamp = CACHE / key(unit, inputs)
    if inputs and stamp.exists():
        stamp.touch()
        return "unchanged"
    result = subprocess.run([*TIDY, "-p", str(build), str(unit.source)], capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, end="", flush=True)
        return "failed"
    stamp.touch()
    return "passed"


def main() -> int:
    build = Path(sys.argv[1])
    chosen = {Path(name).resolve() for name in sys.argv[2:]}
    any_header = any(file.suffix != ".cpp" for file in chosen)
    units = [
        Unit(Path(entry["file"]).resolve(), shlex.split(entry["command"]), entry["directory"])
        for entry in json.loads((build / "compile_commands.json").read_text())
        if entry["file"].endswith(".cpp") and (any_header or Path(entry["file"]).resolve() in chosen)
    ]
    CACHE.mkdir(parents=True, exist_ok=True)
    jobs = int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or len(os.sched_getaffinity(0)))
    with ThreadPoolExecutor(jobs) as pool:
        outcomes = list(pool.map(lambda unit: check(unit, build, chosen), units))
    for stamp in CACHE.iterdir():
        if time.time() - stamp.stat().st_mtime > KEEP_SECONDS:
            stamp.unlink(missing_ok=True)
    print(", ".join(f"{outcomes.count(outcome)} {outcome}" for outcome in ("passed", "unchanged", "failed")))
    return int("failed" in outcomes)


if __name__ == "__main__":
    sys.exit(main())
