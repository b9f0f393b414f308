"""Features that are right alone must be right together.

They are drawn in small groups, since each new set of terms compiles a kernel, and a group tries
every pair within it. Each feature is in one group. With PAIRS=all in the environment each pair is,
and PAIRS="grains+window" tries just that group.
"""

import os
import signal
from itertools import combinations, count
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from common import MEAN, contents
from features import FEATURES, case_of

import gspmag as gs
from gspmag.stages.driver import Driver

pytestmark = pytest.mark.filterwarnings("ignore::gspmag.errors.InputWarning")

CONTRADICTIONS = [
    {"periodic_x", "open_ends"},
    {"periodic_x", "window"},  # a periodic axis cannot hold one wall
    {"no_stray_field", "open_ends"},
    {"scheme_b", "rk45"},
    {"scheme_b", "heat_pulse"},  # these two it refuses by name
    {"scheme_b", "Ms_in_time"},
]


def fits(group):
    return not any(pair <= set(group) for pair in CONTRADICTIONS)


def groups(size, together, rng):
    """Until every `together` features have met in one."""
    unmet = [set(each) for each in combinations(FEATURES, together) if fits(each)]
    while unmet:
        group = set(unmet[rng.integers(len(unmet))])
        while len(group) < size:
            names = [name for name in rng.permutation(list(FEATURES)).tolist() if name not in group]
            choices = [group | {name} for name in names if fits(group | {name})]
            group = max(choices, key=lambda choice: sum(each <= choice for each in unmet))
        unmet = [each for each in unmet if not each <= group]
        yield sorted(group)


SIZE, TOGETHER = (7, 2) if os.environ.get("PAIRS") == "all" else (5, 1)
GROUPS = list(groups(SIZE, TOGETHER, np.random.default_rng(0)))
GROUPS.append(["dmi_bulk", "frozen_cells", "rk45"])  # a resume once differed in round-off
if "+" in os.environ.get("PAIRS", ""):
    GROUPS = [group.split("+") for group in os.environ["PAIRS"].split()]


@pytest.fixture(params=range(len(GROUPS)), ids=["+".join(group) for group in GROUPS])
def drawn(request):
    """The names, and a seed for their values."""
    return GROUPS[request.param], request.param


def assert_alike(ours, expected, tolerance):
    """Each column to a share of its scale, which for an energy is that of the largest."""
    assert len(ours) == len(expected)
    energies = expected.filter(regex="^E_").abs().max().max()
    for name in expected.columns.difference(["converged", "steps", "torque_A_per_m"]):
        known = expected[name].notna()
        scale = energies if name.startswith("E_") else expected[name].abs().max()
        scale = 1 if name in (*MEAN, "topological_charge") else scale
        wanted = pytest.approx(expected[name][known].to_numpy(), abs=tolerance * scale)
        assert ours[name][known].to_numpy() == wanted, name


def test_the_field_is_the_gradient_of_the_energy(drawn):
    case = case_of(*drawn)
    sim = case.simulation(precision="double")
    sim.t, Ms = 8e-13, case.constants["Ms"]
    Ms = Ms.combined(lambda signal: signal(sim.t)) if isinstance(Ms, gs.Varying) else Ms
    sim.m = sim.m + 0.3 * case.rng.standard_normal(sim.m.shape)
    m, energies = sim.m, sim.energies()
    tilt = 1e-5 * np.cross(m, case.rng.standard_normal(m.shape))
    moments = (Ms * np.asarray(case.fill)[..., 0])[..., None] * case.mesh.cell_volume
    work = {name: -gs.MU0 * moments * sim.field(name) * tilt for name in energies}
    sim.m = m + tilt
    above = sim.energies()
    sim.m = m - tilt
    for name, below in sim.energies().items():
        wanted = pytest.approx(work[name].sum(), abs=1e-7 * np.abs(work[name]).sum())
        assert (above[name] - below) / 2 == wanted, name


def test_a_shift_along_a_periodic_axis_changes_nothing(drawn):
    names, seed = drawn
    names = [name for name in names if name != "heat_pulse"]  # each cell has its own noise
    (first, rows), (second, moved) = (case_of(names, seed, "y", n).solved() for n in (0, 2))
    tolerance = 1e-3 if "single_precision" in names else 1e-5
    assert second.m == pytest.approx(np.roll(first.m, 2, 1), abs=tolerance)
    assert_alike(moved, rows, tolerance)


def test_a_problem_file_equals_the_same_calls_in_python(drawn, solve):
    case = case_of(*drawn)
    status, message = solve(case.text())
    assert status == 0, message
    (sim, rows), table = case.solved(), pd.read_csv("out/table.csv")
    tolerance = 1e-3 if "single_precision" in case.names else 1e-6
    assert gs.read_ovf("out/m_final.ovf")[1] == pytest.approx(sim.m, abs=tolerance)
    assert_alike(table, rows, tolerance)


def test_the_window_and_the_condition_have_something_to_do():
    sim, rows = case_of(["window", "until"], 0).solved()
    assert sim.shifted[0] > 0
    assert 1.3e-12 < rows.t_s[2] < 2e-12


def results():
    return {path: data for path, data in contents(Path("out")).items() if path.name != "run.json"}


def test_a_resumed_run_equals_a_whole_one(drawn, solve, monkeypatch):
    """It is stopped once in each stage, after a drawn number of steps."""
    case = case_of(*drawn)
    assert solve(case.text()).status == 0
    whole, begin = results(), Driver._begin

    def begin_and_stop(driver, stage, B):
        advance, steps, last = stage.advance, count(), case.rng.integers(6)

        def advance_and_stop():
            advance()
            if next(steps) == last or stage.outcome:
                signal.raise_signal(signal.SIGTERM)

        stage.advance = advance_and_stop
        begin(driver, stage, B)

    monkeypatch.setattr(Driver, "_begin", begin_and_stop)
    endings = [solve(case.text(), "--force")]
    while endings[-1].status == 128 + signal.SIGTERM:
        endings.append(solve(case.text()))
    assert endings[-1].status == 0, endings[-1].message
    assert len(endings) > 1
    assert [path for path, data in results().items() if whole[path] != data] == []
    assert results().keys() == whole.keys()
