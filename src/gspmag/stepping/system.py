"""The dimensionless system that a Gauss-Seidel scheme sees.

    m_t = -m x h - alpha m x (m x h) + source,    h = eps Laplacian(m) + f(m)

Components are numbered from 0.
"""

from functools import cached_property
from typing import Any, Protocol

import numpy as np

from gspmag.kernels.jit import Kernel, kernel
from gspmag.magnet.grid import Array
from gspmag.stepping.heat import HeatSolver
from gspmag.stepping.model import Model

Triple = tuple[Array, Array, Array]


class System(Protocol):
    alpha: Any

    def use(self, i: int, values: Array) -> None:
        """From now on f is the field of an m that has `values` as its component i."""

    def use_locally(self, i: int, values: Array) -> None:
        """As `use`, but the stray field stays what it was."""

    def solve(self, i: int, values: Array, out: Array) -> None:
        """out = (I - dt eps Laplacian)^-1 (values + dt f_i)"""

    def solve_damped(self, i: int, values: Array, out: Array) -> None:
        """As `solve`, with alpha dt for dt."""

    def sweep(self, row: Kernel, arguments: tuple[Any, ...]) -> None:
        """Apply a formula to every cell."""

    def add_source(self, i: int, values: Array) -> None:
        """Add dt times component i of the source."""

    def project(self, values: Triple, out: Triple) -> None:
        """out = values / |values|, which ends the step."""


@kernel
def project(x: Array, y: Array, z: Array, out_x: Array, out_y: Array, out_z: Array) -> float:
    """Returns how many cells have no direction: a length that is zero or not finite."""
    lost, one = 0, x.dtype.type(1)
    for n in range(len(x)):
        scale = one / np.sqrt(x[n] * x[n] + y[n] * y[n] + z[n] * z[n])
        out_x[n], out_y[n], out_z[n] = x[n] * scale, y[n] * scale, z[n] * scale
        lost += not 0 < scale < np.inf
    return float(lost)


@kernel
def _right_hand_side(
    out: Array, values: Array, stray: Array, x: Array, y: Array, z: Array,
    weights: tuple[float, float, float, float, float],
) -> None:  # fmt: skip
    dt, by_x, by_y, by_z, applied = weights
    for n in range(len(out)):
        out[n] = values[n] + dt * (stray[n] + by_x * x[n] + by_y * y[n] + by_z * z[n] + applied)


class MagnetSystem:
    """The `System` of a magnet. It has no source; f is anisotropy, applied and stray field."""

    def __init__(self, model: Model, dt: float) -> None:
        self._model, self._grid = model, model.grid
        self._dt = dt / model.time_unit
        self.alpha = self._grid.dtype.type(model.material.alpha)
        self._heat = HeatSolver(self._grid, self._dt * model.material.exchange_length**2)
        # The paper's -Q (m_2 e_2 + m_3 e_3), for any axis. It differs from Q (m . u) u by a
        # multiple of m, which gives no torque.
        axis, strength = model.anisotropy.axis, model.anisotropy.strength
        self._anisotropy = strength * (np.outer(axis, axis) - (np.eye(3) if strength > 0 else 0))
        self._stray = self._grid.zeros(3, self._grid.cells)
        self._seen = list(model.m.reshape(3, -1))
        self._not_transformed: dict[int, Array] = {}
        self._stray_known: set[int] = set()
        self.applied = model.zeeman.reduced(model.t)
        self.lost_cells = 0

    @cached_property
    def _damped_heat(self) -> HeatSolver:
        material = self._model.material
        return HeatSolver(self._grid, material.alpha * self._dt * material.exchange_length**2)

    def use(self, i: int, values: Array) -> None:
        self._seen[i] = self._not_transformed[i] = values
        self._stray_known.clear()

    def use_locally(self, i: int, values: Array) -> None:
        self._seen[i] = values

    def resume(self, values: Triple) -> None:
        """As if `use` and a solve had been called for each component."""
        self._seen = list(values)
        if self._model.demag:
            self._model.demag.convolution.remember(dict(enumerate(values)))

    def solve(self, i: int, values: Array, out: Array) -> None:
        self._solve(self._heat, self._dt, i, values, out)

    def solve_damped(self, i: int, values: Array, out: Array) -> None:
        self._solve(self._damped_heat, self._model.material.alpha * self._dt, i, values, out)

    def _solve(self, heat: HeatSolver, dt: float, i: int, values: Array, out: Array) -> None:
        by_component = self._anisotropy[i]
        # A component with no weight is not worth reading from memory.
        seen = [m if weight else values for m, weight in zip(self._seen, by_component, strict=True)]
        weights = tuple(map(self._grid.dtype.type, (dt, *by_component, self.applied[i])))
        self.sweep(_right_hand_side, (out, values, self._slow_field(i), *seen, weights))
        heat.solve(out)
        self._model.counts["heat_solves"] += 1

    def _slow_field(self, i: int) -> Array:
        model = self._model
        if model.demag and i not in self._stray_known:
            model.demag.convolution.component(i, self._not_transformed, self._stray[i])
            self._not_transformed.clear()
            self._stray_known.add(i)
        field: Array = self._stray[i]
        for term in model.further.values():
            extra = self._grid.vector_field()
            term.field(np.reshape(self._seen, extra.shape), model.t, extra)
            field = field + extra[i].ravel()
        return field

    def sweep(self, row: Kernel, arguments: tuple[Any, ...]) -> None:
        self._grid.team.share_cells(row, arguments)

    def add_source(self, i: int, values: Array) -> None:
        """A magnet has none."""

    def project(self, values: Triple, out: Triple) -> None:
        self.lost_cells = sum(self._grid.team.share_cells(project, (*values, *out)))
