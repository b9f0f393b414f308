"""The bulk Dzyaloshinskii-Moriya interaction: w = D m . (curl m).

As in OOMMF it is a sum over the bonds between magnetic cells, which also sets its boundary
condition. With e the unit vector from cell i to j, and D_ij the harmonic mean:

    B_i = (1 / Ms_i) sum_j D_ij (m_j x e) / d
"""

from gspmag.kernels.formula import ZERO, Value, Vec
from gspmag.terms.term import Cell, LocalTerm


class BulkDMI(LocalTerm):
    name = "dmi_bulk"
    of_material = ("D_bulk",)

    def field(self, cell: Cell) -> Vec:
        total = ZERO
        for side in cell.sides:
            turned = cell.neighbour(side).cross(side.e)
            total += cell.coupling("D_bulk", side) / (cell.Ms * side.d) * turned
        return total

    def energy(self, cell: Cell) -> Value:
        return -cell.Ms / 2 * (cell.m @ self.field(cell))

    def stiffness(self, cell: Cell) -> Value:
        return sum(2 * abs(cell.coupling("D_bulk", s)) / (cell.Ms * s.d) for s in cell.sides)
