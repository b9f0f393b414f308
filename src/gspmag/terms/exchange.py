"""Exchange: H = 2 A / (mu0 Ms) Laplacian(m), and E = A |grad m|^2 over the magnet.

Only pairs of magnetic cells couple, which is the free (Neumann) boundary on any shape.
"""

import numpy as np

from gspmag.kernels.jit import summing_kernel
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.material import Material


@summing_kernel
def _squared_differences(m: Array, start: int, pairs: int, stride: int) -> float:
    here, there = slice(start, start + pairs), slice(start + stride, start + stride + pairs)
    x, y, z, u, v, w = m[0, here], m[1, here], m[2, here], m[0, there], m[1, there], m[2, there]
    total = 0.0
    for n in range(pairs):
        both = (x[n] ** 2 + y[n] ** 2 + z[n] ** 2) * (u[n] ** 2 + v[n] ** 2 + w[n] ** 2) > 0
        square = (x[n] - u[n]) ** 2 + (y[n] - v[n]) ** 2 + (z[n] - w[n]) ** 2
        total += np.float64(square) if both else 0.0
    return total


@summing_kernel
def _along_axis(m: Array, cells: int, stride: int) -> float:
    total = 0.0
    for start in range(0, m.shape[1], cells * stride):
        total += _squared_differences(m, start, (cells - 1) * stride, stride)
    return total


class Exchange:
    def __init__(self, grid: Grid, material: Material) -> None:
        self._grid = grid
        self._stiffness = material.A * grid.mesh.cell_volume / grid.spacing**2
        # The weight of a neighbour along each axis, in units of Ms.
        self.coupling = (material.exchange_length / grid.spacing) ** 2 * (np.array(grid.shape) > 1)

    def field(self, m: Array, t: float, out: Array) -> None:
        out[...] = 0
        occupied = np.asarray(m.any(axis=0, keepdims=True))
        for axis, coupling in enumerate(self.coupling, start=1):
            values, inside, total = (np.moveaxis(a, axis, 0) for a in (m, occupied, out))
            flux = coupling * np.diff(values, axis=0) * (inside[1:] & inside[:-1])
            total[:-1] += flux
            total[1:] -= flux

    def energy(self, m: Array, t: float) -> float:
        _, rows, columns = self._grid.shape
        axes = zip(self._stiffness, self._grid.shape, (rows * columns, columns, 1), strict=True)
        flat = m.reshape(3, -1)
        return float(sum(weight * _along_axis(flat, n, stride) for weight, n, stride in axes))
