"""What the tests of sweeps share."""

import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from common import ROOT

SPIN = """
[mesh]
cells = [1, 1, 1]
cell_size = ["5 nm", "5 nm", "5 nm"]
[material]
Ms = 8e5
A = 1.3e-11
alpha = 0.5
[initial]
m = [1, 0, 0]
[[stage]]
do = "run"
B = [0, 0, "1 mT"]
duration = "0.2 ns"
every = "10 ps"
"""
ENDLESS = SPIN.replace("0.2 ns", "10 us").replace('every = "10 ps"', 'scheme = "b"\ndt = "10 fs"')
OUT = Path("a {sweep} $HOME")
SWEEP = "sweep", "spin.toml", "--out", str(OUT), "--checkpoint-every", "0"
FIELDS = "--vary", "stage[1].B.z=100 mT,0.2,3 kOe"


def assert_follows_the_closed_form(table):
    alpha, B = table["material.alpha"], table["stage[1].B.z"]
    rate = alpha * 2.211e5 / (4e-7 * np.pi) * B / (1 + alpha**2)
    assert np.abs(table.mz - np.tanh(rate * table.t_s)).max(skipna=False) < 1e-3


def wait_for(condition, seconds=120):
    end = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < end
        time.sleep(0.05)
    return found


@contextmanager
def one_node_slurm(min_job_age=600):
    with tempfile.TemporaryDirectory() as folder:  # short, as a socket's path must be
        command = ["sh", ROOT / "tests/workflow/one_node_slurm.sh", folder, str(min_job_age)]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as script:
            assert script.stdout.readline() == b"ready\n"
            yield


def squeue(states, form):
    command = ["squeue", "--noheader", "--states", states, "--format", form]
    return subprocess.check_output(command, text=True).splitlines()
