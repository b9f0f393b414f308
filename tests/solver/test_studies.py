"""What stability, modes, barrier and vanishing_field share: refusals, limits and checkpoints."""

import copy
import itertools
import signal

import numpy as np
import pandas as pd
import pytest
from common import material

import gspmag as gs
from gspmag.linear import rounds, vanishing
from gspmag.magnet import memory
from gspmag.paths import climb
from gspmag.stages import progress
from gspmag.stages.study import Study

CALLS = {
    "stability": lambda sim: sim.stability(),
    "modes": lambda sim, **how: sim.modes(9, **how),
    "barrier": lambda sim, **how: sim.barrier((-1, 0, 0), 5, via=[(0, 1, 0)], **how),
    "vanishing_field": lambda sim, **how: sim.vanishing_field((-1, -1, 0), **how),
}


@pytest.fixture
def sim():
    sim = gs.Simulation(gs.Mesh((16, 10, 1), (2e-9,) * 3), material(), B=(0, 0.01, 0))
    sim.minimize()
    return sim


def assert_same(first, second):
    np.testing.assert_equal(vars(first), vars(second))


@pytest.mark.parametrize("name", CALLS)
def test_a_study_counts_its_work_shows_progress_and_changes_nothing(name, sim, monkeypatch, capsys):
    monkeypatch.setattr(progress, "_DELAY", 0)
    untouched = copy.deepcopy(sim)
    result = CALLS[name](sim)
    assert result.converged and f"{name}: 100%" in capsys.readouterr().err
    assert sim.stats["demag_evaluations"] > untouched.stats["demag_evaluations"] + 10
    assert (sim.B, sim.t) == (untouched.B, 0) and np.array_equal(sim.m, untouched.m)
    assert sim.energies() == untouched.energies()
    assert name == "stability" or len(pd.DataFrame(result.table())) > 4


@pytest.mark.parametrize("name", CALLS)
def test_currents_and_noise_are_refused(name, sim):
    for term in gs.terms.ZhangLi((1e12, 0, 0), 0.5, 0.1), gs.terms.Temperature(300):
        sim.terms = [term]
        with pytest.raises(ValueError, match=f"cannot take {type(term).__name__}"):
            CALLS[name](sim)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda sim: sim.modes(0), "count"),
        (lambda sim: sim.modes(2.5), "count"),
        (lambda sim: sim.modes(161), "only 160 modes"),
        (lambda sim: sim.barrier((0, 0, 0)), "end.*zero"),
        (lambda sim: sim.barrier("down"), "end.*real numbers"),
        (lambda sim: sim.barrier(np.ones((3, 3, 1, 3))), "end.*shape"),
        (lambda sim: sim.barrier(-sim.m * np.arange(10)[:, None, None]), "end is zero in 16 cells"),
        (lambda sim: sim.barrier((-1, 0, np.nan)), "end.*finite"),
        (lambda sim: sim.barrier((-1, 0, 0), images=2), "images"),
        (lambda sim: sim.barrier((-1, 0, 0), via=(0, 1, 0)), "via must be a list of states"),
        (lambda sim: sim.barrier((-1, 0, 0), via=sim.m), "via must be a list of states"),
        (lambda sim: sim.vanishing_field((0, 0, 0)), "direction"),
        (lambda sim: sim.vanishing_field((0, 1, 0), limit=0.005), "limit must be above 0.01"),
        (lambda sim: sim.vanishing_field((0, 1, 0), tol=1), "tol"),
    ],
)
def test_bad_arguments_are_named(call, cause, sim):
    with pytest.raises((TypeError, ValueError), match=cause):
        call(sim)


def test_work_that_cannot_fit_is_refused_at_once(sim, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 1e9)
    with pytest.raises(MemoryError, match=r"barrier needs about.*fewer images"):
        sim.barrier((-1, 0, 0), images=10**6)
    large = gs.Simulation(gs.Mesh((60, 60, 1), (5e-9,) * 3), material(), demag=False)
    with pytest.raises(MemoryError, match=r"modes needs about.*fewer modes"):
        large.modes(3000)


def test_a_magnet_that_is_all_frozen_is_refused(sim):
    sim.frozen = np.ones(sim.mesh.cells, bool)
    with pytest.raises(ValueError, match="every cell is frozen"):
        sim.stability()


@pytest.mark.parametrize(
    ("name", "module", "limits"),
    [
        *(
            (name, rounds, {"_FIRST": 2, "_MOST_ROUNDS": 1})
            for name in ("stability", "modes", "vanishing_field")
        ),
        ("barrier", climb, {"_MOST_STEPS": 1}),
        ("vanishing_field", vanishing, {"_MOST_TRIALS": 2}),
    ],
)
def test_no_limit_is_reached_in_silence(name, module, limits, sim, monkeypatch):
    for limit, value in limits.items():
        monkeypatch.setattr(module, limit, value)
    with pytest.warns(gs.ConvergenceWarning, match=f"{name} did not converge"):
        assert not CALLS[name](sim).converged


def wire_with_a_defect():
    Ku = np.full((100, 1, 1), 5e5)
    Ku[36:39] *= 1.5
    return gs.Simulation(gs.Mesh((100, 1, 1), (2e-9,) * 3), material(Ku=Ku), demag=False)


@pytest.mark.parametrize("name", ["modes", "barrier", "vanishing_field"])
def test_a_study_goes_on_from_a_checkpoint_bit_for_bit(name, sim, tmp_path, monkeypatch):
    call, checkpoint = CALLS[name], gs.Checkpoint(tmp_path / "study.npz")
    if name == "barrier":
        sim, call = wire_with_a_defect(), lambda sim, **how: sim.barrier((-1, 0, 0), 5, **how)
    unbroken = copy.deepcopy(sim)
    expected, stops = call(unbroken), 0
    pauses = itertools.cycle([False] * 6 * (name == "barrier") + [True])

    def advance(stage, advance=Study.advance):
        advance(stage)
        if next(pauses):
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Study, "advance", advance)
    while True:  # each time in a new simulation, as after a job's end
        try:
            resumed = call(fresh := copy.deepcopy(sim), checkpoint=checkpoint)
            break
        except KeyboardInterrupt:
            stops += 1
    assert stops > 3 and fresh.stats == unbroken.stats
    assert_same(resumed, expected)
    sim.B = 0, 0, 1e-9
    with pytest.raises(gs.InputError, match="different problem"):
        call(sim, checkpoint=checkpoint)
