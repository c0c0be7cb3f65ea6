"""launch starts, watches and ends a room's nodes: over a real sshd, through a template, and on this machine."""
import os
import signal
from pathlib import Path

import pytest

from cluster import row_of_nodes
from desktop import wait_for
from drawing import read_picture
from rooms import save
from samples import beach
from ssh_server import SshServer
from writers import write_netcdf_run

SCREEN = (400, 300)
ODD_NAMES = ["it's $(touch pwned) `touch pwned`", "Küste 東; touch pwned & {host} !"]
ODD_FOLDER = "a 'b' \"c\" $(touch pwned) \\ *\né=1"


@pytest.fixture
def scene(tmp_path):
    """With the flags that make it cheap."""
    (tmp_path / "run").mkdir()
    return [write_netcdf_run(tmp_path / "run", beach()), "--size", "64x48", "--quality", "low", "--hud", "off"]


def read(pid, name):
    try:
        return Path(f"/proc/{pid}/{name}").read_bytes()
    except OSError:
        return b""


def status(pid):
    """Its state and its parent; a process that has gone counts as a zombie."""
    return read(pid, "stat").rpartition(b")")[2].split()[:2] or [b"Z", b"0"]


def descendants(*processes):
    parents = {int(path.name): int(status(path.name)[1]) for path in Path("/proc").glob("[0-9]*")}
    found = [process.pid for process in processes]
    for pid in found:
        found += [child for child, parent in parents.items() if parent == pid]
    return found[len(processes):]


def nodes_under(*processes):
    """The id of each node by its name."""
    commands = {pid: read(pid, "cmdline").decode().split("\0") for pid in descendants(*processes)}
    return {words[words.index("--name") + 1]: pid for pid, words in commands.items()
            if words[0].endswith("highwater-node")}


def alive(pids):
    return [pid for pid in pids if status(pid)[0] != b"Z"]


def test_over_ssh_names_stay_text_keys_stay_hidden_and_a_killed_node_comes_back(cluster, scene, tmp_path):
    ssh = SshServer(cluster)
    odd = tmp_path / ODD_FOLDER
    odd.mkdir()
    (odd / "highwater-node").symlink_to(cluster.node_program)
    master = cluster.launch(save(tmp_path, row_of_nodes(*ODD_NAMES, host="wall")), *scene, *ssh.flags, "--capture",
                            odd / "pictures", "--node-program", odd / "highwater-node", "--main-memory", 77,
                            "--gpu-memory", 88, "--master-address", "127.0.0.1")
    master.phase("locked")
    nodes = nodes_under(ssh.process)
    assert set(nodes) == set(ODD_NAMES)
    assert b"--main-memory\x0077\0--gpu-memory\x0088\0" in read(nodes[ODD_NAMES[0]], "cmdline")
    for pid in [master.pid, *descendants(master, ssh.process)]:
        shown = read(pid, "cmdline") + read(pid, "environ")
        assert shown and not any(key in shown for key in cluster.key_file.read_bytes().split()[-2:])

    os.kill(nodes[ODD_NAMES[0]], signal.SIGKILL)
    master.says("on wall stopped, and will be restarted")
    master.wait_for("a new process", lambda: nodes_under(ssh.process).get(ODD_NAMES[0]))
    master.phase("locked")
    assert nodes_under(ssh.process)[ODD_NAMES[1]] == nodes[ODD_NAMES[1]]

    started = [*descendants(master), *nodes_under(ssh.process).values()]
    os.killpg(master.pid, signal.SIGINT)  # as a terminal sends Ctrl-C
    log = master.wait()
    assert len(started) == 4 and not alive(started)
    assert log.count("will be restarted") == 1 and all(f"\n[{name}] " in log for name in ODD_NAMES)
    assert {path.stem: read_picture(path).shape for path in (odd / "pictures").iterdir()} == {
        name: (48, 64, 3) for name in ODD_NAMES}
    assert not [*cluster.folder.rglob("pwned"), *tmp_path.rglob("pwned"), *Path.home().glob("pwned")]


def test_killing_the_master_leaves_no_node_not_even_a_frozen_one(cluster, scene, tmp_path):
    ssh = SshServer(cluster)
    layout = row_of_nodes("far", "near")
    layout["nodes"][0]["host"] = "wall"
    master = cluster.launch(save(tmp_path, layout), *scene, *ssh.flags, listen="*:0")
    master.phase("locked")
    assert (list(nodes_under(ssh.process)), list(nodes_under(master))) == (["far"], ["near"])
    started = descendants(master, ssh.process)
    os.kill(nodes_under(master)["near"], signal.SIGSTOP)
    master.phase("lost", "near")
    master.kill()
    wait_for(lambda: f"the end of {alive(started)}", lambda: not alive(started))


def test_many_logins_to_one_host_are_none_of_them_dropped(cluster, scene, tmp_path):
    ssh = SshServer(cluster)
    (tmp_path / "node").write_text('#!/bin/sh\necho "here at $2"\nexec cat >/dev/null\n')
    (tmp_path / "node").chmod(0o755)
    master = cluster.launch(save(tmp_path, row_of_nodes(*(f"n{index}" for index in range(36)), host="wall")), *scene,
                            *ssh.flags, "--node-program", tmp_path / "node", listen="*:0")
    master.says(rf"\[n\d+\] here at 127.0.0.1:{master.port}\n", times=36)
    assert "did not start" not in master.stop() and "MaxStartups" not in ssh.process.log()


def test_a_template_starts_each_node(cluster, scene, tmp_path):
    template = """sh -c 'echo "queued $1 for $0"; shift; exec "$@"' {host} {name} {command}"""
    master = cluster.launch(save(tmp_path, row_of_nodes(*ODD_NAMES, host="wall.invalid")), *scene, "--template",
                            template, "--master-address", "127.0.0.1", "--frames", 2, "--capture", "pictures")
    log = master.wait()
    assert all(f"[{name}] queued {name} for wall.invalid\n" in log for name in ODD_NAMES)
    assert {path.stem for path in (cluster.folder / "pictures").iterdir()} == set(ODD_NAMES)
    assert not list(cluster.folder.rglob("pwned"))


def test_a_show_tells_of_a_node_that_cannot_start_and_goes_on(cluster, scene, tmp_path):
    layout = row_of_nodes("good", "bad")
    layout["nodes"][1]["host"] = "locked"
    master = cluster.launch(save(tmp_path, layout), *scene, *SshServer(cluster).flags)
    master.until(lambda walls: "needs a password" in (walls["nodes"]["bad"]["error"] or ""))
    master.says("keeps failing")
    master.phase("locked", "good")
    master.frames(3)
    assert "listens on 127.0.0.1 alone" in master.stop()


def test_a_run_of_so_many_frames_fails_rather_than_waits(highwater, scene):
    error = highwater.error("launch", *scene, "--layout", "desktop", "--local", "--headless", "--frames", 1,
                            "--node-program", "/no/such/program", code=1)
    assert 'Node "desk" failed 3 times' in error and "give --node-program" in error


def test_a_run_does_not_wait_for_ever_on_a_node_that_cannot_reach_it(cluster, scene, tmp_path):
    master = cluster.launch(save(tmp_path, row_of_nodes("a")), *scene, "--frames", 1, "--timeout", 1, "--template",
                            "{command}", "--master-address", "127.0.0.2")
    assert 'error: Node "a" has not joined in 1 s' in master.wait(code=1)


@pytest.mark.parametrize("console", [True, False], ids=["console", "headless master"])
def test_nodes_open_their_windows_and_take_them_away(cluster, desktop, scene, tmp_path, console):
    master = cluster.launch(save(tmp_path, row_of_nodes("a", "b")), *scene, "--local",
                            *([] if console else ["--display", desktop.name]),
                            display=desktop.name if console else None)
    master.phase("locked")
    master.wait_for("the windows", lambda: len(desktop.windows()) == 2 + console)
    master.stop()
    wait_for("the windows to go", lambda: not desktop.windows())


def test_a_picture_that_was_not_captured_is_an_error(cluster, scene, tmp_path):
    (tmp_path / "pictures/a.png").mkdir(parents=True)
    master = cluster.launch(save(tmp_path, row_of_nodes("a")), *scene, "--local", "--frames", 1, "--capture",
                            tmp_path / "pictures")
    assert "a.png" in master.wait(code=1).split("highwater: error: ")[1]


@pytest.mark.parametrize("flags, words", [
    (["--local", "--template", "{command}"], "--local uses no other host"),
    (["--ssh", "ssh -v", "--template", "{command}"], "not both"),
    (["--template", "srun {node} {command}"], "--template: {node} is not a placeholder"),
    (["--master-address", "master:5"], "--listen sets the port"),
    (["--local", "--capture", "/dev/null/pictures"], "cannot be saved there")])
def test_flags_that_do_not_fit_are_refused(highwater, flags, words):
    assert words in highwater.error("launch", "--layout", "desktop", "--headless", "--frames", 1, *flags)


def test_launch_needs_a_layout(highwater):
    assert "Give --layout" in highwater.error("launch")
