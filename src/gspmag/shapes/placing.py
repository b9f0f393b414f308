"""Lays a solid on a mesh: moved, turned, and wrapped round the periodic edges."""

import math
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gspmag.magnet import checks
from gspmag.magnet.mesh import Mesh

Array = NDArray[Any]
# Of x, y and z: positive inside, negative outside, and never more than the distance to the surface.
Depth = Callable[[Array, Array, Array], Array]

_MOST_PERIODS = 8


def nearest_image(mesh: Mesh, axis: int, distance: Array) -> Array:
    """Along a periodic axis, the shortest of the distances that mean the same."""
    if "xyz"[axis] not in mesh.periodic:
        return distance
    period = mesh.size[axis]
    return distance - period * np.floor(distance / period + 0.5 + 1e-9)


def _turn(angle: float, axis: int) -> Array:
    matrix, u, v = np.eye(3), (axis + 1) % 3, (axis + 2) % 3
    matrix[u, u] = matrix[v, v] = math.cos(angle)
    matrix[v, u], matrix[u, v] = math.sin(angle), -math.sin(angle)
    return matrix


def placed(
    mesh: Mesh,
    solid: Depth,
    half_edges: Sequence[float],
    centre: Sequence[float],
    angle: float,
    axis: int = 2,
) -> Depth:
    """The depth in `solid` or in any of its periodic images, from the mesh's corner.

    Before it is turned about `centre`, it lies within `half_edges` of that.
    """
    turn = _turn(checks.finite("angle", angle), axis)
    shifts = []
    for name, reach, period in zip("xyz", np.abs(turn) @ half_edges, mesh.size, strict=True):
        count = math.ceil(reach / period - 0.5 - 1e-9) if name in mesh.periodic else 0
        if 2 * count > _MOST_PERIODS:
            raise ValueError(
                f"the shape is {2 * reach:g} m long, but {name} is periodic after {period:g} m"
            )
        shifts.append(period * np.arange(-count, count + 1))

    def depth(*points: Array) -> Array:
        nearest = [nearest_image(mesh, n, points[n] - centre[n]) for n in range(3)]
        deepest: Any = -np.inf
        for shift in product(*shifts):
            moved = [s + by for s, by in zip(nearest, shift, strict=True)]
            own = (sum(c * s for c, s in zip(row, moved, strict=True) if c) for row in turn.T)
            deepest = np.maximum(deepest, solid(*own))  # type: ignore[arg-type]
        return np.asarray(deepest)

    return depth
