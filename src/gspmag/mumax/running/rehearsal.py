"""A script run through without solving or writing. That finds slips, and tells what it will cost.

What it asks of a magnet that was never solved is a guess, and so is all that follows from that.
"""

import math
import threading
import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

import gspmag as gs
from gspmag.mumax.building import Building
from gspmag.mumax.frame import Array
from gspmag.mumax.language.parsing import ScriptError
from gspmag.mumax.output.places import Places
from gspmag.mumax.quantities import Quantity
from gspmag.mumax.running.progress import effort_of
from gspmag.mumax.running.script import Script
from gspmag.mumax.running.solver import QUICK, Solver
from gspmag.mumax.world import Finished, Task, World

_BYTES_IN_TEXT = 11  # of a number
_UNKNOWABLE = "step", "now", "ext_center"  # names, or their starts, that only a real run can follow


@dataclass
class Work:
    """All that is done on one mesh. The constants are those of its first task's stiffest region."""

    mesh: gs.Mesh
    has_demag: bool
    constants: dict[str, float]
    seconds: float = 0.0  # of runs without noise
    noisy_seconds: float = 0.0
    steps: int = 0
    counts: dict[str, int] = field(default_factory=lambda: {"relax": 0, "minimize": 0, "while": 0})


@dataclass
class Plan:
    works: dict[gs.Mesh, Work] = field(default_factory=dict)
    memory: float = 0.0
    effort: float = 0.0
    files: int = 0
    file_bytes: float = 0.0
    is_guess: bool = False  # the script has asked for a result
    is_whole: bool = False  # the rehearsal has reached the script's end


class _Unsolved(Solver):
    def __init__(self, w: World, plan: Plan) -> None:
        super().__init__(w, None, progress=False)
        self._plan = plan

    def _guess(self, *components: int) -> Array:
        self._plan.is_guess = True
        return np.zeros((*self._w.frame.mesh.cells, *components))

    def consulted(self) -> None:
        self._plan.is_guess |= bool(self._plan.works)

    def filled(self) -> Any:
        return self._guess()

    def energy(self, terms: tuple[str, ...]) -> float:
        return float(self._guess().item(0))

    def density(self, terms: tuple[str, ...]) -> Array:
        return self._guess()

    def field(self, terms: tuple[str, ...]) -> Array:
        return self._guess(3)

    def rate(self) -> Array:
        return self._guess(3)


class _OutOfReach(Exception):
    """The time is up, or the script reads what it would have written."""


class _Unwritten:
    table = None

    def __init__(self, w: World, places: Places, plan: Plan) -> None:
        self._w, self._places, self._plan = w, places, plan
        self.for_saving, self.for_lines = places.for_saving, places.for_lines
        self._has_written = False

    def input(self, name: str) -> Path:
        if self._has_written and self._places.may_be_written(name):
            raise _OutOfReach
        return self._places.input(name)

    def expect(self, quantity: Quantity, count: int = 1) -> None:
        """That it is saved so many times."""
        w, self._has_written = self._w, True
        numbers = math.prod(quantity.cells or w.frame.cells) * quantity.components
        self._plan.files += count
        width = _BYTES_IN_TEXT if w["OutputFormat"].name.endswith("TEXT") else 4
        self._plan.file_bytes += count * numbers * width

    def append(self, path: Path, line: str) -> None:
        self._has_written = True

    def note(self, text: str, warn: bool = False) -> None:
        pass


class _Rehearsal:
    def __init__(self, script: Script) -> None:
        self.plan, self.is_late = Plan(), False
        self.world = w = World()
        w.is_rehearsal, w.work, w.begin = True, self._work, lambda text: None
        w.solver, w.folder = _Unsolved(w, self.plan), _Unwritten(w, script.places, self.plan)

    def interrupt(self) -> None:
        """From another thread. Each statement looks whether it has left a task."""
        self.is_late, self.world.task = True, Task("stop", 0, 0)

    def _on_this_mesh(self) -> Work:
        w, mesh = self.world, self.world.frame.mesh
        if w.stale - QUICK:
            Building(w, in_time=True).material()  # refuses constants that are out of range
            w.stale.clear()
        if mesh not in self.plan.works:
            has_demag = Building(w, in_time=True).demag() is not False
            self.plan.memory = max(self.plan.memory, gs.Simulation.memory_needed(mesh, has_demag))
            used = {name: w.table(name)[w.used_regions, 0] for name in ("Msat", "Aex", "alpha")}
            stiffest = np.nan_to_num(abs(used["Aex"] / used["Msat"]), posinf=0).argmax()
            constants = {name: float(values[stiffest]) for name, values in used.items()}
            self.plan.works[mesh] = Work(mesh, has_demag, constants)
        return self.plan.works[mesh]

    def _work(self, place: int) -> None:
        w, task = self.world, self.world.task
        if self.is_late or task is None:
            raise _OutOfReach
        work = self._on_this_mesh()
        if task.kind != "run":
            work.counts[task.kind] += 1
        elif task.end < math.inf:
            self._pass_time(work, task)
        elif task.steps is not None:
            work.steps += task.steps
        else:
            work.counts["while"] += 1
        self.plan.effort += effort_of(task)
        w.has_table |= w.rows.is_due(w.t)
        w.task = None
        self.plan.is_guess |= task.kind == "run" and task.end == math.inf  # t is not known now
        if self.is_late:
            raise _OutOfReach

    def _pass_time(self, work: Work, task: Task) -> None:
        w = self.world
        if "Temp" in w.inputs and (T := w.table("Temp")[w.used_regions].max()) > 0:
            work.noisy_seconds += task.end - task.start
            work.constants["Temp"] = float(T)
        else:
            work.seconds += task.end - task.start
        work.constants["alpha"] = float(w.table("alpha")[w.used_regions].min())
        w.t = task.end
        for quantity, as_picture, schedule in w.autosaves:
            due = max(schedule.done, int((w.t - schedule.start) / schedule.period + 1 + 1e-6))
            w.folder.expect(quantity, 0 if as_picture else due - schedule.done)
            schedule.done = due


def rehearse(script: Script, seconds: float) -> Plan:
    """For at most that long. Raises the script's error, if no guess has led to it."""
    rehearsal = _Rehearsal(script)
    plan, program = rehearsal.plan, script.compiled(rehearsal.world)
    plan.is_guess = any(name.startswith(_UNKNOWABLE) for name in program.used - {"steps"})
    timer = threading.Timer(seconds, rehearsal.interrupt)
    timer.start()
    try:
        with (
            np.errstate(all="ignore"),
            warnings.catch_warnings(action="ignore"),
            suppress(Finished),
        ):
            program.run()
        plan.is_whole = True
    except _OutOfReach:
        pass
    except ScriptError:
        if not plan.is_guess:
            raise
    finally:
        timer.cancel()
    if not plan.memory and rehearsal.world.frame.cells and rehearsal.world.frame.size:
        plan.memory = gs.Simulation.memory_needed(rehearsal.world.frame.mesh, demag=False)
    return plan
