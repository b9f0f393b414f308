"""Downhill within a plane: a few steps of L-BFGS, for both the string and the climb."""

import math
from typing import NamedTuple

from gspmag.linear.landscape import across, longest, unit
from gspmag.linear.preconditioner import Preconditioner
from gspmag.magnet.grid import Array

_PAIRS = 8
_LARGEST_TURN = 0.3  # radians in one step


class Point(NamedTuple):
    m: Array
    force: Array
    energy: float


def slide(
    smooth: Preconditioner,
    start: Point,
    normal: Array,
    steps: int,
    goal: float,
    reach: float = math.inf,
    tether: float = 0.0,
) -> Point:
    """Across `normal`, until the torque in the plane is below `goal`, or m has moved by `reach`.

    A `tether` is the stiffness of a spring that ties m to the start.
    """
    landscape = smooth.landscape
    dot = landscape.dot

    def in_plane(m: Array, field: Array) -> Array:
        field, axis = across(m, field), across(m, normal)
        return field - axis * (dot(axis, field) / (dot(axis, axis) or 1.0))

    point, pull, scale = start, in_plane(start.m, start.force), 1 / (1 + tether / smooth.soft)
    if longest(pull) <= goal:
        return start
    smoothed = smooth(pull)
    pairs: list[tuple[Array, Array, Array, float]] = []  # s, y, y smoothed, and s . y
    for _ in range(steps):
        rest, direction, weights = pull, smoothed, []
        for s, y, smooth_y, product in reversed(pairs):
            weights.append(dot(s, rest) / product)
            rest, direction = rest - weights[-1] * y, direction - weights[-1] * smooth_y
        direction = scale * direction
        for s, y, _, product in pairs:
            direction += (weights.pop() - dot(y, direction) / product) * s
        direction = in_plane(point.m, direction)
        direction /= max(1, longest(direction) / _LARGEST_TURN, landscape.norm(direction) / reach)

        m = unit(point.m + direction)
        force = landscape.force(m)
        new_pull = in_plane(m, force - tether * (m - start.m))
        s, y, new_smoothed = m - point.m, pull - new_pull, smooth(new_pull)
        before, after, smooth_y = dot(s, pull), dot(s, new_pull), smoothed - new_smoothed
        if before > max(after, 0) and (bend := dot(y, smooth_y)) > 0:
            pairs = [*pairs[1 - _PAIRS :], (s, y, smooth_y, before - after)]
            scale = (before - after) / bend
        else:  # the energy curves downwards
            pairs, scale = [], min(3 * scale, 1e12)
        if before > 0 and before + after > 0:  # the energy has fallen, by the trapezoidal rule
            point, pull, smoothed = Point(m, force, landscape.energy()), new_pull, new_smoothed
            if longest(pull) <= goal or landscape.norm(m - start.m) >= reach:
                break
    return point


def point_at(smooth: Preconditioner, m: Array) -> Point:
    return Point(m, smooth.landscape.force(m), smooth.landscape.energy())
