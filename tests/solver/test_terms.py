"""All terms at once, with random constants, shapes and periodic axes."""

import copy
import dataclasses

import numpy as np
import plain_terms
import pytest
from common import SOLVES
from hypothesis import given, settings
from hypothesis import strategies as st
from plain_terms import dot, random_magnet
from scipy.integrate import solve_ivp

import gspmag as gs

CELLS = st.tuples(st.sampled_from([1, 2, 3, 8, 9]), st.integers(1, 5), st.integers(1, 4))
PERIODIC = st.sets(st.sampled_from("xyz")).map("".join)
SEED = st.integers(0, 999)
HARD_CASES = [
    ((9, 3, 2), ""),
    ((8, 2, 3), "xyz"),
    ((3, 5, 1), "xy"),
    ((1, 2, 7), "z"),
    ((1, 1, 1), "x"),
]


def test_the_random_magnet_has_every_registered_term():
    sim = random_magnet((2, 2, 2), "", 0, currents=True, further=True)
    kinds = [*gs.terms.OF_MATERIAL, *(getattr(gs.terms, name) for name in gs.terms.__all__)]
    others = gs.terms.Custom, gs.terms.Formula, gs.terms.Temperature
    assert {kind.name for kind in kinds if kind not in others} <= set(sim.energies())


@given(CELLS, PERIODIC, SEED, st.booleans())
def test_each_field_is_the_gradient_of_its_energy(cells, periodic, seed, by_cell):
    sim = random_magnet(cells, periodic, seed, by_cell, further=seed % 3 > 0, demag=True)
    m, Ms = sim.m, plain_terms.column(sim.material.Ms, sim.mesh) * plain_terms.fill_of(sim)
    turn = 1e-5 * np.cross(m, np.random.default_rng(seed).normal(size=m.shape))
    fields = {name: sim.field(name) for name in sim.energies()}
    sim.m = m + turn
    ahead = sim.energies()
    sim.m = m - turn
    for name, behind in sim.energies().items():
        work = -gs.MU0 * sim.mesh.cell_volume * Ms * fields[name] * turn
        assert (ahead[name] - behind) / 2 == pytest.approx(
            work.sum(), abs=1e-6 * abs(work).sum() + 1e-33
        )


@given(CELLS, PERIODIC, SEED, st.booleans())
@settings(max_examples=15)
def test_each_torque_is_that_of_its_formula(cells, periodic, seed, by_cell):
    sim = random_magnet(cells, periodic, seed, by_cell, currents=True, further=seed % 3 > 0)
    sim.t = 3e-13
    for name, B in plain_terms.fields(sim, sim.m, sim.t).items():
        assert np.abs(np.cross(sim.m, gs.MU0 * sim.field(name) - B)).max() < 1e-12, name


@pytest.mark.filterwarnings("ignore:interlayer. layers")
@given(CELLS, PERIODIC.filter(bool), SEED)
@settings(max_examples=12)
def test_a_shift_along_a_periodic_axis_changes_no_energy(cells, periodic, seed):
    sim = random_magnet(cells, periodic, seed, demag=True)
    axis = "xyz".index(periodic[seed % len(periodic)])

    def shifted(value):
        if isinstance(value, tuple):
            return tuple(map(shifted, value))
        return np.roll(value, 1, axis) if np.ndim(value) >= 3 else value

    material = gs.Material(**{name: shifted(value) for name, value in vars(sim.material).items()})
    field, *layered = sim.terms
    terms = [dataclasses.replace(field, B=shifted(field.B))] + [
        dataclasses.replace(term, layers=[(z + (axis == 2)) % cells[2] for z in term.layers])
        for term in layered
    ]
    twin = gs.Simulation(sim.mesh, material, shifted(sim.m), sim.B, terms=terms)
    assert twin.energies() == pytest.approx(sim.energies(), rel=1e-9, abs=1e-30)


def plainly_solved(sim, duration, frozen):
    def rate(t, flat):
        return plain_terms.rate(sim, flat.reshape(*sim.mesh.cells, 3), t, frozen).ravel()

    ends = solve_ivp(rate, (0, duration), sim.m.ravel(), "DOP853", rtol=1e-9, atol=1e-9).y[:, -1]
    return ends.reshape(sim.m.shape)


@pytest.mark.parametrize(("cells", "periodic"), HARD_CASES)
@pytest.mark.parametrize("by_cell", [False, True])
def test_every_scheme_solves_the_whole_equation(cells, periodic, by_cell):
    frozen = np.zeros((*cells, 1), bool)
    frozen.flat[1:2] = by_cell
    options = {"by_cell": by_cell, "holes": by_cell, "currents": True, "frozen": frozen}
    start = random_magnet(cells, periodic, 1, **options)
    exact = plainly_solved(start, 4e-13, frozen)
    assert np.abs(exact - start.m).max() > 5e-3

    def error(**how):
        sim = copy.deepcopy(start)
        sim.run(4e-13, **how)
        assert (sim.m == start.m)[frozen[..., 0]].all()
        return np.abs(sim.m - exact).max(), sim.stats

    assert error(scheme="rk45")[0] < 2e-6
    assert error(scheme="multirate")[0] < 5e-5
    for scheme in set(SOLVES) - {"a"}:
        (coarse, _), (fine, stats) = (error(scheme=scheme, dt=dt) for dt in (4e-15, 2e-15))
        assert coarse / fine == pytest.approx(2, abs=0.15), scheme
        assert stats["heat_solves"] // stats["steps"] == SOLVES[scheme]


@pytest.mark.parametrize(("cells", "periodic"), HARD_CASES[:3:2])
def test_the_further_terms_move_m_as_their_formulas_say(cells, periodic):
    start = random_magnet(cells, periodic, 1, currents=True, further=True)
    exact = plainly_solved(start, 4e-13, False)
    for scheme, bound in ("rk45", 2e-6), ("multirate", 5e-5):
        sim = copy.deepcopy(start)
        sim.run(4e-13, scheme=scheme)
        assert np.abs(sim.m - exact).max() < bound


@pytest.mark.parametrize(("cells", "periodic"), HARD_CASES)
def test_the_minimiser_ends_where_the_formulas_have_no_torque(cells, periodic):
    frozen = np.zeros(cells, bool)
    frozen.flat[1:2] = True
    sim = random_magnet(cells, periodic, 2, further=cells[0] % 2, frozen=frozen)
    start, before = sim.m, sim.energies()["total"]
    assert sim.minimize().energy < before
    torque = np.cross(sim.m, sum(plain_terms.fields(sim, sim.m, 0).values())) / gs.MU0
    assert np.sqrt(dot(torque, torque))[~frozen].max() < 1.1e-3
    assert (sim.m[frozen] == start[frozen]).all()


@pytest.mark.parametrize("scheme", ["multirate", "rk45", "b"])
def test_single_precision_follows_double(scheme):
    ends = []
    for precision in ("single", "double"):
        sim = random_magnet((17, 3, 2), "x", 3, currents=True, demag=True, precision=precision)
        ends.append((sim.run(3e-13, scheme=scheme, dt=1e-14).E_total_J.iloc[-1], sim.m))
    assert ends[0][0] == pytest.approx(ends[1][0], rel=1e-4)
    assert np.abs(ends[0][1] - ends[1][1]).max() < 2e-5


def test_the_stray_field_is_that_of_Ms_times_m():
    sim = random_magnet((5, 4, 3), "", 4, demag=True)
    Ms, expected = sim.material.Ms, 0
    for cell in np.ndindex(5, 4, 3):
        if sim.m[cell].any():
            alone = np.zeros_like(sim.m)
            alone[cell] = sim.m[cell]
            expected += gs.Simulation(sim.mesh, gs.Material(Ms[cell], 0, 1), alone).field("demag")
    assert np.abs(sim.field("demag") - expected).max() < 1e-6
