"""The demagnetising tensor N between two equal cells: H = -N M, averaged over the second.

Near by it comes from the closed forms of Newell, Williams and Dunlop (J. Geophys. Res. 98, 9551,
1993). They lose six digits for each tenfold distance, so further out the dipole field is
integrated over both cells by Gauss quadrature, of an order that suits the distance.
"""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

COMPONENTS = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))
_ACCURACY = 1e-10  # what either method aims at, relative to the dipole field at that distance
_CHUNK = 8192  # offsets at a time, so that the temporaries stay in the cache


def _ratio(top: Array, bottom: Array) -> Array:
    """Where the divisor vanishes, so does the factor in front of the term."""
    return top / np.where(bottom == 0, 1, bottom)


def _newell_f(x: Array, y: Array, z: Array) -> Array:
    r = np.sqrt(x * x + y * y + z * z)
    terms: Array = (
        y / 2 * (z * z - x * x) * np.arcsinh(_ratio(y, np.hypot(x, z)))
        + z / 2 * (y * y - x * x) * np.arcsinh(_ratio(z, np.hypot(x, y)))
        - x * y * z * np.arctan(_ratio(y * z, x * r))
        + (2 * x * x - y * y - z * z) * r / 6
    )
    return terms


def _newell_g(x: Array, y: Array, z: Array) -> Array:
    r = np.sqrt(x * x + y * y + z * z)
    terms: Array = (
        x * y * z * np.arcsinh(_ratio(z, np.hypot(x, y)))
        + y / 6 * (3 * z * z - y * y) * np.arcsinh(_ratio(x, np.hypot(y, z)))
        + x / 6 * (3 * z * z - x * x) * np.arcsinh(_ratio(y, np.hypot(x, z)))
        - z * z * z / 6 * np.arctan(_ratio(x * y, z * r))
        - z * y * y / 2 * np.arctan(_ratio(x * z, y * r))
        - z * x * x / 2 * np.arctan(_ratio(y * z, x * r))
        - x * y * r / 3
    )
    return terms


def _closed_form(offsets: Array, cell: Array) -> Array:
    """Second differences of f and g along all three axes."""
    shifts = np.array(list(product((-1, 0, 1), repeat=3)))
    weights = np.where(shifts == 0, 2, -1).prod(axis=1)
    corners = offsets.astype(np.longdouble)[:, :, None] + (shifts * cell).T[:, None, :]
    tensor = np.empty((6, offsets.shape[1]))
    for index, (a, b) in enumerate(COMPONENTS):
        potential: Callable[..., Array] = _newell_f if a == b else _newell_g
        order = list(dict.fromkeys((a, b, 0, 1, 2)))
        tensor[index] = (potential(*corners[order]) * weights).sum(axis=1)
    return tensor / (4 * np.pi * cell.prod())


@cache
def gauss_rule(order: int) -> tuple[Array, Array]:
    """For the weight 1 - |u| on [-1, 1]: how two points of two unit cells differ.

    Stieltjes' procedure gives the recurrence, and its matrix the nodes (Golub and Welsch).
    """
    points, weights = np.polynomial.legendre.leggauss(order + 1)
    points = (points + 1) / 2
    weights = weights * (1 - points)  # the half u > 0 stands for both, by symmetry
    before, current, links = np.zeros_like(points), np.ones_like(points), [0.0]
    for _ in range(order - 1):
        following = points * current - links[-1] * before
        links.append(np.sqrt(np.sum(weights * following**2)))
        before, current = current, following / links[-1]
    nodes, vectors = np.linalg.eigh(np.diag(links[1:], -1))
    return nodes, vectors[0] ** 2


def _quadrature(offsets: Array, cell: Array, orders: Array) -> Array:
    (xs, wx), (ys, wy), (zs, wz) = (gauss_rule(int(order)) for order in orders)
    y = offsets[1] + cell[1] * np.repeat(ys, len(zs))[:, None]
    z = offsets[2] + cell[2] * np.tile(zs, len(ys))[:, None]
    across, across_weights = y * y + z * z, np.outer(wy, wz).reshape(-1, 1)
    plain, times_x, times_xx = np.zeros((3, *y.shape))  # sums of w / r^5 over the nodes in x
    for node, weight in zip(xs, wx, strict=True):
        x = offsets[0] + cell[0] * node
        square = across + x * x
        term = (weight * across_weights) / (square * square * np.sqrt(square))
        plain += term
        times_x += term * x
        times_xx += term * (x * x)
    products = times_xx, plain * y * y, plain * z * z, times_x * y, times_x * z, plain * y * z
    moments = np.array([entry.sum(axis=0) for entry in products])
    tensor = -3 * moments
    tensor[:3] += moments[:3].sum(axis=0)
    return tensor * (cell.prod() / (4 * np.pi))


def _tensor_of_chunk(offsets: Array, cell: Array) -> Array:
    gap = np.linalg.norm(np.maximum(np.abs(offsets) - cell[:, None], 0), axis=0)
    round_off = np.finfo(np.longdouble).eps * (offsets**2).sum(axis=0) ** 3 / cell.prod() ** 2
    near = (gap < 0.25) | ((gap < 4) & (round_off < _ACCURACY / 100))
    tensor = np.empty((6, offsets.shape[1]))
    tensor[:, near] = _closed_form(offsets[:, near], cell)
    far = np.flatnonzero(~near)
    # n nodes leave an error of exp(-2 n asinh(gap / edge)), from the nearest singularity.
    decay = 2 * np.arcsinh(gap[far] / cell[:, None])
    orders = np.ceil(-np.log(_ACCURACY) / decay).astype(int)
    kinds = orders.sum(axis=0)  # all three orders fall with the gap, so their sum tells them apart
    for kind in set(kinds.tolist()):
        members = np.flatnonzero(kinds == kind)
        where = far[members]
        tensor[:, where] = _quadrature(offsets[:, where], cell, orders[:, members[0]])
    for index, (a, b) in enumerate(COMPONENTS[3:], start=3):
        tensor[index, (offsets[a] == 0) | (offsets[b] == 0)] = 0  # odd in both
    return tensor


def demag_tensor(x: ArrayLike, y: ArrayLike, z: ArrayLike, cell_size: ArrayLike) -> Array:
    """Nxx, Nyy, Nzz, Nxy, Nxz and Nyz along the first axis, for offsets that broadcast."""
    cell = np.asarray(cell_size, float)
    coordinates = np.broadcast_arrays(x, y, z)
    tensor = np.empty((6, coordinates[0].size))
    for start in range(0, tensor.shape[1], _CHUNK):
        chunk = slice(start, start + _CHUNK)
        offsets = np.array([axis.flat[chunk] for axis in coordinates]) / cell.max()
        tensor[:, chunk] = _tensor_of_chunk(offsets, cell / cell.max())
    return tensor.reshape(6, *coordinates[0].shape)
