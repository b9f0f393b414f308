"""The dimensionless system that a Gauss-Seidel scheme sees.

    m_t = -m x h - alpha m x (m x h) + source,    h = eps Laplacian(m) + f(m)

Components are numbered from 0.
"""

from typing import Any, Protocol

import numpy as np

from gspmag.kernels.jit import Kernel, kernel
from gspmag.magnet.grid import Array

Triple = tuple[Array, Array, Array]
Damping = Any  # a number, or a flat array by cell: `kernels.simd.at` reads both


class System(Protocol):
    alpha: Damping

    def use(self, i: int, values: Array) -> None:
        """From now on f is the field of an m that has `values` as its component i."""

    def use_locally(self, i: int, values: Array) -> None:
        """As `use`, but the stray field stays what it was."""

    def solve(self, i: int, values: Array, out: Array) -> None:
        """out = (I - dt eps Laplacian)^-1 (values + dt f_i)"""

    def solve_damped(self, i: int, values: Array, out: Array) -> None:
        """As `solve`, with alpha dt for dt."""

    def sweep(self, row: Kernel, arguments: tuple[Any, ...]) -> None:
        """Apply a formula to every cell."""

    def add_source(self, i: int, values: Array) -> None:
        """Add dt times component i of the source."""

    def project(self, values: Triple, out: Triple) -> None:
        """out = values / |values|, which ends the step."""


@kernel
def project(x: Array, y: Array, z: Array, out_x: Array, out_y: Array, out_z: Array) -> float:
    """Returns how many cells have no direction: a length that is zero or not finite."""
    lost, one = 0, x.dtype.type(1)
    for n in range(len(x)):
        square = x[n] * x[n] + y[n] * y[n] + z[n] * z[n]
        scale = one / np.sqrt(one if square == 0 else square)  # an empty cell stays so
        out_x[n], out_y[n], out_z[n] = x[n] * scale, y[n] * scale, z[n] * scale
        lost += not 0 < square < np.inf
    return float(lost)
