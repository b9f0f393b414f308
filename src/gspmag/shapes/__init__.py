"""Shapes, as masks of shape (nx, ny, nz, 1): multiply m by one to empty the cells outside it.

A round one is centred in the box, unless an `offset` moves it. All but the box and the ellipsoid
reach through all of z. `angle` turns a shape about its centre, anticlockwise and in radians.
A cell belongs if its centre does; with `smooth` it holds the share of it that is filled.
Shapes wrap round periodic edges, and combine with &, | and ~.
"""

import math
import os
import warnings
from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np

from gspmag.errors import InputWarning
from gspmag.magnet import checks
from gspmag.magnet.mesh import Mesh
from gspmag.shapes.filling import as_fill, on_cells, probe_in
from gspmag.shapes.placing import Array, placed

__all__ = ["box", "disk", "ellipse", "ellipsoid", "from_image", "polygon", "ring"]

Mask = Array
Pair = Sequence[float]


def _range(mesh: Mesh, axis: int, ends: Pair | None, turns: bool) -> tuple[float, float]:
    name, edge = "xyz"[axis], mesh.size[axis]
    low, high = (0, edge) if ends is None else checks.pair(name, ends)
    if low >= high:
        raise ValueError(f"{name} must be (from, to), the lower first, not {ends!r}")
    # An end that is far outside, as in (20e-9, 1), means the mesh's edge, and does not wrap.
    if high - low > edge and not turns:
        return (0 if low < -edge else low), (edge if high > 2 * edge else high)
    return low, high


def _within(mesh: Mesh, axis: int, low: float, high: float, smooth: bool) -> Array:
    """A range's share of each cell along one axis, or whether it holds the cell's centre."""
    count, step = mesh.cells[axis], mesh.cell_size[axis]
    low, high, index = low / step, high / step, np.arange(count)
    if "xyz"[axis] in mesh.periodic:
        first = math.floor(low / count) * count
        index = index + np.array([[first], [first + count], [first + 2 * count]])
    index = np.atleast_2d(index)
    if smooth:
        overlaps = np.minimum(index + 1, high) - np.maximum(index, low)
        return np.asarray(np.minimum(overlaps.clip(0).sum(axis=0).round(9), 1))
    centres = index + 0.5 + 1e-9  # round-off must not decide at a border
    return np.asarray(((low <= centres) & (centres < high)).any(axis=0))


def box(
    mesh: Mesh,
    x: Pair | None = None,
    y: Pair | None = None,
    z: Pair | None = None,
    angle: float = 0.0,
    smooth: bool = False,
) -> Mask:
    """Each range is (from, to), in metres from the mesh's corner. One that is left out is whole.

    Two boxes that meet, and are not turned, share no cell and leave none out.
    """
    turns = [checks.finite("angle", angle) != 0] * 2 + [False]
    ranges = np.array([_range(mesh, n, ends, turns[n]) for n, ends in enumerate((x, y, z))], float)
    halves, smooth = np.diff(ranges)[:, 0] / 2, checks.flag("smooth", smooth)

    def solid(*point: Array) -> Array:
        pairs = list(zip(halves, point, strict=True))[: 2 if z is None else 3]
        return reduce(np.minimum, (half - np.abs(s) for half, s in pairs))

    depth = placed(mesh, solid, list(halves), ranges.mean(axis=1), angle)
    if angle:
        return on_cells(mesh, depth, smooth)
    shares = [_within(mesh, axis, low, high, smooth) for axis, (low, high) in enumerate(ranges)]
    inside = reduce(np.multiply.outer, shares)[..., None]
    return as_fill(inside, probe_in(mesh, depth)) if smooth else inside


def _round(
    mesh: Mesh, diameters: Any, offset: Sequence[float], angle: float, axis: int, smooth: bool
) -> Mask:
    """With two diameters a cylinder, and with three an ellipsoid."""
    edges = mesh.size[: len(diameters)]
    for length, edge in zip(diameters, edges, strict=True):
        room = math.hypot(*edges) if checks.finite("angle", angle) else edge
        if checks.positive("diameter", length) > room * (1 + 1e-9):
            raise ValueError(f"a diameter of {length:g} m does not fit in the mesh's {room:g} m")
    radii = [length / 2 for length in diameters]

    def solid(*point: Array) -> Array:
        squares = sum((s / radius) ** 2 for s, radius in zip(point, radii, strict=False))
        return np.asarray((1 - np.sqrt(squares)) * min(radii))

    centre = [edge / 2 + shift for edge, shift in zip(mesh.size, offset, strict=True)]
    depth = placed(mesh, solid, [*radii, 0][:3], centre, angle, axis)
    return on_cells(mesh, depth, checks.flag("smooth", smooth))


def ellipse(
    mesh: Mesh,
    diameters: Pair | None = None,
    offset: Pair = (0, 0),
    angle: float = 0.0,
    smooth: bool = False,
) -> Mask:
    """With these diameters along x and y, in metres. By default it touches the box."""
    lengths = mesh.size[:2] if diameters is None else diameters
    if np.shape(lengths) != (2,):
        raise ValueError(f"diameters must have two entries (x, y), not {diameters!r}")
    return _round(mesh, lengths, (*checks.pair("offset", offset), 0), angle, 2, smooth)


def ellipsoid(
    mesh: Mesh,
    diameters: Sequence[float] | None = None,
    offset: Sequence[float] = (0, 0, 0),
    angle: float = 0.0,
    axis: str = "z",
    smooth: bool = False,
) -> Mask:
    """With these diameters along x, y and z, and then turned about `axis`."""
    lengths = mesh.size if diameters is None else checks.three("diameters", diameters)
    shifts = checks.vector("offset", offset)
    return _round(mesh, lengths, shifts, angle, checks.axis("axis", axis), smooth)


def disk(
    mesh: Mesh, diameter: float | None = None, offset: Pair = (0, 0), smooth: bool = False
) -> Mask:
    """By default the largest that fits."""
    length = min(mesh.size[:2]) if diameter is None else diameter
    return ellipse(mesh, (length, length), offset, smooth=smooth)


def ring(
    mesh: Mesh,
    inner_diameter: float,
    outer_diameter: float | None = None,
    offset: Pair = (0, 0),
    smooth: bool = False,
) -> Mask:
    outer = min(mesh.size[:2]) if outer_diameter is None else outer_diameter
    inner = checks.positive("inner_diameter", inner_diameter)
    if inner >= checks.positive("outer_diameter", outer):
        raise ValueError(f"inner_diameter must be less than the outer one, {outer:g} m")
    return disk(mesh, outer, offset, smooth) & ~disk(mesh, inner, offset, smooth)


def _corners(mesh: Mesh, points: Sequence[Pair]) -> Array:
    """With none twice in a row, so that the first may be given again at the end."""
    if not np.iterable(points):
        raise TypeError(f"points must be a list of (x, y), not {points!r}")
    corners = np.reshape([checks.pair("each of points", point) for point in points], (-1, 2))
    corners = corners[(corners != np.roll(corners, 1, axis=0)).any(axis=1)]
    if len(corners) < 3 or np.linalg.matrix_rank(corners - corners[0], rtol=1e-12) < 2:
        raise ValueError("points must be three corners or more, and not all in one line")
    if (farthest := np.abs(corners).max()) > 1e4 * max(mesh.size):
        raise ValueError(f"points are in metres, but one lies {farthest:g} m away, far off {mesh}")
    return corners


def polygon(
    mesh: Mesh,
    points: Sequence[Pair],
    offset: Pair = (0, 0),
    angle: float = 0.0,
    smooth: bool = False,
) -> Mask:
    """`points` are its corners (x, y) in order, in metres from the mesh's corner.

    Its centre is their mean. Where it overlaps itself, it is empty.
    """
    corners = _corners(mesh, points)
    centre = corners.mean(axis=0)
    corners = corners - centre

    def solid(x: Array, y: Array, _: Array) -> Array:
        square: Any = np.inf
        inside: Any = False
        for (x0, y0), (x1, y1) in zip(corners, np.roll(corners, 1, axis=0), strict=True):
            u, v, dx, dy = x - x0, y - y0, x1 - x0, y1 - y0
            along = np.clip((u * dx + v * dy) / (dx**2 + dy**2), 0, 1)
            square = np.minimum(square, (u - along * dx) ** 2 + (v - along * dy) ** 2)
            # A ray along x from a point inside crosses an odd number of sides.
            inside = inside ^ (((y0 > y) != (y1 > y)) & ((u * dy - v * dx) * dy < 0))
        return np.where(inside, 1, -1) * np.sqrt(square)

    halves = [*np.abs(corners).max(axis=0), 0]
    depth = placed(mesh, solid, halves, [*centre + checks.pair("offset", offset), 0], angle)
    return on_cells(mesh, depth, checks.flag("smooth", smooth))


def from_image(
    mesh: Mesh, path: str | os.PathLike[str], label: int | str | None = None, smooth: bool = False
) -> Mask:
    """Dark pixels are magnetic; light or transparent ones are empty.

    The picture is stretched over the box, with x to the right and y upwards. One of 12 or 32 bits,
    of floats, or of two dark labels such as 0 and 1 is judged by its own range. With a `label`, the
    mask is the pixels of that number, or of that colour, such as "red" or "#ff0000".
    """
    from gspmag.io import images

    smooth = checks.flag("smooth", smooth)
    if label is not None:
        chosen = images.labelled(path, mesh.cells[:2], label, smooth)
    elif (chosen := images.dark(path, mesh.cells[:2], smooth)).min() == 1 or not chosen.any():
        which = "dark, and so magnetic" if chosen.all() else "light or transparent, and so empty"
        warnings.warn(f"in {path} every cell is {which}", InputWarning, stacklevel=2)
    mask = np.broadcast_to(chosen[:, :, None, None], (*mesh.cells, 1))
    return as_fill(mask, None) if smooth else mask.copy()
