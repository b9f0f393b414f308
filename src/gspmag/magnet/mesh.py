"""A box of equal cells."""

from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gspmag.magnet import checks


def _images(images: Any, periodic: str) -> tuple[int, ...] | None:
    entries = checks.three("images", images)
    counts = tuple(checks.not_negative("images", n) and checks.count("images", n) for n in entries)
    for axis, count in zip("xyz", counts, strict=True):
        if count and axis not in periodic:
            raise ValueError(f"images must be 0 along {axis}, which is not periodic")
    return tuple(map(int, counts)) if any(counts) else None


@dataclass(frozen=True)
class Mesh:
    """`cells` along x, y and z, each of `cell_size` metres. One corner lies at the origin.

    The box repeats without end along the axes that `periodic` names, such as "xy". With `images`,
    the stray field instead reaches only that many box lengths along x, y and z, where it is not 0.
    """

    cells: tuple[int, int, int]
    cell_size: tuple[float, float, float]
    periodic: str = ""
    images: tuple[int, int, int] | None = None

    def __post_init__(self) -> None:
        for name, check in (("cells", checks.count), ("cell_size", checks.positive)):
            entries = checks.three(name, getattr(self, name))
            object.__setattr__(self, name, tuple(check(name, entry) for entry in entries))
        if not isinstance(self.periodic, str) or not set(self.periodic) <= set("xyz"):
            raise ValueError(f"periodic must hold only the letters x, y, z, not {self.periodic!r}")
        object.__setattr__(self, "periodic", "".join(sorted(set(self.periodic))))
        if self.images is not None:
            object.__setattr__(self, "images", _images(self.images, self.periodic))

    @property
    def size(self) -> tuple[float, float, float]:
        """The edges of the box, in metres."""
        x, y, z = (n * d for n, d in zip(self.cells, self.cell_size, strict=True))
        return x, y, z

    @property
    def cell_volume(self) -> float:
        return prod(self.cell_size)

    def centres(self) -> tuple[NDArray[Any], ...]:
        """x, y and z of the cells' centres in metres, each of shape (nx, ny, nz)."""
        axes = [(np.arange(n) + 0.5) * d for n, d in zip(self.cells, self.cell_size, strict=True)]
        return tuple(np.meshgrid(*axes, indexing="ij"))

    def __str__(self) -> str:
        cells = " x ".join(map(str, self.cells))
        return f"{cells} cells of {' x '.join(f'{d * 1e9:g}' for d in self.cell_size)} nm"
