"""What the tests of sweeps share."""

import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from common import ROOT

import gspmag as gs
from gspmag.cli import sweeping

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
SCRIPT = """
SetGridSize(1, 1, 1); SetCellSize(5e-9, 5e-9, 5e-9)
Msat = 8e5; Aex = 1.3e-11; alpha = 0.5
Bz := 1e-3
status := "plain"
m.LoadFile("start.ovf")
B_ext = vector(0, 0, Bz)
TableAdd(B_ext); TableAddVar(2 * Bz, "Bz", "T"); TableAdd(Msat)
TableAutoSave(1e-11)
Run(2e-10)
TablePrint(status)
Expect("field", Bz, 0, 0.5)
"""
OUT = Path("a {sweep} $HOME")
SWEEP = "sweep", "spin.toml", "--out", str(OUT), "--checkpoint-every", "0"
FIELDS = "--vary", "stage[1].B.z=100 mT,0.2,3 kOe"


def assert_follows_the_closed_form(table):
    alpha, B = table["material.alpha"], table["stage[1].B.z"]
    rate = alpha * 2.211e5 / (4e-7 * np.pi) * B / (1 + alpha**2)
    assert np.abs(table.mz - np.tanh(rate * table.t_s)).max(skipna=False) < 1e-3


def write_script(text=SCRIPT, m=(1, 0, 0)):
    """Its input lies in the working folder, and not beside it."""
    mesh = gs.Mesh((1, 1, 1), (5e-9,) * 3)
    gs.write_ovf("start.ovf", mesh, gs.states.uniform(mesh, m))
    Path("scripts").mkdir(exist_ok=True)
    Path("scripts/spin.mx3").write_text(text)
    return "sweep", "scripts/spin.mx3", "--out", str(OUT), "--checkpoint-every", "0"


def assert_script_follows_the_closed_form(table):
    rate = table.alpha * 1.7595e11 * table.bz / (1 + table.alpha**2)
    assert np.abs(table.mz - np.tanh(rate * table.t_s)).max(skipna=False) < 1e-3


def in_this_process(out, points, *_):
    """Stands in for `launch.here`: without Snakemake, which spares a second for each point."""
    for point in points:
        sweeping.point(point.folder)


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
