"""Finds the grid on which the points of an "irregular" OVF file lie."""

import math

import numpy as np

from gspmag.io.ovf.data import Array
from gspmag.io.ovf.header import Header

_OFF = 0.02  # of a cell: how far rounding may have moved a point
_CELLS_PER_POINT = 100  # beyond this, a grid is more likely that of the printed digits
_SCATTERED = "its points are scattered, and only points on a rectangular grid can be read"


def _along(positions: Array, header: Header, axis: str) -> tuple[Array, int, float]:
    """Each point's index, the number of cells, and their size, which is 0 if nothing tells it."""
    distinct, step = np.unique(positions), header.step(axis)
    span, gaps = distinct[-1] - distinct[0], np.diff(distinct)
    indices = np.zeros(len(positions))
    if span > max(1e-6 * np.abs(distinct).max(), 1e-4 * step):
        least = gaps[gaps > 1e-3 * gaps.max()].min()
        found = span / np.round(gaps / least).sum()
        step = step if math.isclose(step, found, rel_tol=1e-4) else found
        exact = (positions - distinct[0]) / found
        indices = exact.round()
        if not np.abs(exact - indices).max() <= _OFF:
            raise ValueError(_SCATTERED)
    if step > 0:  # empty cells at the border have no points, but lie within the bounds
        low, high = header.bounds(axis)
        margins = np.array([distinct[0] - low, high - distinct[-1]]) / step - 0.5
        if (np.abs(margins - margins.round()) < _OFF).all() and (margins > -_OFF).all():
            before, after = margins.round()
            return indices + before, int(indices.max() + before + after) + 1, step
    return indices, int(indices.max()) + 1, step


def on_grid(rows: Array, header: Header) -> tuple[Array, list[float]]:
    """From rows of x, y, z and a value to values by cell, and the cell size.

    A cell that has no point is 0.
    """
    if np.abs(rows[:, :3]).max() > 1e100:
        raise ValueError("the positions of its points are far too large")
    with np.errstate(all="ignore"):
        axes = [_along(rows[:, n], header, axis) for n, axis in enumerate("xyz")]
    indices, cells, steps = zip(*axes, strict=True)
    if math.prod(cells) > _CELLS_PER_POINT * len(rows):
        raise ValueError(_SCATTERED)
    flat = np.ravel_multi_index([index.astype(int) for index in indices], cells)
    if len(np.unique(flat)) < len(flat):
        raise ValueError("two of its points have the same position")
    values = np.zeros((math.prod(cells), rows.shape[1] - 3))
    values[flat] = rows[:, 3:]
    return values.reshape(*cells, -1), list(steps)
