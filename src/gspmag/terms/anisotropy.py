"""Uniaxial anisotropy: H = 2 Ku / (mu0 Ms) (m . u) u.

As in OOMMF the energy is 0 in the easy directions: its density is Ku (1 - (m . u)^2) for an easy
axis, and -Ku (m . u)^2 for a hard one.
"""

import numpy as np

from gspmag.kernels.jit import summing_kernel
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.material import MU0, Material


@summing_kernel
def _squared_projections(m: Array, axis: Array, across: bool) -> float:
    total = 0.0
    for n in range(m.shape[1]):
        x, y, z = np.float64(m[0, n]), np.float64(m[1, n]), np.float64(m[2, n])
        along = (x * axis[0] + y * axis[1] + z * axis[2]) ** 2
        total += (1 - along if x * x + y * y + z * z > 0 else 0.0) if across else along
    return total


class Anisotropy:
    def __init__(self, grid: Grid, material: Material) -> None:
        self.axis = np.array(material.easy_axis)
        self.strength = 2 * material.Ku / (MU0 * material.Ms**2)  # the paper's Q
        self._per_cell = material.Ku * grid.mesh.cell_volume

    def field(self, m: Array, t: float, out: Array) -> None:
        out[...] = np.einsum("i,j,j...->i...", self.strength * self.axis, self.axis, m)

    def energy(self, m: Array, t: float) -> float:
        if self._per_cell == 0:
            return 0.0
        squares = _squared_projections(m.reshape(3, -1), self.axis, self._per_cell > 0)
        return abs(self._per_cell) * float(squares)
