"""Shapes, as masks of shape (nx, ny, nz, 1): multiply m by one to empty the cells outside it.

A round one is centred in the box, unless an `offset` along x and y moves it, and reaches through
all of z. A cell belongs if its centre does. Masks combine with &, | and ~.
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

__all__ = ["box", "disk", "ellipse", "from_image", "ring"]

Mask = NDArray[Any]


Pair = Sequence[float]


def box(mesh: Mesh, x: Pair | None = None, y: Pair | None = None, z: Pair | None = None) -> Mask:
    """Each range is (from, to), in metres from the mesh's corner. One that is left out is whole.

    Two boxes that meet share no cell, and leave none out.
    """
    inside = np.ones(mesh.cells, bool)
    indices = np.indices(mesh.cells, sparse=True)
    for name, ends, index, step in zip("xyz", (x, y, z), indices, mesh.cell_size, strict=True):
        if ends is not None:
            low, high = checks.pair(name, ends)
            if low >= high:
                raise ValueError(f"{name} must be (from, to), the lower first, not {ends!r}")
            centres = (index + 0.5 + 1e-9) * step  # round-off must not decide at a border
            inside &= (low <= centres) & (centres < high)
    return inside[..., None]


def ellipse(mesh: Mesh, diameters: Pair | None = None, offset: Pair = (0, 0)) -> Mask:
    """With these diameters along x and y, in metres. By default it touches the box."""
    lengths = mesh.size[:2] if diameters is None else diameters
    if np.shape(lengths) != (2,):
        raise ValueError(f"diameters must have two entries (x, y), not {diameters!r}")
    radius_squared = np.zeros(mesh.cells)
    shifts = checks.pair("offset", offset)
    for centres, edge, length, shift in zip(
        mesh.centres(), mesh.size, lengths, shifts, strict=False
    ):
        if checks.positive("diameter", length) > edge * (1 + 1e-9):
            raise ValueError(f"a diameter of {length:g} m does not fit in the mesh's {edge:g} m")
        radius_squared += ((2 * (centres - shift) - edge) / length) ** 2
    return (radius_squared <= 1 + 1e-12)[..., None]


def disk(mesh: Mesh, diameter: float | None = None, offset: Pair = (0, 0)) -> Mask:
    """By default the largest that fits."""
    length = min(mesh.size[:2]) if diameter is None else diameter
    return ellipse(mesh, (length, length), offset)


def ring(
    mesh: Mesh, inner_diameter: float, outer_diameter: float | None = None, offset: Pair = (0, 0)
) -> Mask:
    outer = min(mesh.size[:2]) if outer_diameter is None else outer_diameter
    if checks.positive("inner_diameter", inner_diameter) >= checks.positive(
        "outer_diameter", outer
    ):
        raise ValueError(f"inner_diameter must be less than the outer one, {outer:g} m")
    return disk(mesh, outer, offset) & ~disk(mesh, inner_diameter, offset)


def from_image(mesh: Mesh, path: str | os.PathLike[str], label: int | str | None = None) -> Mask:
    """Dark pixels are magnetic; light or transparent ones are empty.

    The picture is stretched over the box, with x to the right and y upwards. One of 12 or 32 bits,
    of floats, or of two dark labels such as 0 and 1 is judged by its own range. With a `label`, the
    mask is the pixels of that number, or of that colour, such as "red" or "#ff0000".
    """
    from gspmag.io import images

    if label is not None:
        chosen = images.labelled(path, mesh.cells[:2], label)
    elif (chosen := images.dark(path, mesh.cells[:2])).all() or not chosen.any():
        which = "dark, and so magnetic" if chosen.all() else "light or transparent, and so empty"
        warnings.warn(f"in {path} every cell is {which}", InputWarning, stacklevel=2)
    return np.broadcast_to(chosen[:, :, None, None], (*mesh.cells, 1)).copy()
