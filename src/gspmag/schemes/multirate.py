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

The history starts with one value and a tiny step. Setting m or Ms starts it anew, and so does a
run of rejected steps, as after a jump in B.

For long runs `stepping.loop` compiles `try_step`, and takes many steps in one call.
"""

import math

from gspmag.equation.model import Model, State
from gspmag.equation.twin import ON_MODEL
from gspmag.magnet.grid import Array
from gspmag.stepping import Interval, limits
from gspmag.stepping.adaptive import AdaptiveStepper, equal_part, next_step
from gspmag.stepping.history import POINTS, RING, History
from gspmag.stepping.loop import Loop
from gspmag.stepping.parts import Parts
from gspmag.stepping.substep import TIMES

LABEL = "Multirate"
ORDER = 4
HEAT_SOLVES = 0

_REJECTIONS_BEFORE_RESTART = 4
_SUBSTEP_LEEWAY = 4  # a substep changes an amplitude by far less than its estimated error
_GAP_ROUND_OFF = 30  # units of round-off in the gap: extrapolation magnifies those of the history
_STEP_COST = 1.7  # of the stray field and the correction, in substeps
_USUAL_TURN = 0.1  # radians in a field of Ms
_USUAL_WAVE_TURN = 2.6  # radians of the fastest wave


class Stepper(AdaptiveStepper):
    DEFAULT_TOL = 5e-5

    def __init__(self, model: Model, tol: float, longest_step: float | None) -> None:
        shares = (1.0, 1.0) if model.equation.slow else limits.shortest_wave(model.grid.mesh)
        self._stray_share, self._exchange_share = shares
        super().__init__(model, tol, longest_step)
        self._history = History(self.is_noisy, self.equation.tesla)
        self._parts = Parts(model, self.timeline, self._history.slots)
        self._space, self._loop = self._parts.space, Loop(self._parts)
        self._gear = self._space.gear
        self._rejections, self._substep = 0, self.wanted
        self._fastest = 0.0  # of any cell, in radians a second
        if not self._take_over(model.history):
            self._start_history()
        if self._gear.has_twin:
            self._fastest = self._rate_now(self._space.fields[self._history.newest])

    def try_step(self, parts: Parts, dt: float, end: float, with_energy: bool) -> bool:
        history = self._history
        if self.is_noisy:
            parts.draw(end - dt / 2)

        predicted, motion = self._local_steps(parts, dt)
        parts.slow_field(predicted, end, history.free(), self._gear.leaves_anchor(motion))
        history.weigh_gap(dt, history.mean_share(dt) * dt / self.time_unit, parts.gap)
        m, error = parts.correct(predicted, end - dt / 2, with_energy)

        error /= history.gap_scale() * self.allowed(dt, motion, _GAP_ROUND_OFF * parts.round_off())
        self.wanted = next_step(dt, error, history.order(), 2.0)
        if not error <= 1:
            self._rejections += 1
            # The oldest value's slot was written in vain.
            history.keep(POINTS if self._rejections < _REJECTIONS_BEFORE_RESTART else 1)
            return False
        history.add(dt)
        self._rejections, self._fastest = 0, motion / dt
        parts.accept(m, predicted, end, history.newest, with_energy)
        return True

    def _local_steps(self, parts: Parts, dt: float) -> tuple[Array, float]:
        """m after dt, and the length of the longest path that it may have taken."""
        m, done, path = parts.start(), 0.0, 0.0
        stable = self._stable_substep(dt)
        while True:
            self.check_step(self._substep)
            length, last = equal_part(dt - done, min(self._substep, stable))
            for index, share in enumerate(TIMES):
                self._history.weigh(done + share * length, dt, parts.weights[index])
            out, error, motion = parts.substep(m, done, length, last)
            round_off = self.stiffest * parts.round_off()
            error /= self.allowed(length, _SUBSTEP_LEEWAY * motion, round_off)
            self._substep = next_step(length, error, 4, 4.0)
            if error <= 1:
                m, done, path = out, done + length, path + motion
                if last:
                    return m, path

    def _stable_substep(self, dt: float) -> float:
        turn = limits.substep_turn(self.loss, self.local, self.slow, dt * self.speed)
        return turn / (self.speed * self.fastest_wave)

    def cheapest_part(self, remaining: float, longest: float) -> tuple[float, bool]:
        """A step that only just needs one more substep is not worth it.

        That holds where the twin convolves, since the stray field is then cheap.
        """
        dt, last = equal_part(remaining, longest)
        stable = self._stable_substep(dt)
        substep, is_whole = equal_part(dt, stable)
        if is_whole or self._gear.way == ON_MODEL or self._substep < stable:
            return dt, last
        count = dt / substep
        fewer = (count - 1) * self._stable_substep((count - 1) * stable)  # it shrinks with the step
        shorter, _ = equal_part(remaining, fewer)
        needed = shorter / equal_part(shorter, self._stable_substep(shorter))[0]
        pays = shorter < dt and (_STEP_COST + needed) / shorter < (_STEP_COST + count) / dt
        return (shorter, False) if pays else (dt, last)

    def stable_step(self) -> float:
        if not self.slow:
            return math.inf
        loss, most, local, slow = self.loss, self.most_loss, self.local, self.slow
        of_worst_wave = local - (1 - self._exchange_share) * self.exchange
        return min(
            limits.extrapolated_step(loss, local, slow),
            limits.stable_step(loss, most, of_worst_wave, slow, 1.0),
            limits.stable_step(loss, most, local, slow, self._stray_share),
        )

    def attempt(self, dt: float, end: float, with_energy: bool) -> bool:
        return self.try_step(self._parts, dt, end, with_energy)

    def best_way(self, interval: Interval) -> int:
        """By a usual step and not the coming one, since the first few are tiny whatever m does."""
        usual = min(_USUAL_TURN, _USUAL_WAVE_TURN / self.stiffest) / self.speed
        motion = self._fastest * min(usual, self.longest, interval.length)
        return self._gear.way_for(self.asked(motion), self._fastest * usual)

    def _choose_way(self, interval: Interval) -> None:
        if self._gear.has_twin and (way := self.best_way(interval)) != self._gear.way:
            self._loop = Loop(self._parts)  # the old one holds on to the arrays
            self._space.take(way, self._history.slots_in_use())

    def step(self, interval: Interval) -> bool:
        self._choose_way(interval)
        return super().step(interval)

    def stride(self, interval: Interval, ahead: float) -> bool:
        self._choose_way(interval)
        if self._loop.pays(self, ahead) and not self.is_at_edge(interval):
            return self._loop.run(self, interval)
        return super().step(interval)

    def _rate_now(self, slow_field: Array) -> float:
        (rate := self._space.trial(self._space.m))[...] = slow_field
        signals = self.timeline.signals(self.model.t)
        return self._space.equation.to_rate(signals, self._space.m, rate) / self.time_unit

    def _start_history(self) -> None:
        self._history.keep(1)
        new_anchor = self._gear.leaves_anchor(math.inf)
        self._parts.slow_field(self._space.m, self.model.t, self._history.newest, new_anchor)

    def crossed_edge(self) -> None:
        if "Ms" in self.equation.varying:  # the stray field may have jumped with it
            self._start_history()

    def handover(self) -> State | None:
        """What stays true when B or a constant is set. A user's field may change with them."""
        if self.equation.slow or "Ms" in self.equation.varying:
            return None
        steps = {"wanted": self.wanted, "substep": self._substep}
        return {"history": self._space.fields[:RING]} | self._history.state() | steps

    def _take_over(self, handed: State | None) -> bool:
        if not handed or not (self._gear.has_twin or handed["history"].dtype == self.grid.dtype):
            return False
        self._space.restore(handed["history"], {})
        self._history.restore(handed)
        self.wanted, self._substep = handed["wanted"], handed["substep"]
        return True

    def state(self) -> State:
        own = {"rejections": self._rejections, "substep": self._substep, "fastest": self._fastest}
        fields = {"history": self._space.fields[:-1]} | self._space.state()
        return super().state() | fields | self._history.state() | own

    def restore(self, state: State) -> None:
        super().restore(state)
        self._space.restore(state["history"], state)
        self._history.restore(state)
        self._fastest = state.get("fastest", self._fastest)
        self._rejections, self._substep = state["rejections"], state["substep"]
