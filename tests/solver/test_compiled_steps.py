"""The steps of a small magnet inside one kernel, against the same steps taken from Python."""

import math

import numpy as np
import pytest

import gspmag as gs
from gspmag.signals import Pulse, Sine
from gspmag.stepping import loop
from gspmag.terms import Field, Temperature, ZhangLi

MESH = gs.Mesh((9, 6, 2), (3e-9, 3e-9, 2e-9))
PLAIN = gs.Material(8e5, 1.3e-11, 0.02, 1e4)
LEFT = gs.shapes.box(MESH, x=(0, 9e-9))
CASES = {
    "at 0 K": {},
    "noise": {"terms": [Temperature(300 * LEFT, seed=3)]},
    "signals": {
        "B": lambda t: (0.1 * math.cos(3e11 * t), 0, 0),
        "terms": [
            Field((0, 0.1, 0), Sine(2e10)),
            ZhangLi((1e12, 0, 0), 1, 0.1, Pulse(7e-12, 3e-12)),
        ],
    },
    "a gated Ku": {"material": gs.Material(8e5, 1.3e-11, 0.1, gs.Varying(0, (3e5, Sine(1e10))))},
    "an outline": {
        "material": gs.Material(np.where(LEFT, 4e5, 8e5), 1.3e-11, np.where(LEFT, 0.5, 0.02)),
        "shape": gs.shapes.disk(MESH, 15e-9),
        "frozen": gs.shapes.box(MESH, y=(0, 6e-9)),
        "demag": gs.shapes.box(MESH, x=(0, 18e-9)),
    },
}


def magnet(**options):
    return gs.Simulation(**{"mesh": MESH, "material": PLAIN, "m": gs.states.vortex(MESH)} | options)


@pytest.fixture
def calls(monkeypatch):
    """Compiles from the first step on."""
    made, run = [], loop.Loop.run
    monkeypatch.setattr(loop, "_FIRST_STEPS", 0)
    monkeypatch.setattr(loop, "_WORTH_LOADING", 0)
    monkeypatch.setattr(loop, "_WORTH_COMPILING", 0)
    monkeypatch.setattr(loop.Loop, "run", lambda *given: made.append(1) or run(*given))
    return made


@pytest.mark.parametrize("case", CASES)
def test_the_bits_are_the_same(case, calls, monkeypatch):
    compiled, plain = magnet(**CASES[case]), magnet(**CASES[case])
    table = compiled.run(3e-11, every=1e-11)
    assert 0 < len(calls) < compiled.stats["steps"] / 5
    monkeypatch.setattr(loop, "_MOST_CELLS", 0)
    assert table.equals(plain.run(3e-11, every=1e-11))
    assert np.array_equal(compiled.m, plain.m)
    assert compiled.stats == plain.stats


@pytest.mark.parametrize("case", ["noise", "signals"])
def test_several_steps_give_the_bits_of_a_run_however_they_are_grouped(case, calls, monkeypatch):
    whole, grouped, single, resumed, ran_on = (magnet(**CASES[case]) for _ in range(5))
    whole.run(3e-11, every=3e-11)
    while not grouped.step(3e-11, several=True):
        pass
    assert len(calls) < grouped.stats["steps"] / 5
    monkeypatch.setattr(loop, "_MOST_CELLS", 0)
    for _ in range(9):
        assert not single.step(3e-11, several=True)
    resumed.set_state(single.get_state())
    while not resumed.step(3e-11, several=True):
        pass
    assert whole.m.tobytes() == grouped.m.tobytes() == resumed.m.tobytes()
    ran_on.set_state(single.get_state())
    ran_on.run(1e-12)
    while not single.step(ran_on.t):
        pass
    assert np.abs(ran_on.m - single.m).max() < 1e-9


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_what_a_signal_raises_reaches_the_caller(error, calls):
    def B(t):
        if t > 5e-12:
            raise error
        return 0, 0.1, 0

    sim = magnet(B=B)
    with pytest.raises(error):
        sim.run(1e-11)
    assert calls
    assert 4e-12 < sim.t <= 5e-12
    assert np.allclose(np.linalg.norm(sim.m, axis=-1), 1)


def test_a_field_that_no_step_can_follow_is_named(calls):
    sim = magnet(B=lambda t: (0, 1e200 * (t > 2e-12), 0))
    with pytest.raises(gs.SimulationError, match="no step keeps m finite"):
        sim.run(1e-11)
    assert calls
