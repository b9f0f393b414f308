"""What else bounds a step: a signal's frequency, a user's term under noise, and stability."""

import copy
import warnings

import numpy as np
import pytest
from common import CELL, SOLVES, material, smooth

import gspmag as gs

G = 2.211e5 / gs.MU0
GRAIN = gs.Mesh((1, 1, 1), (1e-6,) * 3)
RESONANCE = 5e9


def driven_spin(signal, *terms):
    B, drive = (0, 0, 2 * np.pi * RESONANCE / G), gs.terms.Field((1e-3, 0, 0), signal)
    garnet = gs.Material(1.4e5, 3.7e-12, 0.01)
    return gs.Simulation(GRAIN, garnet, (0, 0, 1), B, demag=False, terms=[drive, *terms])


@pytest.mark.parametrize("scheme", ["multirate", "rk45"])
@pytest.mark.parametrize("terms", [(), (gs.terms.Temperature(1e-9),)])
def test_a_fast_sine_does_not_alias_onto_a_resonance(scheme, terms):
    """Far above it the tilt is G B times the integral of the signal."""
    sine = gs.signals.Sine(6.005e12, start=1e-10)
    sim = driven_spin(sine, *terms)
    sim.run(1e-10, scheme=scheme)
    assert sim.stats["steps"] < 200
    table = sim.run(1e-11, 1e-12, scheme)
    angle = 2 * np.pi * sine.frequency * (table.t_s - sine.start)
    turn = 2 * np.pi * RESONANCE * (table.t_s - sine.start)
    size = G * 1e-3 / (2 * np.pi * sine.frequency)
    assert (table.my / size).tolist() == pytest.approx(np.cos(angle) - np.cos(turn), abs=0.03)


@pytest.mark.parametrize("terms", [(), (gs.terms.Temperature(1e-9),)])
def test_a_fast_sinc_kicks_by_its_area(terms):
    sim = driven_spin(gs.signals.Sinc(6e12, centre=5e-12), *terms)
    sim.run(1e-11)
    assert np.hypot(*sim.m[0, 0, 0, :2]) == pytest.approx(G * 1e-3 / (2 * 6e12), rel=0.02)


def test_fixed_steps_are_shortened_for_a_fast_sine():
    sim = driven_spin(gs.signals.Sine(4.005e12))
    with pytest.warns(gs.InputWarning, match="too long for the frequency"):
        table = sim.run(3e-11, 1e-11, "b", dt=1e-12)
    assert np.hypot(table.mx, table.my).max() < 2e-5


def anisotropy(K, gate=lambda t: 1):
    return gs.terms.Custom("own", lambda m, t: gate(t) * 2 * K / (gs.MU0 * 8e5) * m * [1, 0, 0])


@pytest.mark.parametrize(("scheme", "start"), [("multirate", 0), ("multirate", 3e-11), ("rk45", 0)])
def test_grains_with_a_stiff_custom_term_hold_kT_each(scheme, start):
    mesh, K = gs.Mesh((24, 24, 1), (1e-8,) * 3), 4e6
    terms = [anisotropy(K, lambda t: t >= start), gs.terms.Temperature(3, seed=1)]
    sim = gs.Simulation(mesh, gs.Material(8e5, 0, 0.2), demag=False, terms=terms)
    sim.run(start + 3e-11, scheme=scheme)
    mx = sim.run(2e-11, 1e-12, scheme).mx.mean()
    assert 2 * K * mesh.cell_volume * (1 - mx) / 1.380649e-23 == pytest.approx(3, rel=0.05)


def test_a_custom_field_need_not_exist_in_every_state():
    own = gs.terms.Custom("own", lambda m, t: 1e4 * np.sqrt(m[..., :1]) * [1, 0, 0])
    sim = gs.Simulation(gs.Mesh((4, 1, 1), CELL), material(), (1, 0.1, 0), terms=[own])
    with warnings.catch_warnings(action="error"):
        assert sim.run(1e-11).mx.iloc[-1] > 0.99


def rippled_chain(**options):
    m = [1, 0, 1] + 1e-3 * np.random.default_rng(0).standard_normal((32, 1, 1, 3))
    mesh, permalloy = gs.Mesh((32, 1, 1), (2e-9,) * 3), gs.Material(8e5, 1.3e-11, 0.01)
    return gs.Simulation(mesh, permalloy, m, **{"demag": False} | options)


OVER = gs.signals.Pulse(1e-12)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"B": (0, 0, 0.01)},
        {"terms": [gs.terms.Field((0.1, 0, 0), OVER), gs.terms.ZhangLi((1e11, 0, 0), 1, 0, OVER)]},
    ],
)
def test_a_run_that_gains_energy_from_nothing_is_named_once(options):
    sim = rippled_chain(**options)
    with pytest.warns(gs.InputWarning, match="energy.*Scheme B is unstable.*'multirate'") as said:
        sim.run(4e-10, 1e-11, "b", dt=5e-13)
        copy.deepcopy(sim).run(1e-10, 1e-11, "b", dt=5e-13)
    assert len(said) == 1


@pytest.mark.parametrize("scheme", SOLVES)
def test_stable_and_driven_runs_stay_quiet(scheme):
    mesh, pulse = gs.Mesh((8, 6, 2), CELL), gs.signals.Pulse(1e-11, start=3e-12)
    at_rest = gs.Simulation(mesh, material(), gs.states.vortex(mesh))
    at_rest.minimize()
    magnets = [
        at_rest,
        gs.Simulation(mesh, material(alpha=0.01), smooth(mesh), (0.5, 0, 0)),
        gs.Simulation(mesh, material(), B=lambda t: (-1e10 * t, 0.01, 0)),
        gs.Simulation(mesh, material(), terms=[gs.terms.Field((0, 0, 1), pulse)]),
        gs.Simulation(mesh, material(), terms=[gs.terms.SpinOrbit(1e13, (0, 1, 0), 0.3)]),
        gs.Simulation(GRAIN, material(alpha=0, Ku=0), (1, 0, 0.01), (0, 0, 0.1), demag=False),
    ]
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "The energy has risen")
        rises = [np.diff(sim.run(2e-11, 2e-12, scheme, 1e-13).E_total_J) for sim in magnets]
    assert all(rise.max() > 0 for rise in rises[2:5])
