import shutil
from importlib import import_module

import numpy as np
import pandas as pd
import pytest
from common import ROOT

from experiments.config.load import load_config
from experiments.job import Job
from gspmag.equation import twin
from paper import manifest, published
from paper.claims import validation as claims
from paper.folder import Results
from paper.measures.validation import WITH_REFERENCES, stable_steps
from paper.tables import gaps
from paper.verify import VALIDATION_CHECKS, verify
from rules.jobs import validation

SHIPPED = ROOT / "paper" / "validation"
CONFIG = load_config({})


@pytest.fixture
def copy(tmp_path):
    return Results(shutil.copytree(SHIPPED, tmp_path / "copy"), "", CONFIG.criteria.model_dump())


def replace(results, experiment, **columns):
    path = results.folder / "data" / f"{experiment}.csv"
    results.data(experiment).assign(**columns).to_csv(path, index=False)


def test_the_shipped_validation_is_that_of_its_manifest_and_holds(copy):
    assert manifest.mismatches(SHIPPED) == []
    found = pd.DataFrame(claims.claims(copy))
    assert list(found.measured) == list(pd.read_csv(SHIPPED / "claims.csv").measured)
    assert set(found.verdict) == {"holds"}
    assert set(VALIDATION_CHECKS) == set(validation(CONFIG))
    assert verify(copy, Results(SHIPPED), list(filter(copy.has, VALIDATION_CHECKS)))


@pytest.mark.parametrize(
    ("experiment", "factor"),
    [("pinning", 1.1), ("dmi", 1.001), ("kittel", 1.001), ("currents", 1.001), ("langevin", 1.05)],
)
def test_a_wrong_value_fails_its_claim_and_verify(copy, experiment, factor):
    replace(copy, experiment, value=lambda table: table.value * factor)
    assert [claim.id for claim in claims.claims(copy) if claim.verdict != "holds"] == [experiment]
    assert not verify(copy, Results(SHIPPED), [experiment])


@pytest.mark.parametrize("experiment", WITH_REFERENCES)
def test_each_row_at_smoke_size_holds_and_would_fail_if_it_were_wrong(copy, tmp_path, experiment):
    (parameters,) = validation(load_config({"size": "smoke"}))[experiment].jobs.values()
    with twin.never():
        rows = import_module(f"experiments.{experiment}").run(Job(parameters, []))
    rows.assign(format_version=1).to_csv(copy.folder / "data" / f"{experiment}.csv", index=False)
    right = Results(shutil.copytree(copy.folder, tmp_path / "right"))
    assert set(gaps.build(copy, experiment).agrees) == {"yes"}
    assert {claim.verdict for claim in claims.claims(copy)} == {"holds"}

    replace(copy, experiment, value=lambda table: table.value * 1.05)
    assert set(gaps.build(copy, experiment).agrees) == {"no"}
    failing = {claim.id for claim in claims.claims(copy) if claim.verdict != "holds"}
    assert failing == set(WITH_REFERENCES[experiment].values())
    assert not verify(copy, right, [experiment])


def test_a_stable_step_ends_at_the_first_run_that_gains_energy(copy):
    replace(copy, "magnet_stability", energy_ratio=lambda t: np.where(t["dt"] == 1e-12, 2, 0.5))
    assert set(stable_steps(copy)) == {0.3e-12}


def test_the_references_are_the_closed_forms():
    for (case, _), field in published.VALIDATION["pinning"].items():
        A, K, Ms = (e if name in case else 1 for name, e in (("A", 0.25), ("K", 0.1), ("Ms", 0.25)))
        closed = 2e6 * 4e-7 * np.pi * (1 - K * A) / (1 + np.sqrt(Ms * A)) ** 2
        assert field == pytest.approx(closed, abs=5e-4)
    found = list(map(published.langevin, CONFIG.validation.langevin.fields))
    assert found == pytest.approx([0.31304, 0.67164, 0.9], abs=2e-5)


def test_the_papers_run_leaves_the_validation_out(checkout):
    planned = checkout.snakemake("-n")
    assert "paper/validation/data/dmi.csv" in planned
    assert "results/paper/validation" not in planned
    assert "out of date: barriers/all_cases," in checkout.snakemake("ship_validation", fails=True)
