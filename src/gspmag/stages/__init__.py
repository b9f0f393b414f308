"""Pieces of work that produce rows of a table: a run, a minimisation, a loop.

A stage advances in small units, and its result does not depend on where it is paused.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from gspmag.equation.model import Model, State
from gspmag.magnet.checks import Vector3
from gspmag.terms.selection import FIRST_NAMES

MOST_ROWS = 1_000_000


def observe(model: Model) -> tuple[dict[str, float], dict[str, float]]:
    """Mean m and the energies, as columns."""
    mean = dict(zip(("mx", "my", "mz"), model.mean_m(), strict=True))
    return mean, {f"E_{name}_J": energy for name, energy in model.energies().items()}


def field_columns(B: Vector3) -> dict[str, float]:
    return dict(zip(("Bx_T", "By_T", "Bz_T"), B, strict=True))


class Stage(ABC):
    name: str
    sets_B = False  # whatever it was before
    model: Model

    def __init__(self) -> None:
        self.rows: list[dict[str, Any]] = []
        self.outcome = ""  # why it stopped; empty until then
        self.on_row: Callable[[int], None] | None = None
        self.further_columns: Callable[[], dict[str, float]] = dict

    def record(self, row: dict[str, Any]) -> None:
        """The row's columns come first. Every row has the time, and ends on further energies."""
        further = [f"E_{name}_J" for name in self.model.term_names[len(FIRST_NAMES) :]]
        usual = {name: value for name, value in row.items() if name not in further}
        self.rows.append(usual | {"t_s": self.model.t} | {name: row[name] for name in further})
        self.rows[-1] |= self.further_columns()
        if self.on_row:
            self.on_row(len(self.rows) - 1)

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
        names = self.rows[0] if self.rows else ()
        return {name: np.array([row[name] for row in self.rows]) for name in names}

    def restore_rows(self, columns: dict[str, Any], B: Callable[[float], Vector3]) -> None:
        """`B(t)` is the field during this stage, for rows that were stored without it."""
        lists = [column.tolist() for column in columns.values()]
        self.rows = [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
