"""The examples that are shipped in data/examples."""
import json
import subprocess

import jsonschema
import pytest

from harness import CHECKOUT

EXAMPLES = CHECKOUT / "data/examples"


@pytest.mark.parametrize("name, key", [("river", "river"), ("ships", "vessels"), ("air", "volumes")])
def test_each_says_that_it_is_invented_and_opens_without_a_warning(highwater, name, key):
    jsonschema.validate(*(json.loads(file.read_text())
                          for file in (EXAMPLES / name / "scene.json", CHECKOUT / "config/scene.schema.json")))
    info = highwater.json("info", EXAMPLES / name)
    assert "invented" in info["name"].lower() and info["warnings"] == [] and info[key]


def test_they_are_what_their_generator_writes(tmp_path):
    subprocess.run([CHECKOUT / "tools/make-examples", tmp_path], check=True)
    fresh, shipped = ({file.relative_to(folder): file.stat().st_size for file in folder.glob("*/*")}
                      for folder in (tmp_path, EXAMPLES))
    assert fresh == pytest.approx(shipped, rel=0.01)
