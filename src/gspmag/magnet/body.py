"""A material on a grid: which cells are there, which may move, and their constants."""

from typing import Any

import numpy as np

from gspmag.kernels.formula import Value, Vec, only_inside
from gspmag.magnet import by_cell
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.material import Material


def _compact(values: Array) -> Value:
    """Without the axes along which nothing changes, and a number if that is all three."""
    for axis in range(3):
        first = values.take([0], axis)
        if (values == first).all():
            values = first
    return float(values.item()) if values.size == 1 else np.array(values, float)


class Body:
    """`material` is sampled already. `present` and `frozen` are masks in the grid's layout.

    A constant is a number where all magnetic cells share it. Otherwise it is an array that
    broadcasts to the grid, with a magnetic cell's value in the empty ones.
    """

    def __init__(
        self, grid: Grid, material: Material, present: Array, frozen: Array | None
    ) -> None:
        self.grid, self.material, self.present = grid, material, present
        self._full, self._sample = bool(present.all()), int(present.argmax())
        self.presence = _compact(present)
        self.mobility = 1.0 if frozen is None else _compact(~frozen)
        self.Ms, self.alpha = self.spread(material.Ms), self.spread(material.alpha)
        self.unit = float(np.max(material.Ms))  # of the solver's fields, in A/m
        self.least_alpha = float(np.min(self.alpha))
        # The Gilbert form is the Landau-Lifshitz form with time divided by 1 + alpha^2.
        self.time_unit = (1 + self.least_alpha**2) / (material.gamma * self.unit)
        self.pace = (1 + self.least_alpha**2) / (1 + self.alpha**2) * self.mobility

    def spread(self, value: Any) -> Any:
        """A constant in the user's layout, as a `Value` or a `Vec`."""
        if isinstance(value, tuple):
            return Vec(*value)
        if np.ndim(value) == 4:
            return Vec(*(self.spread(value[..., i]) for i in range(3)))
        if np.ndim(value) == 0:
            return value
        values = value.transpose(self.grid.axes)
        if not self._full:
            values = np.where(self.present, values, values.flat[self._sample])
        return _compact(values)

    def constant(self, name: str, value: Any, check: by_cell.Check) -> Any:
        return self.spread(by_cell.on_mesh(name, value, self.grid.mesh, check))

    def in_cells(self, factor: Value, always: bool = False) -> Value:
        """For formulas: `factor`, and 0 past a line's last cell.

        There m is 0, which serves most formulas. But a periodic line goes on with an image.
        """
        if not (always or self.grid.wraps[2]):
            return factor
        return only_inside(np.array(factor, ndmin=3))

    def flat(self, value: Value) -> Array:
        """A constant for every cell."""
        return np.array(np.broadcast_to(value, self.grid.shape), self.grid.dtype, order="C").ravel()
