"""A further applied field, which may vary in space: w = -Ms m . B."""

from dataclasses import dataclass

from gspmag.kernels.formula import Value, Vec
from gspmag.magnet.by_cell import ByCell
from gspmag.terms.term import VECTOR, Cell, LocalTerm, Signal, length


@dataclass(frozen=True, eq=False)
class Field(LocalTerm):
    """`B` in tesla, uniform or by cell, times `signal(t)`. It adds to `sim.B`."""

    B: ByCell
    signal: Signal = None

    name = "field"
    checks = {"B": VECTOR}  # noqa: RUF012

    def field(self, cell: Cell) -> Vec:
        (B,) = cell.constants(self, "B")
        return B * cell.signal

    def energy(self, cell: Cell) -> Value:
        return -cell.Ms * (cell.m @ self.field(cell))

    def stiffness(self, cell: Cell) -> Value:
        return length(*cell.constants(self, "B"))
