"""Where a scheme tries its steps: on the twin while their error bound is far above its round-off.

Small angles, weak damping, short steps and a tight `tol` all lower that bound, and so keep the
steps on the model itself.
"""

from collections.abc import Callable

import numpy as np

from gspmag.equation.model import Model
from gspmag.equation.twin.single import EPSILON, Twin, round_off
from gspmag.kernels.jit import kernel
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import copy

# The bound on a step's error. A usual step adds up to 4 units of round-off to m.
_SINGLE_FROM, _SINGLE_UNTIL = 100 * EPSILON, 50 * EPSILON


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

    def afford(self, error: float) -> None:
        """Be as quick as the bound on the error of the coming steps in m allows."""
        on_twin = self.has_choice and error >= (_SINGLE_UNTIL if self._on_twin else _SINGLE_FROM)
        if on_twin != self._on_twin:
            before = self.fields
            self._work_on(Twin.of(self._model) if on_twin else self._model)
            for new, old in zip(self.fields, before, strict=True):
                copy(self._model.grid, new, old)

    def trial(self, besides: Array) -> Array:
        """Room for the m that follows `besides`. It is good until the call after the next."""
        return self._trials[self._trials[0] is besides]

    def slow_field(self, m: Array, t: float, out: Array) -> None:
        self._magnet.slow_field(m, t, out)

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

    def restore(self, fields: Array) -> None:
        """The first of `fields`, as they were stored. Their precision tells where the steps ran."""
        model = self._model
        self._work_on(model if fields.dtype == model.grid.dtype else Twin.of(model))
        self.fields[: len(fields)] = fields
