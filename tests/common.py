"""What several test files share."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import gspmag as gs

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
MEAN = ["mx", "my", "mz"]
SOLVES = {"gspm": 7, "gspm-2001": 7, "a": 5, "a-consistent": 5, "b": 3, "b-stable": 3}
SCHEMES = [*SOLVES, "rk45", "multirate"]
CELL = (4e-9, 5e-9, 3e-9)
B = (0.02, -0.03, 0.01)


def material(**changes):
    return gs.Material(**{"Ms": 8e5, "A": 1.3e-11, "alpha": 0.1, "Ku": 2e4} | changes)


def step_for(scheme, dt=1e-13):
    return {"scheme": scheme, "dt": dt} if scheme in SOLVES else {"scheme": scheme}


def smooth(mesh):
    x, y, z = (np.cos(np.pi * s / edge) for s, edge in zip(mesh.centres(), mesh.size, strict=True))
    return np.stack([1 + 0.3 * y, 0.4 + 0.7 * x, 0.2 + 0.3 * x * y + 0.1 * z], axis=-1)


def magnet(cells=(6, 5, 2), **options):
    mesh = gs.Mesh(cells, CELL)
    return gs.Simulation(mesh, material(), smooth(mesh), **{"B": B} | options)


def problem4_reference(field):
    return pd.read_csv(ROOT / "experiments" / "reference" / f"sp4_field{field}.csv")


def command(*arguments):
    return [sys.executable, "-m", "gspmag", *map(str, arguments)]


def gspmag(*arguments, **options):
    return subprocess.run(command(*arguments), capture_output=True, text=True, **options)


MAGNET = """\
[mesh]
size = ["0.04 µm", "20 nm", "3 nm"]
cell_size = ["5 nm", "5 nm", "3 nm"]

[material]
Ms = "800 kA/m"
A = 1.3e-11
alpha = 0.1

[initial]
m = [1, 0.25, 0.1]
"""
RUN = """
[[stage]]
do = "run"
B = ["−24.6 mT", "4.3 mT", 0]
duration = "10 ps"
every = "5 ps"
"""
PROBLEM = MAGNET + RUN


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
