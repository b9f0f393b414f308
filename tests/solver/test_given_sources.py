"""The fields of currents and of a track's continuation, and a finite count of images."""

import numpy as np
import pytest

import gspmag as gs
from gspmag.terms.stray.tensor import COMPONENTS, demag_tensor

CELL = (3e-9, 4e-9, 2e-9)
PERMALLOY = gs.Material(8e5, 1.3e-11, 0.5)


def oersted(mesh, J, **options):
    terms = [gs.terms.Oersted(J)]
    return gs.Simulation(mesh, PERMALLOY, demag=False, terms=terms, **options).field("oersted")


@pytest.mark.parametrize(("layers", "periodic"), [(1, "z"), (3, "z"), (3, "")])
def test_a_round_wire_follows_amperes_law_inside_and_outside(layers, periodic):
    mesh, radius = (
        gs.Mesh((96, 96, layers), (1e-9, 1e-9, 2e-9 if periodic else 1e-6), periodic),
        32e-9,
    )
    x, y = (np.indices((96 * 8, 96 * 8)) + 0.5) / 8 * 1e-9 - 48e-9

    def by_cell(values):
        return values.reshape(96, 8, 96, 8, 1, -1).mean(axis=(1, 3))

    J = by_cell(np.hypot(x, y) < radius).repeat(layers, 2) * [0, 0, 1e12]
    around = np.stack([-y, x, 0 * x], axis=-1) / 2
    right = by_cell(1e12 * around / np.maximum(np.hypot(x, y) / radius, 1)[..., None] ** 2)[:, :, 0]
    H = oersted(mesh, J)[:, :, layers // 2]
    error = np.linalg.norm(H - right, axis=-1) / np.linalg.norm(right, axis=-1)
    assert error.max() < 0.01


@pytest.mark.parametrize("cells", [(7, 6, 3), (2, 9, 11), (10, 9, 9), (9, 1, 1)])
def test_the_oersted_field_is_biot_and_savarts_sum(cells):
    mesh, J = gs.Mesh(cells, CELL), np.zeros((*cells, 3))
    J[-1, 0, -1] = 1e12, -2e12, 3e12
    nodes, weights = np.polynomial.legendre.leggauss(12)
    u, w = np.r_[nodes - 1, nodes + 1] / 2, np.tile(weights, 2) / 2
    w = np.einsum("i,j,k", *[w * (1 - abs(u))] * 3).ravel()
    within = np.stack(np.meshgrid(u, u, u, indexing="ij"), -1).reshape(-1, 3) * CELL
    H = oersted(mesh, J)
    for cell in [(0, 0, 0), (0, cells[1] - 1, 0), (cells[0] // 2, cells[1] // 2, 0)]:
        r = (np.array(cell) - [cells[0] - 1, 0, cells[2] - 1]) * CELL + within
        K = (
            w
            @ (r / np.linalg.norm(r, axis=-1, keepdims=True) ** 3)
            * mesh.cell_volume
            / (4 * np.pi)
        )
        assert H[cell] == pytest.approx(np.cross(J[-1, 0, -1], K), rel=1e-7, abs=1e-9)


def test_a_sheet_of_current_under_a_film_gives_half_its_density_times_the_signal():
    mesh = gs.Mesh((3, 2, 3), CELL, "xy")
    J = np.zeros((3, 2, 3, 3))
    J[:, :, 0, 0] = 1e12
    terms = [gs.terms.Oersted(J, lambda t: 1e9 * t)]
    sim = gs.Simulation(mesh, PERMALLOY, shape=J[..., 0] == 0, terms=terms, demag=False)
    sim.t = 3e-9
    assert np.allclose(sim.field("oersted")[:, :, 1:], [0, -3 * 1e12 * 2e-9 / 2, 0], atol=1e-7)


def test_three_periodic_axes_take_only_a_current_that_returns():
    mesh, J = gs.Mesh((2, 3, 4), CELL, "xyz"), np.zeros((2, 3, 4, 3))
    J[:, :, 0, 0] = 1e12
    with pytest.raises(ValueError, match="mean of 0"):
        oersted(mesh, J)
    J[:, :, 2, 0] = -1e12
    assert oersted(mesh, J)[0, 0, :, 1] == pytest.approx([0, -1000, 0, 1000], abs=1e-7)


@pytest.mark.parametrize("axis", range(3))
@pytest.mark.parametrize("left", [1, (0.3, -0.5, 0.8)])
def test_open_ends_make_a_uniform_track_endless(axis, left):
    name, random = "xyz"[axis], np.random.default_rng(axis)
    cells, across = (7, 5, 3), np.where(np.arange(3) == axis, 1, (7, 5, 3))
    Ms = np.broadcast_to(random.choice([0, 4e5, 8e5], across), cells)
    m, material = np.eye(3)[axis] if left == 1 else left, gs.Material(Ms, 1e-11, 1)
    terms = [gs.terms.OpenEnds(left, left, name)]
    short = gs.Simulation(gs.Mesh(cells, CELL), material, m, terms=terms)
    endless = gs.Simulation(gs.Mesh(cells, CELL, name), material, m)
    difference = short.field("demag") + short.field("open_ends") - endless.field("demag")
    assert abs(difference[Ms > 0]).max() < 1e-3


def test_open_ends_round_a_wall_give_the_field_of_a_longer_track():
    def field(count):
        mesh = gs.Mesh((count, 4, 1), CELL, "y")
        turn = np.clip((np.arange(count) - count / 2 + 0.5) / 3, -1, 1) * np.pi / 2
        m = np.stack([-np.sin(turn), np.cos(turn), 0 * turn], -1)[:, None, None].repeat(4, 1)
        return gs.Simulation(mesh, PERMALLOY, m, terms=[gs.terms.OpenEnds(1, -1)]).field()

    assert field(10) == pytest.approx(field(30)[10:20], abs=1e-3)


def test_open_ends_refuse_what_has_no_ends():
    with pytest.raises(ValueError, match="periodic along x"):
        gs.Simulation(gs.Mesh((4, 2, 1), CELL, "x"), PERMALLOY, terms=[gs.terms.OpenEnds(1, -1)])
    with pytest.raises(ValueError, match="right must be 1, -1 or a direction"):
        gs.terms.OpenEnds(1, 0.5)


@pytest.mark.parametrize("images", [(1, 0, 0), (3, 2, 0), (2, 1, 4)])
def test_a_finite_count_of_images_is_a_plain_sum(images):
    cells, periodic = (7, 4, 2), "".join(axis for axis, n in zip("xyz", images, strict=True) if n)
    m = np.random.default_rng(0).normal(size=(*cells, 3))
    sim = gs.Simulation(gs.Mesh(cells, CELL, periodic, images), PERMALLOY, m)
    offsets = [
        np.arange(1 - k * n, k * n) if k else np.arange(n)
        for k, n in zip(images, cells, strict=True)
    ]
    N = demag_tensor(*np.ix_(*(o * d for o, d in zip(offsets, CELL, strict=True))), CELL)
    sources, H = sim.m[np.ix_(*(o % n for o, n in zip(offsets, cells, strict=True)))], np.zeros(3)
    for entry, (a, b) in zip(N, COMPONENTS, strict=True):
        for i, j in {(a, b), (b, a)}:
            H[i] -= 8e5 * (entry * sources[..., j]).sum()
    assert sim.field("demag")[0, 0, 0] == pytest.approx(H, abs=1e-3)


def test_images_need_a_periodic_axis():
    with pytest.raises(ValueError, match="0 along y"):
        gs.Mesh((2, 2, 1), CELL, "x", (2, 2, 0))
    assert gs.Mesh((2, 2, 1), CELL, "x", (0, 0, 0)) == gs.Mesh((2, 2, 1), CELL, "x")
