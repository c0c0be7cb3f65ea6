"""Runs that are cut, absurd or spoilt at random."""
import json
import random
import shutil
import struct
import subprocess

import h5py
import numpy as np
import pytest
from netCDF4 import Dataset

import model_files as files
from harness import SANITIZED
from model_files import WRITERS, Beach
from samples import EAST, NORTH, edit


def capped(highwater, *arguments):
    """With 4 GB of address space. Returns the JSON, or None for a refusal, and what was said."""
    # AddressSanitizer reserves terabytes, so under it the cap is its own, on each block and on resident memory.
    cap = [] if SANITIZED else ["prlimit", f"--as={4 << 30}"]
    env = dict(highwater.env, ASAN_OPTIONS="max_allocation_size_mb=4096:hard_rss_limit_mb=4096")
    done = subprocess.run([*cap, *highwater.command(*arguments, "--json")], env=env, capture_output=True, text=True,
                          errors="replace", timeout=120)
    assert done.returncode in (0, 2) and "HDF5: infinite" not in done.stderr, done.stderr
    return json.loads(done.stdout) if done.returncode == 0 else None, done.stderr


def assert_cuts_are_harmless(highwater, folder, at, shares):
    whole, usual = capped(highwater, "probe", folder, "--at", at)
    assert whole is not None, usual
    used = capped(highwater, "info", folder)[0]["flood"]["files"]
    for file in map(folder.joinpath, used if len(used) < 5 else [used[0], *used[-3:]]):
        data = file.read_bytes()
        for share in shares:
            file.write_bytes(data[:int(share * len(data))])
            rows, said = capped(highwater, "probe", folder, "--at", at)
            if rows is None or rows == whole:
                continue
            assert set(said.splitlines()) - set(usual.splitlines()), f"{file.name} at {share}: no warning"
            known = [(row["wet"], row["level"]) for row in whole]
            assert [(row["wet"], row["level"]) for row in rows] == known[:len(rows)], f"{file.name} at {share}: {said}"
        file.write_bytes(data)


@pytest.mark.parametrize("model", WRITERS)
def test_a_cut_file_gives_whole_steps_with_a_warning_or_is_refused(highwater, tmp_path, model):
    WRITERS[model][0](tmp_path, Beach())
    assert_cuts_are_harmless(highwater, tmp_path, f"{EAST + 150},{NORTH + 250}", (0.07, 0.41, 0.83, 0.985))


@pytest.mark.parametrize("family", ["adcirc", "anuga", "grid", "hecras", "selafin", "sms", "ugrid"])
def test_the_same_holds_for_the_corpus_and_all_of_it_opens_under_the_cap(highwater, shared, tmp_path, family):
    for case in sorted((shared / "corpus" / family).glob("*.json")):
        probe = json.loads(case.read_text())["probes"][0]
        folder = shutil.copytree(case.with_suffix(""), tmp_path / case.stem, copy_function=shutil.copyfile)
        assert_cuts_are_harmless(highwater, folder, f"{probe['x']!r},{probe['y']!r}", (0.37, 0.93))


@pytest.mark.parametrize("model", [
    name for name, (write, *_) in WRITERS.items()
    if name.startswith(("TELEMAC", "TUFLOW DAT", "HYDRO", "SMS", "points", "D-Flow", "BASEMENT 2"))
])
def test_bytes_that_are_spoilt_at_random_never_crash_it(highwater, tmp_path, model):
    file = WRITERS[model][0](tmp_path, Beach())
    data, chance = file.read_bytes(), random.Random(model)
    for _ in range(12):
        spoilt = bytearray(data)
        for _ in range(chance.randint(1, 4)):
            spoilt[int(len(data) * chance.random()**2)] = chance.choice(
                [0, 0x7F, 0xFF, 0x0A, 0x39, chance.randrange(256)])
        file.write_bytes(spoilt)
        rows, said = capped(highwater, "probe", tmp_path, "--at", f"{EAST + 150},{NORTH + 250}")
        assert rows or "highwater: error: " in said


def replace_bytes(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new, 1))


def set_value(path, name, index, value):
    with Dataset(path, "a") as file:
        file[name][index] = value


def huge_netcdf(path):
    with Dataset(path, "w") as file:
        for name in "xy":
            file.createDimension(name, 10**9)
            file.createVariable(name, "f8", (name,), chunksizes=(1024,))
        file.createVariable("water_level", "f4", ("y", "x"), chunksizes=(16, 16))


def replace_dataset(path, name, **options):
    with h5py.File(path, "r+") as file:
        del file[name]
        file.create_dataset(name, **options)


def nested_groups(path):
    with h5py.File(path, "w") as file:
        group = file.create_group("a")
        for name in "bcdefghijklmnopq":
            group[name] = group


AREA = "Geometry/2D Flow Areas/sea/"
ABSURD = {
    "a billion nodes in Selafin": (
        files.selafin,
        lambda path: replace_bytes(path, struct.pack(">3i", 30, 24, 3), struct.pack(">3i", 30, 10**9, 3)),
        "claims 1000000000 nodes"),
    "Selafin's corner": (
        files.selafin,
        lambda path: replace_bytes(path, struct.pack(">3i", 1, 2, 8), struct.pack(">3i", 1, 2, 25)),
        "node 25"),
    "Selafin's position": (
        files.selafin,
        lambda path: replace_bytes(path, struct.pack(">f", 500), struct.pack(">f", np.nan)),
        "node 6"),
    "a billion cells in netCDF": (files.sfincs, huge_netcdf, "claims"),
    "UGRID's corner": (files.dflow, lambda path: set_value(path, "mesh2d_face_nodes", (3, 1), 99), "node 99"),
    "UGRID's position": (files.dflow, lambda path: set_value(path, "mesh2d_node_x", 4, np.nan), "node 5"),
    "a grid's position": (files.tuflow_grid, lambda path: set_value(path, "x", 2, np.nan), "no usable position"),
    "a billion points in HEC-RAS": (
        files.hec_ras,
        lambda path: replace_dataset(
            path, AREA + "FacePoints Coordinate", shape=(10**9, 2), dtype="f8", chunks=(64, 2)),
        "claims"),
    "HEC-RAS's corner": (
        files.hec_ras,
        lambda path: replace_dataset(path, AREA + "Cells FacePoint Indexes", data=np.full((7, 4), 99)),
        "point 99"),
    "a billion values in a DAT": (
        files.tuflow_dat,
        lambda path: replace_bytes(path, struct.pack("<2i", 170, 24), struct.pack("<2i", 170, 10**9)),
        "1000000000"),
    "a billion values in text": (
        files.sms_text,
        lambda path: edit(path, lambda text: text.replace("ND 24", "ND 1000000000")),
        "line 4"),
    "a 2DM's corner": (
        files.hydro_as,
        lambda path: edit(path.with_name("bay.2dm"), lambda text: text.replace("E4Q 1 1 2", "E4Q 1 1 77")),
        "line 2: there is no node 77"),
    "a 2DM's position": (
        files.hydro_as,
        lambda path: edit(path.with_name("bay.2dm"), lambda text: text.replace("ND 24 583500.0", "ND 24 NaN")),
        "line 17"),
    "a billion cells in text": (
        files.lisflood,
        lambda path: edit(
            path.with_name("bay-0000.wd"), lambda text: text.replace("ncols 5\nnrows 3", "ncols 40000\nnrows 25000")),
        "bay-0000.wd"),
    "deep XML": (files.basement_2, lambda path: path.write_text("<Xdmf><Domain>" + "<Grid>" * 10**6), "bay.xdmf"),
    "groups within themselves": (files.srh_2d, nested_groups, "groups"),
    "a point's position": (
        files.points,
        lambda path: edit(path, lambda text: text.replace("583100.0", "NaN", 1)),
        "line 3"),
}


@pytest.mark.parametrize("case", ABSURD)
def test_what_is_absurd_is_refused_by_name_within_the_cap(highwater, tmp_path, case):
    write, spoil, words = ABSURD[case]
    spoil(write(tmp_path, Beach()))
    info, said = capped(highwater, "info", tmp_path)
    assert info is None and words in said and str(tmp_path) in said, said


def test_a_cut_netcdf_terrain_is_refused_in_our_own_words_alone(highwater, tmp_path):
    files.selafin(tmp_path, Beach())
    # Several files are opened side by side, on threads that HDF5 has not been told to be quiet on.
    names = [tmp_path / "land" / f"{index}.nc" for index in range(16)]
    names[0].parent.mkdir()
    for name in names:
        files.netcdf(name, {"z": ("y x", np.zeros((40, 40)))})
        name.write_bytes(name.read_bytes()[:5000])
    info, said = capped(highwater, "info", tmp_path, *(word for name in names for word in ("--terrain", name)))
    assert info is None and str(tmp_path / "land") in said and "HDF5-DIAG" not in said
