"""A magnet's energy and its slope, as functions of the cells that may move.

A state or a tilt is an array (3, such cells). Fields are in the body's unit. Inner products are
weighted by each cell's moment, which makes the field across m the energy's negative gradient.
"""

import math
from typing import Any

import numpy as np

from gspmag.equation.model import Model
from gspmag.errors import SimulationError
from gspmag.magnet.grid import Array
from gspmag.stepping import stiffness


def along(first: Array, second: Array) -> Array:
    """The dot product in each cell."""
    return np.asarray(np.einsum("in,in->n", first, second))


def across(m: Array, field: Array) -> Array:
    return np.asarray(field - along(m, field) * m)


def unit(field: Array) -> Array:
    return np.asarray(field / np.sqrt(along(field, field)))


def longest(field: Array) -> float:
    return math.sqrt(along(field, field).max())


class Landscape:
    """Works on a copy of `model` in double precision, and counts its work in the original."""

    def __init__(self, model: Model) -> None:
        self.round_off = float(np.finfo(model.grid.dtype).eps)  # of the user's m
        self.model = model = model.in_double()
        self.grid, self.body = model.grid, model.body.at(model.t)
        body = self.body
        if np.ndim(body.fill) and not body.smooth_bonds:
            raise ValueError(
                "with smooth_bonds=False the field in partly filled cells is not the gradient of "
                "an energy, so the state has no stiffness. Leave smooth_bonds=True"
            )
        free = (body.flat(body.mobility) > 0) & body.present.ravel()
        if not free.any():
            raise ValueError("every cell is frozen, so nothing can move")
        self.cells = int(np.count_nonzero(free))
        self._free: Any = slice(None) if free.all() else np.flatnonzero(free)
        self.weight = self.by_cell(body.weight)
        self.tesla = model.equation.tesla
        self.joules = self.tesla * body.unit * self.grid.mesh.cell_volume  # of a unit inner product
        self.start = self.packed(model.m)
        self._tilt, self._slow, self._force = self.grid.zeros(3, *model.m.shape)
        self._bounds = stiffness.Stiffness(model)
        self.apply_field(model.zeeman.tesla(model.t))

    def apply_field(self, B: Any) -> None:
        x, y, z = map(float, B)
        self.model.set_applied_field((x, y, z))
        self._signals = self.model.equation.signals(self.model.t)
        self.stiffest = self._bounds.total(self._signals)

    def by_cell(self, constant: Any) -> Array:
        return np.asarray(self.body.flat(constant)[self._free])

    def packed(self, field: Array) -> Array:
        return np.array(field.reshape(3, -1)[:, self._free], order="C")

    def unpack(self, values: Array, out: Array) -> Array:
        out.reshape(3, -1)[:, self._free] = values
        return out

    def place(self, m: Array) -> None:
        """Make m the state of the model."""
        self.unpack(m, self.model.m)
        self.model.moved(self.model.t)

    def outward_state(self, m: Array) -> Array:
        """Shaped like `sim.m`."""
        return self.grid.outward(self.unpack(m, self.model.m.copy()))

    def outward_tilt(self, tilt: Array) -> Array:
        return self.grid.outward(self.unpack(tilt, np.zeros(self.model.m.shape, tilt.dtype)))

    def dot(self, first: Array, second: Array) -> float:
        return float(along(first, second) @ self.weight)

    def norm(self, field: Array) -> float:
        return math.sqrt(self.dot(field, field))

    def slow_field(self, m: Array) -> Array:
        """In the grid's layout. The next call overwrites it."""
        model = self.model
        self.unpack(m, model.m)
        model.moved(model.t, model.slow_field(model.m, model.t, self._slow, with_energy=True))
        return np.asarray(self._slow)

    def stray_field(self, tilt: Array) -> Array:
        """As `slow_field`, for a magnet with no slow term of another kind."""
        self.model.slow_field(self.unpack(tilt, self._tilt), self.model.t, self._slow)
        return np.asarray(self._slow)

    def force(self, m: Array, slow: Array | None = None) -> Array:
        """The effective field across m. `slow` spares an evaluation of the slow field."""
        if slow is None:
            slow = self.slow_field(m)
        else:
            self.place(m)
        torque = self.model.equation.to_force(self._signals, self.model.m, slow, self._force)
        if not math.isfinite(torque):
            raise SimulationError(
                "The field is not finite. Check the units of B, of the cells and of the material."
            )
        return np.asarray(self._force.reshape(3, -1)[:, self._free] / self.weight)

    def energy(self, m: Array | None = None) -> float:
        """In joules. Without m, it is that of the last `force`, and needs no stray field."""
        if m is not None:
            self.place(m)
        return self.model.energies()["total"]
