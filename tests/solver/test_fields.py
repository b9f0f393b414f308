from collections import Counter

import dense
import numpy as np
import pandas as pd
import pytest
from common import CELL, DATA, B, material, smooth

import gspmag as gs
from gspmag.kernels import fft
from gspmag.kernels.jit import kernel
from gspmag.kernels.register import aligned_zeros, lane_count
from gspmag.magnet.grid import Grid
from gspmag.stepping.heat import HeatSolver
from gspmag.terms.stray.convolution import Convolution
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


def _occupied(cells, seed):
    """A box within the mesh, with empty layers and strips inside it too."""
    random, present = np.random.default_rng(seed), np.ones(cells, bool)
    for axis, count in enumerate(cells):
        kept = random.random(count) > 0.3
        kept[: random.integers(count // 2 + 1)] = kept[
            count - random.integers(count // 2 + 1) :
        ] = 0
        kept[count // 3 : count // 2] = False
        kept[count // 2] = True
        np.moveaxis(present, axis, 0)[~kept] = False
    return present


@pytest.mark.parametrize("periodic", ["", "x", "yz"])
@pytest.mark.parametrize("cells", [(75, 9, 1), (12, 60, 3), (30, 24, 20)])
def test_leaving_out_empty_cells_changes_no_field_in_the_magnet(cells, periodic):
    mesh = gs.Mesh(cells, CELL, periodic)
    grid = Grid(mesh)
    whole = Convolution(grid, Counter())
    m, right, field = grid.zeros(3, 3, *grid.shape)
    for seed in range(3):
        present = _occupied(grid.shape, seed)
        m[...], field[...] = grid.inward(gs.states.random(mesh, seed)) * present, np.nan
        whole.field(m, right)
        whole.within(present).field(m, field)
        assert np.abs(field - right)[:, present].max() < 1e-13
        assert ((np.abs(field - right) < 1e-13) | (field == 0)).all()


def test_a_magnet_in_a_large_box_is_transformed_alone_and_keeps_its_field_outside():
    mesh, alone = gs.Mesh((30, 30, 10), CELL), gs.Mesh((10, 6, 1), CELL)
    m = np.zeros((*mesh.cells, 3))
    m[5:15, 20:26, 7:8] = smooth(alone)
    sim, small = gs.Simulation(mesh, material(), m), gs.Simulation(alone, material(), smooth(alone))
    assert sim._model.demag._convolution.shape == (1, 6, 10)
    assert np.abs(sim.field("demag")[0, 0, 0]).min() > 0
    for each in (sim, small):
        each.run(2e-12, scheme="rk45", tol=1e-10)  # their steps differ, with the bonds along z
    assert np.abs(sim.m[5:15, 20:26, 7:8] - small.m).max() < 1e-10


@pytest.mark.parametrize("length", [1, 2, 8, 30, 77, 512, 1600, 2 * 1031])
def test_the_transform_is_numpys(length):
    plan, work = (
        fft.make_plan(length, float),
        aligned_zeros((2 * length, 2, lane_count(float)), float),
    )
    work[:length] = given = np.random.default_rng(length).normal(size=work[:length].shape)
    _forward(plan, work.reshape(2 * length, -1))
    right = np.fft.fft(given[:, 0] + 1j * given[:, 1], axis=0)[fft.frequencies(length)]
    assert np.abs(work[:length, 0] + 1j * work[:length, 1] - right).max() < 1e-11


@kernel
def _forward(plan, work):
    fft.forward(plan, work)
