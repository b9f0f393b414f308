"""How the solver lays a mesh out in memory."""

from math import prod
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from gspmag.kernels.register import aligned_zeros, lane_count
from gspmag.kernels.team import Team
from gspmag.magnet.mesh import Mesh

Array = NDArray[Any]


class Grid:
    """A vector field is an array (3, layers, rows, columns), the longest axis last.

    So a film is stored the same way whichever way it faces. Its components stay x, y, z.
    """

    def __init__(
        self, mesh: Mesh, dtype: DTypeLike = np.float64, threads: int = 1, z_first: bool = False
    ) -> None:
        self.mesh, self._threads, self._z_first = mesh, threads, z_first
        self.axes = tuple(
            sorted((2, 1, 0), key=lambda a: 0 if z_first and a == 2 else mesh.cells[a])
        )
        self.shape = tuple(mesh.cells[axis] for axis in self.axes)
        self.spacing = np.array([mesh.cell_size[axis] for axis in self.axes])
        self.periodic = tuple("xyz"[axis] in mesh.periodic for axis in self.axes)
        # A cell that is its own neighbour adds nothing to a local term.
        self.wraps = tuple(on and n > 1 for on, n in zip(self.periodic, self.shape, strict=True))
        self.cells = prod(self.shape)
        self.dtype: Any = np.dtype(dtype)
        self.lanes = lane_count(dtype)
        self.team = Team(threads, self.cells)

    def with_layers_along_z(self, needed: bool) -> "Grid":
        """Or in the usual order, if that is not `needed`. This grid, where it is so already."""
        other = Grid(self.mesh, self.dtype, self._threads, needed)
        return self if other.axes == self.axes else other

    def in_single(self) -> "Grid":
        return Grid(self.mesh, np.float32, self._threads, self._z_first)

    def in_double(self) -> "Grid":
        return Grid(self.mesh, np.float64, self._threads, self._z_first)

    def zeros(self, *shape: int) -> Array:
        return aligned_zeros(shape, self.dtype)

    def vector_field(self) -> Array:
        return self.zeros(3, *self.shape)

    def registers(self, count: int) -> int:
        """How many registers hold `count` numbers."""
        return -(-count // self.lanes)

    def inward(self, values: Array) -> Array:
        """A view of an (nx, ny, nz, 3) array in the solver's order."""
        return values.transpose(3, *self.axes)

    def outward(self, field: Array) -> Array:
        """A copy of a vector field, shaped (nx, ny, nz, 3)."""
        return field.transpose(*(1 + np.argsort(self.axes)), 0).copy()
