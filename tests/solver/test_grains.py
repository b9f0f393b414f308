import pickle

import numpy as np
import pytest
from common import material
from scipy import ndimage

import gspmag as gs
from gspmag import grains

FILM = gs.Mesh((60, 40, 2), (2e-9, 3e-9, 5e-9))
MANY = np.arange(20_000).reshape(-1, 1, 1)  # labels, with a grain in each cell


def boundaries(labels, axis):
    """For each plane of cells, the share that lies in another grain than the cell before it."""
    others = tuple(n for n in range(3) if n != axis)
    return (labels != np.roll(labels, 1, axis)).mean(axis=others)


def test_columns_have_their_size_and_are_all_of_one_piece():
    labels = grains.voronoi(FILM, 30e-9, seed=1)
    assert set(labels.ravel()) == set(range(16))  # 120 x 120 nm over 30 x 30
    assert np.array_equal(labels[..., 0], labels[..., 1])
    for label in range(16):
        assert ndimage.label(labels[..., 0] == label, np.ones((3, 3)))[1] == 1


@pytest.mark.parametrize("columns", [True, False])
def test_boundaries_are_as_dense_as_in_a_poisson_voronoi_pattern(columns):
    """A line crosses 4 / pi of them in each `size` in 2D, and 1.455 in 3D, along any axis."""
    cells = (400, 300, 1) if columns else (64, 48, 64)
    mesh, size = gs.Mesh(cells, (1e-9, 1.5e-9, 1e-9), "xyz"), 14e-9
    labels = grains.voronoi(mesh, size, columns=columns)
    for axis in range(2 if columns else 3):
        crossings = boundaries(labels, axis).mean() * size / mesh.cell_size[axis]
        assert crossings == pytest.approx(4 / np.pi if columns else 1.455, rel=0.06)


def test_grains_wrap_round_a_periodic_edge_and_no_other():
    labels = grains.voronoi(gs.Mesh((200, 200, 1), (1e-9,) * 3, "x"), 20e-9)
    assert boundaries(labels, 0)[0] < 0.2
    assert boundaries(labels, 1)[0] == 1


def test_the_seed_decides_and_the_cells_do_not():
    labels = grains.voronoi(FILM, 20e-9, seed=3)
    finer = grains.voronoi(gs.Mesh((180, 120, 1), (2e-9 / 3, 1e-9, 5e-9)), 20e-9, seed=3)
    assert np.array_equal(finer[1::3, 1::3], labels[..., :1])
    assert (grains.voronoi(FILM, 20e-9, seed=4) != labels).mean() > 0.8


def test_an_endless_track_shows_the_same_grains_wherever_the_window_is():
    Ku = grains.spread(grains.voronoi(FILM, 20e-9, endless="x"), 1e5, 1e4)
    Ku, (x, y, z) = pickle.loads(pickle.dumps(Ku)), FILM.centres()
    for start in (-1e-6, 0, 1e-6):
        here, further = Ku(x + start, y, z), Ku(x + start + 80e-9, y, z)
        assert np.array_equal(here[40:], further[:20])
    assert not set(Ku(x, y, z).ravel()) & set(Ku(x + 1e-6, y, z).ravel())


@pytest.mark.parametrize(("mean", "lognormal"), [(2e5, False), (2e5, True), (-2e5, True)])
def test_a_spread_has_its_mean_and_deviation(mean, lognormal):
    values = grains.spread(MANY, mean, 1e5, lognormal=lognormal)
    assert (values.mean(), values.std()) == pytest.approx((mean, 1e5), rel=0.03)
    assert (values * mean > 0).all() == lognormal


def test_a_grain_has_one_value_whatever_other_grains_there_are():
    labels = grains.voronoi(FILM, 20e-9)
    assert np.array_equal(
        grains.spread(labels, 1, 0.1), grains.spread(MANY, 1, 0.1).ravel()[labels]
    )


def test_axes_are_tilted_by_their_angle_or_uniform_on_the_sphere():
    tilted = grains.axes(MANY, (0, 3, 4), angle=0.1).reshape(-1, 3)
    assert np.sqrt(np.mean(np.arccos(tilted @ (0, 0.6, 0.8)) ** 2)) == pytest.approx(0.1, rel=0.02)
    anywhere = grains.axes(MANY).reshape(-1, 3)
    assert np.cov(anywhere.T) == pytest.approx(np.eye(3) / 3, abs=0.01)
    in_plane = grains.axes(MANY, (1, 0, 0), about=(0, 0, 1)).reshape(-1, 3)
    assert np.cov(in_plane.T) == pytest.approx(np.diag([0.5, 0.5, 0]), abs=0.01)


def test_a_material_takes_them_and_has_the_energy_of_each_grain():
    labels, m = grains.voronoi(FILM, 20e-9), np.array([0.6, 0, 0.8])
    Ku, axis = grains.spread(labels, 5e4, 1e4, seed=1), grains.axes(labels, angle=0.2, seed=2)
    a, b = grains.cubic_axes(labels, seed=3)
    alloy = material(Ku=Ku, easy_axis=axis, Kc1=1e4, cubic_axes=(a, b))
    x, y, z = ((each @ m) ** 2 for each in (a, b, np.cross(a, b)))
    density = Ku * (1 - (axis @ m) ** 2) + 1e4 * (x * y + y * z + z * x)
    total = gs.Simulation(FILM, alloy, m, demag=False).energies()["total"]
    assert total == pytest.approx(density.sum() * FILM.cell_volume, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: grains.voronoi(FILM, 1e-10), "smaller than the cells"),
        (lambda: grains.voronoi(FILM, 20e-9, seed=-1), "seed"),
        (lambda: grains.voronoi(FILM, 20e-9, endless="z"), "endless"),
        (lambda: grains.spread(MANY / 2, 1, 0.1), "whole numbers"),
        (lambda: grains.spread(MANY, 0, 0.1, lognormal=True), "mean 0"),
        (lambda: grains.axes(MANY, angle=10), "radians"),
    ],
)
def test_a_slip_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_size_in_nanometres_warns():
    with pytest.warns(gs.InputWarning, match="metres"):
        grains.voronoi(FILM, 20)
