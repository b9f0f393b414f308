"""Signals on this machine, and a cluster of shell scripts that forgets each job at once."""

import json
import os
import signal
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd
import psutil
import pytest
from common import command, gspmag
from sweeping import (
    ENDLESS,
    OUT,
    SCRIPT,
    SPIN,
    SWEEP,
    assert_follows_the_closed_form,
    wait_for,
    write_script,
)

TWO_POINTS = *SWEEP, "--vary", "material.alpha=0.1,0.2"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("spin.toml").write_text(ENDLESS)


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    def with_sbatch(script):
        scripts = dict.fromkeys(("squeue", "sinfo", "sacct", "scontrol", "sshare"), "")
        scripts |= {"sacctmgr": "echo ours", "scancel": f'echo "$@" >>"{tmp_path}/cancelled"'}
        for name, body in (scripts | {"sbatch": script}).items():
            Path(name).write_text(f"#!/bin/sh\n{body}\n")
            Path(name).chmod(0o755)
        monkeypatch.delenv("USER", raising=False)
        monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")

    return with_sbatch


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE


@contextmanager
def started(*arguments):
    """Of the signals only SIGINT is ignored, as in the background of a shell script."""

    def set_signals():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
        signal.signal(signal.SIGINT, signal.SIG_IGN)

    with subprocess.Popen(command(*arguments), preexec_fn=set_signals, process_group=0) as sweep:
        try:
            yield sweep
        finally:
            with suppress(ProcessLookupError):
                os.killpg(sweep.pid, signal.SIGKILL)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_a_signal_to_the_sweep_alone_ends_its_points_with_a_checkpoint(number):
    with started(*TWO_POINTS, "--cores", "1") as sweep:
        (checkpoint,) = wait_for(lambda: list(OUT.glob("points/*/checkpoint.npz")))
        jobs = psutil.Process(sweep.pid).children(recursive=True)
        sweep.send_signal(signal.SIGINT)
        sweep.send_signal(number)
        wait_for(lambda: not any(map(is_alive, jobs)), 30)
        assert sweep.wait(30) == (-number if number == signal.SIGKILL else 128 + number)
    (record,) = OUT.glob("points/*/run.json")
    assert json.loads(record.read_text())["status"] == "interrupted"
    assert checkpoint.exists()


def test_sigterm_ends_the_points_of_a_script_with_a_checkpoint():
    sweep_script = write_script(SCRIPT.replace("Run(2e-10)", "Run(1)"))
    with started(*sweep_script, "--vary", "Bz=0.1") as sweep:
        (checkpoint,) = wait_for(lambda: list(OUT.glob("points/*/out/checkpoint.npz")))
        jobs = psutil.Process(sweep.pid).children(recursive=True)
        sweep.terminate()
        wait_for(lambda: not any(map(is_alive, jobs)), 30)
        assert sweep.wait(30) == 128 + signal.SIGTERM
    assert checkpoint.exists()
    assert pd.read_csv(OUT / "sweep.csv").status.tolist() == ["unfinished"]


def test_a_job_that_squeue_has_forgotten_is_judged_by_its_result(cluster):
    cluster("if [ -e lost ]; then sh >&2; else touch lost; fi; echo $$")
    Path("spin.toml").write_text(SPIN)
    point = "--vary", "material.alpha=0.1", "--vary", "stage[1].B.z=0.1"
    ending = gspmag(*SWEEP, *point, "--slurm", timeout=120)
    assert ending.returncode == 0, ending.stderr
    assert (OUT / "snakemake.log").read_text().count("has been submitted") == 2
    assert_follows_the_closed_form(pd.read_csv(OUT / "sweep.csv"))
    assert not Path("cancelled").exists()


def test_a_refused_account_is_named_with_the_clusters_reason(cluster):
    cluster("echo 'sbatch: error: Invalid account or account/partition combination' >&2; exit 1")
    for account, reason in (("ours", "Invalid account or"), ("theirs", "Available accounts: ours")):
        ending = gspmag(*TWO_POINTS, "--slurm", "--account", account, timeout=120)
        assert ending.returncode == 1
        assert f"--account {account}" in ending.stderr
        assert reason in ending.stderr


def test_a_folder_that_slurm_would_read_as_a_pattern_is_refused(cluster, call):
    cluster("exit 1")
    status, message = call(*TWO_POINTS, "--slurm", "--out", "5%j")
    assert (status, "a % or" in message, Path("5%j").exists()) == (1, True, False)
