"""Many steps inside one kernel, against the same steps taken from Python."""

import copy
import gc
import math
import signal
import weakref

import numpy as np
import pytest

import gspmag as gs
from gspmag.equation.twin import gear
from gspmag.schemes import multirate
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
    for name in ("_FIRST_STEPS", "_WORTH_BINDING", "_WORTH_COMPILING"):
        monkeypatch.setattr(loop, name, 0)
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


FILM = gs.Mesh((72, 48, 3), (4e-9, 4e-9, 3e-9))
HALF = gs.shapes.box(FILM, x=(0, 1.4e-7))
RINGING = {"mesh": gs.Mesh(FILM.cells, FILM.cell_size, periodic="xy"), "B": (0.1, 0, 0)}
# The options, and the ways of working that each passes through.
LARGE = {
    "an outline": (
        {
            "material": gs.Material(np.where(HALF, 4e5, 8e5), 1.3e-11, np.where(HALF, 0.5, 0.02)),
            "shape": gs.shapes.disk(FILM, 1.2e-7),
            "frozen": gs.shapes.box(FILM, y=(0, 6e-8)),
            "demag": gs.shapes.box(FILM, x=(0, 1.8e-7)),
        },
        {gear.ON_TWIN},
    ),
    "no stray field": (
        {"demag": False, "B": (0, 0.3, 0), "m": gs.states.stripes(FILM)},
        {gear.ON_TWIN},
    ),
    "all in single": ({"precision": "single"}, {gear.ON_MODEL}),
    "a ring-down": (  # with so little damping the anchor moves every ten steps
        RINGING | {"m": (1, 0, 1e-3), "material": gs.Material(8e5, 1.3e-11, 3e-4)},
        {gear.NEAR_REST},
    ),
    "driven from rest": (
        RINGING | {"m": (1, 0, 0), "terms": [Field((0, 0.5, 0), Sine(2e10))]},
        {gear.NEAR_REST, gear.ON_TWIN},
    ),
    "coming to rest": (
        {"material": gs.Material(8e5, 1.3e-11, 1), "m": (1, 1, 0), "B": (2, 0.2, 0.1)},
        {gear.ON_TWIN, gear.NEAR_REST},
    ),
}


def large(case, threads):
    return magnet(
        **{"mesh": FILM, "m": gs.states.vortex(FILM), "threads": threads} | LARGE[case][0]
    )


@pytest.mark.parametrize("case", LARGE)
def test_a_large_magnet_has_the_same_bits_on_three_threads(case, calls, monkeypatch):
    monkeypatch.setattr("gspmag.kernels.team._CELLS_PER_WORKER", 1000)
    ways, run = set(), loop.Loop.run
    monkeypatch.setattr(loop.Loop, "run", lambda *a: ways.add(a[1]._gear.way) or run(*a))
    compiled, plain = large(case, 3), large(case, 1)
    tables = [compiled.run(2e-11, 1e-11), (compiled := copy.deepcopy(compiled)).run(2e-11, 1e-11)]
    assert 0 < len(calls) < compiled.stats["steps"] / 2
    assert ways >= LARGE[case][1]
    monkeypatch.setattr(loop, "_MOST_CELLS", 0)
    assert all(table.equals(plain.run(2e-11, 1e-11)) for table in tables)
    assert np.array_equal(compiled.m, plain.m)
    assert compiled.stats == plain.stats


def test_one_compiled_loop_serves_all_magnets_and_is_found_again(calls):
    for sim in (magnet(), magnet(**CASES["noise"]), large("an outline", 2)):
        sim.run(1e-12)
    assert len(loop._compiled(multirate.Stepper)[1].overloads) == 1
    assert loop._is_on_disk.__wrapped__(multirate.Stepper)


def test_a_stepper_that_is_dropped_frees_its_arrays_at_once(calls):
    (sim := magnet(**CASES["signals"])).run(1e-12)
    fields = weakref.ref(sim._model.stepper[1]._space.fields.base)
    gc.disable()
    try:
        sim.m = (1, 0, 0)
        assert calls
        assert fields() is None
    finally:
        gc.enable()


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


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer's signal")
@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
def test_what_a_handler_raises_while_the_loop_runs_reaches_the_caller(calls):
    def handler(*_):
        raise TimeoutError

    (sim := large("driven from rest", 1)).run(1e-11)
    before = signal.signal(signal.SIGVTALRM, handler)
    try:
        for _ in range(5):
            with pytest.raises(TimeoutError):
                signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
                sim.run(1e-8)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    assert np.allclose(np.linalg.norm(sim.m, axis=-1), 1)


def test_a_field_that_no_step_can_follow_is_named(calls):
    sim = magnet(B=lambda t: (0, 1e200 * (t > 2e-12), 0))
    with pytest.raises(gs.SimulationError, match="no step keeps m finite"):
        sim.run(1e-11)
    assert calls
