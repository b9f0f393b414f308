import dense
import numpy as np
import pandas as pd
import pytest
from common import CELL, DATA, B, material

import gspmag as gs
from gspmag.magnet.grid import Grid
from gspmag.stepping.heat import HeatSolver
from gspmag.terms.stray.tensor import demag_tensor

BOXES = [(1, 1, 1), (7, 1, 1), (1, 13, 1), (1, 1, 5), (5, 3, 2), (2, 3, 37), (17, 19, 1), (7, 8, 9)]
COMPONENTS = ["Nxx", "Nyy", "Nzz", "Nxy", "Nxz", "Nyz"]


@pytest.mark.parametrize("row", list(pd.read_csv(DATA / "newell.csv").itertuples()))
def test_tensor_matches_exact_values(row):
    tensor = demag_tensor(row.x, row.y, row.z, (row.dx, row.dy, row.dz))
    exact = pytest.approx(row.value, rel=1e-8, abs=0 if row.value else 1e-18)
    assert tensor[COMPONENTS.index(row.component)] == exact


@pytest.mark.parametrize("cells", BOXES)
@pytest.mark.parametrize(("precision", "error"), [("double", 1e-13), ("single", 1e-5)])
def test_convolution_matches_a_direct_sum(cells, precision, error):
    mesh = gs.Mesh(cells, CELL)
    m = gs.states.random(mesh)
    direct = np.einsum("ijab,bj->ai", dense.stray_field_matrix(mesh), m.reshape(-1, 3))
    field = gs.Simulation(mesh, material(), m, precision=precision).field("demag") / 8e5
    assert np.abs(field.reshape(-1, 3) - direct).max() < error


@pytest.mark.parametrize("cells", [(20, 21, 22), (53, 59, 100), (131, 67, 5)])
def test_convolution_matches_a_direct_sum_in_one_cell_of_a_large_box(cells):
    mesh, cell = gs.Mesh(cells, CELL), (3, 17, 2)
    m = np.zeros((*cells, 3))
    sources = tuple(np.random.default_rng(0).integers(0, cells, (200, 3)).T)
    m[sources] = np.random.default_rng(1).standard_normal((200, 3))
    sim = gs.Simulation(mesh, material(), m)
    filled = m.any(axis=-1)
    offsets = [axis[cell] - axis[filled] for axis in mesh.centres()]
    tensor = demag_tensor(*offsets, CELL)[[[0, 3, 4], [3, 1, 5], [4, 5, 2]]]
    direct = -np.einsum("ijb,bj->i", tensor, sim.m[filled])
    assert sim.field("demag")[cell] / 8e5 == pytest.approx(direct, abs=1e-13)


@pytest.mark.parametrize("cells", [(1, 1, 1), (6, 6, 6), (12, 4, 3)])
def test_a_cube_has_the_demag_factor_one_third(cells):
    mesh = gs.Mesh(cells, tuple(30e-9 / n for n in cells))
    sim = gs.Simulation(mesh, material(), (1, 2, 3))
    assert sim.energies()["demag"] / (gs.MU0 * 8e5**2 / 2 * 30e-9**3) == pytest.approx(1 / 3, 1e-9)


@pytest.mark.parametrize("term", ["exchange", "anisotropy", "demag", "zeeman", "total"])
@pytest.mark.parametrize("Ku", [3e5, -3e5])
@pytest.mark.parametrize("shaped", [False, True])
def test_each_field_is_the_gradient_of_its_energy(term, Ku, shaped):
    mesh = gs.Mesh((7, 6, 3), CELL)
    start = gs.states.random(mesh) * (gs.shapes.ellipse(mesh) if shaped else 1)
    sim = gs.Simulation(mesh, material(Ku=Ku, easy_axis=(1, -2, 3)), start, B)
    turn = np.cross(start, gs.states.random(mesh, seed=1))
    expected = -gs.MU0 * 8e5 * mesh.cell_volume * np.sum(sim.field(term) * turn)
    energies = []
    for angle in (1e-5, -1e-5):
        sim.m = start + angle * turn
        energies.append(sim.energies()[term])
    assert (energies[0] - energies[1]) / 2e-5 / expected == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize("cells", [*BOXES, (41, 43, 1)])
def test_heat_solver_inverts_the_neumann_operator(cells):
    mesh, c = gs.Mesh(cells, CELL), 1e-16
    grid, right = Grid(mesh), gs.states.random(mesh)
    values = grid.inward(right).copy()
    HeatSolver(grid, c).solve(values[0].reshape(-1))
    solution = grid.outward(values)[..., 0].ravel()
    residual = solution - c * dense.laplacian(mesh) @ solution - right[..., 0].ravel()
    assert np.abs(residual).max() < 1e-12
