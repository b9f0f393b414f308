"""A checkpoint and a sweep's point are found by their problem's key, so no key may ever change."""

import hashlib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from common import DATA, ROOT

from gspmag.problem.building.load import load
from gspmag.sweep import points, problems

KEYS = dict(pd.read_csv(DATA / "released_problems" / "keys.csv").to_numpy())


def rounds_as_where_the_keys_were_taken():
    """A key holds the bits of the start, and numpy's last bit differs between kinds of CPU."""
    x = np.linspace(0.1, 3, 1000)
    values = np.array([f(x) for f in (np.exp, np.tanh, np.cosh, np.sin, np.cos, np.arctan)])
    return hashlib.sha256(values.tobytes()).hexdigest().startswith("a430dc17bb74d192")


@pytest.mark.parametrize("file", KEYS)
def test_a_problem_keeps_the_key_that_the_second_release_gave_it(file):
    if "state" in (ROOT / file).read_text("utf-8") and not rounds_as_where_the_keys_were_taken():
        pytest.skip("numpy rounds its functions differently here")
    assert load(ROOT / file).key() == KEYS[file]


def test_a_point_of_a_sweep_keeps_its_folder():
    file = "src/gspmag/examples/multilayer.toml"
    sweep = points.checked(
        problems.ProblemFile(ROOT / file, []), ["material.alpha=0.5"], Path("out")
    )
    assert [point.folder for point in sweep.points] == [Path("out/points", KEYS[file][:16])]
