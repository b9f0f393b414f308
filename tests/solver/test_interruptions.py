"""Checkpoints in Python: the same cell after Ctrl-C, and the files of format 1."""

import shutil
import signal

import numpy as np
import pandas as pd
import pytest
from common import DATA, B, gspmag, magnet, smooth

import gspmag as gs
from gspmag.stages import Stage

FIELDS = [(0.1, 0.01 * n, 0) for n in range(5)]
CELLS = {
    "run": lambda sim, **how: sim.run(1e-11, 2e-12, **how),
    "b": lambda sim, **how: sim.run(1e-11, 2e-12, "b", 2e-13, **how),
    "hysteresis": lambda sim, **how: sim.hysteresis(FIELDS, **how),
}


def ramp(t):
    assert t < 1.001e-11, "a measured pulse has no values beyond its end"
    return 1e9 * t, 0.01, 0


@pytest.fixture
def checkpoint(tmp_path):
    return gs.Checkpoint(tmp_path / "cell.npz")


def interrupt(cell, sim, checkpoint, rows=2):
    def record(stage, row, record=Stage.record):
        record(stage, row)
        if len(stage.rows) == rows:
            signal.raise_signal(signal.SIGINT)

    with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Stage, "record", record)
        cell(sim, checkpoint=checkpoint)


@pytest.mark.parametrize("sets_m", [False, True])
@pytest.mark.parametrize("name", CELLS)
def test_the_same_cell_carries_on_after_each_interrupt(name, sets_m, checkpoint):
    def cell(sim, **how):
        if sets_m:
            sim.m, sim.B = smooth(sim.mesh), ramp
        return CELLS[name](sim, **how)

    sim, unbroken = magnet(B=ramp), magnet(B=ramp)
    for rows in (2, 4):
        interrupt(cell, sim, checkpoint, rows)
    assert cell(sim, checkpoint=checkpoint).equals(cell(unbroken))
    assert np.array_equal(sim.m, unbroken.m)


def test_a_call_that_has_finished_is_not_carried_on(checkpoint):
    interrupt(CELLS["run"], sim := magnet(), checkpoint)
    CELLS["run"](sim, checkpoint=checkpoint)
    with pytest.raises(gs.InputError, match="different problem"):
        CELLS["run"](sim, checkpoint=checkpoint)


@pytest.mark.parametrize(
    "change",
    [
        lambda sim: setattr(sim, "m", (0, 0, 1)),
        lambda sim: setattr(sim, "B", (0, 0, 0)),
        lambda sim: sim.run(1e-13),
    ],
)
def test_a_simulation_that_was_changed_after_the_interrupt_is_refused(change, checkpoint):
    interrupt(CELLS["run"], sim := magnet(), checkpoint)
    change(sim)
    with pytest.raises(gs.InputError, match="different problem"):
        CELLS["run"](sim, checkpoint=checkpoint)


def test_another_call_is_refused_and_spoils_nothing(checkpoint):
    interrupt(CELLS["run"], sim := magnet(), checkpoint)
    for name, tag in (("b", ""), ("run", "other")):
        with pytest.raises(gs.InputError, match="different problem"):
            CELLS[name](sim, checkpoint=gs.Checkpoint(checkpoint.path, tag=tag))
    assert CELLS["run"](sim, checkpoint=checkpoint).equals(CELLS["run"](magnet()))


def test_without_the_file_the_call_starts_from_where_it_stopped(checkpoint):
    interrupt(CELLS["run"], sim := magnet(), checkpoint)
    checkpoint.path.unlink()
    assert CELLS["run"](sim, checkpoint=checkpoint).t_s[0] == 2e-12


def test_the_nudge_tells_two_calls_apart(checkpoint):
    magnet().minimize(checkpoint=checkpoint)
    with pytest.raises(gs.InputError, match="different problem"):
        magnet().minimize(checkpoint=checkpoint, nudge=False)


@pytest.mark.parametrize("name", CELLS)
def test_a_checkpoint_from_python_in_format_1_resumes_with_whole_rows(name, checkpoint):
    shutil.copy(DATA / "format1_python" / f"{name}.npz", checkpoint.path)
    sim, unbroken = (magnet(B=B if name == "hysteresis" else ramp) for _ in range(2))
    for one in (sim, unbroken):
        one.m = (1, 0, 0)  # the same bits on every CPU, since m enters the key
    table, expected = CELLS[name](sim, checkpoint=checkpoint), CELLS[name](unbroken)
    assert list(table.columns) == list(expected.columns)
    columns = ["t_s", "mx", "my", "mz", "Bx_T", "By_T", "Bz_T"]
    assert table[columns].to_numpy() == pytest.approx(expected[columns].to_numpy(), abs=1e-4)


@pytest.mark.parametrize("run", ["b", "multirate"])
def test_a_checkpoint_from_the_command_line_in_format_1_keeps_each_stages_field(run, tmp_path):
    old = shutil.copytree(DATA / "format1" / run, tmp_path / "old")
    ending = gspmag("run", old / "problem.toml", "--out", old / "out", "--no-pictures")
    assert "Resuming" in ending.stderr
    table, expected = pd.read_csv(old / "out" / "table.csv"), pd.read_csv(old / "unbroken.csv")
    assert table.filter(like="_T").equals(expected.filter(like="_T"))
