"""ADCIRC's netCDF files, as the model and other tools leave them."""
import netCDF4
import numpy as np
import pytest
from pytest import approx

from samples import TIMES, assert_is_beach, beach, cut, history, level_at, warnings_of
from writers import DRY, ascii_mesh, write_netcdf_file, write_netcdf_run

FORMS = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4_CLASSIC", "NETCDF4"]


def write(folder, **changes):
    """The beach in one file. Each change is a variable's (dimensions, values, attributes), or None to drop it."""
    run = beach()
    variables = {
        "time": (("time",), TIMES, {"units": "seconds since 2020-01-01"}),
        "x": (("node",), run.x, {}),
        "y": (("node",), run.y, {}),
        "depth": (("node",), run.depth(), {}),
        "element": (("nele", "nvertex"), run.triangles + 1, {}),
        "zeta": (("time", "node"), run.stored(run.level), {}),
        **changes,
    }
    with netCDF4.Dataset(folder / "fort.63.nc", "w") as data:
        for name, (dimensions, values, attributes) in ((k, v) for k, v in variables.items() if v):
            for dimension, size in zip(dimensions, values.shape):
                if dimension not in data.dimensions:
                    data.createDimension(dimension, size)
            variable = data.createVariable(name, values.dtype, dimensions, zlib=True)
            variable[:] = values
            variable.setncatts(attributes)
    return folder


@pytest.mark.parametrize("form", FORMS)
def test_every_kind_of_netcdf_opens(highwater, tmp_path, form):
    write_netcdf_run(tmp_path, beach(), form=form)
    assert_is_beach(highwater, tmp_path)
    assert warnings_of(highwater, tmp_path) == []


@pytest.mark.parametrize("form", FORMS[:3])
@pytest.mark.parametrize("lost", [1, 150])
def test_a_cut_classic_file_keeps_its_whole_steps(highwater, tmp_path, form, lost):
    write_netcdf_run(tmp_path, beach(), form=form)
    cut(tmp_path / "fort.63.nc", lost)
    assert_is_beach(highwater, tmp_path, steps=2)
    assert "2 whole steps of 3" in warnings_of(highwater, tmp_path)[0]


@pytest.mark.parametrize("form", [FORMS[0], FORMS[3]])
@pytest.mark.parametrize("kept", [0.002, 0.1, 0.5, 0.75])
def test_a_file_cut_before_its_first_step_is_refused(highwater, tmp_path, form, kept):
    path = write_netcdf_run(tmp_path, beach(), form=form) / "fort.63.nc"
    cut(path, int(path.stat().st_size * (1 - kept)))
    message = highwater.error("info", tmp_path)
    assert message.startswith(str(path)) and "Copy" in message


def test_a_step_whose_time_was_never_written_is_left_out(highwater, tmp_path):
    write_netcdf_run(tmp_path, beach())
    with netCDF4.Dataset(tmp_path / "fort.63.nc", "a") as data:
        data["zeta"][3, :5] = 1
    assert_is_beach(highwater, tmp_path)
    assert "3 whole steps of 4" in warnings_of(highwater, tmp_path)[0]


def test_a_mesh_that_the_file_cannot_hold_is_refused_unread(highwater, tmp_path):
    with netCDF4.Dataset(tmp_path / "fort.63.nc", "w") as data:
        for name, size in (("time", None), ("node", 90_000_000), ("nele", 10), ("nvertex", 3)):
            data.createDimension(name, size)
        for name, dimensions in (("x", "node"), ("y", "node"), ("depth", "node"), ("zeta", ("time", "node"))):
            data.createVariable(name, "f8", dimensions)
        data.createVariable("element", "i4", ("nele", "nvertex"))
    assert "claims 90000000 values" in highwater.error("info", tmp_path)


@pytest.mark.parametrize("units, first", [
    ("seconds since 2015-12-14 00:00:00 UTC", "2015-12-14T00:10:00Z"),
    ("seconds since 20160802000000", "2016-08-02T00:10:00Z"),
    ("seconds since 08-19-2005", "2005-08-19T00:10:00Z"),
    ("seconds since 2012/10/29 12:00 ! NCDATE", "2012-10-29T12:10:00Z"),
    ("Seconds since 2012-10-29 12:00:00 -5:00", "2012-10-29T17:10:00Z"),
    ("minutes since 2000-1-1", "2000-01-01T10:00:00Z"),
    ("hours since 1970-01-01T00:00:00+00:00", "1970-01-26T00:00:00Z"),
])
def test_dates_are_read_as_modellers_type_them(highwater, tmp_path, units, first):
    write(tmp_path, time=(("time",), TIMES, {"units": units}))
    assert highwater.json("info", tmp_path)["flood"]["first_time"] == first


@pytest.mark.parametrize("since", ["Met", "01-02-2005"])
def test_a_junk_or_ambiguous_date_gives_relative_time_until_start_is_given(highwater, tmp_path, since):
    write_netcdf_run(tmp_path, beach(), since=since)
    assert highwater.json("info", tmp_path)["flood"]["first_time"] == 600
    [warning] = warnings_of(highwater, tmp_path)
    assert since in warning and "--start" in warning
    dated = [tmp_path, "--start", "2012-10-29T08:00-04:00"]
    assert highwater.json("info", *dated)["flood"]["first_time"] == "2012-10-29T12:10:00Z"
    assert warnings_of(highwater, *dated) == []


def test_repeated_times_keep_the_later_record(highwater, tmp_path):
    levels = beach().stored(beach().level)
    write(tmp_path, time=(("time",), TIMES[[0, 1, 2, 1, 2]], {}),
          zeta=(("time", "node"), np.concatenate([levels[:1], levels[1:] + 5, levels[1:]]), {}))
    assert_is_beach(highwater, tmp_path, velocity=False)


def mixed_elements(base, padding):
    """The lattice's first eight squares as quadrilaterals, and the rest as padded triangles."""
    lower, upper = np.split(beach().triangles + base, 2)
    triangles = np.concatenate([lower[8:], upper[8:]])
    return np.concatenate([np.c_[lower[:8], upper[:8, 2]], np.c_[triangles, np.full(len(triangles), padding)]])


@pytest.mark.parametrize("table, attributes", [
    (beach().triangles, {}),
    (beach().triangles, {"start_index": "0"}),
    (beach().triangles, {"start_index": 1}),
    (beach().triangles + 1, {"start_index": np.int8(1)}),
    ((beach().triangles + 1).astype("f8"), {"start_index": "1"}),
    (mixed_elements(0, -1), {}),
    (mixed_elements(1, -999), {}),
    (mixed_elements(1, 0), {}),
    (mixed_elements(0, 2**32 - 1).astype("u4"), {}),
    (mixed_elements(1, 999999), {}),
])
@pytest.mark.parametrize("transposed", [False, True])
def test_elements_open_with_any_base_order_size_and_padding(highwater, tmp_path, table, attributes, transposed):
    element = (("nvertex", "nele"), table.T, attributes) if transposed else (("nele", "nvertex"), table, attributes)
    write(tmp_path, element=element)
    assert highwater.json("info", tmp_path)["flood"]["triangles"] == 30
    assert history(highwater, tmp_path)[0]["level"] == approx(level_at(0, 1.2), abs=1e-5)


def test_an_element_with_a_node_that_is_not_there_is_named(highwater, tmp_path):
    table = beach().triangles + 1
    table[4, 1] = 500
    write(tmp_path, element=(("nele", "nvertex"), table, {}))
    assert 'variable "element": element 5 uses node 500' in highwater.error("info", tmp_path)


def test_a_node_with_no_position_is_named(highwater, tmp_path):
    write(tmp_path, y=(("node",), np.where(np.arange(24) == 6, np.nan, beach().y), {}))
    assert 'variable "y": node 7' in highwater.error("info", tmp_path)


def test_longitudes_that_are_all_zero_give_way_to_x_and_y(highwater, tmp_path):
    write(tmp_path, lon=(("node",), np.zeros(24), {"standard_name": "longitude", "units": "degrees_east"}),
          lat=(("node",), np.zeros(24), {"standard_name": "latitude", "units": "degrees_north"}))
    assert_is_beach(highwater, tmp_path, velocity=False)


def test_time_need_not_be_the_first_dimension(highwater, tmp_path):
    write(tmp_path, zeta=(("node", "time"), beach().stored(beach().level).T, {}))
    assert_is_beach(highwater, tmp_path, velocity=False)


def test_a_level_with_no_time_dimension_is_one_step(highwater, tmp_path):
    write(tmp_path, time=None, zeta=(("node",), beach().stored(beach().level)[0], {}))
    assert_is_beach(highwater, tmp_path, steps=1, velocity=False)


def test_a_maximum_is_one_step_stamped_with_the_end_of_the_run(highwater, tmp_path):
    write_netcdf_file(tmp_path / "maxele.63.nc", beach(), {"zeta_max": beach().stored(beach().level)[0]})
    assert_is_beach(highwater, tmp_path, steps=1, velocity=False)
    flood = highwater.json("info", tmp_path)["flood"]
    assert (flood["maximum"], flood["first_time"]) == (True, "2020-01-01T00:30:00Z")


def test_renamed_variables_are_found_by_standard_name(highwater, tmp_path):
    run = beach()

    def named(standard_name, values):
        return ("time", "node")[-values.ndim:], values.astype("f4"), {"standard_name": standard_name}

    write(tmp_path, zeta=None, depth=None, h=named("sea_floor_depth", run.depth()),
          ssh=named("sea_surface_height_above_geoid", run.level),
          u=named("barotropic_eastward_sea_water_velocity", run.stored(run.u)),
          v=named("barotropic_northward_sea_water_velocity", run.stored(run.v)))
    assert_is_beach(highwater, tmp_path)


def test_packed_levels_are_unpacked_with_attributes_stored_as_text(highwater, tmp_path):
    packed = np.nan_to_num(np.round((beach().level - 1) / 0.01), nan=999).astype("i2")
    write(tmp_path, zeta=(("time", "node"), packed, {"scale_factor": "0.01", "add_offset": 1, "missing_value": 999}))
    assert_is_beach(highwater, tmp_path, velocity=False)


def test_a_level_of_exactly_zero_is_water(highwater, tmp_path):
    write(tmp_path, zeta=(("time", "node"), np.where(beach().bed < 0, np.zeros((3, 1)), DRY), {}))
    assert [(probe["wet"], probe["level"]) for probe in history(highwater, tmp_path)] == [(True, 0)] * 3


def test_a_depth_labelled_metres_in_a_run_in_feet_is_feet(highwater, tmp_path):
    write_netcdf_run(tmp_path, beach())
    with netCDF4.Dataset(tmp_path / "fort.63.nc", "a") as data:
        data["x"].units = data["y"].units = data["zeta"].units = "ft"
    probe = history(highwater, tmp_path)[0]
    assert [probe[key] / 0.3048 for key in ("level", "ground", "u")] == approx([level_at(0, 1.2), -1.5, 0.5], abs=1e-4)


def test_a_stated_projection_is_used(highwater, tmp_path):
    write(tmp_path, crs=((), np.array(0), {"epsg": 32618}))
    info = highwater.json("info", tmp_path)
    assert (info["crs"], info["warnings"]) == ("EPSG:32618", [])


def test_results_stripped_of_their_mesh_use_the_fort14_beside_them(highwater, tmp_path):
    write(tmp_path, x=None, y=None, element=None, depth=None)
    assert "fort.14" in highwater.error("info", tmp_path)
    (tmp_path / "fort.14").write_text(ascii_mesh(beach()))
    assert_is_beach(highwater, tmp_path, velocity=False)
