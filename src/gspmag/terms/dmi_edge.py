"""What mumax3's ghost cells add to the DMI at an edge of the magnet.

A missing neighbour along the unit vector e gets the m that the continuous boundary condition
extrapolates. Its exchange and DMI fields cancel in the first order of D. With
n = D_interface e x z + D_bulk e, each such side leaves

    B = n x (m x n) / (2 A Ms),    w = -Ms m . B / 2
"""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from gspmag.kernels.formula import ZERO, Value, Vec, where_positive
from gspmag.terms.term import Cell, LocalTerm

_Z = Vec(0.0, 0.0, 1.0)


def _open_sides(cell: Cell, axis: int) -> Value:
    """How many of its two neighbours along x, y or z a cell lacks."""
    body = cell.body
    present = np.moveaxis(body.present, body.grid.axes.index(axis), 0)
    mode = "wrap" if "xyz"[axis] in cell.mesh.periodic else "constant"
    padded = np.pad(present, [(1, 1), (0, 0), (0, 0)], mode)  # type: ignore[call-overload]
    missing = np.moveaxis(2.0 - padded[2:] - padded[:-2], 0, body.grid.axes.index(axis))
    return body.spread(missing.transpose(np.argsort(body.grid.axes)))


@dataclass(frozen=True, eq=False)
class DMIEdge(LocalTerm):
    """For the material's `D_interface` and `D_bulk`. It is 0 where A is."""

    _: KW_ONLY
    name: str = "dmi_edge"

    def _edges(self, cell: Cell) -> list[tuple[Value, Vec]]:
        """For each axis, the weight of n x (m x n), and n."""
        A, D_interface, D_bulk = cell.material("A", "D_interface", "D_bulk")
        weight = where_positive(A, 1 / (2 * where_positive(A, A, 1.0) * cell.Ms))
        axes = [Vec(*e) for e in np.eye(3).tolist()]
        return [
            (_open_sides(cell, axis) * weight, D_interface * e.cross(_Z) + D_bulk * e)
            for axis, e in enumerate(axes)
        ]

    def field(self, cell: Cell) -> Vec:
        m, edges = cell.m, self._edges(cell)
        return sum(((w * n @ n) * m - (w * n @ m) * n for w, n in edges), ZERO)

    def energy(self, cell: Cell) -> Value:
        return -cell.Ms / 2 * (cell.m @ self.field(cell))

    def stiffness(self, cell: Cell) -> Value:
        return sum(weight * n @ n for weight, n in self._edges(cell))
