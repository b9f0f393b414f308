from xml.etree import ElementTree

import numpy as np
import pytest
from common import CELL, magnet

import gspmag as gs


def test_xarray_has_the_cell_centres_in_metres():
    sim = magnet()
    m = sim.to_xarray()
    assert m.y.attrs["units"] == "m"
    cell = m.sel(x=6e-9, y=2.5e-9, z=4.5e-9, method="nearest")
    assert cell.sel(component="y") == sim.m[1, 0, 1, 1]


def test_vtk_holds_the_cells_with_x_running_fastest(tmp_path):
    sim = magnet()
    sim.write_vtk(tmp_path / "m.vti")
    header, _, appended = (tmp_path / "m.vti").read_bytes().partition(b"<AppendedData")
    image = ElementTree.fromstring(header + b"</VTKFile>").find("ImageData")
    assert tuple(map(float, image.get("Spacing").split())) == CELL
    assert image.get("WholeExtent").split() == list("060502")
    values = np.frombuffer(appended.partition(b"_")[2], float, sim.m.size, offset=8)
    assert np.array_equal(values.reshape(2, 5, 6, 3).transpose(2, 1, 0, 3), sim.m)


def test_a_slice_is_coloured_by_direction_with_x_to_the_right():
    mesh = gs.Mesh((3, 2, 1), CELL)
    m = np.zeros((3, 2, 1, 3))
    m[2, 0], m[0, 1], m[1, 1] = (1, 0, 0), (0, 0, 1), (0, 0, -1)
    image = gs.plot.state(mesh, m).images[0].get_array()
    assert image[[0, 1, 1], [2, 0, 1]].tolist() == [[1, 0, 0], [1, 1, 1], [0, 0, 0]]


def test_a_loop_is_drawn_along_its_field():
    table = magnet().hysteresis([(0, -0.3, 0), (0, 0.3, 0)])
    field, moment = gs.plot.loop(table).lines[0].get_data()
    assert field == pytest.approx([-300, 300])
    assert moment == pytest.approx(table.my.to_numpy())
