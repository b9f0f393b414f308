"""Where a scheme tries its steps: on the twin while their error bound is far above its round-off.

Small angles, weak damping, short steps and a tight `tol` all lower that bound, and so keep the
steps on the model itself. At small angles the twin still convolves the change of m.
"""

import math
from collections.abc import Callable, Iterable

import numpy as np

from gspmag.equation.model import Model, State
from gspmag.equation.twin.changes import FieldNearRest
from gspmag.equation.twin.single import EPSILON, Twin, round_off
from gspmag.kernels.jit import kernel
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import copy

# The bound on a step's error. A usual step adds up to 4 units of round-off to m.
_SINGLE_FROM, _SINGLE_UNTIL = 100 * EPSILON, 50 * EPSILON
_SMALL_ANGLE = 0.01  # radians in a usual step
# Of the way from the anchor: ten times what its round-off does to a step, once it is extrapolated.
_CHANGE_ERROR = 25 * EPSILON
_FEWEST_STEPS = 4  # from one anchor to the next, or there is no gain


@kernel
def _widen(x: Array, y: Array, z: Array, wide_x: Array, wide_y: Array, wide_z: Array) -> None:
    for n in range(len(x)):
        a, b, c = np.float64(x[n]), np.float64(y[n]), np.float64(z[n])
        scale = 1 / np.sqrt(max(a * a + b * b + c * c, 1e-30))
        wide_x[n] = x[n] = a * scale
        wide_y[n] = y[n] = b * scale
        wide_z[n] = z[n] = c * scale


class Workspace:
    """`m` is the model's, and `fields` is a stack of `count` vector fields for the scheme to keep.

    These arrays, `equation` and `round_off` are valid until the next `afford` or `restore`.
    """

    def __init__(self, model: Model, count: int) -> None:
        self._model, self._count = model, count
        self.has_choice = Twin.suits(model)
        self._near_rest: FieldNearRest | None = None
        self._reach = 0.0
        self._work_on(model)

    def _work_on(self, magnet: Model | Twin) -> None:
        model, grid = self._model, magnet.grid
        self._magnet, self._on_twin = magnet, magnet is not model
        self.equation, self.round_off = magnet.equation, round_off(grid)
        self.fields = grid.zeros(self._count, *model.m.shape)
        self._trials = list(grid.zeros(2, *model.m.shape))
        self.m = grid.vector_field() if self._on_twin else model.m
        if self._on_twin:
            copy(grid, self.m, model.m)

    def afford(
        self, error: float, motion: float = math.inf, kept: Iterable[int] | None = None
    ) -> None:
        """Be as quick as the bound on the error of the coming steps in m allows.

        `motion` is that of a usual step. With `kept`, only these of the fields keep their values.
        """
        on_twin = self.has_choice and error >= (_SINGLE_UNTIL if self._on_twin else _SINGLE_FROM)
        if on_twin != self._on_twin:
            before = self.fields
            self._work_on(Twin.of(self._model) if on_twin else self._model)
            for slot in range(self._count) if kept is None else kept:
                copy(self._model.grid, self.fields[slot], before[slot])
        model, self._reach = self._model, error / _CHANGE_ERROR
        is_small = motion < min(_SMALL_ANGLE, self._reach / _FEWEST_STEPS)
        is_steady = model.demag and "Ms" not in self.equation.varying
        if self.has_choice and not on_twin and is_small and is_steady:
            self._near_rest = self._near_rest or FieldNearRest(model)
        else:
            self._near_rest = None

    def trial(self, besides: Array) -> Array:
        """Room for the m that follows `besides`. It is good until the call after the next."""
        return self._trials[self._trials[0] is besides]

    def slow_field(self, m: Array, t: float, out: Array, motion: float = math.inf) -> None:
        """`motion` bounds how far m has moved since the last call."""
        if self._near_rest:
            self._near_rest.field(m, motion, self._reach, out)
        else:
            self._magnet.slow_field(m, t, out)

    def demag_energy(self, m: Array, near: Array, field: Array) -> float | None:
        """From the last slow field, which is that of `near`. It misses only (m - near)^2."""
        if (demag := self._model.demag) is None:
            return None
        energy = 2 * demag.energy_in(m, field) - demag.energy_in(near, field)
        return energy + self._near_rest.lost_energy(near, field) if self._near_rest else energy

    def accept(self, m: Array, t: float, demag_energy: Callable[[], float | None]) -> None:
        """The model takes a trial, and its demag energy if that is as exact as the model's own."""
        model = self._model
        if not self._on_twin:
            copy(model.grid, model.m, m)
            model.moved(t, demag_energy())
            return
        # m becomes the model's, rounded. So that alone determines the next step, as a resume needs.
        model.grid.team.share_cells(_widen, (*m.reshape(3, -1), *model.m.reshape(3, -1)))
        model.moved(t)
        model.hold_frozen(m)
        self.m, self._trials = m, [self.m, self.trial(m)]

    def anchor(self) -> State | None:
        return self._near_rest.state() if self._near_rest else None

    def restore(self, fields: Array, anchor: State | None = None) -> None:
        """The first of `fields`, as they were stored. Their precision tells where the steps ran."""
        model = self._model
        self._work_on(model if fields.dtype == model.grid.dtype else Twin.of(model))
        self.fields[: len(fields)] = fields
        if anchor:
            self._near_rest = FieldNearRest(model)
            self._near_rest.restore(anchor)
