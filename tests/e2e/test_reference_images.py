"""The demo still looks as it did. After a change to the look, run tools/make-pictures and judge the new images."""
from pathlib import Path

import numpy as np
import pytest

from drawing import VALIDATE, read_picture
from harness import CHECKOUT

REFERENCE = Path(__file__).with_name("reference")
VIEWS = {name: flags for name, *flags in map(str.split, (REFERENCE / "views.txt").read_text().splitlines())}


@pytest.mark.parametrize("name", VIEWS)
def test_the_picture_matches_its_reference(highwater, tmp_path, name):
    highwater.run("render", CHECKOUT / "data/demo", *VIEWS[name], "-o", tmp_path / "now.png", env=VALIDATE)
    difference = np.abs(read_picture(tmp_path / "now.png") - read_picture(REFERENCE / f"{name}.png")).max(axis=-1)
    assert (difference > 8).mean() < 0.01
