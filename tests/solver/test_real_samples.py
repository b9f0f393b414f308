"""Strain, bonds, grains and the third cubic constant, against closed forms and OOMMF."""

import numpy as np
import pytest
from common import DATA, MEAN, material

import gspmag as gs
from gspmag.kernels import lines

SPIN = gs.Mesh((1, 1, 1), (5e-9,) * 3)
FILM = gs.Mesh((24, 20, 2), (4e-9, 4e-9, 3e-9))
FIELD, DURATION, ROWS = (-0.05, 0.04, 0.02), 200e-12, 20


def at_rest(sim, how):
    if how == "minimize":
        assert sim.minimize().converged
    else:
        sim.run(15e-9)  # the softest mode here decays in about 1 ns
    return sim.m


@pytest.mark.parametrize("how", ["minimize", "run"])
@pytest.mark.parametrize(("shear", "first", "second"), [(0, 0, 1), (1, 2, 0), (2, 1, 2)])
@pytest.mark.parametrize("strain", [1e-4, -3e-3, 2e-2])
def test_a_sheared_cell_rests_at_the_angle_of_least_energy(strain, shear, first, second, how):
    """w = Ku sin^2 phi + B2 e sin 2 phi."""
    Ku, B2, axes = 5e4, 7e6, np.eye(3)
    term = gs.terms.Magnetoelastic(-9e6, B2, shear=strain * axes[shear])
    magnet = material(Ku=Ku, easy_axis=axes[first], alpha=1)
    sim = gs.Simulation(SPIN, magnet, axes[first] + 0.1, demag=False, terms=[term])
    m, phi = at_rest(sim, how)[0, 0, 0], np.arctan2(-2 * B2 * strain, Ku) / 2
    assert m == pytest.approx(np.cos(phi) * axes[first] + np.sin(phi) * axes[second], abs=2e-5)
    w = B2 * strain * np.sin(2 * phi)
    assert sim.energies()["magnetoelastic"] / SPIN.cell_volume == pytest.approx(w, rel=2e-3)


@pytest.mark.parametrize("how", ["minimize", "run"])
@pytest.mark.parametrize("rule", [{"A": -2.6e-12}, {"A_scale": -0.2}, {"A": {(1, 0): -2.6e-12}}])
@pytest.mark.parametrize("share", [0.1, 0.7, 1.5])
def test_two_cells_with_a_negative_bond_cant_in_a_field(share, rule, how):
    """cos theta = B Ms d^2 / (4 |A|), up to 1."""
    mesh, B = gs.Mesh((2, 1, 1), (4e-9, 3e-9, 2e-9)), share * 4 * 2.6e-12 / (8e5 * 4e-9**2)
    magnet = material(Ku=0, alpha=1, bonds=gs.Bonds(np.arange(2).reshape(2, 1, 1), **rule))
    start = np.reshape([[1, 0.2, 0.5], [0.3, 0.1, 1]], (2, 1, 1, 3))
    m = at_rest(gs.Simulation(mesh, magnet, start, (0, 0, B), demag=False), how)
    assert m.sum(axis=0).ravel() / 2 == pytest.approx([0, 0, min(share, 1)], abs=2e-5)


@pytest.mark.parametrize(
    ("m", "shares"),
    [((0, 0, 1), (0, 0, 0)), ((0, 1, 1), (1 / 4, 0, 1 / 16)), ((1, 1, 1), (1 / 3, 1 / 27, 1 / 27))],
)
def test_the_cubic_constants_along_the_crystals_axes(m, shares):
    K = {"Kc1": 4e4, "Kc2": -1e4, "Kc3": 9e4}
    energy = gs.Simulation(SPIN, material(**K), m, demag=False).energies()["cubic"]
    assert energy / SPIN.cell_volume == pytest.approx(np.dot(shares, list(K.values())), abs=1e-9)


def grains(labels, **changes):
    """Each has its own Ms, A, Ku and axis. Their bonds are weakened, and one is negative."""
    n = labels.astype(float)
    constants = {
        "Ms": 8e5 + 1e5 * np.sin(2 * n),
        "A": 1.3e-11 + 6e-12 * np.cos(3 * n),
        "Ku": 6e4 + 3e4 * np.sin(5 * n),
        "easy_axis": np.stack([np.cos(n), np.sin(n), 0.5 * np.cos(7 * n)], axis=-1),
        "bonds": gs.Bonds(labels, A_scale=0.3, A={(labels[11, 10, 0], labels[0, 10, 0]): -2e-12}),
    }
    return material(alpha=0.05, **constants | changes)


FILMS = {"grains": {}, "Kc3": {"Kc1": 2e4, "Kc3": 4e5, "cubic_axes": ((2, 1, 2), (1, 2, -2))}}


@pytest.fixture(scope="module")
def oommf():
    with np.load(DATA / "grains_oommf.npz") as file:
        return dict(file)


def moments(oommf, **changes):
    """OOMMF weights its mean by Ms."""
    sim = gs.Simulation(FILM, grains(oommf["labels"], **changes), (1, 0.2, 0.1), FIELD)
    means = []
    for _ in range(ROWS):
        sim.run(DURATION / ROWS)
        means.append(np.average(sim.m, axis=(0, 1, 2), weights=sim.material.Ms))
    return np.array(means)


@pytest.mark.parametrize("name", FILMS)
def test_a_film_of_grains_with_unequal_exchange_follows_oommf(name, oommf):
    assert np.abs(moments(oommf, **FILMS[name]) - oommf[name]).max() < 1e-4


def test_each_rule_and_Kc3_move_that_film_far_more_than_the_tolerance(oommf):
    weakened = gs.Bonds(oommf["labels"], A_scale=0.3)
    assert np.abs(moments(oommf, bonds=weakened) - oommf["grains"]).max() > 3e-3
    assert np.abs(moments(oommf, **FILMS["Kc3"] | {"Kc3": 1}) - oommf["Kc3"]).max() > 1e-2


def test_a_thousand_grains_run_on_the_machine_code_of_two_materials():
    mesh = gs.Mesh((96, 96, 1), (4e-9,) * 3)
    x, y, _ = mesh.centres()

    def run(labels):
        magnet = grains(labels, bonds=gs.Bonds(labels, A_scale=0.9))
        assert np.isfinite(gs.Simulation(mesh, magnet).run(1e-13)[MEAN]).all(axis=None)
        return set(lines._compiled)

    two = run((x > y).astype(int))
    labels = gs.grains.voronoi(mesh, mesh.size[0] / 32)
    assert len(np.unique(labels)) > 950
    assert run(labels) == two
