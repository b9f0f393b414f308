"""The field of a current density J, which is uniform within each cell (Biot and Savart):

    B(r) = (mu0 / 4 pi) integral of J(r') x (r - r') / |r - r'|^3 dV',    w = -Ms m . B

B is the mean over a cell. Only the current in the box and its periodic images counts.
"""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from gspmag.kernels.formula import Vec
from gspmag.magnet.by_cell import ByCell, on_mesh
from gspmag.magnet.grid import Array
from gspmag.magnet.material import MU0
from gspmag.magnet.mesh import Mesh
from gspmag.terms.field import Applied
from gspmag.terms.linear import mapped
from gspmag.terms.stray.sources import of_current
from gspmag.terms.term import VECTOR, Cell, Signal


def _tesla(mesh: Mesh, given: Any) -> Array:
    J = np.broadcast_to(given, (*mesh.cells, 3))
    is_endless = mesh.periodic == "xyz" and mesh.images is None
    if is_endless and abs(J.mean(axis=(0, 1, 2))).max() > 1e-9 * abs(J).mean():
        raise ValueError(
            "Oersted: with three periodic axes J must have a mean of 0, since a net current "
            "through all space has no periodic field. Add its return path, or open an axis"
        )
    return MU0 * of_current(mesh, J) if J.any() else np.zeros(J.shape)


@dataclass(frozen=True, eq=False)
class Oersted(Applied):
    """The vector `J` in A/m^2, times `signal(t)`. It flows in empty cells too."""

    J: ByCell
    signal: Signal = None
    _: KW_ONLY
    name: str = "oersted"

    checks = {"J": VECTOR}  # noqa: RUF012

    @cached_property
    def _known(self) -> dict[Mesh, Any]:
        return {}

    def pattern(self, cell: Cell) -> Vec:
        mesh = cell.mesh
        if mesh not in self._known:
            J = on_mesh("Oersted: J", self.J, mesh, VECTOR)
            self._known[mesh] = mapped(J, partial(_tesla, mesh))
        B: Vec = cell.body.spread(self._known[mesh])
        return B
