"""Measures of whole processes, as a user starts them: all on standard problem 4."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import gspmag as gs
from benchmarks import launch, oommf
from benchmarks.cases import GAMMA, MS, PROBLEM4, PROBLEM4_FIELD, THREADS, A
from paper import published

Rows = Iterator[dict[str, Any]]
_MEAN = ["mx", "my", "mz"]
_EXAMPLE = Path("examples", "sp4.toml")


def _problem_file(start: Path) -> Path:
    """The example, with the start read from a file in place of its first stage."""
    head, _, timed = (Path(gs.__file__).parent / _EXAMPLE).read_text("utf-8").split("[[stage]]")
    head = f'{head.partition("[initial]")[0]}[initial]\nfile = "{start.name}"\n'
    start.with_suffix(".toml").write_text(f"{head}[[stage]]{timed}", "utf-8")
    return start.with_suffix(".toml")


def _script(start: Path) -> Path:
    """The same in mumax3's language, with OOMMF's gamma."""
    lines = (
        f"SetGridSize{PROBLEM4.cells}",
        f"SetCellSize{PROBLEM4.cell_size}",
        f"Msat = {MS}; Aex = {A}; alpha = {PROBLEM4.alpha}; GammaLL = {GAMMA / gs.MU0}",
        f'm.LoadFile("{start.name}")',
        f"B_ext = Vector{PROBLEM4_FIELD}",
        "TableAutoSave(5e-12)",
        "Run(1e-9)",
    )
    start.with_suffix(".mx3").write_text("\n".join(lines), "utf-8")
    return start.with_suffix(".mx3")


def _command(problem: Path, out: Path, *flags: str, **where: Any) -> float:
    options = "--out", out, "--threads", THREADS, *flags
    return launch.process("gspmag", "run", problem, *options, **where)[1]


def problem4() -> Rows:
    """Each from the same minimised start."""
    exact = published.problem4(1)[_MEAN].to_numpy()
    mesh = gs.Mesh(PROBLEM4.cells, PROBLEM4.cell_size)
    sim = gs.Simulation(mesh, gs.Material(MS, A, PROBLEM4.alpha), PROBLEM4.m or (1, 0, 0))
    sim.minimize()
    with tempfile.TemporaryDirectory() as folder:
        start = Path(folder, "start.ovf")
        gs.write_ovf(start, mesh, sim.m)
        ours = launch.ours("problem4", PROBLEM4, THREADS, str(start))
        error = np.abs(ours.pop("means") - exact).max()
        yield ours | {"seconds": ours["process_s"], "error": error}
        for program, flags in (("gspmag run", ["--no-pictures"]), ("gspmag run, pictures", [])):
            seconds = _command(_problem_file(start), Path(folder, program), *flags)
            yield {"program": program, "seconds": seconds}
        seconds = _command(_script(start), out := Path(folder, "script"), "--no-pictures")
        error = np.abs(np.loadtxt(out / "table.txt")[:, 1:4] - exact).max()
        yield {"program": "mumax3 script", "seconds": seconds, "error": error}
        if oommf.available():
            table = oommf.run(PROBLEM4._replace(B=PROBLEM4_FIELD), [5e-12] * 200, THREADS, start)
            yield {
                "program": "OOMMF",
                "seconds": table.process_s[0],
                "evaluations": table.evaluations.iloc[-1],
                "error": np.abs(table[_MEAN].to_numpy() - exact[1:]).max(),
            }


def first_run(before: Path | None = None) -> Rows:
    """`gspmag run` on the example: with no kernel compiled, and again."""
    for program, source in {"gspmag": None, **({"before": before} if before else {})}.items():
        example = (source / "gspmag" if source else Path(gs.__file__).parent) / _EXAMPLE
        with tempfile.TemporaryDirectory() as folder:
            cache, build = Path(folder, "kernels"), launch.Build(source)
            times = {
                column: _command(example, Path(folder, column), build=build, kernels=cache)
                for column in ("seconds", "again_s")
            }
            if not any(path.is_file() for path in cache.rglob("*")):
                raise RuntimeError("the first run compiled nothing into NUMBA_CACHE_DIR")
        yield {"program": program, **times}
