"""Pieces of work that produce rows of a table: a run, a minimisation, a loop.

A stage advances in small units, and its result does not depend on where it is paused.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable
from typing import Any

import numpy as np

from gspmag.equation.model import Model, State
from gspmag.magnet.checks import Vector3
from gspmag.stages.watch import Observers
from gspmag.terms.selection import FIRST_NAMES

MOST_ROWS = 1_000_000
MEAN = ("mx", "my", "mz")
MOMENT = ("moment_x", "moment_y", "moment_z")  # as a share of saturation


def observe(model: Model) -> tuple[dict[str, float], dict[str, float]]:
    """Mean m and the energies, as columns."""
    mean = dict(zip(MEAN, model.mean_m(), strict=True))
    return mean, {f"E_{name}_J": energy for name, energy in model.energies().items()}


def field_columns(B: Vector3) -> dict[str, float]:
    return dict(zip(("Bx_T", "By_T", "Bz_T"), B, strict=True))


def _moment_columns(model: Model) -> dict[str, float]:
    """None where all cells have one Ms, since the mean of m is the moment there."""
    if np.ndim(model.body.Ms) == 0:
        return {}
    from gspmag.observers import quantities, sample

    return dict(zip(MOMENT, quantities.moment(sample.Sample(model)).tolist(), strict=True))


def _fill(row: dict[str, Any], names: Iterable[str]) -> None:
    """A missing value is NaN, but a missing moment was the mean of m."""
    for name in names:
        if name not in row:
            row[name] = row[MEAN[MOMENT.index(name)]] if name in MOMENT else math.nan


def share_moment_columns(stages: Collection["Stage"]) -> None:
    """If one of a table's stages has them, so have all."""
    tables = [stage.rows for stage in stages if stage.rows and MEAN[0] in stage.rows[0]]
    if any(MOMENT[0] in rows[0] for rows in tables):
        for rows in tables:
            for row in rows:
                _fill(row, MOMENT)


class Stage(ABC):
    name: str
    in_time = False  # whether an observer can have an interval of its own
    sets_B = False  # whatever it was before
    model: Model

    def __init__(self) -> None:
        self.rows: list[dict[str, Any]] = []
        self.outcome = ""  # why it stopped; empty until then
        self.on_row: Callable[[int], None] | None = None
        self.further_columns: Callable[[], dict[str, float]] = dict
        self.results: State = {}  # what it keeps beside its rows, once it is finished
        self.observers = Observers()
        self.due: Collection[float | None] = [None]  # as `Observers` takes it
        self.shows_moment = True  # not after rows that were stored without it

    def watch(self, observers: Iterable[Any], simulation: Any = None) -> None:
        """A bare name or function is a column. A function is given `simulation`."""
        from gspmag.observers import listed

        self.observers = Observers(listed(observers))
        for observer in self.observers:
            kind = type(observer).__name__
            if self.name not in (observer.stages or [self.name]):
                raise ValueError(f"{kind} is for {' and '.join(observer.stages)}, not {self.name}")
            if observer.every and not self.in_time:
                raise ValueError(f"{kind}: every is a time, which only a run has. Leave it out")
            observer.attach(self, simulation)

    def record(self, row: dict[str, Any]) -> None:
        """The row's columns come first. Every row has the time, and then the further energies."""
        further = [f"E_{name}_J" for name in self.model.term_names[len(FIRST_NAMES) :]]
        usual = {name: value for name, value in row.items() if name not in further}
        row = usual | {"t_s": self.model.t} | {name: row[name] for name in further}
        row |= self.further_columns()
        if self.shows_moment and MEAN[0] in row:
            row |= _moment_columns(self.model)
        self.observers.add_columns(row, None if self.outcome else self.due)
        if self.rows and row.keys() != self.rows[-1].keys():
            _fill(row, self.rows[-1])
            for earlier in self.rows if len(row) > len(self.rows[-1]) else ():
                _fill(earlier, row)
        self.rows.append(row)
        if self.on_row and None in self.due:
            self.on_row(self.row_number())
        self.observers.look(self.due)

    def row_number(self) -> int:
        """Of the last one, among those that the stage would have without observers."""
        return len(self.rows) - 1

    def identity(self) -> dict[str, Any]:
        """For keys. Observers count only where there are any."""
        described = [[type(o).__name__, o.every, o.description()] for o in self.observers]
        return self.arguments() | ({"observers": described} if described else {})

    @abstractmethod
    def arguments(self) -> dict[str, Any]:
        """What tells this stage from another."""

    @abstractmethod
    def begin(self, model: Model) -> None: ...

    @abstractmethod
    def advance(self) -> None: ...

    @abstractmethod
    def fraction(self) -> float:
        """How much is done, from 0 to 1."""

    @abstractmethod
    def inner_state(self) -> State: ...

    @abstractmethod
    def resume(self, model: Model, inner_state: State) -> None:
        """In place of `begin`."""

    def trouble(self) -> str:
        """What a user must be told about a finished stage, if anything."""
        return ""

    def columns(self) -> dict[str, Any]:
        """NaN stands where a row lacks one."""
        names = dict.fromkeys(name for row in self.rows for name in row)
        return {name: np.array([row.get(name, math.nan) for row in self.rows]) for name in names}

    def restore_rows(self, columns: dict[str, Any], B: Callable[[float], Vector3]) -> None:
        """`B(t)` is the field during this stage, for rows that were stored without it."""
        lists = [column.tolist() for column in columns.values()]
        self.rows = [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
