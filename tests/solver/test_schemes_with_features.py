"""Each scheme and each way to rest, on bonds, smooth edges, constants in time and given sources.

The yardstick is scipy's integration of `sim.field()`, which has its own tests.
"""

import copy
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from common import CELL, SOLVES, B, material, smooth
from scipy.integrate import solve_ivp

import gspmag as gs

MESH = gs.Mesh((5, 4, 2), CELL)
X, Y, Z = np.broadcast_arrays(*MESH.centres())
LEFT = X < 8e-9
WAVE, GATE = gs.signals.Sine(5e10), gs.signals.Pulse(1e-12, start=5e-13)
DURATION = 2e-12

FOR_ALL = {
    "negative bonds": {"material": material(bonds=gs.Bonds(LEFT * 1, A_scale=-0.5))},
    "smooth edges": {"shape": np.clip(1.3 - (X + Y) / 30e-9, 0, 1)},
    "evenly filled": {"shape": np.full(MESH.cells, 0.4)},
    "Ku in time": {"material": material(Ku=gs.Varying(0, (6e5 * LEFT, WAVE)))},
    "given sources": {
        "terms": [
            gs.terms.Magnetoelastic(8e6, 5e6, (0.02, 0, -0.01), (0.01, 0, 0), signal=WAVE),
            gs.terms.Oersted(np.stack([2e13 * LEFT, 0 * X, 0 * X], axis=-1)),
        ]
    },
}
REFUSED = {
    "Ms varying in time": {"material": material(Ms=gs.Varying(8e5, (6e5 * LEFT, GATE)))},
    "A varying in time": {"material": material(A=gs.Varying(1.3e-11, (5e-11, GATE)))},
    "alpha varying in time": {"material": material(alpha=gs.Varying(1, (-0.99 * LEFT, GATE)))},
    "without precession": {},
}


def magnet(feature):
    options = {"material": material(), "m": smooth(MESH), "B": B} | (FOR_ALL | REFUSED)[feature]
    sim = gs.Simulation(MESH, **options)
    sim.precession = feature != "without precession"
    return sim


@cache
def integrated(feature):
    sim = magnet(feature)
    present, alpha = sim.m.any(axis=-1, keepdims=True), sim.material.alpha

    def rate(t, flat, first, last):
        sim.m, sim.t = flat.reshape(sim.m.shape), np.clip(t, first + 1e-24, last - 1e-24)
        m, a = sim.m, alpha
        if isinstance(alpha, gs.Varying):
            a = alpha.combined(lambda signal: signal(sim.t))[..., None]
        turn = -2.211e5 * np.cross(m, sim.field()) * present
        damping = np.cross(m, turn)
        return ((turn + a * damping) / (1 + a**2) if sim.precession else damping).ravel()

    m, times = sim.m.ravel(), [0, *GATE.edges, DURATION]
    for piece in pairwise(times):
        m = solve_ivp(rate, piece, m, "DOP853", args=piece, rtol=1e-7, atol=1e-7).y[:, -1]
    return m.reshape(sim.m.shape)


def error(feature, **step):
    sim = magnet(feature)
    sim.run(DURATION, **step)
    return np.abs(sim.m - integrated(feature)).max()


@pytest.mark.parametrize("scheme", ["multirate", "rk45"])
@pytest.mark.parametrize("feature", FOR_ALL | REFUSED)
def test_error_control_follows_the_equation(feature, scheme):
    assert error(feature, scheme=scheme) < 1e-4


@pytest.mark.parametrize("scheme", ["gspm", "gspm-2001", "a-consistent", "b", "b-stable"])
@pytest.mark.parametrize("feature", FOR_ALL)
def test_fixed_steps_converge_to_it_at_first_order(feature, scheme):
    coarse, fine = (error(feature, scheme=scheme, dt=dt) for dt in (2e-14, 1e-14))
    assert fine < 0.03
    assert coarse / fine == pytest.approx(2, abs=0.2)


@pytest.mark.parametrize("scheme", SOLVES)
@pytest.mark.parametrize("feature", REFUSED)
def test_fixed_steps_refuse_the_rest_by_name(feature, scheme):
    with pytest.raises(ValueError, match=f"{feature}.*'multirate'"):
        magnet(feature).run(DURATION, scheme=scheme, dt=1e-14)


@pytest.mark.parametrize("scheme", ["multirate", "rk45"])
def test_a_copy_at_a_jump_of_Ms_goes_on_alike(scheme):
    sim = magnet("Ms varying in time")
    sim.run(GATE.start, scheme=scheme)
    assert copy.deepcopy(sim).run(5e-13, scheme=scheme).equals(sim.run(5e-13, scheme=scheme))


@pytest.mark.parametrize("way", ["minimize", "relax"])
@pytest.mark.parametrize("feature", FOR_ALL | REFUSED)
def test_a_state_at_rest_has_no_torque_at_its_time(feature, way):
    sim = magnet(feature)
    sim.t = 1e-12
    start = sim.energies()["total"]
    assert getattr(sim, way)(torque=1).energy < start
    assert np.linalg.norm(np.cross(sim.m, sim.field()), axis=-1).max() < 1.001


def test_a_spin_keeps_its_amplitude_once_its_damping_has_fallen():
    alpha = gs.Varying(0.5, (1e-4 - 0.5, gs.signals.Pulse(1, start=1e-12)))
    spin = gs.Mesh((1, 1, 1), CELL)
    sim = gs.Simulation(spin, material(alpha=alpha, Ku=0), (1e-3, 0, 1), (0, 0, 10), demag=False)
    table = sim.run(1e-10 + 1e-12, every=1e-12).iloc[[1, -1]]
    before, after = np.hypot(table.mx, table.my)
    assert np.log(before / after) == pytest.approx(1e-4 * 2.211e5 / gs.MU0 * 10 * 1e-10, rel=0.01)


def test_free_spins_follow_a_smooth_rise_of_temperature():
    """Without a field, mean mz decays at the rate 2 alpha gamma kT / ((1 + alpha^2) Ms V)."""
    mesh, T, duration = gs.Mesh((64, 64, 1), (1e-9,) * 3), 3000, 2e-13
    heat = gs.terms.Temperature(gs.Varying(0, (T, lambda t: (t / duration) ** 2)))
    sim = gs.Simulation(mesh, gs.Material(8e5, 0, 1), (0, 0, 1), demag=False, terms=[heat])
    rate = 2.211e5 / gs.MU0 * 1.380649e-23 * T / (8e5 * mesh.cell_volume)
    assert sim.run(duration).mz.iloc[-1] == pytest.approx(np.exp(-rate * duration / 3), abs=0.02)
