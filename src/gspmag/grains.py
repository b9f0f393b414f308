"""Voronoi grains, as a label for each cell, and constants that differ from grain to grain.

What a grain draws depends on its label and the seed alone. Two constants with the same seed draw
alike, so give each its own.
"""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gspmag.errors import InputWarning
from gspmag.magnet import by_cell, checks
from gspmag.magnet.mesh import Mesh

__all__ = ["axes", "cubic_axes", "spread", "voronoi"]

Array = NDArray[Any]

_CENTRES, _VALUES, _TURNS = range(3)  # streams of one seed that share nothing
_HIGHEST_LABEL = 1 << 24


def _seed(seed: Any) -> int:
    if isinstance(seed, bool) or not isinstance(seed, Integral) or seed < 0:
        raise ValueError(f"seed must be a whole number from 0, not {seed!r}")
    return int(seed)


def _generator(seed: int, *stream: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=stream))


def _count(mesh: Mesh, size: float, dimensions: int) -> int:
    """Of the grains in the box. An edge that is shorter than a grain holds one."""
    count = round(math.prod(max(edge / size, 1) for edge in mesh.size[:dimensions]))
    if count > 2 * math.prod(mesh.cells[:dimensions]):
        raise ValueError(f"grains of size {size:g} m are smaller than the cells, of {mesh}")
    if size > 100 * max(mesh.size):
        message = f"size is in metres, and a grain of {size:g} m is far larger than {mesh}"
        warnings.warn(message, InputWarning, stacklevel=3)
    return count


@dataclass(frozen=True)
class _Pattern:
    """The label at any x, y and z. Each box of an endless track has centres of its own."""

    mesh: Mesh
    seed: int
    dimensions: int
    count: int  # in a box
    endless: int | None

    def _boxes(self, points: Array) -> Sequence[int]:
        if self.endless is None:
            return [0]
        length, along = self.mesh.size[self.endless], points[..., self.endless]
        # Each box holds a centre, so the nearest is within a box's diagonal.
        reach = math.ceil(math.hypot(*self.mesh.size[: self.dimensions]) / length)
        first, last = along.min() // length, along.max() // length
        return range(int(first) - reach, int(last) + reach + 1)

    def __call__(self, *position: ArrayLike) -> Array:
        from scipy.spatial import KDTree

        axes = range(self.dimensions)
        points = np.stack(np.broadcast_arrays(*position)[: self.dimensions], axis=-1)
        edges, boxes = np.array(self.mesh.size)[axes], self._boxes(points)
        # The boxes 0, -1, 1, -2 ... have the numbers 0, 1, 2, 3 ...
        numbers = np.array([2 * box if box >= 0 else -2 * box - 1 for box in boxes])
        centres = [
            _generator(self.seed, _CENTRES, number).random((self.count, self.dimensions))
            + [box * (axis == self.endless) for axis in axes]
            for box, number in zip(boxes, numbers.tolist(), strict=True)
        ]
        periods = edges * ["xyz"[axis] in self.mesh.periodic for axis in axes]  # 0 is open
        tree = KDTree(np.concatenate(centres) * edges, boxsize=periods if periods.any() else None)
        box, index = np.divmod(tree.query(points)[1], self.count)
        return np.asarray(numbers[box] * self.count + index)


def voronoi(
    mesh: Mesh, size: float, seed: int = 0, columns: bool = True, endless: str | None = None
) -> Any:
    """Labels from 0, of shape (nx, ny, nz). Each cell belongs to the nearest of random centres.

    A grain has the mean area size^2 if grains are `columns` through z, and else the volume size^3.
    They wrap round periodic edges. `endless` names an axis along which they go on beyond the box,
    for a moving window: the labels, and all that is made of them, are then functions of x, y, z.
    """
    dimensions = 2 if checks.flag("columns", columns) else 3
    count = _count(mesh, checks.positive("size", size), dimensions)
    if endless is not None:
        axis = checks.axis("endless", endless)
        if endless in mesh.periodic or axis >= dimensions:
            raise ValueError(f"endless cannot be {endless}, which is periodic or the columns' axis")
        return _Pattern(mesh, _seed(seed), dimensions, count, axis)
    centres = (s[:, :, : 1 if columns else None] for s in mesh.centres())
    labels = _Pattern(mesh, _seed(seed), dimensions, count, None)(*centres)
    return np.broadcast_to(labels, mesh.cells).copy()


@dataclass(frozen=True)
class _ByGrain:
    """A constant that each grain makes of four normal numbers."""

    labels: Any
    seed: int
    stream: int
    made_of: Callable[[Array], Array]

    def of(self, labels: ArrayLike) -> Array:
        given = np.asarray(labels)
        if given.dtype.kind not in "iub" or given.min() < 0 or given.max() > _HIGHEST_LABEL:
            raise ValueError(f"labels must be whole numbers from 0 to {_HIGHEST_LABEL:,}")
        draws = _generator(self.seed, self.stream).standard_normal((int(given.max()) + 1, 4))
        return self.made_of(draws)[given.astype(int)]

    def __call__(self, *position: ArrayLike) -> Array:
        return self.of(self.labels(*position))


def _by_grain(labels: Any, seed: int, stream: int, made_of: Callable[[Array], Array]) -> Any:
    constant = _ByGrain(labels, _seed(seed), stream, made_of)
    if callable(labels):
        return constant
    if np.ndim(labels) < 3 or np.shape(labels)[3:] not in ((), (1,)):
        raise ValueError(f"labels must have the shape (nx, ny, nz), not {np.shape(labels)}")
    return constant.of(np.reshape(labels, np.shape(labels)[:3]))


def _value(mean: float, deviation: float, lognormal: bool, draws: Array) -> Array:
    if not lognormal:
        return mean + deviation * draws[:, 0]
    width = math.sqrt(math.log1p((deviation / mean) ** 2))
    return np.asarray(mean * np.exp(width * draws[:, 0] - width**2 / 2))


def spread(
    labels: Any, mean: float, deviation: float, seed: int = 0, lognormal: bool = False
) -> Any:
    """A value for each grain, by cell, with that mean and standard deviation in the same unit.

    It is normal. A `lognormal` one keeps the sign of the mean, however wide it is.
    """
    mean, deviation = checks.finite("mean", mean), checks.not_negative("deviation", deviation)
    if checks.flag("lognormal", lognormal) and mean == 0:
        raise ValueError("a lognormal spread cannot have the mean 0")
    return _by_grain(labels, seed, _VALUES, partial(_value, mean, deviation, lognormal))


def _turned(axis: Array, angle: float | None, about: Array | None, draws: Array) -> Array:
    from scipy.spatial.transform import Rotation

    if about is not None:
        angles = np.arctan2(draws[:, 0], draws[:, 1]) if angle is None else angle * draws[:, 0]
        turns = Rotation.from_rotvec(np.outer(angles, about))
    elif angle is None:
        turns = Rotation.from_quat(draws)
    else:
        turns = Rotation.from_rotvec(draws[:, :3] * angle / math.sqrt(2))  # two of the three tilt
    return np.asarray(turns.apply(axis))


def _direction(name: str, value: Any) -> Array:
    return np.array(by_cell.directions(name, checks.vector(name, value)))


def axes(
    labels: Any,
    axis: Sequence[float] = (0, 0, 1),
    angle: float | None = None,
    seed: int = 0,
    about: Sequence[float] | None = None,
) -> Any:
    """A unit vector for each grain, by cell: `axis`, tilted by `angle` radians in the mean square.

    With no angle all directions are equally likely. With `about`, grains turn only about that.
    """
    if angle is not None and checks.not_negative("angle", angle) > math.pi:
        raise ValueError(f"angle is in radians, and {angle:g} is more than half a turn")
    pivot = None if about is None else _direction("about", about)
    return _by_grain(labels, seed, _TURNS, partial(_turned, _direction("axis", axis), angle, pivot))


def cubic_axes(
    labels: Any,
    pair: Sequence[Sequence[float]] = ((1, 0, 0), (0, 1, 0)),
    angle: float | None = None,
    seed: int = 0,
    about: Sequence[float] | None = None,
) -> tuple[Any, Any]:
    """A material's two cubic axes, turned together in each grain as `axes` turns one."""
    if np.shape(pair) != (2, 3):
        raise ValueError(f"pair must be two vectors, not {pair!r}")
    return axes(labels, pair[0], angle, seed, about), axes(labels, pair[1], angle, seed, about)
