"""One stray-field evaluation a step, while the cheap, stiff local terms take substeps.

Over a step the stray field is the polynomial p through its last few values, as in Lepadatu,
"Speeding up explicit numerical evaluation methods for micromagnetic simulations using
demagnetizing field polynomial extrapolation" (2022). With F(m, h) the rate of m in the field h:

    predict     m* = m after dt under dm/dt = F(m, local(m) + p(t)), by RK4 substeps
    evaluate    gap = stray(m*) - p(dt)
    correct     m' = m* + dt share F(m*, gap)

Both errors are controlled:

- a substep's by the pair in `stepping.substep`, and by how well three samples describe the signals;
- the step's by the size of the correction, so the error that remains is far below the estimate.

The history starts with one value and a tiny step. Setting m or B starts it anew, and so does a
run of rejected steps, as after a jump in B(t).
"""

import numpy as np

from gspmag.equation.model import Model, State
from gspmag.equation.twin import Workspace
from gspmag.magnet.grid import Array
from gspmag.stepping import Interval, noise
from gspmag.stepping.adaptive import AdaptiveStepper, equal_part, next_step
from gspmag.stepping.corrector import Corrector
from gspmag.stepping.history import RING, History
from gspmag.stepping.substep import Substepper

LABEL = "Multirate"
ORDER = 4
HEAT_SOLVES = 0

_REJECTIONS_BEFORE_RESTART = 4
_RK4_LIMIT = 2.6  # dt times the fastest rate, inside the region of stability at any alpha
_SUBSTEP_LEEWAY = 4  # RK4 changes an amplitude by far less than its third-order pair estimates
_GAP_ROUND_OFF = 30  # units of round-off in the gap: extrapolation magnifies those of the history
_USUAL_TURN = 0.1  # radians in a field of Ms


class Stepper(AdaptiveStepper):
    DEFAULT_TOL = 5e-5

    def __init__(self, model: Model, tol: float, longest_step: float | None) -> None:
        super().__init__(model, tol, longest_step)
        self._history = History(bool(self.equation.noise), self.equation.tesla)
        self._space = space = Workspace(model, self._history.slots)
        space.slow_field(space.m, model.t, space.fields[self._history.newest])
        self._rejections, self._substep = 0, self.wanted
        self._fastest = 0.0  # of any cell, in radians a second
        if space.has_choice:
            (rate := space.trial(space.m))[...] = space.fields[self._history.newest]
            fastest = self.equation.to_rate(self.timeline.signals(model.t), space.m, rate)
            self._fastest = fastest / self.time_unit

    def step(self, interval: Interval) -> bool:
        if self._space.has_choice:
            # By a usual step and not the coming one, since the first few are tiny whatever m does.
            turn = min(_USUAL_TURN, _RK4_LIMIT / self.stiffest())
            dt = min(turn / self.equation.speed, self._longest_now(), interval.length)
            self._space.afford(self.asked(self._fastest * dt))
        return super().step(interval)

    def attempt(self, dt: float, end: float, with_energy: bool) -> bool:
        space, history = self._space, self._history
        if self.equation.noise:
            noise.draw(self.model, end - dt / 2, space.fields[RING])

        predicted, motion = self._local_steps(dt)
        space.slow_field(predicted, end, space.fields[history.free])
        missed = history.gap(dt) * (history.mean_share(dt) * dt / self.time_unit)
        m = space.trial(predicted)
        error = Corrector.of(space.equation, end - dt / 2).turn(m, predicted, space.fields, missed)

        error /= self.allowed(dt, motion, _GAP_ROUND_OFF * space.round_off)
        self.wanted = next_step(dt, error, order=len(history.ages) + 1, growth=2)
        if not error <= 1:
            self._rejections += 1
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
        m, done, path, stiffest = space.m, 0.0, 0.0, self.stiffest()
        stable = _RK4_LIMIT / (self.equation.speed * stiffest)
        while True:
            self.check_step(self._substep)
            length, last = equal_part(dt - done, min(self._substep, stable))
            times = done, done + length / 2, done + length
            weights = np.array([self._history.weights(t, dt) for t in times])
            signals = [self.timeline.signals(model.t + t) for t in times]
            out, at_end = space.trial(m), space.fields[-1] if last else None
            error, motion = substepper.step(
                m, out, length / self.time_unit, space.fields[:-1], weights, signals, at_end
            )
            error += self._sampling_error(model.t + done, length)
            error /= self.allowed(length, _SUBSTEP_LEEWAY * motion, stiffest * space.round_off)
            self._substep = next_step(length, error, order=4, growth=4)
            model.counts["substeps"] += 1
            if error <= 1:
                m, done, path = out, done + length, path + motion
                if last:
                    return m, path

    def _sampling_error(self, start: float, length: float) -> float:
        """RK4 integrates a signal by Simpson's rule, whose error the pair's estimate cannot see."""
        if not self.timeline.varies:
            return 0.0
        samples = [self.timeline.signals(start + length * i / 4) for i in range(5)]
        missed = self.equation.missed_field(samples)
        return length * self.equation.speed * missed / 4

    def _demag_energy(self, m: Array, predicted: Array) -> float | None:
        """Where it is for free. Being a symmetric form, it misses only the correction's square."""
        demag, field = self.model.demag, self._space.fields[self._history.newest]
        if demag is None or self.equation.slow or self.equation.noise:
            return None
        return 2 * demag.energy_in(m, field) - demag.energy_in(predicted, field)

    def state(self) -> State:
        own = {"rejections": self._rejections, "substep": self._substep, "fastest": self._fastest}
        return super().state() | {"history": self._space.fields[:-1]} | self._history.state() | own

    def restore(self, state: State) -> None:
        super().restore(state)
        self._space.restore(state["history"])
        self._history.restore(state)
        self._fastest = state.get("fastest", self._fastest)
        self._rejections, self._substep = state["rejections"], state["substep"]
