"""Fixtures for the tests that drive the built program, which $HIGHWATER names."""
import os
from contextlib import ExitStack
from pathlib import Path

import pytest

from cluster import Cluster
from desktop import Desktop, Window
from harness import CHECKOUT, PROGRAM, Highwater

# Each test has a cache of its own, in which Mesa would compile the same shaders again.
os.environ.setdefault("MESA_SHADER_CACHE_DIR", str(Path(PROGRAM).parents[1] / "compiled-shaders"))


@pytest.fixture
def highwater(tmp_path_factory):
    """The program, with cache and configuration folders of this test's own."""
    return Highwater(tmp_path_factory.mktemp("home"))


@pytest.fixture(scope="module")
def module_highwater(tmp_path_factory):
    """The same, for fixtures that a whole module shares."""
    return Highwater(tmp_path_factory.mktemp("home"))


@pytest.fixture
def cluster(highwater, tmp_path_factory):
    """Starts masters and nodes. Whatever still runs after the test is killed, and a failure prints every log."""
    started = Cluster(highwater, tmp_path_factory.mktemp("cluster"))
    yield started
    started.close()


@pytest.fixture
def desktop(request):
    """An X display of this test's own, as large as its module's SCREEN."""
    started = Desktop(request.module.SCREEN)
    yield started
    started.close()


@pytest.fixture
def open_window(desktop, highwater, tmp_path):
    """Opens `highwater view` with these arguments. What is still open after the test must close cleanly, unless it
    was opened with `edits`, which it would ask about."""
    with ExitStack() as opened:
        def start(*arguments, edits=False, **options):
            window = Window(desktop, highwater, tmp_path, *arguments, **options)
            opened.callback(window.abandon)
            window.attach()
            if not edits:
                opened.callback(window.close)
            return window

        yield start


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's data. A test that asks for it is skipped where it is absent."""
    folder = Path(os.environ.get("HIGHWATER_SHARED", CHECKOUT.parent / "shared"))
    if not (folder / "corpus").is_dir():
        pytest.skip(f"no shared data at {folder}")
    return folder


@pytest.fixture(scope="session")
def manhattan(shared):
    return shared / "scenes" / "manhattan"
