"""Runs OOMMF, at its default tolerances, from the oommf.tcl that OOMMF_TCL names."""

import math
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

import pandas as pd

from benchmarks.cases import GAMMA, MS, A, Magnet

UNSET = "OOMMF_TCL is not set. Set it to the path of OOMMF's oommf.tcl to compare with OOMMF."
_STRIPES = """proc Stripes {x y z} {
    if {$x <= 0.2 || $x >= 0.8} {return {0 1 0}}
    return {1 0 0}
}
"""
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


def _words(values: tuple[float, ...]) -> str:
    return " ".join(map(repr, values))


def _problem(magnet: Magnet, start: Path | None, evolver: str, driver: str, options: str) -> str:
    edges = (n * d for n, d in zip(magnet.cells, magnet.cell_size, strict=True))
    ranges = " ".join(
        f"{axis}range {{0 {edge!r}}}" for axis, edge in zip("xyz", edges, strict=True)
    )
    m0, Ms = "Oxs_ScriptVectorField {atlas :atlas script Stripes}", repr(MS)
    if start:  # its zero vectors are empty cells
        m0 = f"Oxs_FileVectorField {{atlas :atlas file {start.name}}}"
        Ms = f"{{Oxs_VecMagScalarField {{field {{{m0}}} multiplier {MS!r}}}}}"
    elif magnet.m:
        m0 = _words(magnet.m)
    terms = f"Specify Oxs_UniformExchange {{A {A!r}}}\nSpecify Oxs_Demag {{}}\n"
    if magnet.Ku:
        terms += f"Specify Oxs_UniaxialAnisotropy {{K1 {magnet.Ku!r} axis {{1 0 0}}}}\n"
    if any(magnet.B):
        per_tesla = 1 / (4e-7 * math.pi)
        terms += (
            f"Specify Oxs_FixedZeeman {{field {{{_words(magnet.B)}}} multiplier {per_tesla!r}}}\n"
        )
    return f"""# MIF 2.2
SetOptions {{basename out scalar_output_format %.17g}}
{_STRIPES}
Specify Oxs_BoxAtlas:atlas {{{ranges}}}
Specify Oxs_RectangularMesh:mesh {{cellsize {{{_words(magnet.cell_size)}}} atlas :atlas}}
{terms}
Specify {evolver}
Specify {driver} {{evolver :evolver mesh :mesh Ms {Ms} m0 {{{m0}}} report_wall_time 1 {options}}}
Destination table mmArchive
Schedule DataTable table Stage 1
"""


def _read_table(path: Path) -> pd.DataFrame:
    header = next(line for line in path.read_text().splitlines() if line.startswith("# Columns:"))
    names = [name.strip("{}").split(":")[-1] for name in re.findall(r"\{.*?\}|\S+", header)[2:]]
    table = pd.read_csv(path, sep=r"\s+", comment="#", header=None).set_axis(names, axis=1)
    return table[[name for name in _COLUMNS if name in names]].rename(columns=_COLUMNS)


def _solve(mif: str, threads: int, start: Path | None) -> pd.DataFrame:
    """A row for each stage. `process_s` is the time of the whole process."""
    script = Path(os.environ["OOMMF_TCL"]).resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "problem.mif").write_text(mif)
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
    evolver = f"Oxs_RungeKuttaEvolve:evolver {{alpha {magnet.alpha!r} gamma_G {GAMMA!r}}}"
    options = f"stopping_time {{{_words(tuple(stages))}}} stage_count {len(stages)}"
    return _solve(_problem(magnet, start, evolver, "Oxs_TimeDriver", options), threads, start)


def minimise(magnet: Magnet, torque: float, threads: int) -> pd.DataFrame:
    """The first stage ends at once, and so sets the set-up apart."""
    options = f"stopping_mxHxm {{1e30 {torque!r}}} stage_count 2"
    mif = _problem(magnet, None, "Oxs_CGEvolve:evolver {}", "Oxs_MinDriver", options)
    return _solve(mif, threads, None)


def between_stages(table: pd.DataFrame) -> dict[str, float]:
    first, last = table.iloc[0], table.iloc[-1]
    seconds = last.wall_s - first.wall_s
    return {
        "seconds": seconds,
        "evaluations": last.evaluations - first.evaluations,
        "setup_s": first.process_s - seconds,
        **last[["energy", "mx", "my", "mz"]],
    }
