"""Runs a problem into its output folder, carrying on from a checkpoint there."""

import platform
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numba
import numpy as np

from gspmag import __version__
from gspmag.errors import InputError, InputWarning, SimulationError
from gspmag.io.checkpoint import Checkpoint
from gspmag.io.ovf import write_ovf
from gspmag.magnet.grid import Array
from gspmag.problem.building import doubts
from gspmag.problem.building.load import Problem
from gspmag.problem.building.observers import Saved
from gspmag.problem.building.plan import Planned
from gspmag.problem.solving.columns import further_columns
from gspmag.problem.solving.findings import Findings
from gspmag.problem.solving.folder import FINDING_STAGES, Folder, write_table
from gspmag.simulation import Simulation
from gspmag.stages.driver import Driver
from gspmag.stages.stability import saddle_warning

_UNITS = (
    "SI: lengths in m, times in s, B and fields in T, Ms and torque in A/m, A in J/m, "
    "each K in J/m^3, each D and an interlayer's J in J/m^2, a current's J in A/m^2, T in K, "
    "frequencies in Hz, gamma in m/(A s)"
)


@dataclass(frozen=True)
class Options:
    """None of them changes the numbers."""

    checkpoint_every: float = 60
    force: bool = False
    threads: int | None = None
    pictures: bool = True
    progress: bool = True
    ovf: str = "binary8"


class _Solution:
    def __init__(self, problem: Problem, folder: Folder, options: Options) -> None:
        self._problem, self._folder, self._options = problem, folder, options
        self._write_ovf = partial(write_ovf, representation=options.ovf)
        self._key, solver = problem.key(), problem.file.solver
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # said by their keys
            self._sim = Simulation(
                problem.mesh,
                problem.material,
                problem.layout.m,
                demag=solver.demag,
                threads=options.threads,
                precision=solver.precision,
                progress=options.progress,
                shape=problem.layout.fill,
                frozen=problem.layout.frozen,
                terms=problem.stages[0].setup.terms,
                smooth_bonds=solver.smooth_bonds,
            )
        for number, planned in enumerate(problem.stages, start=1):
            stage = planned.stage
            stage.further_columns = partial(further_columns, problem, planned, self._sim._model)
            if planned.rows_per_snapshot:
                stage.on_row = partial(self._snapshot, number, planned)
            for saved in planned.saved():
                saved.store = partial(self._save, number, saved)

    def _snapshot(self, stage: int, planned: Planned, count: int) -> None:
        """It is named by its row, which is later than `count` if a column has added rows."""
        if count % (planned.rows_per_snapshot or 1) == 0:
            title = f"{self._problem.file.title or 'm'}, t = {self._sim.t:.9g} s"
            path = self._folder.snapshot(stage, len(planned.stage.rows) - 1)
            self._write_ovf(path, self._sim.mesh, self._sim.m, title)

    def _save(self, stage: int, saved: Saved, index: int, t: float, values: Array) -> None:
        path = self._folder.field(stage, saved.name, f"{saved.name}_{index:07d}")
        self._write_ovf(path, self._sim.mesh, values, f"{saved.name}, t = {t:.9g} s", saved.unit)

    def _write_findings(self, say: Callable[[str], None]) -> None:
        for number, planned in enumerate(self._problem.stages, start=1):
            if planned.stage.outcome and planned.stage.name in FINDING_STAGES:
                findings = Findings(self._folder, number, self._sim.mesh, self._write_ovf)
                say("\n".join(findings.write(planned.stage)))

    def _last_doubts(self) -> Iterator[str]:
        yield from doubts.about_neighbours(self._sim.material, self._sim.m, "at the end")
        for number, planned in enumerate(self._problem.stages, start=1):
            if planned.curvature and (doubt := saddle_warning(planned.stage.rows)):
                yield f"stage[{number}]: {doubt}"

    def _rows(self) -> list[dict[str, Any]]:
        return [
            dict(zip(("Bx_T", "By_T", "Bz_T"), planned.B, strict=True))
            | {"stage": number, "do": planned.stage.name, **row}
            for number, planned in enumerate(self._problem.stages, start=1)
            for row in planned.stage.rows
        ]

    def _write_record(self, status: str, seconds: float, warned: list[str]) -> None:
        stages = [
            {"do": stage.name, "rows": len(stage.rows), "stopped": stage.outcome or None}
            | {name: value for name, value in stage.arguments().items() if name != "fields"}
            for stage in (planned.stage for planned in self._problem.stages)
        ]
        versions = {"gspmag": __version__, "python": platform.python_version()}
        self._folder.write_record(
            {
                "status": status,
                "key": self._key,
                "units": _UNITS,
                "problem": self._problem.resolved(),
                "versions": versions | {"numpy": np.__version__, "numba": numba.__version__},
                "threads": self._sim.threads,
                "stages": stages,
                "stats": self._sim.stats,
                "work_s": seconds,
                "warnings": warned,
            }
        )

    def run(self, say: Callable[[str], None], warned: list[str]) -> list[str]:
        """Returns any doubts about the result. `warned` grows while it runs."""
        folder, sim, every = self._folder, self._sim, self._options.checkpoint_every
        plan = [(planned.stage, planned.B) for planned in self._problem.stages]
        setups = [planned.setup for planned in self._problem.stages]
        driver = Driver(sim._model, plan, Checkpoint(folder.checkpoint, every), self._key, setups)
        if driver.resumed:
            say(f"Resuming from {folder.checkpoint}")
        self._write_record("running", driver.seconds, warned)
        try:
            driver.run(self._options.progress)
        except (KeyboardInterrupt, SystemExit, SimulationError, OSError, ValueError) as error:
            with suppress(OSError):  # the first fault is the one to report
                if rows := self._rows():
                    write_table(folder.table_so_far, rows)
                self._write_findings(say)
                failed = isinstance(error, Exception)
                status = f"failed: {error}" if failed else "interrupted"
                self._write_record(status, driver.seconds, warned)
            if isinstance(error, SimulationError | ValueError):
                number = 1 + sum(bool(stage.outcome) for stage, _ in plan)
                raise InputError(f"{self._problem.path}: stage[{number}]: {error}") from None
            raise
        write_table(folder.table, self._rows())
        self._write_ovf(folder.final_state, sim.mesh, sim.m, self._problem.file.title or "m")
        self._write_findings(say)
        if self._options.pictures:
            from gspmag.problem.solving.drawing import draw

            draw(self._problem, self._rows(), sim.m, folder)
        last_doubts = list(self._last_doubts())
        self._write_record("finished", driver.seconds, warned + last_doubts)
        folder.checkpoint.unlink()
        folder.table_so_far.unlink(missing_ok=True)
        return last_doubts


def solve(
    problem: Problem, out: Path, options: Options, say: Callable[[str], None], warned: list[str]
) -> None:
    """Into a folder that the caller has locked."""
    folder = Folder(out)
    finished = not options.force and folder.status(problem.key()) == "finished"
    if finished and folder.table.exists() and folder.final_state.exists():
        say(f"{out} holds the finished results already. --force runs the problem again.")
        return
    if options.force:
        problem.refuse_to_lose(folder.results())
    with problem.source.blaming("stage[1]"):
        solution = _Solution(problem, folder, options)
    if options.force:
        folder.clear()
    try:
        for doubt in solution.run(say, warned):
            warnings.warn(doubt, InputWarning, stacklevel=1)
    except (KeyboardInterrupt, SystemExit):
        say("Stopped. The same command carries on from the checkpoint.")
        raise
    except OverflowError:
        raise InputError(f"{problem.path}: a value is far too large to compute with") from None
    say(f"The results are in {out}")
