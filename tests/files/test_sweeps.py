import os
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from common import DATA, PROBLEM, ROOT, gspmag
from sweeping import FIELDS, OUT, SPIN, SWEEP, assert_follows_the_closed_form, in_this_process

from gspmag.problem.reading import settings
from gspmag.sweep import launch, listing, picture


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("0.01", 0.01),
        ("10 mT", "10 mT"),
        ('"a, b"', "a, b"),
        ("false", False),
        ("[[1mT, 0,0], [0, '2 mT', -1e-3]]", [["1mT", 0, 0], [0, "2 mT", -1e-3]]),
        ("__import__('os')", "__import__('os')"),
    ],
)
def test_a_value_is_toml_or_a_plain_word(typed, value):
    assert settings.value_of(typed) == value


def test_set_is_the_same_as_editing_the_file(solve):
    edited = PROBLEM.replace("0.1\n", "0.3\n").replace("4.3 mT", "9 mT") + "[solver]\ndemag = false"
    assert solve(edited).status == 0
    changes = "material.alpha=0.3", "stage.1.B[2]=9mT", "solver.demag=false"
    assert "already" in solve(PROBLEM, *(f"--set={change}" for change in changes)).message


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--vary", "material.alpha=0.1,-1"], "material.alpha=-1, so none was solved"),
        (["--vary", "material.alfa=1"], "'alpha'"),
        (["--vary", "material.alpha"], "KEY=VALUE"),
        (["--vary", "material.alpha=1,,2"], "a value is missing"),
        (["--vary", "stage.2.duration=1ps"], "stage.1 to stage.1"),
        (["--vary", "stage.1.B=[0,0,1"], "brackets"),
        (["--vary", "material.A=1", "--vary", "material.A=2"], "twice"),
        (["--vary", "material.A=1", "--account", "mine"], "needs --slurm"),
        ([f"--vary=material.{key}={'1,' * 100}1" for key in ("A", "Ms")], "10,201 points"),
    ],
)
def test_a_mistake_at_any_point_starts_nothing(call, options, words):
    Path("a.toml").write_text(PROBLEM, "utf-8")
    status, message = call("sweep", "a.toml", "--out", "out", *options)
    assert status == 1
    assert words in message
    assert not Path("out").exists()


def test_one_failure_hides_no_other_point_and_a_new_value_alone_is_solved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("spin.toml").write_text(SPIN.replace("0.2 ns", "10 ps"))
    first = gspmag(*SWEEP, "--vary", "stage.1.B.z=1e250,0.1", "--cores", "1")
    table = pd.read_csv(OUT / "sweep.csv")
    assert first.returncode == 1
    assert "stage.1.B.z=1e250: failed" in first.stderr
    assert [status.split(":")[0] for status in table.status] == ["failed", "finished"]

    solved = OUT / table.folder[1] / "table.csv"
    before = solved.stat().st_mtime_ns
    second = gspmag(*SWEEP, "--vary", "stage.1.B.z=100 mT,0.2", "--all-rows")
    assert second.returncode == 0, second.stderr
    assert solved.stat().st_mtime_ns == before
    assert pd.read_csv(OUT / "sweep.csv")["stage.1.B.z"].tolist() == [0.1, 0.1, 0.2, 0.2]


def test_from_a_wheel_a_killed_sweep_finishes_with_the_table_of_unbroken_runs(
    call, tmp_path, monkeypatch
):
    from hatchling.builders.wheel import WheelBuilder

    wheel = next(WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"]))
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    for file in (ROOT / "src").rglob("*"):  # the compiled kernels come along, to save their time
        twin = tmp_path / "site" / file.relative_to(ROOT / "src")
        if file.suffix == ".kernel":
            twin.parent.mkdir(exist_ok=True)
            shutil.copy(file, twin)
        elif file.suffix == ".py" and twin.exists():
            shutil.copystat(file, twin)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))
    Path("spin.toml").write_text(SPIN)
    options = *SWEEP, *FIELDS, "--vary", "material.alpha=0.1,0.2"
    command = [sys.executable, "-m", "gspmag", *options]
    with subprocess.Popen(command, start_new_session=True) as sweep:
        while len(list(OUT.glob("*/*/run.json"))) < 3 or not list(OUT.glob("*/*/checkpoint.npz")):
            assert sweep.poll() is None
            time.sleep(0.002)
        os.killpg(sweep.pid, signal.SIGKILL)
    assert len(list(OUT.glob("*/*/table.csv"))) < 6
    ending = gspmag(*options)
    assert ending.returncode == 0, ending.stderr
    table = pd.read_csv(OUT / "sweep.csv")
    assert len(table) == 6
    assert_follows_the_closed_form(table)
    for B, alpha, folder in table[["stage[1].B.z", "material.alpha", "folder"]].to_numpy():
        changes = f"--set=stage.1.B.z={B}", f"--set=material.alpha={alpha}"
        call("run", "spin.toml", "--out", "alone", "--force", "--no-pictures", *changes)
        assert (OUT / folder / "table.csv").read_bytes() == Path("alone/table.csv").read_bytes()
    assert (OUT / "sweep.png").exists()


def test_a_stored_sweep_stays_finished(call):
    shutil.copytree(DATA / "format1_sweep", "old")
    before = pd.read_csv("old/out/sweep.csv")
    assert [point.label for point in listing.points_in(Path("old/out"))] == [
        "stage.1.B.z=0.1",
        "stage.1.B.z=0.2",
    ]
    ending = call("sweep", "old/spin.toml", "--vary", "stage.1.B.z=0.1,200mT", "--out", "old/out")
    assert (ending.status, "of which 0 have" in ending.message) == (0, True)
    pd.testing.assert_frame_equal(pd.read_csv("old/out/sweep.csv"), before)


def test_swept_text_stays_text(call, monkeypatch):
    monkeypatch.setattr(launch, "here", in_this_process)
    figures = []
    monkeypatch.setattr(picture, "_legend", lambda ax: figures.append(ax.figure))
    Path("spin.toml").write_text(SPIN.replace("0.2 ns", "20 ps"))
    titles = ["=1+1", "_$a_b_c$", "@x"]
    ending = call(*SWEEP, "--vary", f"title={','.join(titles)}", "--vary", "stage.1.B.z=-1mT")
    assert ending.status == 0, ending.message
    table = pd.read_csv(OUT / "sweep.csv")
    assert table.title.tolist() == ["'=1+1", "_$a_b_c$", "'@x"]
    assert table["stage.1.B.z"].tolist() == [-1e-3] * 3
    assert len(figures[0].axes[1].get_legend_handles_labels()[1]) == 3
