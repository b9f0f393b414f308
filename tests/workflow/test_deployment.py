"""Clusters, conda and GitHub's runners, as far as they can be tried without one."""

import os
import re
from pathlib import Path
from urllib.parse import unquote, urlparse

import yaml
from checkout import SMOKE
from common import ROOT

TIMED = "results/smoke/parts/work/film.csv"
CONDA = """#!/bin/sh
case $1 in
    info) echo '{"conda_prefix": "/nowhere", "platform": "linux-64"}' ;;
    --version) echo conda 99.1.0 ;;
    config) echo '{"get": {"channel_priority": "strict"}}' ;;
    env) while [ "$1" != --prefix ]; do shift; done; mkdir "$2" ;;
esac
"""


def test_a_limit_on_local_jobs_makes_no_cluster(checkout):
    planned = checkout.snakemake("-n", "--jobs", "4", TIMED, *SMOKE)
    cores = min(8, len(os.sched_getaffinity(0)))
    assert "--exclusive" not in planned
    assert f"threads: {cores}\n" in planned or cores == 1


def test_one_job_at_a_time_on_slurm_is_still_a_cluster(checkout):
    paper = [f"results/paper/parts/{job}.csv" for job in ("work/film", "problem4/both_fields")]
    planned = checkout.snakemake("-n", "--profile", "profiles/slurm", "--jobs", "1", *paper)
    assert planned.count("--exclusive") == 1
    # With its two Snakemake processes, the lighter of these jobs peaks at 407 MB.
    assert min(map(int, re.findall(r"mem_mb=(\d+)", planned))) > 1.25 * 407


def test_the_file_that_snakemake_hands_to_conda_needs_nothing_beside_it(checkout, tmp_path):
    (tmp_path / "conda").write_text(CONDA)
    (tmp_path / "conda").chmod(0o755)
    options = "--sdm", "conda", "--conda-create-envs-only"
    checkout.snakemake(TIMED, *options, *SMOKE, PATH=f"{tmp_path}:{os.environ['PATH']}")
    (copy,) = checkout.path.glob(".snakemake/conda/*.yaml")
    *pins, own = yaml.safe_load(copy.read_text())["dependencies"][-1]["pip"]
    assert pins == re.findall(r"^\w.*", (ROOT / "requirements.txt").read_text(), re.M)
    assert Path(unquote(urlparse(own.removeprefix("-e ")).path)) == checkout.path.resolve()


def test_githubs_actions_are_past_the_retired_node_20():
    first_on_node_24 = {"actions/checkout": 5, "actions/setup-python": 6}
    used = re.findall(r"uses: (\S+)@v(\d+)", (ROOT / ".github/workflows/ci.yml").read_text())
    assert {name: int(major) >= first_on_node_24[name] for name, major in used} == dict.fromkeys(
        first_on_node_24, True
    )
