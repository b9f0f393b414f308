"""The search direction of L-BFGS (Nocedal, 1980), with the heat solver as its preconditioner.

With the preconditioner P, a step s and the change y of the gradient, only s and z = P y are kept.
The two loops then run on small matrices of their products, as y . P f = z . f. Since y is the
difference of two forces, so are z and the products. An iteration thus takes one heat solve for each
component, and reads each stored field twice.
"""

from functools import partial

import numpy as np

from gspmag.equation import twin
from gspmag.equation.model import Model, State
from gspmag.kernels.team import Routine
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.vectors import combine, copy, dots, subtract
from gspmag.minimiser.passes import take_pair
from gspmag.stepping.heat import HeatSolver

PAIRS = 8
_SMOOTHING = 4.0  # c of the preconditioner (I - c Laplacian)^-1, in squared exchange lengths
_DISTINCT = 1e-3  # forces that differ by less would leave too few digits of z


def _smooth(heat: HeatSolver, field: Array) -> None:
    for component in field.reshape(3, -1):
        heat.solve(component)


class Memory:
    """Pairs (s, z) in a ring, and the force that was last given."""

    def __init__(self, model: Model, grid: Grid) -> None:
        """`grid` is that of the directions."""
        self._model, self._grid = model, grid
        heat = HeatSolver(grid, _SMOOTHING * model.equation.largest_diffusion)
        self._pairs = twin.stored_differences(model.grid, PAIRS, 2)
        self._smoothed, self.work = grid.zeros(2, *model.m.shape)  # P f, and the direction
        self._solves = {
            id(field): Routine(grid.team, partial(_smooth, heat, field))
            for field in (self._smoothed, self.work)
        }
        self._along = np.zeros((PAIRS, 2))  # s_i . f and z_i . f
        self._sy, self._zy = np.zeros((2, PAIRS, PAIRS))  # s_i . y_j is for j no older than i
        self._order: list[int] = []  # slots, oldest first
        self._scale = self._first_scale()
        self._knows_force = False

    def _first_scale(self) -> float:
        """Short enough for the stiffest direction that the preconditioner leaves."""
        equation = self._model.equation
        left = [name for name, weight in equation.diffusion.items() if not np.any(weight)]
        return 1 / equation.stiffest(equation.signals(self._model.t), left)

    def __len__(self) -> int:
        return len(self._order)

    def forget(self) -> None:
        self._order, self._scale = [], self._first_scale()

    def force_changed(self) -> None:
        """By other means than a step that `add` has seen."""
        self._knows_force = False

    def _precondition(self, field: Array) -> None:
        self._solves[id(field)]()
        self._model.counts["heat_solves"] += 3

    def _take(self, force: Array) -> None:
        copy(self._grid, self._smoothed, force)
        self._precondition(self._smoothed)

    def _products(self, field: Array) -> Array:
        return dots(self._grid, self._pairs[: len(self)], field).reshape(-1, 2)

    def add(self, step: Array, force: Array, new_force: Array, drop: float) -> None:
        """For a step along the last direction, over which s . f has fallen by the share `drop`."""
        grid, slot = self._grid, len(self) if len(self) < PAIRS else self._order.pop(0)
        self._order.append(slot)
        used, self._smoothed, self.work = len(self), self.work, self._smoothed
        self._take(new_force)
        if drop <= _DISTINCT:
            subtract(grid, self.work, force, new_force)
            self._precondition(self.work)
        z = self.work, self._smoothed if drop > _DISTINCT else None
        pairs = self._pairs[:used]
        self._along[slot], along = take_pair(grid, pairs, slot, step, z, force, new_force)
        self._sy[:used, slot], self._zy[:used, slot] = (self._along[:used] - along).T
        self._zy[slot], self._along[:used] = self._zy[:, slot], along
        sy, zy = float(self._sy[slot, slot]), float(self._zy[slot, slot])
        if sy > 0 and zy > 0:
            self._scale = sy / zy
        else:  # lost in round-off
            self.forget()

    def direction(self, force: Array) -> Array:
        """The quasi-Newton step for `force`, which is minus the gradient. It is in `work`."""
        used, sy = len(self), self._sy
        if not self._knows_force:
            self._take(force)
            self._along[:used], self._knows_force = self._products(force), True
        first, second = np.zeros(used), np.zeros(used)
        for i in reversed(self._order):
            first[i] = (self._along[i, 0] - (sy[i, :used] * first).sum()) / sy[i, i]
        along = self._scale * (self._along[:used, 1] - (self._zy[:used, :used] * first).sum(axis=1))
        for i in self._order:
            second[i] = first[i] - (along[i] + (sy[:used, i] * second).sum()) / sy[i, i]
        weights = np.column_stack([second, -self._scale * first]).ravel()
        combine(self._grid, self.work, self._smoothed, self._pairs[:used], weights, self._scale)
        return self.work

    def state(self) -> State:
        matrices = {"pairs": self._pairs[: len(self)], "products": self._sy, "zy": self._zy}
        known = {"smoothed": self._smoothed, "along": self._along} if self._knows_force else {}
        return matrices | known | {"order": self._order, "scale": self._scale}

    def restore(self, state: State) -> None:
        self._sy, self._order, self._scale = state["products"], state["order"], state["scale"]
        if "pairs" in state:
            self._pairs[: len(self)], self._zy = state["pairs"], state["zy"]
        else:
            self._restore_with_y(state["s"], state["y"])
        self._knows_force = "smoothed" in state
        if self._knows_force:
            self._smoothed[...], self._along = state["smoothed"], state["along"]

    def _restore_with_y(self, steps: Array, changes: Array) -> None:
        """As checkpoints of formats 1 and 2 hold the pairs."""
        for (s, z), step, change in zip(self._pairs, steps, changes, strict=False):
            self._take(change)
            s[...], z[...] = step, self._smoothed
        for slot, change in enumerate(changes):
            self._zy[: len(self), slot] = self._products(change)[:, 1]
