"""doctor --layout says which host is not ready, and why."""
import json
import socket
import subprocess

import pytest

from cluster import free_port, row_of_nodes
from rooms import save
from ssh_server import SshServer

SCREEN = (320, 200)


def layout_of(folder, *hosts, gpu=None):
    layout = row_of_nodes(*(f"n{index}" for index in range(len(hosts))))
    for node, host in zip(layout["nodes"], hosts):
        node["host"] = host
        if gpu is not None:
            node["windows"][0]["gpu"] = gpu
    return save(folder, layout)


def doctor(highwater, layout, *flags, code=1, listen="127.0.0.1:0", env=None):
    return highwater.json("doctor", "--layout", layout, "--listen", listen, *flags, code=code,
                          env={"DISPLAY": "", **(env or {})})


def problems(report):
    return {host["host"]: " ".join(host["problems"]) for host in report["hosts"]}


def script(folder, text):
    (folder / "node").write_text(f"#!/bin/sh\n{text}\n")
    (folder / "node").chmod(0o755)
    return ["--node-program", folder / "node"]


def test_each_fault_of_ssh_is_named_beside_a_host_that_is_ready(highwater, cluster, tmp_path):
    ssh = SshServer(cluster)
    layout = layout_of(tmp_path, "good", *ssh.FAULTS, "good", "localhost")
    report = doctor(highwater, layout, *ssh.flags, "--headless", "--timeout", 120)
    said = problems(report)
    assert list(said) == ["good", *ssh.FAULTS, "localhost"]
    for host, words in {"nameless": "does not resolve", "closed": "refuses ssh", "locked": "needs a password",
                        "stranger": "key is not known", "impostor": "key has changed"}.items():
        assert words in said[host]
    good = report["hosts"][0]
    assert good["ready"] and good["reaches_master"] and good["nodes"] == ["n0", "n6"] and good["gpus"]
    assert good["version"] == highwater.run("--version").stdout.split()[1]
    assert report["hosts"][-1]["ready"] and not report["ready"]
    assert {"gpus", "displays", "gamepads", "cache", "config_folder"} < set(report)


def test_a_host_needs_a_display_unless_it_is_headless(highwater, desktop, tmp_path):
    layout = layout_of(tmp_path, "wall.invalid", gpu=7)
    assert "no display opens" in problems(doctor(highwater, layout, "--local"))["localhost"]
    text = highwater.run("doctor", "--layout", layout, "--local", "--display", desktop.name,
                         env={"DISPLAY": ""}).stdout
    assert "localhost (n0): ready, with " in text and text.endswith("The room is ready.\n")


def test_missing_gpus_are_named(highwater, tmp_path):
    layout = layout_of(tmp_path, "localhost", gpu=7)
    assert "names GPU 7" in problems(doctor(highwater, layout, "--headless"))["localhost"]
    bare = doctor(highwater, layout, "--headless", env={"VK_ICD_FILENAMES": "none"})
    assert "no GPU that Vulkan can draw with" in problems(bare)["localhost"]


@pytest.mark.parametrize("change, words", [({"protocol": 999}, "(protocol 999)"), ({"version": "0.0.0"}, "0.0.0"),
                                           ({"gpus": 5}, "cannot be read")])
def test_another_version_is_seen_through_a_login_s_chatter(highwater, cluster, tmp_path, change, words):
    answer = json.loads(subprocess.check_output([cluster.node_program, "--check"], env={"DISPLAY": ""}))
    (tmp_path / "answer").write_text("Welcome\n{ not this\n" + json.dumps({**answer, **change}, indent=1) + "\nBye\n")
    report = doctor(highwater, layout_of(tmp_path, "localhost"), "--headless",
                    *script(tmp_path, f"cat {tmp_path}/answer"))
    assert words in problems(report)["localhost"]


@pytest.mark.parametrize("text, flags, words", [
    ("exec /no/such/highwater-node", [], "give --node-program"),
    ("true", [], "gave no report"),
    ("exec sleep 1000", ["--timeout", 3], "did not answer in time"),
    ("true", ["--template", "sh -c 'exec \"$@\" </dev/null' sh {command}"], "standard input does not reach"),
    ("true", ["--template", "{command}", "--master-address", "127.0.0.2"], "cannot reach the master at 127.0.0.2")])
def test_a_host_that_cannot_run_a_node_says_why(highwater, tmp_path, text, flags, words):
    report = doctor(highwater, layout_of(tmp_path, "localhost"), "--headless", *script(tmp_path, text), *flags)
    assert words in problems(report)["localhost"]


def test_the_port_for_data_must_be_free_too(highwater, tmp_path):
    port = free_port()
    with socket.create_server(("127.0.0.1", port + 1)):
        report = doctor(highwater, layout_of(tmp_path, "localhost"), "--headless", listen=f"127.0.0.1:{port}")
    assert [(each["port"], each["problem"]) for each in report["ports"]] == [(port, None), (port + 1, "it is in use")]
    assert report["hosts"][0]["ready"] and not report["ready"]


def test_a_flag_for_hosts_needs_a_layout(highwater):
    assert "--local is for walls" in highwater.error("doctor", "--local")
