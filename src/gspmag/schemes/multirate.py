"""One stray-field evaluation a step, while the cheap, stiff local terms take substeps.

Over a step the stray field is the polynomial p through its last few values, as in Lepadatu,
"Speeding up explicit numerical evaluation methods for micromagnetic simulations using
demagnetizing field polynomial extrapolation" (2022). With F(m, h) the rate of m in the field h:

    predict     m* = m after dt under dm/dt = F(m, local(m) + p(t)), by Runge-Kutta substeps
    evaluate    gap = stray(m*) - p(dt)
    correct     m' = m* + dt share F(m*, gap)

Both errors are controlled:

- a substep's by the pair in `stepping.substep`;
- the step's by the size of the correction, so the error that remains is far below the estimate.

Waves that are too weak for either estimate have the limits of `stepping.limits`.

The history starts with one value and a tiny step. Setting m or B starts it anew, and so does a
run of rejected steps, as after a jump in B(t).
"""

import math

import numpy as np

from gspmag.equation.model import Model, State
from gspmag.equation.twin import Workspace
from gspmag.magnet.grid import Array
from gspmag.stepping import Interval, limits, noise
from gspmag.stepping.adaptive import AdaptiveStepper, equal_part, next_step
from gspmag.stepping.corrector import Corrector
from gspmag.stepping.history import RING, History
from gspmag.stepping.substep import TIMES, Substepper

LABEL = "Multirate"
ORDER = 4
HEAT_SOLVES = 0

_REJECTIONS_BEFORE_RESTART = 4
_SUBSTEP_LEEWAY = 4  # a substep changes an amplitude by far less than its estimated error
_GAP_ROUND_OFF = 30  # units of round-off in the gap: extrapolation magnifies those of the history
_USUAL_TURN = 0.1  # radians in a field of Ms
_USUAL_WAVE_TURN = 2.6  # radians of the fastest wave


class Stepper(AdaptiveStepper):
    DEFAULT_TOL = 5e-5

    def __init__(self, model: Model, tol: float, longest_step: float | None) -> None:
        self._shortest_wave = limits.shortest_wave(model.grid.mesh)
        super().__init__(model, tol, longest_step)
        self._history = History(bool(self.equation.noise), self.equation.tesla)
        self._space = space = Workspace(model, self._history.slots)
        self._start_history()
        self._rejections, self._substep = 0, self.wanted
        self._fastest = 0.0  # of any cell, in radians a second
        if space.has_choice:
            (rate := space.trial(space.m))[...] = space.fields[self._history.newest]
            fastest = self.equation.to_rate(self.timeline.signals(model.t), space.m, rate)
            self._fastest = fastest / self.time_unit

    def _start_history(self) -> None:
        space, history = self._space, self._history
        history.forget()
        space.slow_field(space.m, self.within_piece(self.model.t), space.fields[history.newest])

    def crossed_edge(self) -> None:
        if "Ms" in self.equation.varying:  # the stray field may have jumped with it
            self._start_history()

    def stable_step(self) -> float:
        if not self.slow:
            return math.inf
        loss, local, slow = self.loss, self.local, self.slow
        stray, share = (1, 1) if self.equation.slow else self._shortest_wave
        signals = self.timeline.signals(self.model.t)
        exchange = self.equation.stiffest(signals, ["exchange"]) - 1
        return min(
            limits.extrapolated_step(loss, local, slow),
            limits.stable_step(loss, self.most_loss, local - (1 - share) * exchange, slow, 1),
            limits.stable_step(loss, self.most_loss, local, slow, stray),
        )

    def step(self, interval: Interval) -> bool:
        if self._space.has_choice:
            # By a usual step and not the coming one, since the first few are tiny whatever m does.
            usual = min(_USUAL_TURN, _USUAL_WAVE_TURN / self.stiffest) / self.equation.speed
            motion = self._fastest * min(usual, self.longest, interval.length)
            self._space.afford(self.asked(motion), self._fastest * usual)
        return super().step(interval)

    def attempt(self, dt: float, end: float, with_energy: bool) -> bool:
        space, history = self._space, self._history
        if self.equation.noise:
            noise.draw(self.model, end - dt / 2, space.fields[RING])

        predicted, motion = self._local_steps(dt)
        space.slow_field(predicted, self.within_piece(end), space.fields[history.free], motion)
        missed = history.gap(dt) * (history.mean_share(dt) * dt / self.time_unit)
        m = space.trial(predicted)
        error = Corrector.of(space.equation, end - dt / 2).turn(m, predicted, space.fields, missed)

        error /= history.gap_scale * self.allowed(dt, motion, _GAP_ROUND_OFF * space.round_off)
        self.wanted = next_step(dt, error, history.order, growth=2)
        if not error <= 1:
            self._rejections += 1
            history.drop_oldest()
            if self._rejections >= _REJECTIONS_BEFORE_RESTART:
                history.forget()
            return False
        history.add(dt)
        self._rejections, self._fastest = 0, motion / dt
        space.accept(m, end, lambda: self._demag_energy(m, predicted) if with_energy else None)
        return True

    def _local_steps(self, dt: float) -> tuple[Array, float]:
        """m after dt, and the length of the longest path that it may have taken."""
        model, space, substepper = self.model, self._space, Substepper.of(self._space.equation)
        m, done, path, stiffest = space.m, 0.0, 0.0, self.stiffest
        turn = limits.substep_turn(self.loss, self.local, self.slow, dt * self.equation.speed)
        stable = turn / (self.equation.speed * self.fastest_wave)
        while True:
            self.check_step(self._substep)
            length, last = equal_part(dt - done, min(self._substep, stable))
            times = [done + share * length for share in TIMES]
            weights = np.array([self._history.weights(t, dt) for t in times])
            signals = [self.timeline.signals(model.t + t) for t in times]
            out, at_end = space.trial(m), space.fields[-1] if last else None
            error, motion = substepper.step(
                m, out, length / self.time_unit, space.fields[:-1], weights, signals, at_end
            )
            error /= self.allowed(length, _SUBSTEP_LEEWAY * motion, stiffest * space.round_off)
            self._substep = next_step(length, error, order=4, growth=4)
            model.counts["substeps"] += 1
            if error <= 1:
                m, done, path = out, done + length, path + motion
                if last:
                    return m, path

    def _demag_energy(self, m: Array, predicted: Array) -> float | None:
        """Where it is for free."""
        if self.equation.slow or self.equation.noise or "Ms" in self.equation.varying:
            return None
        return self._space.demag_energy(m, predicted, self._space.fields[self._history.newest])

    def state(self) -> State:
        own = {"rejections": self._rejections, "substep": self._substep, "fastest": self._fastest}
        fields = {"history": self._space.fields[:-1], "anchor": self._space.anchor()}
        return super().state() | fields | self._history.state() | own

    def restore(self, state: State) -> None:
        super().restore(state)
        self._space.restore(state["history"], state.get("anchor"))
        self._history.restore(state)
        self._fastest = state.get("fastest", self._fastest)
        self._rejections, self._substep = state["rejections"], state["substep"]
