"""The mesh as a script sees it: centred on the origin, and moved along by the window."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

import gspmag as gs

Array = NDArray[Any]


@dataclass(frozen=True)
class Frame:
    """Its `cells` and their `size` are empty until the script sets them."""

    cells: tuple[int, ...] = ()
    size: tuple[float, ...] = ()
    images: tuple[int, ...] = (0, 0, 0)
    shift: tuple[float, ...] = (0.0, 0.0, 0.0)  # of the contents, in metres

    @cached_property
    def mesh(self) -> gs.Mesh:
        if not (self.cells and self.size):
            raise ValueError("this needs the mesh: call SetGridSize and SetCellSize first")
        periodic = "".join(axis for axis, count in zip("xyz", self.images, strict=True) if count)
        given: Any = self.cells, self.size, periodic, self.images if periodic else None
        return gs.Mesh(*given)

    def place(self, axis: int, index: Any) -> Any:
        """Of a cell's centre."""
        mesh = self.mesh
        return mesh.cell_size[axis] * (index - (mesh.cells[axis] - 1) / 2) - self.shift[axis]

    def points(self) -> list[Array]:
        """x, y and z of all cells, which broadcast together."""
        indices = np.indices(self.mesh.cells, sparse=True)
        return [self.place(axis, index) for axis, index in enumerate(indices)]

    def cell(self, *index: int) -> tuple[int, ...]:
        return within(self.mesh.cells, index)


def within(size: tuple[int, ...], index: tuple[int, ...]) -> tuple[int, ...]:
    for i, count in zip(index, size, strict=False):
        if not 0 <= i < count:
            raise ValueError(f"the index {i} is not within 0 to {count - 1}")
    return index


def resampled(values: Array, cells: tuple[int, ...]) -> Array:
    """A copy that is stretched over that many cells, each of which takes one old value."""
    picks = [np.arange(new) * old // new for new, old in zip(cells, values.shape, strict=False)]
    return values[np.ix_(*picks)]


def moved(values: Array, axis: int, count: int, entering: Any = 0) -> Array:
    """A copy with the contents `count` cells further on."""
    result = np.roll(values, count, axis)
    result[new_cells(axis, count)] = entering
    return result


def new_cells(axis: int, count: int) -> tuple[slice, ...]:
    """Those that a shift of the contents leaves open."""
    return (*[slice(None)] * axis, slice(count) if count >= 0 else slice(count, None))
