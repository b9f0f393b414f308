"""Magnetoelastic coupling to a given strain e, in a cubic crystal along the mesh's axes:

w = B1 (exx mx^2 + eyy my^2 + ezz mz^2) + 2 B2 (exy mx my + exz mx mz + eyz my mz)

B_x = -(2 / Ms) (B1 exx mx + B2 (exy my + exz mz)), and the same with x, y, z in turn
"""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from gspmag.kernels.formula import Value, Vec
from gspmag.magnet.by_cell import ByCell
from gspmag.terms.term import NUMBER, VECTOR, Cell, LocalTerm, Signal


@dataclass(frozen=True, eq=False)
class Magnetoelastic(LocalTerm):
    """`B1`, `B2` in J/m^3. The strains (exx, eyy, ezz) and (exy, exz, eyz), times `signal(t)`."""

    B1: ByCell
    B2: ByCell
    normal: ByCell = (0.0, 0.0, 0.0)
    shear: ByCell = (0.0, 0.0, 0.0)
    signal: Signal = None
    _: KW_ONLY
    name: str = "magnetoelastic"

    checks = {"B1": NUMBER, "B2": NUMBER, "normal": VECTOR, "shear": VECTOR}  # noqa: RUF012

    def _matrix(self, cell: Cell) -> list[Vec]:
        """The rows of W in B = W m."""
        B1, B2, normal, shear = cell.constants(self, "B1", "B2", "normal", "shear")
        (xx, yy, zz), (xy, xz, yz) = -2 * B1 / cell.Ms * normal, -2 * B2 / cell.Ms * shear
        return [Vec(xx, xy, xz), Vec(xy, yy, yz), Vec(xz, yz, zz)]

    def field(self, cell: Cell) -> Vec:
        return Vec(*(row @ cell.m for row in self._matrix(cell))) * cell.signal

    def energy(self, cell: Cell) -> Value:
        return -cell.Ms / 2 * (cell.m @ self.field(cell))

    def stiffness(self, cell: Cell) -> Value:
        """No two eigenvalues of W lie further apart."""
        return np.sqrt(2 * sum(row @ row for row in self._matrix(cell)))
