"""A material on a grid: which cells are there, which may move, and their constants."""

import copy
from collections.abc import Callable
from typing import Any

import numpy as np

from gspmag.kernels.formula import Value, Vec, maximum, only_inside, rolled, sqrt, where_positive
from gspmag.magnet import by_cell
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.material import Material
from gspmag.magnet.varying import Function, Varying, clock_at

_LEAST_SQUARE = 1e-30  # of an axis that passes through zero


def _compact(values: Array) -> Value:
    """Without the axes along which nothing changes, and a number if that is all three."""
    for axis in range(3):
        first = values.take([0], axis)
        if (values == first).all():
            values = first
    return float(values.item()) if values.size == 1 else np.array(values, float)


def harmonic_mean(first: Value, second: Value) -> Value:
    """0 if their signs differ."""
    product = first * second
    return where_positive(product, 2 * first * second / where_positive(product, first + second, 1))


class Body:
    """`material` is sampled already. `present`, `frozen` and `fill` are in the grid's layout.

    A constant is a number where all magnetic cells share it. Otherwise it is an array that
    broadcasts to the grid, with a magnetic cell's value in the empty ones. One that varies in time
    has its value at t = 0: `at` and `following` give the others. The units never change.
    """

    def __init__(
        self,
        grid: Grid,
        material: Material,
        present: Array,
        frozen: Array | None,
        fill: Array | None = None,
        smooth_bonds: bool = True,
        precession: bool = True,
    ) -> None:
        self.grid, self.material, self.present = grid, material, present
        self._full, self._sample = bool(present.all()), int(present.argmax())
        self._clock: Callable[[Function], Value] = clock_at(0.0)
        self.dials: dict[str, Value] = {}  # stand in for these constants of the material
        self._in_time: dict[int, tuple[Varying, Varying]] = {}  # as given, and spread
        self.presence = _compact(present)
        self.mobility = 1.0 if frozen is None else _compact(~frozen)
        self.fill = 1.0 if fill is None else self._in_magnet(fill)
        self.smooth_bonds, self.precession = smooth_bonds, float(precession)
        self.Ms = self.spread(material.Ms)
        self.alpha = self.spread(material.alpha) if precession else 1.0
        self.unit = float(np.max(by_cell.at_start(material.Ms)))  # of the solver's fields, in A/m
        self.least_alpha = float(np.min(self.alpha))
        # The Gilbert form is the Landau-Lifshitz form with time divided by 1 + alpha^2.
        steady = precession and not isinstance(material.alpha, Varying)
        self._quickest = 1 + self.least_alpha**2 if steady else 1.0
        self.time_unit = self._quickest / (material.gamma * self.unit)
        self.pace = self._pace()

    def _pace(self) -> Value:
        return self._quickest / (1 + self.precession * self.alpha**2) * self.mobility

    @property
    def weight(self) -> Value:
        """A cell's moment, as a share of a full cell's with the largest Ms."""
        return self.Ms / self.unit * self.fill

    def following(self, clock: Callable[[Function], Value]) -> "Body":
        """With each signal's value from `clock`, which may be a formula's node."""
        other = copy.copy(self)
        other._clock = clock
        if isinstance(self.material.Ms, Varying):
            other.Ms = other.spread(self.material.Ms)
        if isinstance(self.material.alpha, Varying) and self.precession:
            other.alpha = other.spread(self.material.alpha)
            other.pace = other._pace()
        return other

    def at(self, t: float) -> "Body":
        other = self.following(clock_at(t))
        if other.alpha is not self.alpha:
            other.least_alpha = float(np.min(other.alpha))
        return other

    def _in_magnet(self, values: Array) -> Value:
        if not self._full:
            values = np.where(self.present, values, values.flat[self._sample])
        return _compact(values)

    def in_time(self, value: Varying) -> Varying:
        """With its base and its patterns spread."""
        if id(value) not in self._in_time:
            sampled = by_cell.in_time_on_mesh(value, self.grid.mesh)
            self._in_time[id(value)] = value, sampled.mapped(self.spread)
        return self._in_time[id(value)][1]

    def spread(self, value: Any) -> Any:
        """A constant in the user's layout, as a `Value` or a `Vec`."""
        if isinstance(value, Varying):
            now = self.in_time(value).combined(self._clock)
            return now / sqrt(maximum(now @ now, _LEAST_SQUARE)) if value.is_direction else now
        if isinstance(value, tuple):
            return Vec(*value)
        if np.ndim(value) == 4:
            return Vec(*(self.spread(value[..., i]) for i in range(3)))
        if np.ndim(value) == 0:
            return value
        return self._in_magnet(value.transpose(self.grid.axes))

    def of_material(self, name: str) -> Any:
        return self.dials[name] if name in self.dials else self.spread(getattr(self.material, name))

    def constant(self, name: str, value: Any, check: by_cell.Check) -> Any:
        if not isinstance(value, Varying):
            value = by_cell.on_mesh(name, value, self.grid.mesh, check)
        return self.spread(value)

    def mean_on_bond(self, constant: Value, axis: int, step: int) -> Value:
        """Between each cell and its neighbour, `step` along an axis of the grid."""
        other = rolled(constant, -step, axis)
        return constant if other is constant else harmonic_mean(constant, other)

    def share_of_bond(self, axis: int, step: int) -> Value:
        """Two cells touch by the lesser of their fills. This is that, over the cell's own."""
        if np.ndim(self.fill) == 0 or not self.smooth_bonds:
            return 1.0
        other = np.where(np.roll(self.present, -step, axis), np.roll(self.fill, -step, axis), 1)
        return self._in_magnet(np.minimum(self.fill, other) / self.fill)

    def coupling(self, name: str, axis: int, step: int) -> Value:
        """The material's A or one of its D on a bond, after its `Bonds`."""
        mean = self.mean_on_bond(self.of_material(name), axis, step)
        rules = [bonds for bonds in self.material.bonds if bonds.changes(name[0])]
        if not rules:
            return mean
        scale: Any = 1.0
        added: Any = 0.0
        for bonds in rules:
            here = bonds.regions.transpose(self.grid.axes)
            scale, added = bonds.applied(name[0], here, np.roll(here, -step, axis), scale, added)
        joined = self.present & np.roll(self.present, -step, axis)
        if not self.grid.wraps[axis]:
            np.moveaxis(joined, axis, 0)[-1 if step > 0 else 0] = False
        return mean * _compact(np.where(joined, scale, 1)) + _compact(np.where(joined, added, 0))

    def in_cells(self, factor: Value, always: bool = False) -> Value:
        """For formulas: `factor`, and 0 past a line's last cell.

        There m is 0, which serves most formulas. But a periodic line goes on with an image.
        """
        if not (always or self.grid.wraps[2]):
            return factor
        if not isinstance(factor, float | np.ndarray):
            return factor * only_inside(np.ones((1, 1, 1)))
        return only_inside(np.array(factor, ndmin=3))

    def flat(self, value: Value) -> Array:
        """A constant for every cell."""
        return np.array(np.broadcast_to(value, self.grid.shape), self.grid.dtype, order="C").ravel()
