"""What `cmake --install` leaves, used from a folder that has no checkout above it."""
import configparser
import subprocess
from pathlib import Path

import numpy as np
import pytest

from cluster import Cluster
from drawing import read_picture
from harness import CHECKOUT, Highwater

SMALL = ["--quality", "low", "--step", 20, "--clock", 2]


@pytest.fixture(scope="module")
def prefix(module_highwater, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed") / "a prefix"
    subprocess.run(["cmake", "--install", Path(module_highwater.program).parents[1], "--prefix", folder], check=True)
    return folder


@pytest.fixture
def installed(prefix, tmp_path):
    highwater = Highwater(tmp_path)
    highwater.program = str(prefix / "bin/highwater")
    return highwater


def test_it_draws_the_demo_as_the_checkout_does(highwater, installed, prefix, tmp_path):
    for name, program in (("built", highwater), ("installed", installed)):
        program.run("render", *SMALL, "--size", "160x90", "-o", f"{name}.png", cwd=tmp_path)
    assert np.array_equal(read_picture(tmp_path / "built.png"), read_picture(tmp_path / "installed.png"))
    files = installed.run("info", "--json", cwd=tmp_path).stdout
    assert str(prefix) in files and str(CHECKOUT) not in files


def test_it_launches_its_own_nodes_on_a_shipped_layout(installed, tmp_path):
    cluster = Cluster(installed, tmp_path)
    try:
        cluster.launch("desktop", *SMALL, "--local", "--scale", 0.05, "--frames", 1, "--capture", "screens").wait()
    finally:
        cluster.close()
    assert [read_picture(file).std() > 10 for file in (tmp_path / "screens").iterdir()] == [True]


def test_the_schemas_and_the_manual_come_along(prefix):
    for name in ("scene", "layout", "tour"):
        assert (prefix / f"share/highwater/config/{name}.schema.json").is_file()
    assert (prefix / "share/doc/highwater/docs/walls.md").is_file()


@pytest.mark.parametrize("page, flag", [("highwater", "render"), ("highwater-render", "--surface"),
                                        ("highwater-node", "--master")])
def test_manual_pages_name_the_flags(prefix, page, flag):
    text = (prefix / f"share/man/man1/{page}.1").read_text().replace("\\-", "-")
    assert f"\n.TH {page} 1 " in text and flag in text


@pytest.mark.parametrize("typed, offered", [("highwater ren", ["render"]), ("highwater render --surf", ["--surface"]),
                                            ("highwater-node --mas", ["--master"])])
def test_bash_completes_commands_and_flags(prefix, typed, offered):
    script = """source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                function=$(complete -p "$1" | grep -oP -- '-F \\K\\S+'); $function; echo "${COMPREPLY[@]}" """
    file = prefix / "share/bash-completion/completions" / typed.split()[0]
    assert subprocess.check_output(["bash", "-c", script, "-", file, *typed.split()], text=True).split() == offered


def test_the_nodes_unit_names_the_installed_program(prefix):
    unit = configparser.ConfigParser(interpolation=None)
    unit.read(prefix / "share/systemd/user/highwater-node@.service")
    assert unit["Service"]["ExecStart"].startswith(f'"{prefix}/bin/highwater-node" ')


def test_the_build_refuses_an_include_against_the_order_of_libraries(highwater, tmp_path):
    def check(library, header):
        (tmp_path / library).mkdir()
        (tmp_path / library / "a.cpp").write_text(f'#include "{header}"\n')
        allowed = next(Path(highwater.program).parents[1].rglob("layers.cmake"))
        return subprocess.run(["cmake", f"-DSOURCES={tmp_path}", f"-DALLOWED={allowed}", "-P",
                               CHECKOUT / "cmake/CheckLayers.cmake"], capture_output=True, text=True)

    assert check("scene", "flood/flood.hpp").returncode == 0
    done = check("flood", "scene/scene.hpp")
    assert done.returncode == 1 and "flood does not link scene" in " ".join(done.stderr.split())
