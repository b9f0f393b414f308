from pathlib import Path

import pandas as pd
import pytest
from common import gspmag
from sweeping import (
    OUT,
    SCRIPT,
    assert_script_follows_the_closed_form,
    in_this_process,
    write_script,
)

from gspmag.sweep import launch, listing


@pytest.fixture(autouse=True)
def without_snakemake(monkeypatch):
    monkeypatch.setattr(launch, "here", in_this_process)


def test_each_point_is_the_script_with_its_values_and_is_solved_once(call):
    sweep = *write_script(), "--vary", "alpha=0.1"
    ending = gspmag(*sweep, "--vary", "bz=-0.1,1", "--cores", "1")
    table = pd.read_csv(OUT / "sweep.csv")
    assert ending.returncode == 1
    assert table.status[1].startswith("failed: line 12, column 1: Expect failed")

    ending = call(*sweep, "--vary", "bz=-0.1,0.2", "--all-rows")
    assert (ending.status, "of which 1 have" in ending.message) == (0, True)
    table = pd.read_csv(OUT / "sweep.csv")
    assert len(table) == 2 * 21
    assert_script_follows_the_closed_form(table)
    last = table.iloc[-1]
    assert (last.B_extz_T, last.Bz_T, last.Msat_A_per_m) == (0.2, 0.4, 8e5)
    assert (OUT / "sweep.png").exists()

    call("run", "scripts/spin.mx3", "--no-pictures", "--set", "alpha=0.1", "--set", "Bz=0.2")
    alone = Path("scripts/spin.out/table.txt").read_bytes()
    assert (OUT / last.folder / "table.txt").read_bytes() == alone


def test_vectors_and_texts_are_values(call):
    fields = "B_ext=vector(0, 0, -1e-3),vector(0,0,0.2)"
    ending = call(*write_script(), "--vary", fields, "--vary", 'status="=1,(2"')
    assert ending.status == 0, ending.message
    table = pd.read_csv(OUT / "sweep.csv")
    assert table["B_ext.z"].tolist() == table.B_extz_T.tolist() == [-1e-3, 0.2]
    assert table["status (varied)"].tolist() == ["'=1,(2"] * 2
    assert [point.finished for point in listing.points_in(OUT)] == [True, True]


def test_a_script_needs_no_table(call):
    ending = call(*write_script('x := 1\nFprintln("square.txt", x * x)'), "--vary", "x=2,3")
    assert ending.status == 0, ending.message
    squares = [(point.folder / "square.txt").read_text() for point in listing.points_in(OUT)]
    assert squares == ["4\n", "9\n"]


def test_while_jobs_wait_the_script_may_change_but_not_its_input(call, monkeypatch):
    def meanwhile(text, m):
        def here(*arguments):
            write_script(text, m)
            in_this_process(*arguments)

        monkeypatch.setattr(launch, "here", here)

    meanwhile("spoilt", (1, 0, 0))
    assert call(*write_script(), "--vary", "bz=0.1").status == 0
    meanwhile(SCRIPT, (0, 1, 0))
    assert (
        "a file that the script reads has changed" in call(*write_script(), "--vary=bz=0").message
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--vary", "By=1"], "--vary By=1: scripts/spin.mx3 does not set By"),
        (["--vary", "Msat=8e5,-1"], "Msat=-1, so none was solved"),
        (["--vary", "Bz=1,,2"], "a value is missing"),
        (["--vary", "Bz=sin(1,2"], "never closed"),
        (["--vary", "Bz=0", "--vary", "BZ=0.1"], "twice"),
        (["--vary", "Bz=0", "--ovf", "text"], "OutputFormat"),
    ],
)
def test_a_mistake_at_any_point_starts_nothing(call, options, words):
    status, message = call(*write_script(), *options)
    assert (status, OUT.exists()) == (1, False)
    assert words in message
