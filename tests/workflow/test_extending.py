"""Follows docs/extending.md."""

import os
import subprocess
import sys

import pandas as pd
import pytest
from checkout import SMOKE
from common import SCHEMES
from pages import examples

STRAINED_AS_UNIAXIAL = """
import dataclasses
import gspmag as gs
from gspmag import schemes

mesh, plain = gs.Mesh((5, 4, 2), (4e-9,) * 3, "x"), gs.Material(8e5, 1.3e-11, 0.5)
uniaxial = dataclasses.replace(plain, Ku=-1e5, easy_axis=(0, 1, 0))
start, strain = gs.states.random(mesh) + [2, 2, 1], [gs.terms.Strain(1e8, (0, 1e-3, 0))]
for scheme in (*schemes.names(), "minimize"):
    sims = gs.Simulation(mesh, plain, start, terms=strain), gs.Simulation(mesh, uniaxial, start)
    for sim in sims:
        sim.minimize() if scheme == "minimize" else sim.run(2e-12, scheme=scheme, dt=2e-14)
    energy = sims[0].energies()["total"] / sims[1].energies()["total"]
    print(scheme, max(abs(sims[0].m - sims[1].m).max(), abs(energy - 1)))
"""


@pytest.fixture(scope="module", autouse=True)
def guide(checkout):
    for _, file, code in examples("docs/extending.md"):
        (checkout.path / file).write_text(code, "utf-8")


def test_a_new_term_reaches_the_minimiser_and_old_and_new_schemes(checkout):
    assert len((checkout.path / "src/gspmag/terms/strain.py").read_text().splitlines()) < 60
    with checkout.edited("src/gspmag/terms/__init__.py", new="from .strain import Strain\n"):
        command = [sys.executable, "-c", STRAINED_AS_UNIAXIAL]
        source = {"PYTHONPATH": str(checkout.path / "src")}
        output = subprocess.check_output(command, env=os.environ | source, text=True)
    differences = dict(map(str.split, output.splitlines()))
    assert set(differences) == {*SCHEMES, "lagged", "minimize"}
    assert all(float(difference) < 1e-6 for difference in differences.values()), differences


def test_a_new_experiment_gets_its_table(checkout):
    jobs = '"remanence": Experiment({str(n): {"edge": n} for n in (10, 20)}), "problem4":'
    with checkout.edited("rules/jobs.py", '"problem4":', jobs):
        checkout.snakemake("results/smoke/data/remanence.csv", *SMOKE)
    table = pd.read_csv(checkout.path / "results" / "smoke" / "data" / "remanence.csv")
    assert table.edge.to_list() == [10, 20]
    assert table.converged.all()
