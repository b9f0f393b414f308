import re
from contextlib import ExitStack

import pytest
from checkout import SMOKE


@pytest.fixture(scope="module")
def all_jobs(checkout):
    """Leaves the checkout as after a whole run, with empty files for results."""
    jobs = checkout.planned()
    for block in jobs.values():
        for outputs in re.findall(r"^    (?:output|benchmark|log): (.*)", block, re.M):
            for path in (checkout.path / name for name in outputs.split(", ")):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.touch()
    checkout.snakemake("--touch", "--forceall", *SMOKE)
    return jobs


def simulations(jobs):
    return {name for name in jobs if ":" in name}


def test_an_edit_to_the_solver_reruns_every_experiment_until_it_is_undone(checkout, all_jobs):
    with checkout.edited("src/gspmag/stepping/heat.py"):
        assert simulations(checkout.planned()) == simulations(all_jobs) > {"loop:b"}
    assert checkout.planned() == {}


def test_an_edit_to_a_scheme_reruns_the_jobs_that_use_it(checkout, all_jobs):
    with checkout.edited("src/gspmag/schemes/a.py"):
        planned = simulations(checkout.planned())
    assert {"loop:a", "accuracy:a", "timing:1d_time_printed"} <= planned
    assert not {"loop:b", "accuracy:b", "problem4:both_fields"} & planned


def test_an_edit_to_a_figure_redraws_it_and_the_report(checkout, all_jobs):
    with checkout.edited("figures/loop.py"):
        assert set(checkout.planned()) == {"draw_figure4_loop", "report", "all"}


def test_a_changed_parameter_reruns_the_jobs_that_use_it(checkout, all_jobs):
    with checkout.edited("experiments/config/smoke.yaml", "inner_step: 6e-3", "inner_step: 4e-3"):
        planned = simulations(checkout.planned())
    others = {"printed_branch:falling", "sensitivity:coarse"}
    assert planned == {f"loop:{scheme}" for scheme in ("gspm", "a", "b")} | others
    planned = checkout.planned("resonance={every: 1e-12}")
    assert simulations(planned) == {"resonance:ringdown"}
    assert checkout.planned("film={dt: 1e-12}") == {}


def test_docs_command_line_and_plotting_rerun_no_simulation(checkout, all_jobs):
    names = ["README.md", "figures/style.py"]
    parts = "cli/__init__", "plot/slices", "io/pictures", "problem/building/load"
    names += [f"src/gspmag/{name}.py" for name in parts]
    with ExitStack() as edits:
        for name in names:
            edits.enter_context(checkout.edited(name))
        planned = checkout.planned()
    assert "draw_figure4_loop" in planned
    assert simulations(planned) == set()


def test_a_new_scheme_is_one_file_and_one_line(checkout, all_jobs):
    schemes = checkout.path / "src" / "gspmag" / "schemes"
    (schemes / "mine.py").write_bytes((schemes / "a_consistent.py").read_bytes())
    with checkout.edited("experiments/config/paper.yaml", "  - b\n", "  - b\n  - mine\n"):
        planned = simulations(checkout.planned())
    (schemes / "mine.py").unlink()
    assert {"accuracy:mine", "stability:mine", "timing:3d_space_printed"} <= planned
    assert not {"accuracy:b", "loop:b"} & planned


def test_every_job_has_a_log_and_resources(all_jobs):
    for name, block in all_jobs.items():
        assert name == "all" or all(word in block for word in ("log: ", "mem_mb=", "runtime="))


def test_a_mistake_in_the_config_stops_the_run(checkout):
    assert "film.dtt: unknown key" in checkout.snakemake("--config", "film={dtt: 1}", fails=True)
