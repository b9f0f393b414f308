"""The search direction of L-BFGS (Nocedal, 1980), with the heat solver as its preconditioner.

The two loops run on the small matrix of the products s_i . y_j, so that each stored field is read
twice an iteration.
"""

import numpy as np

from gspmag.equation import twin
from gspmag.equation.model import Model, State
from gspmag.kernels.jit import kernel
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.vectors import combine, copy, dot, dots
from gspmag.stepping.heat import HeatSolver

PAIRS = 8
_SMOOTHING = 4.0  # c of the preconditioner (I - c Laplacian)^-1, in squared exchange lengths


@kernel
def _tangent(x: Array, y: Array, z: Array, vx: Array, vy: Array, vz: Array) -> None:
    for n in range(len(x)):
        along = x[n] * vx[n] + y[n] * vy[n] + z[n] * vz[n]
        length = x[n] * x[n] + y[n] * y[n] + z[n] * z[n]
        vx[n] = length * vx[n] - along * x[n]
        vy[n] = length * vy[n] - along * y[n]
        vz[n] = length * vz[n] - along * z[n]


def make_tangent(model: Model, field: Array) -> None:
    """Take out the part along m, and everything in the empty and the frozen cells."""
    model.grid.team.share_cells(_tangent, (*model.m.reshape(3, -1), *field.reshape(3, -1)))
    if model.frozen is not None:
        field *= model.body.mobility


class Memory:
    """Pairs of a step s in m and the change y of the gradient, in a ring."""

    def __init__(self, model: Model, grid: Grid) -> None:
        """`grid` is that of the directions."""
        self._model, self._grid = model, grid
        self._heat = HeatSolver(self._grid, _SMOOTHING * model.equation.largest_diffusion)
        self._s, self._y = twin.stored_differences(model.grid, 2, PAIRS)
        self._products = np.zeros((PAIRS, PAIRS))  # s_i . y_j, for j no older than i
        self._order: list[int] = []  # slots, oldest first
        self._scale = self._first_scale()

    def _first_scale(self) -> float:
        """Short enough for the stiffest direction that the preconditioner leaves."""
        equation = self._model.equation
        left = [name for name, weight in equation.diffusion.items() if not np.any(weight)]
        return 1 / equation.stiffest(equation.signals(self._model.t), left)

    def __len__(self) -> int:
        return len(self._order)

    def forget(self) -> None:
        self._order, self._scale = [], self._first_scale()

    def add(self, step: Array, change: Array, work: Array) -> None:
        """For a pair with s . y > 0."""
        slot = len(self) if len(self) < PAIRS else self._order.pop(0)
        self._order.append(slot)
        copy(self._grid, self._s[slot], step)
        copy(self._grid, self._y[slot], change)
        self._products[: len(self), slot] = dots(self._grid, self._s[: len(self)], change)
        copy(self._grid, work, change)
        self._precondition(work)
        self._scale = float(self._products[slot, slot]) / dot(self._grid, change, work)

    def _precondition(self, field: Array) -> None:
        for component in field.reshape(3, -1):
            self._heat.solve(component)
        self._model.counts["heat_solves"] += 3

    def direction(self, force: Array, out: Array) -> None:
        """The quasi-Newton step for `force`, which is minus the gradient."""
        grid, used, products = self._grid, len(self), self._products
        s, y = self._s[:used], self._y[:used]
        first, second = np.zeros(used), np.zeros(used)
        along = dots(grid, s, force)
        for i in reversed(self._order):
            first[i] = (along[i] - (products[i, :used] * first).sum()) / products[i, i]
        combine(grid, out, force, y, -first)
        self._precondition(out)
        along = self._scale * dots(grid, y, out)
        for i in self._order:
            second[i] = first[i] - (along[i] + (products[:used, i] * second).sum()) / products[i, i]
        combine(grid, out, out, s, second, self._scale)
        make_tangent(self._model, out)

    def state(self) -> State:
        pairs = {"s": self._s[: len(self)], "y": self._y[: len(self)]}
        return {**pairs, "products": self._products, "order": self._order, "scale": self._scale}

    def restore(self, state: State) -> None:
        self._products, self._order, self._scale = state["products"], state["order"], state["scale"]
        self._s[: len(self)], self._y[: len(self)] = state["s"], state["y"]
