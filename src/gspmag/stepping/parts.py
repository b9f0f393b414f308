"""The passes through the magnet that make up a multirate step.

`stepping.compiled_parts` has the same methods for a step inside a kernel.
"""

import numpy as np

from gspmag.equation.model import Model
from gspmag.equation.timeline import Timeline
from gspmag.equation.twin import Workspace
from gspmag.magnet.grid import Array
from gspmag.stepping import noise
from gspmag.stepping.corrector import Corrector
from gspmag.stepping.history import RING
from gspmag.stepping.substep import TIMES, Substepper


class Parts:
    """The scheme writes the history's `weights` at each of `TIMES`, and those of the `gap`."""

    def __init__(self, model: Model, timeline: Timeline, slots: int) -> None:
        self.model, self.timeline, self.space = model, timeline, Workspace(model, slots)
        self.weights, self.gap = [[0.0] * (slots - 1) for _ in TIMES], [0.0] * slots

    def start(self) -> Array:
        """m at the step's start."""
        return self.space.m

    def round_off(self) -> float:
        return self.space.round_off

    def draw(self, t: float) -> None:
        noise.draw(self.model, t, self.space.fields[RING])

    def substep(
        self, m: Array, done: float, length: float, is_last: bool
    ) -> tuple[Array, float, float]:
        """From `done` seconds into the step: the new m, its error and the largest motion."""
        model, space, out = self.model, self.space, self.space.trial(m)
        signals = [self.timeline.signals(model.t + (done + share * length)) for share in TIMES]
        fields, last = space.fields[:-1], space.fields[-1] if is_last else None
        dt, substepper = length / model.body.time_unit, Substepper.of(space.equation)
        model.counts["substeps"] += 1
        return out, *substepper.step(m, out, dt, fields, self.weights, signals, last)

    def slow_field(self, m: Array, t: float, slot: int, new_anchor: bool) -> None:
        within = self.timeline.inside(t) if self.model.equation.varying else t
        self.space.slow_field(m, within, self.space.fields[slot], new_anchor)

    def correct(self, predicted: Array, t: float, keep: bool) -> tuple[Array, float]:
        """m turned by the gap, and a bound on the angle. To `keep` `predicted` takes longer."""
        space, m = self.space, self.space.trial(predicted) if keep else predicted
        corrector = Corrector.of(space.equation, t)
        return m, corrector.turn(m, predicted, space.fields, np.array(self.gap))

    def accept(self, m: Array, predicted: Array, t: float, slot: int, with_energy: bool) -> None:
        """`slot` holds the slow field of `predicted`, which may give the demag energy for free."""
        space, equation = self.space, self.model.equation
        is_free = with_energy and not (equation.slow or equation.noise or "Ms" in equation.varying)
        field = space.fields[slot]
        space.accept(m, t, lambda: space.demag_energy(m, predicted, field) if is_free else None)
