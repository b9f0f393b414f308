"""When a problem's table has the moment's columns."""

import shutil
from pathlib import Path

import pandas as pd
from common import DATA, MEAN, PROBLEM, RUN

from gspmag.stages import MOMENT


def test_rows_that_were_stored_without_the_moment_resume_into_a_table_without_gaps(call):
    shutil.copytree(DATA / "format2" / "stack", "old")
    for out in ("old/out", "anew"):
        assert call("run", "old/problem.toml", "--out", out, "--no-pictures").status == 0
    old, resumed, new = map(
        pd.read_csv, ("old/unbroken.csv", "old/out/table.csv", "anew/table.csv")
    )
    assert resumed.isna().equals(old.isna())
    assert list(new.columns) == [*old.columns, *MOMENT]


def test_a_stage_with_one_Ms_has_the_moment_if_another_has_it(call):
    region = '[material.other]\n[region.left]\nx = [0, "10 nm"]\nmaterial = "other"\n'
    Path("p.toml").write_text(PROBLEM + RUN + "material.other.Ms = 4e5\n" + region, "utf-8")
    assert call("run", "p.toml", "--out", "out", "--no-pictures").status == 0
    table = pd.read_csv("out/table.csv")
    same = (table[list(MOMENT)].to_numpy() == table[MEAN].to_numpy()).all(axis=1)
    assert same.tolist() == (table.stage == 1).tolist()
    assert table[list(MOMENT)].notna().all(axis=None)
