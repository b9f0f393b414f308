"""The applied field: H = B / mu0, the same in every cell, and E = -Ms m . B over the magnet."""

from collections.abc import Callable, Sequence

import numpy as np

from gspmag.magnet import checks
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.material import MU0, Material

AppliedField = checks.Vector3 | Callable[[float], Sequence[float]]


class Zeeman:
    def __init__(self, grid: Grid, material: Material) -> None:
        self.B: AppliedField = (0.0, 0.0, 0.0)
        self._Ms = material.Ms
        self._moment = material.Ms * grid.mesh.cell_volume

    def tesla(self, t: float) -> checks.Vector3:
        return checks.vector(f"B({t:g} s)", self.B(t)) if callable(self.B) else self.B

    def reduced(self, t: float) -> checks.Vector3:
        """In units of Ms."""
        x, y, z = (value / (MU0 * self._Ms) for value in self.tesla(t))
        return x, y, z

    def field(self, m: Array, t: float, out: Array) -> None:
        out[...] = np.reshape(self.reduced(t), (3, 1, 1, 1))

    def energy(self, m: Array, t: float) -> float:
        total = m.reshape(3, -1).sum(axis=1, dtype=np.float64)
        return 0.0 - self._moment * float((total * self.tesla(t)).sum())
