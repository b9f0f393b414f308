"""Bonds between regions and partly filled cells, against sums over the cells in numpy."""

import copy
from itertools import product

import numpy as np
import pytest
from common import CELL, MEAN, material, smooth
from hypothesis import given
from hypothesis import strategies as st

import gspmag as gs


def bonds_of(mesh):
    for cell, axis in product(np.ndindex(mesh.cells), range(3)):
        other = list(cell)
        other[axis] += 1
        if mesh.cells[axis] > 1 and (
            "xyz"[axis] in mesh.periodic or other[axis] < mesh.cells[axis]
        ):
            other[axis] %= mesh.cells[axis]
            yield cell, tuple(other), axis


def drawn(seed, periodic, **options):
    random, mesh = np.random.default_rng(seed), gs.Mesh((4, 3, 2), CELL, periodic)
    labels, fill = random.integers(0, 3, mesh.cells), random.choice([0, 0.2, 0.7, 1], mesh.cells)
    fill[0, 0, 0] = 1
    bonds = [
        gs.Bonds(labels, A_scale=0.5, D_scale={(0, 1): -2}),
        gs.Bonds(labels, A={(2, 0): -3e-12, (1, 1): 4e-12}, D={(1, 2): 7e-4}),
    ]
    magnet = material(
        A=np.array([1e-11, 2e-11, 5e-12])[labels],
        Ms=np.array([8e5, 5e5, 1e6])[labels],
        D_bulk=np.array([1e-3, 2e-3, -1e-3])[labels],
        bonds=bonds,
    )
    m = random.standard_normal((*mesh.cells, 3))
    return gs.Simulation(mesh, magnet, m, (0.1, 0.2, 0), shape=fill, **options), labels, fill


@given(st.integers(0, 999), st.sampled_from(["", "x", "yz", "xyz"]))
def test_the_energies_are_the_sums_over_bonds(seed, periodic):
    sim, labels, fill = drawn(seed, periodic, demag=False)
    m, magnet, exchange, dmi = sim.m, sim.material, 0, 0
    for i, j, axis in bonds_of(sim.mesh):
        pair, area = tuple(sorted((labels[i], labels[j]))), min(fill[i], fill[j])
        A = 2 / (1 / magnet.A[i] + 1 / magnet.A[j]) * (1 if pair[0] == pair[1] else 0.5)
        A = {(0, 2): -3e-12, (1, 1): 4e-12}.get(pair, A)
        D = {(0, 1): -2 * 4e-3 / 3, (1, 2): 7e-4, (0, 2): 0}.get(pair, magnet.D_bulk[i])
        exchange += area * A * np.sum((m[i] - m[j]) ** 2) / CELL[axis] ** 2
        dmi -= area * D * np.cross(m[i], m[j])[axis] / CELL[axis]
    energies = {name: value / sim.mesh.cell_volume for name, value in sim.energies().items()}
    assert [energies["exchange"], energies["dmi_bulk"]] == pytest.approx([exchange, dmi])
    assert energies["zeeman"] == pytest.approx(-np.sum(fill * magnet.Ms * (m @ sim.B)))
    assert sim.mean_m() == pytest.approx(np.tensordot(fill, m, 3) / fill.sum())
    for name in ("exchange", "dmi_bulk", "anisotropy"):
        assert sim._model.energy_density(name).sum() == pytest.approx(energies[name])


@pytest.mark.parametrize("periodic", ["", "xy"])
def test_the_field_is_the_energys_gradient(periodic):
    mask = np.random.default_rng(1).random((4, 3, 2)) < 0.7
    sim, _, fill = drawn(0, periodic, demag=mask)
    m, field = sim.m, sim.field()
    assert not sim.field("demag")[~mask].any()
    tilt = np.cross(m, np.random.default_rng(2).standard_normal(m.shape))
    energies = []
    for step in (1e-5, -1e-5):
        sim.m = m + step * tilt
        energies.append(sim.energies()["total"])
    moments = gs.MU0 * fill * sim.material.Ms * sim.mesh.cell_volume
    slope = -np.sum(moments[..., None] * field * tilt)
    assert (energies[0] - energies[1]) / 2e-5 == pytest.approx(slope, rel=1e-7, abs=0)


def test_a_fill_weights_the_sources_of_the_stray_field():
    sim, _, fill = drawn(3, "")
    thinned = gs.Simulation(sim.mesh, material(Ms=sim.material.Ms * fill), sim.m)
    assert sim.field("demag") == pytest.approx(thinned.field("demag"), abs=1e-6)


def test_whole_bonds_do_not_feel_the_fill():
    sim, _, fill = drawn(4, "", smooth_bonds=False)
    whole = gs.Simulation(sim.mesh, sim.material, sim.m, shape=fill > 0)
    assert sim.field("exchange") == pytest.approx(whole.field("exchange"))


def test_the_minimiser_and_the_damped_motion_find_one_state():
    sim = drawn(5, "x")[0]
    sim.m, sim.B = (1, 0.5, 0), (1, 0.5, 0)
    damped = copy.deepcopy(sim)
    damped.precession = False
    assert (np.diff(damped.run(3e-10, every=3e-12).E_total_J) < 1e-28).all()
    assert sim.minimize().converged
    assert sim.m == pytest.approx(damped.m, abs=1e-4)


def test_without_precession_a_spin_falls_straight_towards_the_field():
    sim = gs.Simulation(gs.Mesh((1, 1, 1), CELL), material(Ku=0), (1, 0, 0), (0, 0, 0.1), False)
    sim.precession = False
    end = sim.run(1e-10).iloc[-1]
    assert [end.my, end.mz] == pytest.approx([0, np.tanh(2.211e5 / gs.MU0 * 0.1e-10)], abs=1e-6)


@pytest.mark.parametrize("step", [{}, {"scheme": "rk45"}, {"scheme": "b", "dt": 1e-13}])
def test_single_steps_follow_a_run_and_a_stored_state_goes_on_alike(step):
    mesh = gs.Mesh((6, 5, 2), CELL)
    whole, stepped, resumed = (gs.Simulation(mesh, material(), smooth(mesh)) for _ in range(3))
    for _ in range(9):
        assert not stepped.step(1e-11, **step)
    resumed.set_state(stepped.get_state())
    for sim in (stepped, resumed):
        while not sim.step(1e-11, **step):
            pass
    assert (stepped.t, stepped.m.tobytes()) == (1e-11, resumed.m.tobytes())
    assert stepped.mean_m() == pytest.approx(whole.run(1e-11, **step)[MEAN].iloc[-1], abs=1e-6)
    assert not stepped.step(**step)
    with pytest.raises(ValueError, match="before the present time"):
        stepped.step(1e-12, **step)


def test_a_refused_change_leaves_all_as_it_was():
    sim = drawn(6, "")[0]
    before = sim.energies()
    with pytest.raises(ValueError, match="fractions from 0 to 1"):
        sim.configure(material=material(), shape=2 * sim.shape)
    assert sim.energies() == before
    sim.configure(material=material(), shape=None, demag=False, m=(0, 0, 1))
    assert (sim.mean_m().tolist(), sim.energies()["demag"]) == ([0, 0, 1], 0)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "needs one of"),
        ({"A": 1e-12, "A_scale": 0.5}, "both decide"),
        ({"A": {(0, 1): 1e-12, (1, 0): 2e-12}}, "two values"),
        ({"A_scale": {0: 1}}, "two labels"),
        ({"D": 1e-3}, "both 0"),
    ],
)
def test_bad_bonds_are_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        material(bonds=gs.Bonds(np.zeros((2, 2, 1)), **arguments))
