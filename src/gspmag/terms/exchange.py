"""Exchange: w = A |grad m|^2, as a sum over the bonds between magnetic cells.

    B_i = (2 / Ms_i) sum_j A_ij (m_j - m_i) / d^2,    A_ij = 2 A_i A_j / (A_i + A_j)

Leaving out the other bonds is the free (Neumann) boundary, on any shape.
"""

from gspmag.kernels.formula import ZERO, Value, Vec
from gspmag.terms.term import Cell, LocalTerm


class Exchange(LocalTerm):
    name = "exchange"

    def field(self, cell: Cell) -> Vec:
        (A,) = cell.material("A")
        if isinstance(A, float):  # one weight serves both sides
            pairs = zip(cell.sides[::2], cell.sides[1::2], strict=True)
            bonds = [(A, a.d, cell.difference(a) + cell.difference(b)) for a, b in pairs]
        else:
            bonds = [(cell.bond(A, side), side.d, cell.difference(side)) for side in cell.sides]
        return sum((2 * A_ij / (cell.Ms * d**2) * change for A_ij, d, change in bonds), ZERO)

    def energy(self, cell: Cell) -> Value:
        (A,) = cell.material("A")
        changes = [(side, cell.difference(side)) for side in cell.sides if side.step > 0]
        return sum(cell.bond(A, side) / side.d**2 * (change @ change) for side, change in changes)

    def stiffness(self, cell: Cell) -> Value:
        (A,) = cell.material("A")
        return sum(4 * cell.bond(A, side) / (cell.Ms * side.d**2) for side in cell.sides)

    def diffusion(self, cell: Cell) -> Value:
        (A,) = cell.material("A")
        return 2 * A / cell.Ms
