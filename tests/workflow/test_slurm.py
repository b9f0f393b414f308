"""Opt-in: ./run pytest -m slurm"""

import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from checkout import SMOKE, Checkout

pytestmark = pytest.mark.slurm


@pytest.fixture
def cluster():
    with tempfile.TemporaryDirectory() as folder:  # short, as a socket's path must be
        command = ["sh", Path(__file__).with_name("one_node_slurm.sh"), folder]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as script:
            assert script.stdout.readline() == b"ready\n"
            yield


def jobs(state):
    """By the plugin's comment, which names the rule and its wildcards."""
    command = ["squeue", "--noheader", "--states", state, "--format", "%k %i"]
    return dict(line.split() for line in subprocess.check_output(command, text=True).splitlines())


def test_the_smoke_workflow_outlives_a_cancelled_job(cluster, tmp_path):
    checkout = Checkout(tmp_path / "checkout")
    results = checkout.path / "results" / "smoke"
    options = "--profile", "profiles/slurm", "--slurm-init-seconds-before-status-checks", "5"
    with checkout.start(*options, *SMOKE, GSPMAG_CHECKPOINT_EVERY="0") as process:
        output = ThreadPoolExecutor().submit(process.stdout.read)
        while not list(results.glob("checkpoints/loop-b-*.npz")):
            assert process.poll() is None, output.result()
            time.sleep(0.02)
        # SIGTERM and then SIGKILL, as at a time limit.
        subprocess.run(["scancel", jobs("running")["rule_loop_wildcards_b"]], check=True)
        assert process.wait() == 0, output.result()
    assert list(jobs("cancelled")) == ["rule_loop_wildcards_b"]
    assert "Resuming" in (results / "logs" / "loop" / "b.log").read_text()
    assert (results / "report.pdf").read_bytes().startswith(b"%PDF")
