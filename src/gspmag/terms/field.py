"""A further applied field, which may vary in space: w = -Ms m . B."""

from abc import abstractmethod
from dataclasses import KW_ONLY, dataclass

from gspmag.kernels.formula import Value, Vec
from gspmag.magnet.by_cell import ByCell
from gspmag.terms.term import VECTOR, Cell, LocalTerm, Signal, length


class Applied(LocalTerm):
    """A field that does not depend on m."""

    @abstractmethod
    def pattern(self, cell: Cell) -> Vec:
        """In tesla, for a signal of 1."""

    def field(self, cell: Cell) -> Vec:
        return self.pattern(cell) * cell.signal

    def energy(self, cell: Cell) -> Value:
        return -cell.Ms * (cell.m @ self.field(cell))

    def stiffness(self, cell: Cell) -> Value:
        return length(self.pattern(cell))


@dataclass(frozen=True, eq=False)
class Field(Applied):
    """`B` in tesla, uniform or by cell, times `signal(t)`. It adds to `sim.B`."""

    B: ByCell
    signal: Signal = None
    _: KW_ONLY
    name: str = "field"

    checks = {"B": VECTOR}  # noqa: RUF012

    def pattern(self, cell: Cell) -> Vec:
        B: Vec = cell.constants(self, "B")[0]
        return B
