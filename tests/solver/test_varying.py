"""Constants that follow signals, against scipy's integration of the same equation in numpy."""

import pickle
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from common import CELL, MEAN, material, smooth
from scipy.integrate import solve_ivp

import gspmag as gs
from gspmag.kernels import lines

G = 2.211e5 / gs.MU0
SPIN = gs.Mesh((1, 1, 1), (4e-9, 4e-9, 4e-9))
MESH = gs.Mesh((5, 4, 2), CELL, periodic="x")
LEFT = (MESH.centres()[0] < 8e-9) * 1.0
GATE = gs.signals.Pulse(6e-11, start=2e-11)
WAVE = gs.signals.Sine(1e10)


def gilbert(m, B, alpha):
    turn = np.cross(m, B)
    return -G / (1 + alpha**2) * (turn + alpha * np.cross(m, turn))


def integrated(rate, m, times):
    """Piece by piece, so that the gate's jumps fall between two pieces."""
    states = [np.ravel(m / np.linalg.norm(m, axis=-1, keepdims=True))]
    for start, end in pairwise(times):
        inside = lambda t, m: rate(np.clip(t, start + 1e-22, end - 1e-22), m)  # noqa: E731, B023
        states.append(solve_ivp(inside, (start, end), states[-1], rtol=1e-10, atol=1e-12).y[:, -1])
    return np.array(states)


def axis_at(t):
    return np.array([WAVE(t), 0, 1]) / np.hypot(WAVE(t), 1)


CASES = {
    "Ku": ({"Ku": gs.Varying(2e5, (-2.5e5, GATE))}, lambda t: {"Ku": 2e5 - 2.5e5 * GATE(t)}),
    "Ms": ({"Ms": gs.Varying(8e5, (4e5, GATE))}, lambda t: {"Ms": 8e5 + 4e5 * GATE(t)}),
    "alpha": (
        {"alpha": gs.Varying(1, (-0.99, GATE))},
        lambda t: {"alpha": 1 - 0.99 * GATE(t)},
    ),
    "axis": ({"easy_axis": gs.Varying((0, 0, 1), ((1, 0, 0), WAVE))}, lambda t: {"u": axis_at(t)}),
}


@pytest.mark.parametrize("scheme", ["multirate", "rk45"])
@pytest.mark.parametrize("case", CASES)
def test_a_film_of_one_cell_follows_its_constants(case, scheme):
    given, now = CASES[case]

    def rate(t, m):
        Ms, Ku, alpha, u = ({"Ms": 8e5, "Ku": 2e5, "alpha": 0.1, "u": [0, 0, 1]} | now(t)).values()
        B = 2 * Ku / Ms * (m @ u) * np.array(u) - [0, 0, gs.MU0 * Ms * m[2]] + [0.05, 0, 0]
        return gilbert(m, B, alpha)

    magnet = material(**{"Ku": 2e5, "easy_axis": (0, 0, 1)} | given)
    sim = gs.Simulation(replace(SPIN, periodic="xy"), magnet, (0.3, 0.2, 1), (0.05, 0, 0))
    table = sim.run(1.2e-10, every=2e-11, scheme=scheme)
    right = integrated(rate, np.array([0.3, 0.2, 1]), table.t_s.to_numpy())
    assert table[MEAN].to_numpy() == pytest.approx(right, abs=1e-4)


def test_a_gate_that_lists_no_edges_is_found():
    def gated(signal):
        magnet = material(Ku=gs.Varying(0, (3e5, signal)), easy_axis=(0, 0, 1))
        return gs.Simulation(SPIN, magnet, (1, 0, 1), demag=False).run(1e-10)[MEAN].to_numpy()

    assert gated(lambda t: GATE(t - 3e-13)) == pytest.approx(gated(GATE), abs=1e-5)


STEADY = {"Ms": 8e5, "A": 1.3e-11, "Ku": 2e4, "Ku2": 1e4, "Kc1": 3e4, "Kc2": -1e4}
STEADY |= {"D_interface": 1e-3, "D_bulk": -5e-4}


@pytest.mark.parametrize("name", STEADY)
def test_fields_and_energies_are_those_of_the_constant_at_that_time(name):
    base, t = STEADY[name], 1.3e-11
    change = LEFT * base * (-0.5 if name in ("Ms", "A") else -3)
    sims = [
        gs.Simulation(MESH, material(**STEADY | {name: value}), smooth(MESH), (0.1, 0, 0))
        for value in (gs.Varying(base, (change, WAVE)), base + change * WAVE(t))
    ]
    sims[0].energies()
    sims[0].t = t
    assert sims[0].field() == pytest.approx(sims[1].field(), abs=1e-6)
    assert sims[0].energies() == pytest.approx(sims[1].energies(), rel=1e-11, abs=0)


def test_a_terms_constant_varies_as_its_signal_would():
    tables = [
        gs.Simulation(MESH, material(), smooth(MESH), terms=[term]).run(3e-11)[MEAN].to_numpy()
        for term in (
            gs.terms.SpinOrbit(2e12 * LEFT, (0, 1, 0), 0.2, signal=WAVE),
            gs.terms.SpinOrbit(gs.Varying(0, (2e12 * LEFT, WAVE)), (0, 1, 0), 0.2),
        )
    ]
    assert tables[0] == pytest.approx(tables[1], abs=1e-6)


def test_a_changing_value_compiles_nothing():
    sim = gs.Simulation(MESH, material(Ku=gs.Varying(0, (1e5 * LEFT, WAVE))), smooth(MESH))
    sim.run(1e-12)
    before, equation = len(lines._compiled), sim._model.equation
    sim.run(2e-11)
    assert (len(lines._compiled), sim._model.equation) == (before, equation)


def test_a_pulse_of_heat_reaches_langevins_mean_in_its_region_and_ends():
    mesh = gs.Mesh((32, 16, 1), (4e-9, 4e-9, 4e-9))
    hot = mesh.centres()[0] < 64e-9
    heat = gs.terms.Temperature(gs.Varying(0, (400 * hot, gs.signals.Pulse(4e-10, 1e-11))))
    sim = gs.Simulation(mesh, gs.Material(8e5, 0, 1), (0, 0, 1), (0, 0, 0.4), False, terms=[heat])
    assert sim.run(1e-11).mz.iloc[-1] == 1
    mz = sim.run(4e-10, every=1e-11).mz[10:].mean()
    x = 8e5 * mesh.cell_volume * 0.4 / (1.380649e-23 * 400)
    assert 2 * mz - 1 == pytest.approx(1 / np.tanh(x) - 1 / x, abs=0.02)
    assert sim.m[~hot][:, 2].min() == 1
    assert sim.run(4e-10).mz.iloc[-1] == pytest.approx(1, abs=1e-6)


def test_a_copy_goes_on_alike_and_another_signal_is_another_problem(tmp_path):
    def magnet(signal):
        Ms = gs.Varying(8e5, (-2e5 * LEFT, signal))
        return gs.Simulation(MESH, material(Ms=Ms), smooth(MESH))

    sim, checkpoint = magnet(WAVE), gs.Checkpoint(tmp_path / "run.npz")
    sim.run(1e-11, checkpoint=checkpoint)
    twin = pickle.loads(pickle.dumps(sim))
    assert sim.run(1e-11).equals(twin.run(1e-11))
    with pytest.raises(gs.InputError, match="different problem"):
        magnet(gs.signals.Sine(2e10)).run(1e-11, checkpoint=checkpoint)


@pytest.mark.parametrize("name", ["Ms", "A", "alpha"])
def test_a_constant_that_leaves_its_range_is_named(name):
    base = getattr(material(), name)
    sim = gs.Simulation(MESH, material(**{name: gs.Varying(base, (-2 * base * LEFT, GATE))}))
    with pytest.raises(ValueError, match=rf"{name} at t = 2e-11 s must"):
        sim.run(3e-11)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: material(Ku=lambda t: t), r"Ku must be a function of the position.*Varying"),
        (lambda: material(easy_axis=lambda x, y: x), r"easy_axis .* x, y, z.* takes \(x, y\)"),
        (lambda: material(gamma=gs.Varying(2e5, (1, WAVE))), "gamma .* in time"),
        (lambda: gs.Varying(1, WAVE), r"pairs \(pattern, signal\)"),
        (lambda: gs.Varying(1, (1, lambda: 1)), "signal must be a function of the time"),
        (lambda: gs.terms.Field((1, 0, 0), lambda x, t: 1), "Field: signal .* the time"),
        (lambda: gs.terms.Field(lambda t: (t, 0, 0)), "Field: B .* the position"),
        (lambda: gs.Simulation(SPIN, material(), B=lambda x, y, z: 0), "B .* the time"),
        (lambda: gs.Simulation(SPIN, material(), m=lambda r: r), "m .* the position"),
        (lambda: gs.Simulation(SPIN, material(), shape=lambda r: r), "shape .* the position"),
    ],
)
def test_a_function_with_the_wrong_arguments_is_named(make, words):
    with pytest.raises(TypeError, match=words):
        make()
