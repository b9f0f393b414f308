"""The demagnetising tensor N of a cell and all its images along the periodic axes.

Between two cells of volume V, N_ab = -(V / 4 pi) d_a d_b <1 / r>, with the mean over both cells. In

    1 / r = (2 / sqrt(pi)) integral over t > 0 of exp(-t^2 x^2) exp(-t^2 y^2) exp(-t^2 z^2) dt

the means, the derivatives and the sums over images each act on one factor. As in Ewald's method, a
narrow Gaussian is summed over its images and a wide one over its Fourier series, both to round-off.
In log t the trapezoidal rule converges exponentially. N is then right to about 1e-13.

With one or two periodic axes this is the limit of ever more images. With three that limit depends
on the shape in which they are added. Here the derivatives remove the constant term of the series,
so the field's mean over the box is zero, as in a magnet that closes its own flux.

A finite count of images is summed as in mumax3: over all distances below that many box lengths.
"""

import math
from collections.abc import Sequence

import numpy as np

from gspmag.magnet.mesh import Mesh
from gspmag.terms.stray.tensor import COMPONENTS, Array, gauss_rule

ONWARDS = -1  # as an axis's repeats: the source goes on without end, away from the target

_STEP = 0.15  # in log t. The rule's error goes as exp(-pi^2 / (2 step)).
_REACH = 6.2  # beyond this, exp(-x^2) is lost in round-off
_MOST_NUMBERS = 2**20  # in the factors of one batch of nodes
_erf, _erfc = np.vectorize(math.erf), np.vectorize(math.erfc)


def log_rule(shortest: float, longest: float) -> tuple[Array, Array]:
    """t and its weights. Far beyond both lengths the integrand is a power, and the steps grow."""
    low, high = -math.log(longest) - 3, -math.log(shortest) + 4
    u = np.arange(low - 3.5, high + 3.5, _STEP)
    above, below = np.exp(u - high), np.exp(low - u)
    t = np.exp(u + above - below)
    return t, _STEP * t * (1 + above + below)


def _between_cells(s: float, count: int) -> Array:
    """exp(-s^2 x^2) and its two derivatives, averaged over two unit cells 0, 1, 2, ... apart."""
    means = np.zeros((3, count))
    near = int(min(count, _REACH / s + 2))
    if s < 1:  # the closed form would cancel
        for node, weight in zip(*gauss_rule(12), strict=True):
            x = s * (np.arange(near) + node)
            gaussian = weight * np.exp(-x * x)
            means[:, :near] += gaussian * [x**0, -2 * s * x, s * s * (4 * x * x - 2)]
        return means
    # Second differences of the second antiderivatives. Of the first, |x| is set aside.
    x, half_area = s * np.arange(-1, near + 1), math.sqrt(math.pi) / (2 * s)
    gaussian = np.exp(-x * x)
    rest = (gaussian / (2 * s) - half_area * np.abs(x) * _erfc(np.abs(x))) / s
    means[:, :near] = np.diff([rest, half_area * _erf(x), gaussian], 2)
    means[0, 0] += 2 * half_area
    return means


def _folded(s: float, period: int, periods: int) -> Array:
    """As `_between_cells`, summed over the shifts by the period that end within `periods`."""
    line = _between_cells(s, periods * period + 1)
    line[:, -1] = 0
    both = line[:, :-1] + line[:, :0:-1] * [[1], [-1], [1]]
    summed: Array = both.reshape(3, periods, period).sum(axis=1)
    return summed


def _with_images(s: float, period: int, most: float) -> Array:
    """As `_folded`, where `most` periods may be infinitely many."""
    reached = (_REACH / s + 2) / period
    if s * period > 8 or most < reached:
        return _folded(s, period, math.ceil(min(reached, most)))
    means = np.zeros((3, period))
    means[0] = 1
    for harmonic in range(1, int(_REACH * s * period / math.pi) + 1):
        k = 2 * math.pi * harmonic / period
        weight = 2 * math.exp(-((k / (2 * s)) ** 2)) * np.sinc(harmonic / period) ** 2
        cos, sin = np.cos(k * np.arange(period)), np.sin(k * np.arange(period))
        means += weight * np.array([cos, -k * sin, -k * k * cos])
    return means * (math.sqrt(math.pi) / (s * period))


def _onwards(s: float, count: int) -> Array:
    """As `_between_cells`, summed over each distance and all greater ones."""
    means, area = _between_cells(s, count), math.sqrt(math.pi) / s
    from_0 = (means[:, :1] + [[area], [-area * math.erf(s)], [0]]) / 2
    summed: Array = from_0 - (means.cumsum(axis=1) - means)
    return summed


def _along(s: float, cells: int, repeats: float) -> Array:
    if repeats == ONWARDS:
        return _onwards(s, cells)
    return _with_images(s, cells, repeats) if repeats else _between_cells(s, cells)


def axis_factors(t: Array, cells: int, edge: float, repeats: float) -> Array:
    """[order of the derivative, offset, node] along one axis."""
    factors = np.stack([_along(s, cells, repeats) for s in (t * edge).tolist()], axis=-1)
    factors[1, 0] = 0  # odd
    scaled: Array = factors / edge ** np.arange(3)[:, None, None]
    return scaled


def repeats_of(mesh: Mesh, axes: Sequence[int] = (0, 1, 2)) -> list[float]:
    """How many box lengths the fields reach along each axis, or 0 if it is open."""
    images = mesh.images or (0, 0, 0)
    return [images[axis] or math.inf if "xyz"[axis] in mesh.periodic else 0 for axis in axes]


def longest_offset(cells: Sequence[int], cell: Array, repeats: Sequence[float]) -> float:
    """Among those that are summed one by one."""
    return float((cell * cells * [count if 1 < count < math.inf else 1 for count in repeats]).max())


def derivatives(
    cells: Sequence[int],
    cell_size: Array,
    repeats: Sequence[float],
    wanted: Sequence[Sequence[int]],
) -> Array:
    """Of -(V / 4 pi) <1 / r>, by each of the `wanted` lists of axes, at each cell's offset.

    Lengths count in the cell's longest edge.
    """
    cell = cell_size / cell_size.max()
    t, weights = log_rule(cell.min(), longest_offset(cells, cell, repeats))
    weights *= -cell.prod() / (2 * math.pi**1.5)
    results = np.zeros((len(wanted), *cells))
    batch = max(1, _MOST_NUMBERS // max(cells))
    for nodes in (slice(first, first + batch) for first in range(0, len(t), batch)):
        axes = [axis_factors(t[nodes], *axis) for axis in zip(cells, cell, repeats, strict=True)]
        for result, by in zip(results, wanted, strict=True):
            x, y, z = (factors[by.count(axis)] for axis, factors in enumerate(axes))
            for plane, along_x in zip(result, x * weights[nodes], strict=True):
                plane += (y * along_x) @ z.T
    return results


def periodic_tensor(cells: Sequence[int], cell_size: Array, repeats: Sequence[float]) -> Array:
    """The six components along the first axis, for the offset of each cell from the first."""
    return derivatives(cells, cell_size, repeats, COMPONENTS)
