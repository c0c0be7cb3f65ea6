"""tools/install, run and tidy.py, in a copy of tools/ with stand-ins for the package manager and the build."""
import json
import os
import shutil
import subprocess

import pytest

from harness import CHECKOUT


def script(file, body):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(f"#!/bin/sh\n{body}\n")
    file.chmod(0o755)


class Machine:
    def __init__(self, folder):
        self.root = folder / "a checkout"
        self.log = folder / "log"
        self.bin = folder / "bin"
        shutil.copytree(CHECKOUT / "tools", self.root / "tools")
        (self.root / "tools/packages.txt").write_text("[run]\none two # note\n[test]\nthree\n[python]\nfour\n")
        self.log.touch()
        for name in ("apt-get", "cmake"):
            script(self.bin / name, f'echo "{name} $*" | tee -a "{self.log}"')
        script(self.bin / "sudo", 'exec "$@"')
        script(self.root / "build/release/bin/highwater", 'printf "%s\\n" "$PWD" "$@"; exit "${STATUS:-0}"')
        self.has("installed one", "installed two")

    def has(self, *lines):
        script(self.bin / "dpkg-query", "\n".join(f"echo {line}" for line in lines))

    def run(self, tool, *arguments, **variables):
        env = {"PATH": f"{self.bin}:/usr/bin:/bin", **variables}
        return subprocess.run([self.root / "tools" / tool, *arguments], env=env, cwd=self.bin, capture_output=True,
                              text=True)


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def test_only_missing_packages_are_installed_and_they_are_named(machine):
    machine.has("installed one", "config-files two")
    done = machine.run("install", "run", "test")
    assert "Installing missing packages: three two\n" in done.stderr
    assert machine.log.read_text().endswith("=120 three two\n")


def test_another_distribution_is_told_what_is_needed(machine):
    (machine.bin / "dpkg-query").unlink()
    for name in ("dirname", "readlink", "grep", "awk", "fold", "sed"):
        (machine.bin / name).symlink_to(shutil.which(name))
    done = machine.run("install", "run", "test", PATH=str(machine.bin))
    assert done.returncode == 0 and done.stderr.endswith("\n  one two three\n") and machine.log.read_text() == ""


def test_an_unknown_group_is_refused_with_the_known_ones(machine):
    done = machine.run("install", "tests")
    assert done.returncode == 2 and "run test python" in done.stderr


def test_run_needs_no_test_packages(machine):
    assert machine.run("run", "--version").returncode == 0
    log = machine.log.read_text()
    assert "apt-get" not in log and "-DHIGHWATER_TESTS=OFF" in log and "--target highwater" in log


def test_run_keeps_the_users_folder_arguments_stdout_and_status(machine):
    machine.has("installed one")
    done = machine.run("run", "info", "my scene", "--json", STATUS="2")
    assert done.stdout.splitlines() == [str(machine.bin), "info", "my scene", "--json"]
    assert done.returncode == 2


def test_run_alone_shows_the_demo_or_without_a_display_draws_it(machine):
    demo, picture = str(machine.root / "data/demo"), str(machine.root / "build/demo.png")
    assert machine.run("run", DISPLAY=":1").stdout.splitlines()[1:] == ["view", demo]
    lines = machine.run("run").stdout.splitlines()
    assert lines[1:3] == ["render", demo] and lines[-2] == picture and lines[-1].endswith(f"drawn to {picture}")


@pytest.mark.skipif(not shutil.which("clang-tidy"), reason="needs the lint packages")
def test_a_lint_pass_holds_for_another_checkout_until_a_header_changes(tmp_path):
    def tidy(name, header):
        root = tmp_path / name
        shutil.copytree(CHECKOUT / "tools", root / "tools", dirs_exist_ok=True)
        shutil.copy(CHECKOUT / ".clang-tidy", root)
        source = root / "src/a.cpp"
        source.parent.mkdir(exist_ok=True)
        source.write_text('#include "a.hpp"\n')
        source.with_suffix(".hpp").write_text(header)
        (root / "compile_commands.json").write_text(json.dumps(
            [{"directory": str(root), "file": str(source), "command": f"g++ -o a.o -c {source}"}]))
        return subprocess.run(["/usr/bin/python3", root / "tools/tidy.py", root, source.with_suffix(".hpp")], text=True,
                              env={**os.environ, "XDG_CACHE_HOME": str(tmp_path)}, capture_output=True)

    good, bad = "inline int f(int x) { return x; }", "inline bool f(int x) { return x == x; }"
    assert tidy("first", good).stdout == "1 passed, 0 unchanged, 0 failed\n"
    assert tidy("second", good).stdout == "0 passed, 1 unchanged, 0 failed\n"
    for _ in range(2):
        done = tidy("second", bad)
        assert done.returncode == 1 and "misc-redundant-expression" in done.stdout


@pytest.mark.skipif(not shutil.which("clang-tidy"), reason="needs the lint packages")
@pytest.mark.parametrize("faulty", [None, 0, 2, 4])
def test_sources_that_are_linted_together_are_each_judged_as_if_alone(tmp_path, faulty):
    shutil.copytree(CHECKOUT / "tools", tmp_path / "tools")
    shutil.copy(CHECKOUT / ".clang-tidy", tmp_path)
    (tmp_path / "src").mkdir()
    sources = [tmp_path / f"src/{index}.cpp" for index in range(5)]
    for index, source in enumerate(sources):
        # The first two clash in a way that is not foreseen.
        clash = " static int same = 1;" if index < 2 else ""
        source.write_text(f"bool f{index}(int x) {{ return x == {'x' if index == faulty else 1}; }}{clash}\n")
    (tmp_path / "compile_commands.json").write_text(json.dumps(
        [{"directory": str(tmp_path), "file": str(each), "command": f"g++ -o a.o -c {each}"} for each in sources]))
    counted = tmp_path / "clang-tidy"
    counted.write_text(f'#!/bin/sh\necho "$1" >>"$0.log"\nexec {shutil.which("clang-tidy")} "$@"\n')
    counted.chmod(0o755)
    done = subprocess.run(["/usr/bin/python3", tmp_path / "tools/tidy.py", tmp_path, *sources], text=True,
                          env={**os.environ, "XDG_CACHE_HOME": str(tmp_path), "PATH": f"{tmp_path}:{os.defpath}"},
                          capture_output=True)
    if faulty is None:
        assert (done.returncode, done.stdout) == (0, "5 passed, 0 unchanged, 0 failed\n")
        # All five, the two that clash, each of those, and the other three.
        assert counted.with_suffix(".log").read_text().count("--quiet") == 5
    else:
        assert done.returncode == 1 and done.stdout.endswith("4 passed, 0 unchanged, 1 failed\n")
        assert done.stdout.count("error:") == 1 and f"{faulty}.cpp:1:" in done.stdout
