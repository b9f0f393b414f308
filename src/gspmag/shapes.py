"""Shapes, as masks of shape (nx, ny, nz, 1): multiply m by one to empty the cells outside it.

Each is centred in the box and reaches through all of z. A cell belongs if its centre does.
Masks combine with &, | and ~.
"""

import os
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gspmag.errors import InputWarning
from gspmag.magnet import checks
from gspmag.magnet.mesh import Mesh

__all__ = ["disk", "ellipse", "from_image", "ring"]

Mask = NDArray[Any]


def ellipse(mesh: Mesh, diameters: Sequence[float] | None = None) -> Mask:
    """With these diameters along x and y, in metres. By default it touches the box."""
    lengths = mesh.size[:2] if diameters is None else diameters
    if np.shape(lengths) != (2,):
        raise ValueError(f"diameters must have two entries (x, y), not {diameters!r}")
    radius_squared = np.zeros(mesh.cells)
    for centres, edge, length in zip(mesh.centres(), mesh.size, lengths, strict=False):
        if checks.positive("diameter", length) > edge * (1 + 1e-9):
            raise ValueError(f"a diameter of {length:g} m does not fit in the mesh's {edge:g} m")
        radius_squared += ((2 * centres - edge) / length) ** 2
    return (radius_squared <= 1 + 1e-12)[..., None]


def disk(mesh: Mesh, diameter: float | None = None) -> Mask:
    """By default the largest that fits."""
    length = min(mesh.size[:2]) if diameter is None else diameter
    return ellipse(mesh, (length, length))


def ring(mesh: Mesh, inner_diameter: float, outer_diameter: float | None = None) -> Mask:
    outer = min(mesh.size[:2]) if outer_diameter is None else outer_diameter
    if checks.positive("inner_diameter", inner_diameter) >= checks.positive(
        "outer_diameter", outer
    ):
        raise ValueError(f"inner_diameter must be less than the outer one, {outer:g} m")
    return disk(mesh, outer) & ~disk(mesh, inner_diameter)


def from_image(mesh: Mesh, path: str | os.PathLike[str]) -> Mask:
    """Dark pixels are magnetic; light or transparent ones are empty.

    The picture is stretched over the box, with x to the right and y upwards. One of 12 or 32 bits,
    of floats, or of two dark labels such as 0 and 1 is judged by its own range.
    """
    from gspmag.io import images

    dark = images.dark(path, mesh.cells[:2])
    if dark.all() or not dark.any():
        which = "dark, and so magnetic" if dark.all() else "light or transparent, and so empty"
        warnings.warn(f"in {path} every cell is {which}", InputWarning, stacklevel=2)
    return np.broadcast_to(dark[:, :, None, None], (*mesh.cells, 1)).copy()
