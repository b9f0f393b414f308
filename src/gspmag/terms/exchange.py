"""Exchange: w = A |grad m|^2, as a sum over the bonds between magnetic cells.

    B_i = (2 / Ms_i) sum_j A_ij (m_j - m_i) / d^2,    A_ij = 2 A_i A_j / (A_i + A_j)

Leaving out the other bonds is the free (Neumann) boundary, on any shape. A material's `Bonds`
scale or replace A_ij. Between partly filled cells it counts min(f_i, f_j) / f_i times.
"""

from functools import reduce

import numpy as np

from gspmag.kernels.formula import ZERO, Value, Vec, rolled
from gspmag.terms.term import Cell, LocalTerm, Side


def _is_changed(cell: Cell) -> bool:
    """Whether a bond may differ from the harmonic mean."""
    return bool(np.ndim(cell.fill)) or any(b.changes("A") for b in cell.body.material.bonds)


def _all_alike(cell: Cell) -> bool:
    (A,) = cell.material("A")
    return rolled(A, 1, 0) is A and not _is_changed(cell)


class Exchange(LocalTerm):
    name = "exchange"

    def field(self, cell: Cell) -> Vec:
        if _all_alike(cell):  # one weight serves both sides
            (A,), pairs = cell.material("A"), zip(cell.sides[::2], cell.sides[1::2], strict=True)
            bonds = [(A, a.d, cell.difference(a) + cell.difference(b)) for a, b in pairs]
        else:
            bonds = [(cell.coupling("A", s), s.d, cell.difference(s)) for s in cell.sides]
        return sum((2 * A_ij / (cell.Ms * d**2) * change for A_ij, d, change in bonds), ZERO)

    def _on_bonds(self, cell: Cell, sides: list[Side]) -> Value:
        changes = [(side, cell.difference(side)) for side in sides]
        return sum(cell.coupling("A", s) / s.d**2 * (change @ change) for s, change in changes)

    def energy(self, cell: Cell) -> Value:
        return self._on_bonds(cell, cell.sides[1::2])

    def density(self, cell: Cell) -> Value:
        return self._on_bonds(cell, cell.sides) / 2

    def stiffness(self, cell: Cell) -> Value:
        return sum(4 * abs(cell.coupling("A", side)) / (cell.Ms * side.d**2) for side in cell.sides)

    def diffusion(self, cell: Cell) -> Value:
        (A,) = cell.material("A")
        if _is_changed(cell):
            bonds = (abs(cell.coupling("A", side)) for side in cell.sides)
            A = reduce(np.maximum, bonds, np.full(cell.body.grid.shape, A))
        return 2 * A / cell.Ms
