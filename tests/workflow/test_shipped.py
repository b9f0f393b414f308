import shutil

import numpy as np
import pandas as pd
import pytest
from common import MEAN, ROOT

from experiments.config.load import load_config
from experiments.film import simulation
from paper import manifest
from paper.claims import film, order, verdicts
from paper.folder import Results
from paper.verify import CHECKS, verify
from rules.jobs import experiments

SHIPPED = ROOT / "paper" / "results"
CONFIG = load_config({})


@pytest.fixture
def copy(tmp_path):
    return Results(shutil.copytree(SHIPPED, tmp_path / "copy"), "", CONFIG.criteria.model_dump())


def change(results, experiment, column, new):
    table = results.data(experiment)
    table[column] = new(table)
    table.to_csv(results.folder / "data" / f"{experiment}.csv", index=False)


def test_the_shipped_results_build_the_shipped_verdicts_and_a_report(checkout):
    checkout.snakemake("shipped")
    built = checkout.path / "results" / "shipped"
    for name in ("claims.csv", "verdicts.csv"):
        assert pd.read_csv(built / name).equals(pd.read_csv(SHIPPED / name))
    assert (built / "report.pdf").read_bytes().startswith(b"%PDF")
    assert len(list(built.glob("figures/figure?_*.p[dn][fg]"))) == 2 * 7
    assert len(list(built.glob("tables/table?_*"))) == 2 * 5


def test_the_shipped_results_are_those_of_the_manifest():
    assert manifest.mismatches(SHIPPED) == []
    assert manifest.read(SHIPPED)["starts"][-1]["end"] == "success"


def test_the_shipped_loops_are_whole_and_converged():
    loops = Results(SHIPPED).data("loop")
    assert list(loops.scheme.unique()) == CONFIG.film.schemes
    assert loops.converged.all()
    assert set(loops.cells) == {"[250, 250, 5]"}


def test_the_shipped_profiles_have_the_papers_size(copy):
    for scheme in CONFIG.film.schemes:
        for alpha in CONFIG.profiles.alphas:
            m, parameters = copy.profile(scheme, alpha)
            assert (m.shape, parameters["duration"]) == ((250, 250, 3), 10e-9)
            assert np.abs(np.linalg.norm(m, axis=-1) - 1).max() < 1e-6


@pytest.mark.parametrize("scheme", CONFIG.film.schemes)
def test_todays_steps_are_those_behind_the_shipped_profiles(scheme):
    """So tuning needs no rerun of the film. The profiles are in single precision."""
    shipped = Results(SHIPPED)
    rows = shipped.data("profiles").query("scheme == @scheme and alpha == 0.1")
    _, p = shipped.profile(scheme, 0.1)
    table = simulation(p, threads=2, striped=True).run(p["every"], None, scheme, p["dt"])
    assert np.abs(table[MEAN].to_numpy() - rows[MEAN].to_numpy()[:2]).max() < 2e-6
    assert np.allclose(table.E_total_J, rows.E_total_J[:2], rtol=2e-6, atol=0)


def test_verify_has_a_check_for_each_experiment_and_passes_equal_results(copy):
    assert set(CHECKS) == set(experiments(CONFIG))
    assert verify(copy, Results(SHIPPED), list(CHECKS))


@pytest.mark.parametrize(
    ("experiment", "column", "factor"),
    [
        ("accuracy", "error", 1.01),
        ("loop", "mx", 0.99),
        ("profiles", "E_total_J", 1.01),
        ("switching", "vanishing_field_T", 1.003),
    ],
)
def test_verify_names_a_changed_number(copy, capsys, experiment, column, factor):
    change(copy, experiment, column, lambda t: t[column] * np.where(t.index == 0, factor, 1))
    assert not verify(copy, Results(SHIPPED), [experiment])
    report = capsys.readouterr().out
    assert f"DIFFERS {experiment}" in report
    assert report.count(" shipped\n") == 1


@pytest.mark.parametrize("experiment", ["timing", "work"])
@pytest.mark.parametrize(("slowed", "passes"), [("gspm", True), ("b", False)])
def test_verify_judges_only_the_order_of_the_times(copy, experiment, slowed, passes):
    change(copy, experiment, "step_s", lambda t: t.step_s * np.where(t.scheme == slowed, 9, 3))
    assert verify(copy, Results(SHIPPED), [experiment]) == passes


@pytest.mark.parametrize(
    ("claim", "failing", "verdict"),
    [
        ("work", ["ffts_table"], "confirmed"),
        ("work", ["solves"], "not confirmed"),
        ("stability", ["no_wave_grows_b"], "not confirmed"),
        ("time_order", ["full_equation_a"], "not confirmed"),
        ("agreement", ["loops_agree"], "confirmed in part"),
    ],
)
def test_a_claims_verdict_follows_the_checks_that_decide_it(copy, claim, failing, verdict):
    checks = pd.read_csv(SHIPPED / "claims.csv")
    checks["verdict"] = np.where(checks.id.isin(failing), "fails", "holds")
    found = verdicts.verdicts(copy, checks).set_index("id").verdict
    assert found[claim] == verdict
    assert set(found.drop(claim)) == {"confirmed"}


@pytest.mark.parametrize(("power", "verdict"), [(1, "holds"), (0.8, "fails"), (np.nan, "fails")])
def test_a_verdict_on_the_order_follows_the_data(copy, power, verdict):
    change(copy, "accuracy", "error", lambda table: table["dt"] ** power)
    assert {c.id: c.verdict for c in order.claims(copy)}["order_3d_time_printed"] == verdict


@pytest.mark.parametrize(("field", "verdict"), [(9.2e-3, "holds"), (10e-3, "fails")])
def test_a_verdict_on_the_switch_field_follows_the_data(copy, field, verdict):
    def square(table):
        return np.sign(table.B_T + np.where(table.branch == "falling", field, -field))

    change(copy, "loop", "mx", square)
    found = {claim.id: claim.verdict for claim in film.claims(copy)}
    assert (found["switch_field_sign"], found["loops_agree"]) == (verdict, "holds")
