"""The stray field and the heat solver on periodic axes, against sums that share no method."""

from collections import Counter
from itertools import product

import numpy as np
import pytest
from common import CELL
from hypothesis import given
from hypothesis import strategies as st

import gspmag as gs
from gspmag.magnet.grid import Grid
from gspmag.stepping.heat import HeatSolver
from gspmag.terms.stray.convolution import Convolution
from gspmag.terms.stray.images import periodic_tensor
from gspmag.terms.stray.tensor import COMPONENTS, demag_tensor

AXES = ["x", "y", "z", "xy", "xz", "yz", "xyz"]
BOXES = [(1, 1, 1), (2, 1, 1), (1, 13, 1), (5, 3, 2), (2, 7, 18), (20, 25, 1), (9, 10, 11)]
SQUARE = [[0, 3, 4], [3, 1, 5], [4, 5, 2]]
FLAT = (50e-9, 20e-9, 0.4e-9)


def tensor_of(cells, cell, periodic):
    return periodic_tensor(
        cells, np.array(cell), [np.inf if axis in periodic else 0 for axis in "xyz"]
    )


def stray_field(mesh, m, dtype="f8", z_first=False):
    grid = Grid(mesh, dtype, z_first=z_first)
    inner, out = grid.vector_field(), grid.vector_field()
    inner[...] = grid.inward(np.broadcast_to(m, (*mesh.cells, 3)))
    Convolution(grid, Counter()).field(inner, out)
    return grid.outward(out)


def offsets(cells, cell):
    return np.indices(cells) * np.reshape(cell, (3, 1, 1, 1))


@pytest.mark.parametrize("cell", [CELL, FLAT])
def test_without_images_the_tensor_is_newells(cell):
    exact = demag_tensor(*offsets((9, 4, 3), cell), cell)
    assert np.abs(tensor_of((9, 4, 3), cell, "") - exact).max() < 1e-11


@pytest.mark.parametrize(
    ("cells", "cell", "axis"),
    [((1, 3, 2), CELL, 0), ((2, 7, 2), CELL, 1), ((3, 2, 4), CELL, 2), ((2, 3, 2), FLAT, 0)],
)
def test_one_axis_matches_a_sum_over_images(cells, cell, axis):
    """The tail beyond n images goes as 1 / (n + 1/2)^2, and is extrapolated away."""
    shifts = np.arange(-1000, 1001)
    places = offsets(cells, cell)[..., None] + np.zeros(len(shifts))
    places[axis] += shifts * cells[axis] * cell[axis]
    images = demag_tensor(*places, cell)
    whole, half = images.sum(axis=-1), images[..., 500:-500].sum(axis=-1)
    limit = whole + (whole - half) / ((1000.5 / 500.5) ** 2 - 1)
    assert np.abs(tensor_of(cells, cell, "xyz"[axis]) - limit).max() < 1e-10


def extrapolated(partial_sum, counts):
    """To infinitely many zones, where the tail is a series in 1 / (count + 1/2)."""
    powers = np.vander(1 / (np.array(counts) + 0.5), increasing=True)
    return np.tensordot(np.linalg.inv(powers)[0], [partial_sum(n) for n in counts], 1)


def wave_numbers(cells, edge, zones):
    """Those of the reciprocal lattice, and each one's share in the field at each offset."""
    k = 2 * np.pi * (np.arange(-zones * cells, (zones + 1) * cells) - cells // 2) / (cells * edge)
    shares = np.sinc(k * edge / (2 * np.pi)) ** 2 / cells
    return k, shares * np.exp(1j * np.outer(np.arange(cells) * edge, k))


def film_by_reciprocal_lattice(cells, zones):
    """A wave in one layer has the potential exp(-k |z|) / 2k, here averaged over two layers."""
    (kx, along_x), (ky, along_y) = (wave_numbers(cells[a], CELL[a], zones) for a in (0, 1))
    kx, ky = np.meshgrid(kx, ky, indexing="ij")
    k = np.maximum(np.hypot(kx, ky), 1e-30)
    x, y, depth = kx / k, ky / k, k * CELL[2]
    tensor = np.zeros((6, *cells))
    for layer in range(cells[2]):
        mean = np.expm1(-depth) ** 2 * np.exp(-abs(layer - 1) * depth) / (2 * depth)
        mean = mean if layer else 1 + np.expm1(-depth) / depth
        odd = 1j * mean * (layer > 0)
        waves = x * x * mean, y * y * mean, (layer == 0) - mean, x * y * mean, x * odd, y * odd
        tensor[..., layer] = (along_x @ np.array(waves) @ along_y.T).real
    return tensor


@pytest.mark.parametrize("cells", [(1, 1, 3), (3, 5, 3), (7, 1, 1)])
def test_two_axes_match_a_sum_over_the_reciprocal_lattice(cells):
    limit = extrapolated(lambda n: film_by_reciprocal_lattice(cells, n), range(10, 41, 5))
    assert np.abs(tensor_of(cells, CELL, "xy") - limit).max() < 1e-9


def bulk_by_reciprocal_lattice(cells, zones):
    """A wave has the tensor k k / k^2, and the mean has none."""
    waves, shares = zip(*map(wave_numbers, cells, CELL, [zones] * 3), strict=True)
    k = np.ix_(*waves)
    square = np.maximum(sum(part**2 for part in k), 1e-30)
    sums = [k[a] * k[b] / square for a, b in COMPONENTS]
    return np.einsum("sabc,ia,jb,kc->sijk", sums, *shares, optimize=True).real


@pytest.mark.parametrize("cells", [(1, 1, 1), (3, 5, 1), (3, 3, 3)])
def test_three_axes_match_a_sum_over_the_reciprocal_lattice(cells):
    limit = extrapolated(lambda n: bulk_by_reciprocal_lattice(cells, n), range(4, 19, 2))
    assert np.abs(tensor_of(cells, CELL, "xyz") - limit).max() < 1e-9


@pytest.mark.parametrize("cell", [CELL, FLAT, (1e-9, 1e-9, 1e-6)])
@pytest.mark.parametrize("cells", [(1, 1, 1), (7, 4, 3), (2, 1, 40), (128, 97, 2)])
def test_uniform_films_and_bulk_have_their_factors(cells, cell):
    m = np.array([0.6, -0.48, 0.64])
    for periodic, factors in {"xy": (0, 0, 1), "yz": (1, 0, 0), "xyz": (0, 0, 0)}.items():
        assert np.abs(stray_field(gs.Mesh(cells, cell, periodic), m) + m * factors).max() < 1e-11


def test_an_endless_square_wire_has_the_factors_one_half():
    field = stray_field(gs.Mesh((4, 3, 5), (5e-9, 7e-9, 4e-9), "y"), np.ones(3))
    assert field.mean(axis=(0, 1, 2)) == pytest.approx([-0.5, 0, -0.5], abs=1e-12)


@pytest.mark.parametrize("periodic", AXES)
@pytest.mark.parametrize("cells", BOXES)
def test_the_convolution_matches_a_direct_sum(cells, periodic):
    mesh = gs.Mesh(cells, CELL, periodic)
    m, tensor = gs.states.random(mesh), tensor_of(cells, CELL, periodic)[SQUARE]
    places = np.indices(cells).reshape(3, -1)
    targets = places[:, :: 1 + m.size // 100]
    apart = targets[:, :, None] - places[:, None]
    signs = np.where(apart < 0, -1, 1)
    pairs = tensor[:, :, *np.abs(apart)] * signs * signs[:, None]
    direct = -np.einsum("ijab,bj->ai", pairs, m.reshape(-1, 3))
    for dtype, error in (("f8", 1e-12), ("f4", 1e-5)):
        assert np.abs(stray_field(mesh, m, dtype)[*targets] - direct).max() < error


@given(st.tuples(*[st.integers(1, 12)] * 3), st.sampled_from(AXES), st.integers(1, 11))
def test_shifting_or_repeating_the_period_does_the_same_to_the_field(cells, periodic, shift):
    mesh, axis = gs.Mesh(cells, CELL, periodic), "xyz".index(periodic[-1])

    def changed(values):
        return np.roll(np.concatenate([values] * 2, axis), shift, axis)

    m = gs.states.random(mesh)
    longer = gs.Mesh(changed(m).shape[:3], CELL, periodic)
    assert np.abs(stray_field(longer, changed(m)) - changed(stray_field(mesh, m))).max() < 1e-12


@pytest.mark.parametrize("cells", [(150, 108, 1), (30, 60, 10)])
def test_threads_and_single_components_give_the_same_field(cells):
    mesh = gs.Mesh(cells, CELL, "xy")
    grid, m = Grid(mesh, threads=2), gs.states.random(mesh)
    convolution, out = Convolution(grid, Counter()), grid.vector_field()
    x, y, z = grid.inward(m).reshape(3, -1).copy()
    convolution.remember({0: x, 1: z, 2: z})
    for i, changed in enumerate([{1: y}, {}, {0: x}]):
        convolution.component(i, changed, out[i].ravel())
    assert np.array_equal(grid.outward(out), stray_field(mesh, m))


def dense_laplacian(mesh):
    cells = np.arange(np.prod(mesh.cells)).reshape(mesh.cells)
    matrix = np.zeros((cells.size, cells.size))
    for axis, step in product(range(3), (-1, 1)):
        mode = "wrap" if "xyz"[axis] in mesh.periodic else "clip"
        beside = cells.take(np.arange(mesh.cells[axis]) + step, axis, mode=mode)
        matrix[cells, beside] += mesh.cell_size[axis] ** -2
        matrix[cells, cells] -= mesh.cell_size[axis] ** -2
    return matrix


@pytest.mark.parametrize("periodic", AXES)
@pytest.mark.parametrize("cells", [*BOXES[:-1], (6, 7, 5)])
def test_the_heat_solver_matches_a_dense_solve(cells, periodic):
    mesh = gs.Mesh(cells, CELL, periodic)
    right, laplacian = gs.states.random(mesh), dense_laplacian(mesh)
    for c in (0, 1e-17, 1e-14):
        exact = np.linalg.solve(np.eye(len(laplacian)) - c * laplacian, right[..., 0].ravel())
        for dtype, error in (("f8", 1e-12), ("f4", 1e-5)):
            grid = Grid(mesh, dtype)
            values = grid.inward(right).astype(dtype, "C")
            HeatSolver(grid, c).solve(values[0].ravel())
            assert np.abs(grid.outward(values)[..., 0].ravel() - exact).max() < error


@pytest.mark.parametrize("periodic", ["", "z", "xy", "xyz"])
@pytest.mark.parametrize("cells", [(1, 1, 5), (2, 1, 7), (1, 1, 12), (3, 2, 11)])
def test_both_hold_where_the_layers_are_the_longest_axis(cells, periodic):
    mesh, c = gs.Mesh(cells, CELL, periodic), 1e-16
    grid, m = Grid(mesh, z_first=True), gs.states.random(mesh)
    assert np.abs(stray_field(mesh, m, z_first=True) - stray_field(mesh, m)).max() < 1e-13
    values = grid.inward(m).copy()
    HeatSolver(grid, c).solve(values[0].ravel())
    u = grid.outward(values)[..., 0].ravel()
    assert np.abs(u - c * dense_laplacian(mesh) @ u - m[..., 0].ravel()).max() < 1e-12


def test_the_heat_solver_damps_a_long_wave_on_two_threads():
    mesh, c = gs.Mesh((700, 31, 1), CELL, "xy"), 1e-16
    x, y, _ = mesh.centres()
    k = 2 * np.pi * np.array([3, 2]) / mesh.size[:2]
    wave = np.sin(k[0] * x + k[1] * y).T.ravel()
    solved = wave.copy()
    HeatSolver(Grid(mesh, threads=2), c).solve(solved)
    eigenvalue = ((2 * np.sin(k * CELL[:2] / 2) / CELL[:2]) ** 2).sum()
    assert np.abs(solved - wave / (1 + c * eigenvalue)).max() < 1e-12
