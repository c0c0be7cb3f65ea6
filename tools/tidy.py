"""Usage: tidy.py BUILD_FOLDER FILE...

Runs clang-tidy on the sources that are, or that include, those files. A pass is remembered by the content of all
that it depends on, so that it holds for any checkout, under $XDG_CACHE_HOME/highwater-lint.

Nearly all of clang-tidy's time goes to other people's headers, so it reads several sources at once. A batch that fails,
for a finding or because its names clash, is halved until the fault is gone or lies in one source.
"""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from batches import batched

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

    def flags(self) -> list[str]:
        """The command, which ends with "-o OBJECT -c SOURCE", without those."""
        return self.command[:self.command.index("-o")]

    def inputs(self) -> list[Path]:
        """The source and every header that it reads; nothing if it cannot be preprocessed."""
        rule = subprocess.run([*self.flags(), "-M", self.source], cwd=self.folder, capture_output=True, text=True)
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


def failures(sources: list[Path], build: Path) -> list[Path]:
    with tempfile.NamedTemporaryFile("w", suffix=".hpp") as others:
        others.writelines(f'#include "{source}"  // NOLINT\n' for source in sources[:-1])
        others.flush()
        result = subprocess.run([*TIDY, f"--extra-arg=-include{others.name}", "-p", build, sources[-1]],
                                capture_output=True, text=True)
    if result.returncode == 0:
        return []
    if len(sources) > 1:
        return failures(sources[:len(sources) // 2], build) + failures(sources[len(sources) // 2:], build)
    print(result.stdout or result.stderr, end="", flush=True)
    return sources


def batches_of(inputs: dict[Path, list[Path]], units: list[Unit]) -> list[list[Path]]:
    alike: dict[tuple[str, ...], dict[Path, list[Path]]] = defaultdict(dict)
    for unit in units:
        headers = [file for file in inputs[unit.source][1:] if file.is_relative_to(ROOT)]
        alike[(settings(unit.source.parent), *unit.flags())][unit.source] = headers
    return sorted((batch for each in alike.values() for batch in batched(each)), key=len, reverse=True)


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
        inputs = dict(zip((unit.source for unit in units), pool.map(Unit.inputs, units)))
        units = [unit for unit in units if not chosen.isdisjoint([unit.source, *inputs[unit.source]])]
        stamps = {unit.source: CACHE / key(unit, inputs[unit.source]) for unit in units}
        stale = [unit for unit in units if not (inputs[unit.source] and stamps[unit.source].exists())]

        def check(batch: list[Path]) -> int:
            failed = failures(batch, build)
            for source in set(batch) - set(failed):
                stamps[source].touch()
            return len(failed)
        failed = sum(pool.map(check, batches_of(inputs, stale)))
    used = set(stamps.values())
    for stamp in CACHE.iterdir():
        if stamp in used:
            stamp.touch()
        elif time.time() - stamp.stat().st_mtime > KEEP_SECONDS:
            stamp.unlink(missing_ok=True)
    print(f"{len(stale) - failed} passed, {len(units) - len(stale)} unchanged, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
