"""The torque of a current through the magnet (Zhang and Li, Phys. Rev. Lett. 93, 127204).

With u = -P muB J / (e Ms (1 + xi^2)) and v = (u . grad) m, the Gilbert equation gains
-v + xi m x v. That is the torque of the field

    B = -(mu0 / gamma) (m x v + xi v)

The differences are central, and a cell stands in for its own missing neighbour.
"""

from dataclasses import KW_ONLY, dataclass

from gspmag.kernels.formula import ZERO, Value, Vec
from gspmag.magnet.by_cell import ByCell
from gspmag.magnet.material import MU0
from gspmag.terms.constants import BOHR_MAGNETON, ELEMENTARY_CHARGE
from gspmag.terms.term import NUMBER, VECTOR, Cell, LocalTerm, Side, Signal


@dataclass(frozen=True, eq=False)
class ZhangLi(LocalTerm):
    """The vector `J` in A/m^2, times `signal(t)`; the polarisation `P`; the non-adiabatic `xi`."""

    J: ByCell
    P: ByCell
    xi: ByCell
    signal: Signal = None
    _: KW_ONLY
    name: str = "zhang_li"

    checks = {"J": VECTOR, "P": NUMBER, "xi": NUMBER}  # noqa: RUF012
    has_energy = False

    def _weights(self, cell: Cell) -> list[tuple[Side, Value]]:
        """Of each side's difference in -(mu0 / gamma) v."""
        J, P, xi = cell.constants(self, "J", "P", "xi")
        u = -P * BOHR_MAGNETON / (ELEMENTARY_CHARGE * cell.Ms * (1 + xi**2)) * J
        return [(side, -MU0 / cell.gamma * (u @ side.e) / (2 * side.d)) for side in cell.sides]

    def field(self, cell: Cell) -> Vec:
        (xi,) = cell.constants(self, "xi")
        v = sum((weight * cell.difference(side) for side, weight in self._weights(cell)), ZERO)
        return (cell.m.cross(v) + xi * v) * cell.signal

    def stiffness(self, cell: Cell) -> Value:
        (xi,) = cell.constants(self, "xi")
        return (1 + abs(xi)) * sum(abs(weight) for _, weight in self._weights(cell))
