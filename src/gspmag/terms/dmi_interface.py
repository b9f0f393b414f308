"""The interfacial Dzyaloshinskii-Moriya interaction: w = D (mz div m - (m . grad) mz), in x and y.

As in OOMMF it is a sum over the bonds between magnetic cells, which also sets its boundary
condition. With e the unit vector from cell i to j, and D_ij the harmonic mean:

    B_i = (1 / Ms_i) sum_j D_ij (m_j x (e x z)) / d
"""

from gspmag.kernels.formula import ZERO, Value, Vec
from gspmag.terms.term import Cell, LocalTerm

_Z = Vec(0.0, 0.0, 1.0)


class InterfacialDMI(LocalTerm):
    name = "dmi_interface"
    of_material = ("D_interface",)

    def field(self, cell: Cell) -> Vec:
        total = ZERO
        for side in cell.sides:
            turned = cell.neighbour(side).cross(side.e.cross(_Z))
            total += cell.coupling("D_interface", side) / (cell.Ms * side.d) * turned
        return total

    def energy(self, cell: Cell) -> Value:
        return -cell.Ms / 2 * (cell.m @ self.field(cell))

    def stiffness(self, cell: Cell) -> Value:
        sides = [side for side in cell.sides if not side.e.z]
        return sum(2 * abs(cell.coupling("D_interface", s)) / (cell.Ms * s.d) for s in sides)
