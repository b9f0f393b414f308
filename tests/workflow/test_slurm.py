"""Opt-in: ./run pytest -m slurm"""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import pandas as pd
import pytest
from checkout import SMOKE, Checkout
from common import command, gspmag
from sweeping import (
    ENDLESS,
    FIELDS,
    OUT,
    SPIN,
    SWEEP,
    assert_follows_the_closed_form,
    assert_script_follows_the_closed_form,
    one_node_slurm,
    squeue,
    wait_for,
    write_script,
)

from gspmag.io.lock import locked
from gspmag.sweep.points import checked
from gspmag.sweep.problems import ProblemFile

pytestmark = pytest.mark.slurm
ONE_POINT = *SWEEP, "--vary", "material.alpha=0.1", "--slurm"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("spin.toml").write_text(SPIN)


def jobs(state):
    """By the plugin's comment, which names the rule and its wildcards."""
    return dict(line.split() for line in squeue(state, "%k %i"))


def test_the_smoke_workflow_outlives_a_cancelled_job(tmp_path):
    checkout = Checkout(tmp_path / "checkout")
    results = checkout.path / "results" / "smoke"
    options = "--profile", "profiles/slurm", *SMOKE
    with one_node_slurm(2), checkout.start(*options, GSPMAG_CHECKPOINT_EVERY="0") as process:
        output = ThreadPoolExecutor().submit(process.stdout.read)
        while not list(results.glob("checkpoints/loop-b-*.npz")):
            assert process.poll() is None, output.result()
            time.sleep(0.02)
        # SIGTERM and then SIGKILL, as at a time limit.
        subprocess.run(["scancel", jobs("running")["rule_loop_wildcards_b"]], check=True)
        assert process.wait() == 0, output.result()
    assert "Resuming" in (results / "logs" / "loop" / "b.log").read_text()
    assert (results / "report.pdf").read_bytes().startswith(b"%PDF")


def test_each_point_is_a_job_also_with_a_blank_in_pythons_path(tmp_path):
    (tmp_path / "my $python").symlink_to(sys.prefix)
    python = tmp_path / "my $python" / Path(sys.executable).relative_to(sys.prefix)
    options = "--vary", "material.alpha=0.1,0.2", "--slurm", "--partition", "main", "--minutes", "7"
    with one_node_slurm():
        subprocess.run([python, *command(*SWEEP, *FIELDS, *options)[1:]], check=True)
        assert squeue("completed", "%l") == ["7:00"] * 6
    assert_follows_the_closed_form(pd.read_csv(OUT / "sweep.csv"))


def test_each_point_of_a_script_is_a_job():
    with one_node_slurm():
        options = "--vary", "bz=0.1,0.2", "--vary", "alpha=0.1", "--slurm"
        subprocess.run(command(*write_script(), *options), check=True)
        assert len(squeue("completed", "%i")) == 2
    assert_script_follows_the_closed_form(pd.read_csv(OUT / "sweep.csv"))


def test_jobs_that_end_or_are_preempted_between_two_looks_are_seen_to_end():
    """The sweep is held still until SLURM has forgotten each. A lock keeps the point waiting."""

    def look_away(sweep, meanwhile):
        sweep.send_signal(signal.SIGSTOP)
        meanwhile()
        wait_for(lambda: not squeue("all", "%i"), 300)
        sweep.send_signal(signal.SIGCONT)

    def preempt():
        urgent = ["sbatch", "--partition=urgent", "--exclusive", "--wrap=true"]
        wait_for(lambda: squeue("running", "%i"))
        subprocess.run(urgent, check=True)

    def submitted():
        log = OUT / "snakemake.log"
        return log.read_text().count("has been submitted") if log.exists() else 0

    (point,) = checked(ProblemFile(Path("spin.toml"), []), ["material.alpha=0.1"], OUT).points
    with ExitStack() as lock, one_node_slurm(2), subprocess.Popen(command(*ONE_POINT)) as sweep:
        try:
            lock.enter_context(locked(point.folder))
            wait_for(submitted)
            look_away(sweep, preempt)
            wait_for(lambda: submitted() == 2)
            look_away(sweep, lock.close)
            assert sweep.wait(60) == 0
        finally:
            sweep.kill()
    assert submitted() == 2
    assert "left the queue with no result" in (OUT / "snakemake.log").read_text()


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_a_signal_leaves_no_job_running_or_waiting(number):
    Path("spin.toml").write_text(ENDLESS)
    options = *SWEEP, *FIELDS, "--slurm", "--threads", str(len(os.sched_getaffinity(0)))
    with one_node_slurm(), subprocess.Popen(command(*options), process_group=0) as sweep:
        try:
            wait_for(lambda: list(OUT.glob("points/*/checkpoint.npz")) and squeue("pending", "%i"))
        finally:
            os.killpg(sweep.pid, number)
        assert sweep.wait(30) != 0
        wait_for(lambda: squeue("all", "%T") == ["CANCELLED"] * 3, 30)
    (record,) = OUT.glob("points/*/run.json")
    assert '"interrupted"' in record.read_text()


@pytest.mark.parametrize("option", ["--account", "--partition"])
def test_a_refusal_names_its_option(option):
    with one_node_slurm():
        ending = gspmag(*ONE_POINT, option, "nowhere")
    assert ending.returncode == 1
    assert f"SLURM refused the first job, with {option} nowhere" in ending.stderr
