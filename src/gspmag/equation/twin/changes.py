"""The slow field of a magnet that moves a little at a time: N m = N anchor + N (m - anchor).

The twin convolves the change, so its round-off is relative to that and not to m. The first part is
computed whole again before the error can matter. A magnet without a twin has it whole every time.
"""

import math
from functools import cached_property

from gspmag.equation.model import Model, State
from gspmag.equation.twin.single import EPSILON, Twin
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import add, copy, increase, subtract

STEPS_PER_ANCHOR = 100
_ROUND_OFF = 8 * EPSILON  # of a convolution, as a share of its largest input


class RunningField:
    """A search calls `after` and `accept`, and its anchor is the last m that it accepted.

    A Gauss-Seidel scheme calls `next_step`, and then `component` and `remember` as of a `Demag`.
    """

    def __init__(self, model: Model) -> None:
        self._model, self._grid = model, model.grid
        self._twin = Twin.of(model) if model.demag and Twin.suits(model) else None
        self._drift = self._tried_drift = math.inf if self._twin else 0.0  # in units of Ms
        self._steps_left = 0
        if self._twin:
            self._known = self._grid.vector_field()  # the anchor's field
            self._change = self._twin.grid.vector_field()

    @cached_property
    def _anchor(self) -> Array:
        return self._grid.zeros(3, self._grid.cells)

    @cached_property
    def _offsets(self) -> Array:
        assert self._twin
        return self._twin.grid.zeros(3, self._grid.cells)

    @property
    def is_exact(self) -> bool:
        """Whether the accepted field was computed whole."""
        return not self._drift

    def after(self, m: Array, step: Array, reach: float, error: float, spare: Array) -> Array:
        """Of m, within `error` times Ms. The result may be in `spare`.

        m is the anchor plus `step`, an array `for_differences` of vectors no longer than `reach`.
        """
        model = self._model
        if not self._twin:
            model.slow_field(m, model.t, spare)
            return spare
        # In place, so after a step that is not accepted the next field is whole.
        self._tried_drift, self._drift = self._drift + _ROUND_OFF * reach, math.inf
        if self._tried_drift < error:
            self._twin.slow_field(step, model.t, self._change)
            increase(self._grid, self._known, self._change)
        else:
            model.slow_field(m, model.t, self._known)
            self._tried_drift = 0.0
        return self._known

    def accept(self) -> None:
        self._drift = self._tried_drift

    def next_step(self) -> bool:
        """True if the anchor has moved to the model's m. All components then count as changed."""
        if is_due := bool(self._twin and not self._steps_left):
            self._anchor_at(self._model.m, STEPS_PER_ANCHOR)
        self._steps_left -= bool(self._twin)
        return is_due

    def _anchor_at(self, m: Array, steps: int) -> None:
        copy(self._grid, self._anchor, m)
        self._model.slow_field(self._anchor, self._model.t, self._known)
        self._steps_left = steps

    def _from_anchor(self, changed: dict[int, Array]) -> dict[int, Array]:
        for i, values in changed.items():
            subtract(self._grid, self._offsets[i], values, self._anchor[i])
        return {i: self._offsets[i] for i in changed}

    def component(self, i: int, changed: dict[int, Array], out: Array) -> None:
        if self._twin and self._twin.demag:
            self._twin.demag.component(i, self._from_anchor(changed), self._change[0].ravel())
            add(self._grid, out, self._known[i], self._change[0])
        elif self._model.demag:
            self._model.demag.component(i, changed, out)

    def remember(self, changed: dict[int, Array]) -> None:
        if self._twin and self._twin.demag:
            self._twin.demag.remember(self._from_anchor(changed))
        elif self._model.demag:
            self._model.demag.remember(changed)

    def state(self) -> State | None:
        if not self._twin:
            return None
        if "_anchor" in vars(self):
            return {"m": self._anchor, "steps": self._steps_left}
        return {"field": self._known, "drift": self._drift}

    def restore(self, state: State | None) -> None:
        """Without a state the next field is whole."""
        if self._twin and state and "m" in state:
            self._anchor_at(state["m"], state["steps"])
        elif self._twin and state:
            self._known[...], self._drift = state["field"], state["drift"]


class FieldNearRest:
    """The stray field of a magnet that stays near its anchor, as in a ring-down."""

    def __init__(self, model: Model) -> None:
        self._model, self._grid, self._twin = model, model.grid, Twin.of(model)
        self.anchor, self._known = self._grid.zeros(2, *model.m.shape)
        self._offset, self._change = self._twin.grid.zeros(2, *model.m.shape)

    def field(self, m: Array, out: Array) -> None:
        subtract(self._grid, self._offset, m, self.anchor)
        self._twin.slow_field(self._offset, self._model.t, self._change)
        add(self._grid, out, self._known, self._change)

    def anchor_at(self, m: Array) -> Array:
        """Returns the field there."""
        copy(self._grid, self.anchor, m)
        self._model.slow_field(self.anchor, self._model.t, self._known)
        return self._known

    def lost_energy(self, m: Array, field: Array) -> float:
        """What the round-off in that field of m takes from its energy, since N is symmetric."""
        demag = self._model.demag
        assert demag
        return demag.energy_in(m, self._known) - demag.energy_in(self.anchor, field)
