"""What a released version wrote must open in every later one."""

import shutil

import numpy as np
import pandas as pd
import pytest
from common import DATA, MEAN


@pytest.mark.parametrize(
    "run",
    [
        *("format1/minimiser", "format1/b", "format1/multirate", "format1/rk45", "format2/stack"),
        *("format3/minimiser", "format3/window"),
    ],
)
def test_a_stored_interrupted_run_carries_on(call, run):
    shutil.copytree(DATA / run, "old")
    status, message = call("run", "old/problem.toml", "--out", "old/out", "--no-pictures")
    assert status == 0
    assert "Resuming" in message
    table, expected = pd.read_csv("old/out/table.csv"), pd.read_csv("old/unbroken.csv")
    assert set(expected.columns) <= set(table.columns)
    assert np.abs(table[MEAN] - expected[MEAN]).to_numpy().max() < 1e-4
    assert call("plot", "old/unbroken.csv").status == 0
