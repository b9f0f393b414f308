"""Derivatives of m by finite differences that stay within the magnet."""

import numpy as np

from gspmag.magnet.grid import Array
from gspmag.magnet.mesh import Mesh

# Weights by offset. A cell takes the last rule of which all cells are magnetic.
_TWO_POINTS = {0: -1, 1: 1}, {-1: -1, 0: 1}, {-1: -1 / 2, 1: 1 / 2}
_FIVE_POINTS = (
    *_TWO_POINTS[:2],
    {0: -3 / 2, 1: 2, 2: -1 / 2},
    {-2: 1 / 2, -1: -2, 0: 3 / 2},
    _TWO_POINTS[2],
    {-2: 1 / 12, -1: -2 / 3, 1: 2 / 3, 2: -1 / 12},
)


def _shifted(mesh: Mesh, m: Array, axis: int, step: int) -> Array:
    """m that many cells further along an axis, and 0 beyond an open edge."""
    moved = np.roll(m, -step, axis)
    if step and "xyz"[axis] not in mesh.periodic:
        np.moveaxis(moved, axis, 0)[slice(-step, None) if step > 0 else slice(-step)] = 0
    return moved


def derivative(mesh: Mesh, m: Array, axis: int, five_points: bool = True) -> Array:
    """Per metre. It is 0 in empty cells, and in those with no neighbour along the axis."""
    steps = range(-2, 3) if five_points else range(-1, 2)
    values = {step: _shifted(mesh, m, axis, step) for step in steps}
    magnetic = {step: _shifted(mesh, np.asarray(m.any(axis=-1)), axis, step) for step in steps}
    slope, waiting = np.zeros(m.shape), magnetic[0]
    for rule in reversed(_FIVE_POINTS if five_points else _TWO_POINTS):
        fits = np.logical_and.reduce([waiting, *(magnetic[step] for step in rule)])
        slope[fits] = sum(weight * values[step][fits] for step, weight in rule.items())
        waiting = waiting & ~fits
    return slope / mesh.cell_size[axis]
