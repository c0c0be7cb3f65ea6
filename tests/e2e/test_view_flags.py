"""The flags that view, render and bench share are checked before anything is drawn."""
import pytest

from samples import beach
from writers import write_netcdf_run


@pytest.mark.parametrize("flags, words", [
    (["--eye", "1,2"], ["--eye", "X,Y,Z"]),
    (["--eye", "1,2,inf"], ["--eye", "X,Y,Z"]),
    (["--eye", "-1,2,3", "--look", "-1,2,3"], ["--look", "same point"]),
    (["--step", 3], ["--step", "0 to 2"]),
    (["--time", "2021-01-01"], ["--time", "outside the run"]),
    (["--size", "0x100"], ["--size", "1 to 16384"]),
    (["--size", "100000x100"], ["--size", "1 to 16384"]),
    (["--size", "large"], ["--size", "1920x1080"]),
    (["--fov", 180], ["--fov", "170"]),
    (["--quality", "best"], ["--quality", "low, medium or high"]),
    (["--waves", "maybe"], ["--waves", "on or off"]),
    (["--show", "depth,rain"], ["--show", '"rain"', "depth"]),
    (["--show", "water", "--hide", "water"], ["--show", "--hide"]),
    (["--gpu-memory", 0], ["--gpu-memory", "16"]),
])
def test_a_wrong_view_flag_is_named_and_nothing_is_written(highwater, tmp_path, flags, words):
    message = highwater.error("render", write_netcdf_run(tmp_path, beach()), "-o", tmp_path / "out.png", *flags)
    assert all(word in message for word in words), message
    assert not (tmp_path / "out.png").exists()
