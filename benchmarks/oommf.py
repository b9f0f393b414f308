"""Runs OOMMF, at its default tolerances, from the oommf.tcl that OOMMF_TCL names."""

import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

import pandas as pd

from benchmarks import mif
from benchmarks.cases import Magnet

UNSET = "OOMMF_TCL is not set. Set it to the path of OOMMF's oommf.tcl to compare with OOMMF."
_COLUMNS = {
    "Simulation time": "t_s",
    "Wall time": "wall_s",
    "Energy calc count": "evaluations",
    "Total energy": "energy",
    "mx": "mx",
    "my": "my",
    "mz": "mz",
}


def available() -> bool:
    return bool(os.environ.get("OOMMF_TCL"))


def _read_table(path: Path) -> pd.DataFrame:
    header = next(line for line in path.read_text().splitlines() if line.startswith("# Columns:"))
    names = [name.strip("{}").split(":")[-1] for name in re.findall(r"\{.*?\}|\S+", header)[2:]]
    table = pd.read_csv(path, sep=r"\s+", comment="#", header=None).set_axis(names, axis=1)
    return table[[name for name in _COLUMNS if name in names]].rename(columns=_COLUMNS)


def _solve(problem: str, threads: int, start: Path | None) -> pd.DataFrame:
    """A row for each stage. `process_s` is the time of the whole process."""
    script = Path(os.environ["OOMMF_TCL"]).resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "problem.mif").write_text(problem)
        if start:
            (folder / start.name).write_bytes(start.read_bytes())
        command = ["tclsh", str(script), "boxsi", "+fg", "problem.mif", "-threads", str(threads)]
        began = time.perf_counter()
        ended = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        elapsed = time.perf_counter() - began
        if ended.returncode:
            raise RuntimeError(f"OOMMF failed:\n{ended.stdout}{ended.stderr}")
        return _read_table(folder / "out.odt").assign(process_s=elapsed)


def run(
    magnet: Magnet, stages: list[float], threads: int, start: Path | None = None
) -> pd.DataFrame:
    """Through stages of these durations. A first one that is very short sets the set-up apart."""
    return _solve(mif.dynamics(magnet, stages, start), threads, start)


def minimise(magnet: Magnet, torque: float, threads: int) -> pd.DataFrame:
    """The first stage ends at once, and so sets the set-up apart."""
    return _solve(mif.minimisation(magnet, [1e30, torque]), threads, None)


def between_stages(table: pd.DataFrame) -> dict[str, float]:
    first, last = table.iloc[0], table.iloc[-1]
    seconds = last.wall_s - first.wall_s
    return {
        "seconds": seconds,
        "evaluations": last.evaluations - first.evaluations,
        "setup_s": first.process_s - seconds,
        "energy_change": last.energy - first.energy,
        **last[["energy", "mx", "my", "mz"]],
    }
