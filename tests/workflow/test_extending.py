"""Follows docs/extending.md."""

import os
import subprocess
import sys

import pandas as pd
import pytest
from checkout import SMOKE
from pages import examples

SPIN_IN_A_CUBIC_CRYSTAL = """
import gspmag as gs
for how in ({}, {"scheme": "multirate"}, {"scheme": "lagged", "dt": 1e-13}):
    mesh, material = gs.Mesh((1, 1, 1), (5e-9,) * 3), gs.Material(8e5, 1.3e-11, 1)
    print(gs.Simulation(mesh, material, (0.5, 0.7, 0.3)).hysteresis([(0, 0, 0)], **how).my[0])
"""


@pytest.fixture(scope="module", autouse=True)
def guide(checkout):
    for _, file, code in examples("docs/extending.md"):
        (checkout.path / file).write_text(code, "utf-8")


def test_a_new_term_reaches_the_minimiser_and_old_and_new_schemes(checkout):
    term = (
        'from gspmag.terms.cubic import Cubic\n    return {"cubic": Cubic(grid, material, 4.8e4)}'
    )
    with checkout.edited("src/gspmag/stepping/model.py", "return {}", term):
        command = [sys.executable, "-c", SPIN_IN_A_CUBIC_CRYSTAL]
        source = {"PYTHONPATH": str(checkout.path / "src")}
        output = subprocess.check_output(command, env=os.environ | source)
    assert list(map(float, output.split())) == pytest.approx([1, 1, 1], abs=1e-4)


def test_a_new_experiment_gets_its_table(checkout):
    jobs = '"remanence": Experiment({str(n): {"edge": n} for n in (10, 20)}), "problem4":'
    with checkout.edited("rules/jobs.py", '"problem4":', jobs):
        checkout.snakemake("results/smoke/data/remanence.csv", *SMOKE)
    table = pd.read_csv(checkout.path / "results" / "smoke" / "data" / "remanence.csv")
    assert table.edge.to_list() == [10, 20]
    assert table.converged.all()
