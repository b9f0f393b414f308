"""The stray field of a large magnet, kept up by convolving only each step, in single precision.

The field is linear in m, so the round-off is relative to the steps and not to m. Before it can
come near the torque, the field is computed whole again in double precision.
"""

import math

import numpy as np

from gspmag.equation import twin
from gspmag.equation.model import Model, State
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import add

_ROUND_OFF = 8 * twin.EPSILON  # of a convolution, as a share of its largest input
_MOST_DRIFT = 1e-3  # as a share of the torque


class RunningField:
    """`drift` bounds the error of the accepted field, in units of Ms."""

    def __init__(self, model: Model, work: Array) -> None:
        """`work` is a vector field in single precision, which each call of `after` overwrites."""
        self._model, self._twin, self._change = model, twin.Twin.of(model), work
        self._accepted, self._tried = model.grid.zeros(2, *model.m.shape)
        self.drift = self._tried_drift = math.inf

    def after(self, m: Array, step: Array, reach: float, torque: float) -> Array:
        """Of m, which is the accepted one plus `step`, whose vectors are no longer than `reach`."""
        self._tried_drift = self.drift + _ROUND_OFF * reach
        if self._tried_drift < _MOST_DRIFT * torque:
            self._twin.slow_field(step, self._model.t, self._change)
            add(self._model.grid, self._tried, self._accepted, self._change)
        else:
            self._model.slow_field(m, self._model.t, self._tried)
            self._tried_drift = 0.0
        return np.asarray(self._tried)

    def accept(self) -> None:
        self._accepted, self._tried, self.drift = self._tried, self._accepted, self._tried_drift

    def state(self) -> State:
        return {"field": self._accepted, "drift": self.drift}

    def restore(self, state: State) -> None:
        self._accepted[...], self.drift = state["field"], state["drift"]
