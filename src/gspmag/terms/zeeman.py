"""The applied field `sim.B`, the same in every cell: w = -Ms m . B."""

from collections.abc import Callable, Sequence
from typing import Any

from gspmag.kernels.formula import Value, Vec
from gspmag.magnet import checks
from gspmag.terms.term import Cell, LocalTerm

AppliedField = checks.Vector3 | Callable[[float], Sequence[float]]


class Zeeman(LocalTerm):
    """Its three components are signals, so that a new B needs no new formula."""

    name = "zeeman"

    def __init__(self) -> None:
        self.B: AppliedField = (0.0, 0.0, 0.0)

    @property
    def function_of_time(self) -> Any:
        return self.B if callable(self.B) else None

    def signals(self, t: float) -> checks.Vector3:
        return checks.vector(f"B({t:g} s)", self.B(t)) if callable(self.B) else self.B

    tesla = signals

    def field(self, cell: Cell) -> Vec:
        return Vec(*cell.signals)

    def energy(self, cell: Cell) -> Value:
        return -cell.Ms * (cell.m @ self.field(cell))

    def stiffness(self, cell: Cell) -> Value:
        return 1.0
