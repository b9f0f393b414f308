"""Setting a field or a constant between short runs, as scripts do thousands of times."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import gspmag as gs

MESH = gs.Mesh((9, 6, 1), (3e-9, 3e-9, 2e-9))
BASE = gs.Material(
    8e5, 1.3e-11, 0.05, 1e4, (0, 0, 1), Ku2=2e3, Kc1=3e3, Kc2=1e3, Kc3=5e2, D_interface=4e-4
)
START = gs.states.vortex(MESH)


@pytest.mark.parametrize("name", ["Ku", "Ku2", "Kc1", "Kc2", "Kc3", "D_interface", "A", "Ms"])
def test_a_constant_that_is_set_acts_as_one_that_is_given(name):
    sim = gs.Simulation(MESH, BASE, START)
    signs = (2, 3, 0.5) if name in ("A", "Ms") else (2, 30, -3, 0, 1)
    for factor in signs:
        sim.material = replace(BASE, **{name: factor * getattr(BASE, name)})
        fresh = gs.Simulation(MESH, sim.material, sim.m)
        assert sim.energies() == pytest.approx(fresh.energies(), rel=1e-9, abs=1e-32)
        sim.run(1e-12), fresh.run(1e-12)
        assert np.abs(sim.m - fresh.m).max() < 5e-5  # the default tol, as their steps differ


def set_and_run(sim, rounds, **options):
    for n in rounds:
        sim.B = (0.05 * np.sin(n), 0.02 * (n % 3), 0)
        sim.material = replace(BASE, Ku=2e4 * (n % 4), alpha=0.05 + 0.01 * (n // 10))
        sim.run(1e-12, **options)
    return sim


def test_large_settings_cost_no_accuracy():
    sim, exact = (gs.Simulation(MESH, BASE, START) for _ in range(2))
    for each in (sim, exact):
        each.minimize()
    set_and_run(sim, range(30))
    set_and_run(exact, range(30), scheme="rk45", tol=1e-10)
    assert np.abs(sim.m - exact.m).max() < 2e-5


def test_the_stray_fields_history_outlasts_a_setting():
    kept, ended = (gs.Simulation(MESH, BASE, (1, 0.5, 0.3)) for _ in range(2))
    for n in range(30):
        ended.m = ended.m  # which does end the history
        for sim in (kept, ended):
            sim.B, sim.material = (1e-4 * n, 0, 0), replace(BASE, Ku=1e4 + 10 * n)
            sim.run(1e-12)
    assert kept.stats["steps"] < 0.75 * ended.stats["steps"]


@pytest.mark.parametrize("how", ["pickle", "state"])
def test_a_copy_taken_after_a_setting_goes_on_to_the_same_bits(how):
    sim = set_and_run(gs.Simulation(MESH, BASE, START), range(3))
    sim.B = (0, 0.1, 0)
    if how == "pickle":
        twin = pickle.loads(pickle.dumps(sim))
    else:
        twin = gs.Simulation(MESH, sim.material)
        twin.set_state(sim.get_state())
    for each in (sim, twin):
        each.run(1e-12)
        set_and_run(each, range(3, 6))
    assert np.array_equal(sim.m, twin.m)
