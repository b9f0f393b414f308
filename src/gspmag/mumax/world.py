"""All that a script has set. The solver is built from it only when something is asked of that."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from gspmag.mumax.draws import Draws
from gspmag.mumax.frame import Array, Frame
from gspmag.mumax.inputs import REGIONS, Course, Input, Signal
from gspmag.mumax.language.values import Live, Made

if TYPE_CHECKING:
    from gspmag.mumax.running.solver import Solver

DEFAULTS: dict[str, Any] = {}  # of the settings and the inputs, as their names declare them


@dataclass
class Schedule:
    """Output falls due at `start`, and after each `period`. `done` counts it."""

    period: float = 0.0
    start: float = 0.0
    done: int = 0

    @property
    def next(self) -> float:
        return self.start + self.done * self.period

    def is_due(self, t: float) -> bool:
        return self.period != 0 and t >= self.next - 1e-6 * self.period


@dataclass
class Task:
    """Work that a statement leaves. A run ends at a time, after some steps, or on a condition."""

    kind: str  # "run", "relax" or "minimize"
    start: float
    first_step: int
    end: float = math.inf
    steps: int | None = None
    condition: Live | None = None
    begun: bool = False
    leg: tuple[float, int] | None = None  # since the last stop: the time then, and the steps


class AfterStep(Made):
    """Something to do after each step of a run."""

    def __init__(self, do: Callable[["World"], None]) -> None:
        self.do = do


class Finished(Exception):
    """The script ends before its last line."""


@dataclass(eq=False)
class State:
    """What a checkpoint holds, beside m and the script's variables."""

    t: float = 0.0
    frame: Frame = field(default_factory=Frame)
    settings: dict[str, Any] = field(default_factory=dict)
    inputs: dict[str, Input] = field(default_factory=dict)
    couplings: dict[str, Array] = field(default_factory=dict)  # scale and summand, by two regions
    regions: Any = None  # by cell
    region_rules: list[Any] = field(default_factory=list)  # for the cells that come later
    shape: Any = None
    fill: Array | None = None
    custom_fields: list[Any] = field(default_factory=list)
    custom_energies: list[Any] = field(default_factory=list)
    after_step: list[AfterStep] = field(default_factory=list)
    draws: Draws = field(default_factory=lambda: Draws(0))
    memory: dict[str, Any] = field(default_factory=dict)  # of names that recall their last answer
    columns: list[Any] = field(default_factory=list)
    has_table: bool = False
    rows: Schedule = field(default_factory=Schedule)
    autosaves: list[tuple[Any, bool, Schedule]] = field(default_factory=list)  # True: as pictures
    saved: dict[str, int] = field(default_factory=dict)  # files so far, by the quantity's name
    notes: list[str] = field(default_factory=list)  # each is said once
    task: Task | None = None
    last_step: float = 1e-15  # seconds
    evaluations: int = 0
    effort: float = 0.0  # of the finished tasks, for the progress bar


class World(State):
    """The host of a script. Its session gives it a `solver`, a `folder`, `work` and `begin`."""

    is_rehearsal = False  # nothing is solved or written
    solver: "Solver"
    folder: Any
    work: Callable[[int], None]
    begin: Callable[[str], None]

    def __init__(self) -> None:
        super().__init__()
        self.stale: set[str] = set()  # what the solver has yet to hear of
        self.answers: dict[str, Any] = {}  # until anything changes
        self.own_m: Array | None = None  # the solver's is newer while `solver.is_ahead`
        self._used: Array | None = None

    def __getitem__(self, setting: str) -> Any:
        return self.settings.get(setting, DEFAULTS[setting])

    def stored(self) -> dict[str, Any]:
        return {entry.name: getattr(self, entry.name) for entry in fields(State)}

    @property
    def schedules(self) -> list[Schedule]:
        return [self.rows, *(schedule for _, _, schedule in self.autosaves)]

    def changed(self, what: str) -> None:
        self.stale.add(what)
        self.answers.clear()
        if what == "regions":
            self._used = None

    def recall(self, key: str, compute: Callable[[], Any]) -> Any:
        if key not in self.answers:
            self.answers[key] = compute()
        return self.answers[key]

    def note(self, text: str, warn: bool = False) -> None:
        if text not in self.notes:
            self.notes.append(text)
            self.folder.note(text, warn)

    def move_window(self, axis: int, shift: float) -> None:
        shifts = (shift if i == axis else old for i, old in enumerate(self.frame.shift))
        self.frame = replace(self.frame, shift=tuple(shifts))

    @property
    def m(self) -> Array:
        """Unlike the solver's, it is there where Msat is 0. Whoever changes it says so."""
        if self.own_m is None:
            cells = self.frame.mesh.cells
            directions = Draws(0).directions(int(np.prod(cells)))
            self.m = directions.reshape(*cells[::-1], 3).transpose(2, 1, 0, 3)
        self.solver.hand_over()
        assert self.own_m is not None
        return self.own_m

    @m.setter
    def m(self, values: Array) -> None:
        if not np.isfinite(values).all():
            raise ValueError("m is not finite in every cell")
        lengths = np.sqrt(np.einsum("...i,...i", values, values))
        inside = lengths > 0 if self.fill is None else (lengths > 0) & (self.fill > 0)
        self.own_m = values * (inside / np.where(inside, lengths, 1))[..., None]
        self.solver.is_ahead = False
        self.changed("m")

    def input(self, name: str) -> Input:
        if name not in self.inputs:
            self.inputs[name] = Input(name, np.tile(DEFAULTS[name], (REGIONS, 1)))
        return self.inputs[name]

    @property
    def used_regions(self) -> Array:
        if self._used is None:
            self.frame.mesh  # noqa: B018
            self._used = np.bincount(self.regions.ravel(), minlength=REGIONS) > 0
        return self._used

    def by_cell(self, table: Array) -> Array:
        rows = table[self.used_regions]
        return rows[0] if (rows == rows[0]).all() else table[self.regions]

    def by_region(self, name: str, signal: Any = Signal) -> Course:
        return self.input(name).by_region(signal, self.used_regions).map(self.by_cell)

    def course(self, name: str, signal: Any = Signal) -> Course:
        return self.by_region(name, signal) + self.input(name).of_masks(signal)

    def now(self, name: str) -> Array:
        """Shaped (nx, ny, nz, n), or (n,) if it is uniform."""
        return self.course(name).at(self.t)

    def table(self, name: str) -> Array:
        """The values of now in all regions, used or not."""
        return self.input(name).by_region(Signal, np.ones(REGIONS, bool)).at(self.t)
