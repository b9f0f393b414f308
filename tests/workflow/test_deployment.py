"""Clusters, conda and GitHub's runners, as far as they can be tried without one."""

import math
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
import yaml
from checkout import SMOKE
from common import ROOT
from snakemake.exceptions import WorkflowError

from rules import start

TIMED = "results/smoke/parts/work/film.csv"
CONDA = """#!/bin/sh
case $1 in
    info) echo '{"conda_prefix": "/nowhere", "platform": "linux-64"}' ;;
    --version) echo conda 99.1.0 ;;
    config) echo '{"get": {"channel_priority": "strict"}}' ;;
    env) while [ "$1" != --prefix ]; do shift; done; mkdir "$2" ;;
esac
"""
# Tells of another version, and makes no environment.
PYTHON = """#!/bin/sh
case $1 in
    -c) "{real}" -S -c "import sys; sys.version_info = 3, {minor}; sys._base_executable = '$0'
$2" ;;
    --version) echo Python 3.{minor} ;;
esac
"""


def test_a_limit_on_local_jobs_makes_no_cluster(checkout):
    planned = checkout.snakemake("-n", "--jobs", "4", TIMED, *SMOKE)
    cores = min(8, start._real_cores())
    assert "--exclusive" not in planned
    assert f"threads: {cores}\n" in planned or cores == 1


def test_one_job_at_a_time_on_slurm_is_still_a_cluster(checkout):
    paper = [f"results/paper/parts/{job}.csv" for job in ("work/film", "problem4/both_fields")]
    planned = checkout.snakemake("-n", "--profile", "profiles/slurm", "--jobs", "1", *paper)
    assert planned.count("--exclusive") == 1
    # With its two Snakemake processes, the lighter of these jobs peaks at 407 MB.
    assert min(map(int, re.findall(r"mem_mb=(\d+)", planned))) > 1.25 * 407


@pytest.mark.parametrize(
    ("python", "folder"), [("/my env/python", "plain"), ("/env/python", "$HOME"), ("/python", "5%")]
)
def test_a_path_that_would_break_slurms_jobs_is_named(monkeypatch, tmp_path, python, folder):
    (tmp_path / folder).mkdir()
    monkeypatch.chdir(tmp_path / folder)
    monkeypatch.setattr(sys, "executable", python)
    with pytest.raises(WorkflowError, match=re.escape(python if " " in python else folder)):
        start._prepare_slurm()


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


@pytest.mark.parametrize(("quota", "cores"), [(0.5, 1), (2.5, 3), (math.inf, 64)])
def test_the_cores_keep_to_a_containers_quota(monkeypatch, quota, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(start.cgroups, "cores", lambda: quota)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")  # which is about one job
    assert start._real_cores() == cores


@pytest.mark.parametrize(
    ("pythons", "chosen"),
    [
        ({"python3": 14, "python3.12": 12}, "3.12"),
        ({"python3": 14}, "3.14"),
        ({"python3": 9}, None),
    ],
)
def test_run_prefers_a_python_with_wheels_or_says_what_a_newer_one_needs(tmp_path, pythons, chosen):
    (tmp_path / "bin").mkdir()
    for name in ("run", "requirements.txt", "pyproject.toml"):
        shutil.copy2(ROOT / name, tmp_path)
    for tool in ("cat", "cksum", "dirname"):
        (tmp_path / "bin" / tool).symlink_to(shutil.which(tool))
    for name, minor in pythons.items():
        (tmp_path / "bin" / name).write_text(PYTHON.format(real=sys.executable, minor=minor))
        (tmp_path / "bin" / name).chmod(0o755)
    only = {"PATH": str(tmp_path / "bin")}
    ending = subprocess.run([tmp_path / "run", "true"], env=only, capture_output=True, text=True)
    assert ending.returncode == 1
    assert (f"pins for Python {chosen}" if chosen else "needs Python 3.11") in ending.stderr
    assert ("immutables" in ending.stderr) == (chosen == "3.14")
