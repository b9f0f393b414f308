"""The `System` of a magnet. It has no source, and f is every term but exchange.

With P = (I - dt eps Laplacian)^-1, a solve on a full box of one material is the paper's
g = P (m + dt f). That equals m + dt P h, where h is the whole field, and this second form serves
any other magnet: h comes from the true magnet, and the box's P, with the largest eps, only smooths
it.
The root of each cell's moment before P, and its inverse after, keep that symmetric in the energy.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from gspmag.equation.model import Model
from gspmag.equation.twin import RunningField
from gspmag.kernels.formula import ZERO, scalar
from gspmag.kernels.jit import Kernel, kernel
from gspmag.kernels.stencil import GIVEN, Stencil
from gspmag.magnet.grid import Array
from gspmag.stepping.heat import HeatSolver
from gspmag.stepping.system import Triple, project


@kernel
def _add_weighted(out: Array, values: Array, weights: Array, change: Array) -> None:
    for n in range(len(out)):
        out[n] = values[n] + weights[n] * change[n]


class MagnetSystem:
    def __init__(self, model: Model, dt: float, demag: RunningField) -> None:
        self._demag = demag
        self._model, self._grid, self._equation = model, model.grid, model.equation
        body, diffusion = model.body, model.equation.diffusion
        self._dt = dt / body.time_unit
        self.alpha = (
            body.flat(body.alpha) if np.ndim(body.alpha) else self._grid.dtype.type(body.alpha)
        )
        self._stiff = tuple(name for name, weight in diffusion.items() if np.any(weight))
        self._rest = tuple(name for name in diffusion if name not in self._stiff)
        self._moving = body.presence * body.mobility
        varied = np.ndim(self._moving * body.fill * body.alpha * sum(diffusion.values()))
        self._is_box = not varied and self._moving == 1
        self._stray = self._grid.zeros(3, self._grid.cells)
        self._seen = list(model.m.reshape(3, -1))
        self._not_transformed: dict[int, Array] = {}
        self._stray_known: set[int] = set()
        self.signals: Sequence[float] = ()
        self.lost_cells = 0

    def _flow(self, dt: Any) -> tuple[HeatSolver, Any]:
        """For a step that may vary by cell: the solver, and the weight of its result."""
        body = self._model.body
        heat = HeatSolver(
            self._grid, float(np.max(dt * body.pace)) * self._equation.largest_diffusion
        )
        if self._is_box:
            return heat, dt
        return heat, body.flat(dt * body.pace * body.presence / np.sqrt(body.weight))

    @cached_property
    def _plain(self) -> tuple[HeatSolver, Any]:
        return self._flow(self._dt)

    @cached_property
    def _damped(self) -> tuple[HeatSolver, Any]:
        return self._flow(self._model.body.alpha * self._dt)

    @cached_property
    def _change(self) -> Array:
        return self._grid.zeros(self._grid.cells)

    def use(self, i: int, values: Array) -> None:
        self._seen[i] = self._not_transformed[i] = values
        self._stray_known.clear()

    def use_locally(self, i: int, values: Array) -> None:
        self._seen[i] = values

    def resume(self, values: Triple) -> None:
        """As if `use` and a solve had been called for each component."""
        self._seen = list(values)
        self._demag.remember(dict(enumerate(values)))

    def solve(self, i: int, values: Array, out: Array) -> None:
        self._solve(*self._plain, i, values, out)

    def solve_damped(self, i: int, values: Array, out: Array) -> None:
        self._solve(*self._damped, i, values, out)

    def _solve(self, heat: HeatSolver, dt: Any, i: int, values: Array, out: Array) -> None:
        slow = self._slow_field(i)
        self._model.counts["heat_solves"] += 1
        if self._is_box:
            stencil = self._stencil("box", self._rest, i)
            stencil.run((dt, 0, *self.signals), self._seen, (slow, values), (out,))
            heat.solve(out)
            return
        names, change, scalars = self._stiff + self._rest, self._change, (0, 0, *self.signals)
        if values is not self._seen[i]:  # the Laplacian is of `values`, whatever f has seen
            self._stencil("part", self._stiff, i).run(scalars, (values,) * 3, (slow,), (change,))
            names, slow = self._rest, change
        self._stencil("whole", names, i).run(scalars, self._seen, (slow,), (change,))
        heat.solve(change)
        self.sweep(_add_weighted, (out, values, dt, change))

    def _stencil(self, form: str, names: tuple[str, ...], i: int) -> Stencil:
        """Of component i of these terms, plus the first given array."""
        equation, body = self._equation, self._model.body

        def make() -> Stencil:
            offsets = (equation.local[name].offset(equation.cell(name)) for name in names)
            local = [*(equation.fields(names) + sum(offsets, ZERO))][i]
            h = GIVEN.x + local * (1 / equation.tesla)
            if form == "box":
                return equation.stencil({0: GIVEN.y + scalar(0) * h})
            weight = self._moving * np.sqrt(body.weight) if form == "whole" else 1
            return equation.stencil({0: weight * h})

        stencil: Stencil = equation.keep((form, names, i), make)
        return stencil

    def _slow_field(self, i: int) -> Array:
        model = self._model
        if i not in self._stray_known:
            self._demag.component(i, self._not_transformed, self._stray[i])
            self._not_transformed.clear()
            self._stray_known.add(i)
        field: Array = self._stray[i]
        for term in self._equation.slow.values():
            extra = self._grid.vector_field()
            term.field(np.reshape(self._seen, extra.shape), model.t, extra)
            field = field + extra[i].ravel()
        return field

    def sweep(self, row: Kernel, arguments: tuple[Any, ...]) -> None:
        self._grid.team.share_cells(row, arguments)

    def add_source(self, i: int, values: Array) -> None:
        """A magnet has none."""

    def project(self, values: Triple, out: Triple) -> None:
        without_direction = sum(self._grid.team.share_cells(project, (*values, *out)))
        self.lost_cells = without_direction - (self._grid.cells - self._model.magnetic_cells)
