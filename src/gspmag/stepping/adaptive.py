"""Step control for the error-controlled schemes."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from gspmag.equation.model import Model, State
from gspmag.equation.timeline import Timeline, slack
from gspmag.errors import SimulationError
from gspmag.kernels.mirror import portable
from gspmag.stepping import Interval, noise, tones
from gspmag.stepping.stiffness import Stiffness

# In seconds. A magnet at rest would allow any step, and could leap over a whole pulse.
LONGEST_STEP_IN_VARYING_FIELD = 1e-12
SHORTEST_STEP = 1e-24
_SAFETY = 0.85
_WEAKEST_DAMPING = 3e-5  # a smaller alpha is resolved as well as this one
_STRONGEST_DAMPING = 0.02  # beyond this the phase asks for more than the amplitude does
_GROSS = 0.05  # with noise, which sets the step itself, only an error this large rejects it
_INSTANT = 1e-18  # seconds. Only a jump in a field shortens a step so far
_JUMP_ERROR = 1e-4  # of tol, for such a step: its error never gets small beside its motion
_NEGLIGIBLE = 1e-12  # an error in m that a magnet at rest may always make
_SLOWEST_WAVE = 1e-6  # as a field, for a magnet that has none
_STRETCH = 1.15  # of the stable step, at most


@portable
def next_step(step: float, error: float, order: int, growth: float) -> float:
    """For a local error, in units of the tolerance, that goes as step^order."""
    if not math.isfinite(error):
        return step / 10
    return step * min(growth, max(0.2, _SAFETY * math.pow(max(error, 1e-30), -1 / order)))


@portable
def equal_part(remaining: float, wanted: float) -> tuple[float, bool]:
    """A step that divides what remains evenly, and whether it is the last."""
    parts = -((0.05 - remaining / wanted) // 1)  # rounded up; the safety covers a slight stretch
    return (remaining, True) if parts <= 1 else (remaining / parts, False)


class AdaptiveStepper(ABC):
    """Times are in seconds. `tol` bounds the estimated error of a step in any cell's m.

    Damping takes about alpha times a step's motion out of the amplitude, and an error of that
    size would hide it or reverse it. So the bound shrinks with alpha times the motion, once that
    is below `FULL_LOSS`.

    Weak waves hide below any such bound. For them a scheme has its `stable_step`, which it finds
    from `loss`, `most_loss`, `local` and `slow`, as `stepping.limits` defines them.
    """

    DEFAULT_TOL: float
    FULL_LOSS = 5e-4

    def __init__(self, model: Model, tol: float, longest_step: float | None) -> None:
        self.model, self.grid, self.tol = model, model.grid, tol
        self.equation, self.time_unit = model.equation, model.body.time_unit
        self.speed, self.is_noisy = self.equation.speed, bool(self.equation.noise)
        self._full_loss, self._tightness = self.FULL_LOSS, tol / self.DEFAULT_TOL
        self.timeline = Timeline(model.equation, model.t)
        self.stiffness = Stiffness(model)
        self._given = longest_step or math.inf
        if (self.timeline.varies or self.equation.slow) and longest_step is None:
            self._given = LONGEST_STEP_IN_VARYING_FIELD
        self._done = 0.0  # of the interval: counted from its start, to be free of t's round-off
        self._spare = 0.0  # steps that were taken beyond those that stability asked for
        self._at_edge = False  # that the timeline has passed, and the scheme not yet
        self._tone = tones.longest_step(self.equation, model.t + slack(model.t))
        self.is_steady = self.equation.has_steady_limits and not self.stiffness.measured
        self._survey_constants()
        self._survey()
        self.wanted = 0.1 * self.time_unit / self.stiffest

    def _survey_constants(self) -> None:
        """What limits a step whatever the fields are. If `is_steady`, time does not change it."""
        model, t = self.model, self.within_piece(self.model.t)
        body = model.body.at(t) if self.equation.varying else model.body
        alphas = (body.least_alpha, float(np.max(body.alpha)))
        self._least_loss, self.most_loss = (a / math.hypot(body.precession, a) for a in alphas)
        self._damping = min(max(self._least_loss, _WEAKEST_DAMPING), _STRONGEST_DAMPING)
        self.loss = max(self._least_loss * self._tightness, _WEAKEST_DAMPING)
        stray = float(np.max(body.Ms)) / body.unit if "Ms" in self.equation.varying else 1.0
        self._saturation, self._stray = max(1.0, stray), stray * bool(model.demag)
        # A term of the user's may act on both components across m, where the stray field has one.
        self.slow = self._stray + 2 * self.stiffness.of_slow_terms
        self.exchange = self.equation.stiffest(self.timeline.signals(t), ["exchange"]) - 1
        self._gentle = noise.gentle_step(model, t) if self.is_noisy else math.inf

    def _survey(self) -> None:
        """Find all that limits the next step, apart from its error. Only time changes it."""
        t = self.within_piece(self.model.t)
        self.limit(self.local_stiffness(self.timeline.signals(t)))
        if self.is_noisy and not self.equation.has_steady_limits:  # it may get hotter in the step
            later = self.within_piece(t + self.longest)
            self._gentle = min(self._gentle, noise.gentle_step(self.model, later))
            self.limit(self.local)

    def local_stiffness(self, signals: Sequence[float]) -> float:
        return self.stiffness.total(signals) - 1

    def limit(self, local: float) -> None:
        """The steps, for local terms of this stiffness."""
        self.local, self.stiffest = local, local + self._saturation
        self.fastest_wave = max(local + self._stray, _SLOWEST_WAVE)
        self._stable = self.stable_step() / self.speed
        self.longest = min(self._given, self._tone)
        if self.is_noisy:
            loss = max(self._least_loss, _WEAKEST_DAMPING)
            step = noise.resolving_step(loss, self.stiffest, self.slow) / self.speed
            share = math.pow(min(1.0, self._tightness), 0.25)
            self.longest = min(self.longest, min(step, self._gentle) * share)

    @abstractmethod
    def stable_step(self) -> float:
        """In the units of `stepping.limits`."""

    def within_piece(self, t: float) -> float:
        """The nearest time at which the constants have the values of the timeline's piece."""
        return self.timeline.inside(t) if self.equation.varying else t

    def allowed(self, dt: float, motion: float, round_off: float) -> float:
        """The bound for a step that moves m by `motion`, with that much round-off in its field."""
        if self.is_noisy:
            return _GROSS
        floor = _JUMP_ERROR * self.tol if dt < _INSTANT else 0.0
        floor = max(floor, _NEGLIGIBLE, dt * self.speed * round_off)
        return min(self.tol, max(floor, self.asked(motion)))

    def asked(self, motion: float) -> float:
        """The bound before any floor."""
        return self.tol * min(1.0, self._damping * motion / self._full_loss)

    @abstractmethod
    def attempt(self, dt: float, end: float, with_energy: bool) -> bool:
        """Move the model by dt to the time `end` if the error allows it, and set `wanted`."""

    def crossed_edge(self) -> None:  # noqa: B027
        """The signals may just have jumped."""

    def _stable_part(self, remaining: float) -> float:
        """Steps must be stable on average. So where 4.4 would fill each interval, 4 or 5 do."""
        least = remaining / self._stable - self._spare
        return min(_STRETCH * self._stable, remaining / least if least > 0 else math.inf)

    def cheapest_part(self, remaining: float, longest: float) -> tuple[float, bool]:
        """As `equal_part`, unless a shorter step gets there sooner."""
        return equal_part(remaining, longest)

    def plan(self, interval: Interval, next_edge: float) -> tuple[float, float, bool]:
        """The next step, the time at its end, and whether that ends the interval."""
        now, edge_first = (
            interval.start + self._done,
            next_edge < interval.end - slack(interval.end),
        )
        remaining = next_edge - now if edge_first else interval.length - self._done
        longest = min(self.wanted, self.longest, self._stable_part(remaining))
        dt, last = self.cheapest_part(remaining, longest)
        return (dt, interval.end, True) if last and not edge_first else (dt, now + dt, False)

    def took(self, dt: float, last: bool) -> None:
        self._spare = min(1.0, self._spare + 1 - dt / self._stable)
        self._done = 0.0 if last else self._done + dt

    def has_reached(self, interval: Interval, t: float) -> bool:
        now = interval.start + self._done
        return t <= now + slack(now)

    def is_at_edge(self, interval: Interval) -> bool:
        return self._at_edge or self.has_reached(interval, self.timeline.next_edge)

    def step(self, interval: Interval) -> bool:
        self.check_step(self.wanted)
        model, now = self.model, interval.start + self._done
        if crossed := self.timeline.move_to(now) or self._at_edge:
            self._at_edge = False
            self._tone = tones.longest_step(self.equation, now + slack(now))
            self.crossed_edge()
        if not self.is_steady:
            self.stiffness.watch(now=crossed)
            self._survey_constants()
        if self.timeline.varies or not self.is_steady:
            self._survey()
        dt, end, last = self.plan(interval, self.timeline.next_edge)
        if not self.attempt(dt, end, with_energy=last):
            model.counts["rejected_steps"] += 1
            return False
        model.counts["steps"] += 1
        model.draws += self.is_noisy
        self.took(dt, last)
        return last

    def stride(self, interval: Interval, ahead: float) -> bool:
        return self.step(interval)

    @property
    def usual_step(self) -> float:
        return min(self.wanted, self.longest, self._stable)

    def leave_interval(self) -> None:
        self._done = 0.0

    def check_step(self, dt: float) -> None:
        if not dt > SHORTEST_STEP:
            raise SimulationError(
                f"At t = {self.model.t:.6g} s no step keeps m finite and within tol = "
                f"{self.tol:g}. Check the units of B, of the cells and of the material, or try a "
                "larger tol."
            )

    def handover(self) -> State | None:
        return None

    def state(self) -> State:
        t = self.model.t
        at_edge = self._at_edge or bool(self.timeline.next_edge <= t + slack(t))
        known = {"spare": self._spare, "at_edge": at_edge, "stiffness": self.stiffness.state()}
        return {"wanted": self.wanted, "done": self._done} | known

    def restore(self, state: State) -> None:
        self.wanted, self._done = state["wanted"], state["done"]
        self._spare, self._at_edge = state.get("spare", 0.0), state.get("at_edge", False)
        self.stiffness.restore(state.get("stiffness", []))
