"""format1/ holds results as the first release shipped them. It is never regenerated."""

from pathlib import Path

import pandas as pd
from common import ROOT

from experiments.config.load import load_config
from figures import corrected_accuracy, loop
from figures.results import Results
from paper.claims import evidence, film

OLD = Results(Path(__file__).with_name("format1"), "", load_config({}).criteria.model_dump())
OLD_CHECKS = pd.read_csv(OLD.folder / "claims.csv", keep_default_na=False)


def test_old_loops_are_judged_as_they_were():
    checks = pd.DataFrame(film._loop_claims(OLD)).set_index("id").drop("loops_reverse_together")
    assert len(checks) == 4
    assert checks.equals(OLD_CHECKS.set_index("id").loc[checks.index, checks.columns])
    assert "along x all three schemes reverse between 9.6 and 10.4 mT." in evidence.switch(OLD)


def test_old_results_are_drawn():
    assert loop.draw(OLD).axes[0].get_title() == "(a) both branches, field along $x$"
    assert len(corrected_accuracy.draw(OLD).axes[0].lines) == 4 + 1


def test_the_shipped_files_keep_the_old_columns_and_checks():
    shipped = ROOT / "paper" / "results"
    for path in OLD.folder.rglob("*.csv"):
        old, new = (list(pd.read_csv(p)) for p in (path, shipped / path.relative_to(OLD.folder)))
        assert new[: len(old)] == old
    checks = pd.read_csv(shipped / "claims.csv")
    criteria, old = checks.set_index("id").criterion, OLD_CHECKS.query("source == 'paper'")
    assert list(criteria[old.id]) == list(old.criterion)
