"""Q = 1 / (4 pi) times the integral of m . (dm/dx x dm/dy), summed as solid angles of triangles.

That is the lattice form of Berg and Luescher. It is a whole number wherever m is closed on itself,
even on coarse cells, where finite differences fall short.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gspmag.magnet.magnetisation import unit_vectors
from gspmag.magnet.mesh import Mesh

Array = NDArray[Any]

_CORNERS = (0, 0), (1, 0), (1, 1), (0, 1)  # anticlockwise


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("...i,...i", a, b)


def _solid_angles(a: Array, b: Array, c: Array) -> Array:
    """0 for a triangle with an empty corner."""
    angles = 2 * np.arctan2(_dot(a, np.cross(b, c)), 1 + _dot(a, b) + _dot(b, c) + _dot(c, a))
    return np.where(a.any(axis=-1) & b.any(axis=-1) & c.any(axis=-1), angles, 0)


def charges(mesh: Mesh, m: Array) -> Array:
    """Each cell's share of its layer's charge: a third of each triangle that it is a corner of."""
    padded = np.pad(m, [(0, 1), (0, 1), (0, 0), (0, 0)]).astype(float)
    if "x" in mesh.periodic:
        padded[-1] = padded[0]
    if "y" in mesh.periodic:
        padded[:, -1] = padded[:, 0]
    nx, ny, _ = mesh.cells
    corners = [padded[i : i + nx, j : j + ny] for i, j in _CORNERS]
    # Each square is cut along both diagonals, so that no direction is favoured.
    without = [_solid_angles(*(corners[n - k] for k in (3, 2, 1))) for n in range(4)]
    twice = np.sum(without, axis=0)
    shares = [np.roll(twice - without[n], step, (0, 1)) for n, step in enumerate(_CORNERS)]
    return np.asarray(np.sum(shares, axis=0) / (24 * np.pi))


def charge_within(mesh: Mesh, m: Array, cells: Array) -> float:
    """Of some magnetic cells, as the mean over their layers. Regions side by side add up."""
    layers = np.count_nonzero(cells.any(axis=(0, 1)))
    return float(charges(mesh, m).sum(where=cells) / layers)


def topological_charge(mesh: Mesh, m: ArrayLike) -> float:
    """In the xy plane, as the mean over the layers that hold a magnet.

    A skyrmion whose core points along -z has -1, and a vortex has half its polarity.
    """
    unit = unit_vectors(m, mesh)
    return charge_within(mesh, unit, np.asarray(unit.any(axis=-1)))
