"""A stopped script goes on to the same bytes, wherever it was stopped."""

import shutil
import signal
import subprocess
import time
from contextlib import suppress

import numpy as np
import pytest
from common import DATA, command
from scripts import MAGNET, run_text, table

import gspmag as gs
from gspmag.io import checkpoint as files
from gspmag.mumax.output import checkpoint
from gspmag.mumax.running import session, tasks
from gspmag.stepping import loop

SAMPLE = DATA / "format1_script"
SCRIPT = (SAMPLE / "script.mx3").read_text()


class Killed(BaseException):
    pass


def results(folder):
    kept = [p for p in (folder / "script.out").rglob("*.*") if p.is_file() and p.name != "log.txt"]
    return {path.name: path.read_bytes() for path in kept}


def stop_after(monkeypatch, owner, name, calls):
    real, left = getattr(owner, name), [calls]

    def counted(*arguments, **options):
        if not left[0]:
            raise Killed
        left[0] -= 1
        return real(*arguments, **options)

    monkeypatch.setattr(owner, name, counted)


def kills_until_done(folder, text, saver, saves):
    """Each comes just before a checkpoint, so that all since the last has to be taken back."""
    for kills in range(200):
        with pytest.MonkeyPatch.context() as patch, suppress(Killed):
            stop_after(patch, saver, "save", saves[kills % len(saves)])
            run_text(folder, text, checkpoint_every=0)
            return kills
    pytest.fail("it makes no headway")


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    run_text(folder := tmp_path_factory.mktemp("unbroken"), SCRIPT)
    return folder


def test_a_script_that_is_killed_again_and_again_gives_the_same_files(unbroken, tmp_path):
    assert kills_until_done(tmp_path, SCRIPT, checkpoint, [2, 3, 4, 5, 6]) > 10
    assert results(tmp_path) == results(unbroken)


def test_a_script_that_is_killed_before_any_checkpoint_starts_anew(unbroken, tmp_path):
    with pytest.MonkeyPatch.context() as patch, pytest.raises(Killed):
        stop_after(patch, tasks, "_step", 30)
        run_text(tmp_path, SCRIPT)
    run_text(tmp_path, SCRIPT)
    assert results(tmp_path) == results(unbroken)


@pytest.mark.parametrize(("how", "status"), [(signal.SIGKILL, -9), (signal.SIGTERM, 143)])
def test_the_same_command_carries_on_after_a_signal(how, status, unbroken, tmp_path):
    (tmp_path / "script.mx3").write_text(SCRIPT)
    words = command("run", "script.mx3", "--checkpoint-every", "0", "--no-pictures")
    with subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE) as run:
        while not (tmp_path / "script.out" / "m000001.ovf").exists():
            assert run.poll() is None, run.stderr.read()
            time.sleep(0.001)
        run.send_signal(how)
        assert run.wait() == status
    run_text(tmp_path, SCRIPT)
    assert results(tmp_path) == results(unbroken)
    assert "//Resumed" in (tmp_path / "script.out" / "log.txt").read_text()


def test_steps_in_compiled_groups_give_the_files_of_single_ones_with_kills(tmp_path, monkeypatch):
    text = MAGNET + """
        TableAdd(dt); TableAdd(NEval); TableAddVar(step, "step", ""); TableAutoSave(4e-12)
        B_ext = Vector(0, 0.1*sin(1e11*t), 0); Run(1e-11)
        Temp = 300; Run(5e-12); FixDt = 1e-12; AutoSave(m, 1e-13); Run(2e-12)
    """  # fmt: skip
    for name in ("_FIRST_STEPS", "_WORTH_BINDING", "_WORTH_COMPILING"):
        monkeypatch.setattr(loop, name, 0)
    (grouped := tmp_path / "grouped").mkdir()
    with pytest.MonkeyPatch.context() as patch:
        stop_after(patch, tasks, "_step", 12)
        run_text(grouped, text)
    assert table(grouped)["step ()"].iloc[-1] > 40
    monkeypatch.setattr(loop, "_MOST_CELLS", 0)
    assert kills_until_done(tmp_path, text, checkpoint, [25]) > 1
    assert results(tmp_path) == results(grouped)


@pytest.mark.parametrize("call", ["Relax()", "Minimize()"])
def test_a_large_magnet_resumes_within_a_relaxation(call, tmp_path, monkeypatch):
    text = MAGNET + f"B_ext = Vector(0, 0.2 + t, 0); {call}; TableSave(); t = 0.1; {call}; Save(m)"
    monkeypatch.setattr(session, "_CELLS_WORTH_SAVING", 1)
    (whole := tmp_path / "whole").mkdir()
    run_text(whole, text)
    assert kills_until_done(tmp_path, text, files, [12]) > 1
    assert results(tmp_path) == results(whole)


def test_the_stored_checkpoint_of_version_1_resumes(unbroken, tmp_path):
    shutil.copytree(SAMPLE / "stopped", tmp_path / "script.out")
    stored = table(tmp_path).to_numpy()
    run_text(tmp_path, SCRIPT)
    assert "//Resumed" in (tmp_path / "script.out" / "log.txt").read_text()
    assert results(tmp_path).keys() == results(unbroken).keys()
    # Another release may take other noisy steps, and the script draws once a step. So the stored
    # rows after the checkpoint are the reference, up to the next run with noise.
    resumed = table(tmp_path).to_numpy()
    assert np.array_equal(resumed[:3], stored[:3])
    np.testing.assert_allclose(resumed[3:5], stored[3:5], rtol=1e-3, atol=1e-3)
    np.testing.assert_allclose(resumed[:, 0], table(unbroken).to_numpy()[:, 0], 1e-6)


def test_a_newer_or_a_damaged_checkpoint_is_refused(tmp_path, monkeypatch):
    shutil.copytree(SAMPLE / "stopped", out := tmp_path / "script.out")
    monkeypatch.setattr(checkpoint, "VERSION", 0)
    with pytest.raises(gs.InputError, match="newer gspmag"):
        run_text(tmp_path, SCRIPT)
    (out / "checkpoint.npz").write_bytes((out / "checkpoint.npz").read_bytes()[:-100])
    with pytest.raises(gs.InputError, match="damaged"):
        run_text(tmp_path, SCRIPT)
    assert (out / "table.txt").read_bytes() == (SAMPLE / "stopped" / "table.txt").read_bytes()
