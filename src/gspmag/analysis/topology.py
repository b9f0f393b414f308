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


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("...i,...i", a, b)


def _solid_angle(a: Array, b: Array, c: Array) -> float:
    """Of all the triangles whose three corners are magnetic."""
    angles = 2 * np.arctan2(_dot(a, np.cross(b, c)), 1 + _dot(a, b) + _dot(b, c) + _dot(c, a))
    return float(angles.sum(where=a.any(axis=-1) & b.any(axis=-1) & c.any(axis=-1)))


def topological_charge(mesh: Mesh, m: ArrayLike) -> float:
    """In the xy plane, as the mean over the layers that hold a magnet.

    A skyrmion whose core points along -z has -1, and a vortex has half its polarity.
    """
    unit = unit_vectors(m, mesh)
    layers = np.count_nonzero(unit.any(axis=(0, 1, 3)))
    closing = [(0, int(axis in mesh.periodic)) for axis in "xy"]
    unit = np.pad(unit, [*closing, (0, 0), (0, 0)], "wrap")
    corners = unit[:-1, :-1], unit[1:, :-1], unit[1:, 1:], unit[:-1, 1:]  # anticlockwise
    # Each square is cut along both diagonals, so that no direction is favoured.
    twice = sum(_solid_angle(corners[n - 2], corners[n - 1], corners[n]) for n in range(4))
    return float(twice / (8 * np.pi * layers))
