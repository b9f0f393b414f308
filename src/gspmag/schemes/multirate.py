"""One stray-field evaluation a step, while the cheap, stiff local terms take substeps.

Over a step the stray field is the polynomial through its last few values, as in Lepadatu,
"Speeding up explicit numerical evaluation methods for micromagnetic simulations using
demagnetizing field polynomial extrapolation" (2022). Both errors are controlled:

- a substep's by the pair in `stepping.substep`, and by how well three samples describe the signals;
- the step's by the gap between the polynomial and the field that is computed at its end. That
  gap then corrects m, in `stepping.corrector`, so the error that remains is far below the estimate.

The history starts with one value and a tiny step. Setting m or B starts it anew, and so does a
run of rejected steps, as after a jump in B(t).

A large magnet in double precision lets its `equation.twin` take the steps, for as long as the error
that they may make is far above the round-off of single precision. Small angles, weak damping, short
steps and a tight `tol` all lower that bound, and so keep the steps in double precision.
"""

import math

import numpy as np

from gspmag.equation import twin
from gspmag.equation.model import Model, State
from gspmag.equation.twin import Twin
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import copy
from gspmag.stepping import Interval, noise
from gspmag.stepping.adaptive import AdaptiveStepper, equal_part, next_step
from gspmag.stepping.corrector import Corrector, mean_share
from gspmag.stepping.substep import Substepper

LABEL = "Multirate"
ORDER = 4
HEAT_SOLVES = 0

_POINTS = 5
_RING = _POINTS + 1  # with a free slot
_REJECTIONS_BEFORE_RESTART = 4
_RK4_LIMIT = 2.6  # dt times the fastest rate, inside the region of stability at any alpha
_SUBSTEP_LEEWAY = 4  # RK4 changes an amplitude by far less than its third-order pair estimates
_GAP_ROUND_OFF = 30  # units of round-off in the gap: extrapolation magnifies those of the history
_USUAL_TURN = 0.1  # radians in a field of Ms. Such a step adds up to 4 units of round-off to m
_SINGLE_FROM, _SINGLE_UNTIL = 100 * twin.EPSILON, 50 * twin.EPSILON  # the bound on its error


class Stepper(AdaptiveStepper):
    DEFAULT_TOL = 5e-5

    def __init__(self, model: Model, tol: float, longest_step: float | None) -> None:
        super().__init__(model, tol, longest_step)
        self._work_on(None)
        self._newest = 0
        self._ages = [0.0]  # of the values, in seconds, the newest first
        self._rejections = 0
        self._substep = self.wanted
        model.slow_field(model.m, model.t, self._history[0])
        self._may_use_twin = twin.is_worthwhile(self.grid) and not self.equation.slow
        self._fastest = 0.0  # of any cell, in radians a second
        if self._may_use_twin:
            copy(self.grid, self._trials[0], self._history[0])
            rate = self.equation.to_rate(self.timeline.signals(model.t), model.m, self._trials[0])
            self._fastest = rate / self.time_unit

    def _work_on(self, single: Twin | None) -> None:
        """Make the kernels and empty arrays of the twin, or else of the model."""
        self._twin, magnet, m = single, single or self.model, self.model.m
        grid, equation = magnet.grid, magnet.equation
        self._substepper = equation.keep(Substepper, lambda: Substepper(equation))
        self._corrector = equation.keep(Corrector, lambda: Corrector(magnet.body))
        self._trials = list(grid.zeros(2, *m.shape))
        # The ring, any noise, and the field that the substeps took for the step's end.
        self._fields = grid.zeros(_RING + bool(equation.noise) + 1, *m.shape)
        self._history = self._fields[:-1]
        self._epsilon = float(np.finfo(grid.dtype).eps)
        self._m = grid.vector_field() if single else m
        if single:
            copy(grid, self._m, m)

    def _choose_precision(self, interval: Interval) -> None:
        # By a usual step and not the coming one, since the first few are tiny whatever m does.
        turn = min(_USUAL_TURN, _RK4_LIMIT / self.stiffest())
        dt = min(turn / self.equation.speed, self._longest_now(), interval.length)
        least = _SINGLE_UNTIL if self._twin else _SINGLE_FROM
        in_single = self.asked(self._fastest * dt) >= least
        if in_single != bool(self._twin):
            before = self._history
            self._work_on(Twin.of(self.model) if in_single else None)
            for slot in range(self._newest, self._newest - len(self._ages), -1):
                copy(self.grid, self._history[slot], before[slot])

    def step(self, interval: Interval) -> bool:
        if self._may_use_twin:
            self._choose_precision(interval)
        return super().step(interval)

    def _weights(self, ahead: float) -> list[float]:
        """Lagrange's, for each slot of the ring, at `ahead` seconds after the newest value."""
        weights = [0.0] * _RING
        for index, age in enumerate(self._ages):
            weight = 1.0
            for other in self._ages:
                if other != age:
                    weight *= (ahead + other) / (other - age)
            weights[self._newest - index] = weight
        return weights

    def _sampling_error(self, start: float, length: float) -> float:
        """RK4 integrates a signal by Simpson's rule, whose error the pair's estimate cannot see."""
        if not self.timeline.varies:
            return 0.0
        samples = [self.timeline.signals(start + length * i / 4) for i in range(5)]
        missed = self.equation.field_size(np.diff(samples, 4, axis=0)[0])
        return length * self.equation.speed * missed / 4

    def _local_steps(self, dt: float) -> tuple[Array, Array, float]:
        """m after dt, a spare field, and the length of the longest path that m may have taken."""
        model, m, done, path = self.model, self._m, 0.0, 0.0
        stiffest = self.stiffest()
        stable = _RK4_LIMIT / (self.equation.speed * stiffest)
        of_noise = [1 / math.sqrt(dt)] if self.equation.noise else []
        out, spare = self._trials
        while True:
            self.check_step(self._substep)
            length, last = equal_part(dt - done, min(self._substep, stable))
            times = done, done + length / 2, done + length
            weights = np.array([self._weights(t) + of_noise for t in times])
            signals = [self.timeline.signals(model.t + t) for t in times]
            at_end = self._fields[-1] if last else None
            error, motion = self._substepper.step(
                m, out, length / self.time_unit, self._history, weights, signals, at_end
            )
            error += self._sampling_error(model.t + done, length)
            error /= self.allowed(length, _SUBSTEP_LEEWAY * motion, round_off=stiffest)
            self._substep = next_step(length, error, order=4, growth=4)
            model.counts["substeps"] += 1
            if error <= 1:
                path += motion
                if last:
                    return out, spare, path
                m, out, spare, done = out, spare, out, done + length

    def attempt(self, dt: float, end: float, with_energy: bool) -> bool:
        model, free = self.model, (self._newest + 1) % _RING
        if self.equation.noise:
            noise.draw(model, self._history[_RING])
        predicted, m, motion = self._local_steps(dt)
        (self._twin or model).slow_field(predicted, end, self._history[free])
        gap = np.zeros(len(self._fields))
        gap[free], gap[_RING:-1], gap[-1] = 1, 1 / math.sqrt(dt), -1 / self.equation.tesla
        gap *= mean_share(self._ages, dt) * dt / self.time_unit
        error = self._corrector.turn(m, predicted, self._fields, gap)
        error /= self.allowed(dt, motion, _GAP_ROUND_OFF)
        self.wanted = next_step(dt, error, order=len(self._ages) + 1, growth=2)
        if not error <= 1:
            self._rejections += 1
            if self._rejections >= _REJECTIONS_BEFORE_RESTART:
                self._ages = [0.0]
            return False
        self._newest, self._rejections = free, 0
        self._ages = [0.0, *(age + dt for age in self._ages)][:_POINTS]
        self._fastest = motion / dt
        if self._twin:
            self._twin.hand_over(m, model, end)
            self._m, self._trials = m, [self._m, predicted]
        else:
            copy(self.grid, model.m, m)
            model.moved(end, self._demag_energy(m, predicted) if with_energy else None)
        return True

    def _demag_energy(self, m: Array, predicted: Array) -> float | None:
        """Where it is for free. Being a symmetric form, it misses only the correction's square."""
        demag, field = self.model.demag, self._history[self._newest]
        if demag is None or self.equation.slow or self.equation.noise:
            return None
        return 2 * demag.energy_in(m, field) - demag.energy_in(predicted, field)

    def state(self) -> State:
        return super().state() | {
            "history": self._history,
            "newest": self._newest,
            "ages": self._ages,
            "rejections": self._rejections,
            "substep": self._substep,
            "fastest": self._fastest,
        }

    def restore(self, state: State) -> None:
        super().restore(state)
        if state["history"].dtype != self.grid.dtype:
            self._work_on(Twin.of(self.model))
        self._history[...] = state["history"]
        self._fastest = state.get("fastest", self._fastest)
        self._newest, self._ages = state["newest"], state["ages"]
        self._rejections, self._substep = state["rejections"], state["substep"]
