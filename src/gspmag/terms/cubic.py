"""Cubic anisotropy, where a, b and c are m along the axes c1, c2 and c3 = c1 x c2:

w = Kc1 (a^2 b^2 + b^2 c^2 + c^2 a^2) + Kc2 a^2 b^2 c^2 + Kc3 (a^4 b^4 + b^4 c^4 + c^4 a^4)

B = -(2 / Ms) a (Kc1 (b^2 + c^2) + Kc2 b^2 c^2 + 2 Kc3 a^2 (b^4 + c^4)) c1
    + the same with a, b, c in turn
"""

from gspmag.kernels.formula import ZERO, Value, Vec
from gspmag.terms.term import Cell, LocalTerm, require_axis


def _axes(cell: Cell) -> list[Vec]:
    c1, c2 = map(cell.body.spread, cell.body.material.cubic_axes)
    return [c1, c2, c1.cross(c2)]


class Cubic(LocalTerm):
    name = "cubic"
    of_material = ("Kc1", "Kc2", "Kc3")

    def field(self, cell: Cell) -> Vec:
        first, second, third = (-2 * K / cell.Ms for K in cell.material(*self.of_material))
        axes, total = _axes(cell), ZERO
        require_axis("one of cubic_axes", axes[2], abs(first) + abs(second) + abs(third))
        for i, axis in enumerate(axes):
            a, b, c = (cell.m @ axes[(i + turn) % 3] for turn in range(3))
            lower = first * (b**2 + c**2) + second * (b**2 * c**2)
            total += a * (lower + 2 * third * (a**2 * (b**4 + c**4))) * axis
        return total

    def energy(self, cell: Cell) -> Value:
        Kc1, Kc2, Kc3 = cell.material(*self.of_material)
        aa, bb, cc = ((cell.m @ axis) ** 2 for axis in _axes(cell))
        pairs = aa * bb, bb * cc, cc * aa
        return Kc1 * sum(pairs) + Kc2 * (aa * bb * cc) + Kc3 * sum(pair**2 for pair in pairs)

    def stiffness(self, cell: Cell) -> Value:
        Kc1, Kc2, Kc3 = cell.material(*self.of_material)
        return (2 * abs(Kc1) + abs(Kc2) + abs(Kc3)) / cell.Ms
