"""Step control for the error-controlled schemes."""

import math
from abc import ABC, abstractmethod

from gspmag.equation.model import Model, State
from gspmag.equation.timeline import Timeline, slack
from gspmag.errors import SimulationError
from gspmag.stepping import Interval, noise

# In seconds. A magnet at rest would allow any step, and could leap over a whole pulse.
LONGEST_STEP_IN_VARYING_FIELD = 1e-12
_SHORTEST_STEP = 1e-24
_SAFETY = 0.85
_WEAKEST_DAMPING = 3e-5  # a smaller alpha is resolved as well as this one
_STRONGEST_DAMPING = 0.02  # beyond this the phase asks for more than the amplitude does
_GROSS = 0.05  # with noise, which sets the step itself, only an error this large rejects it
_INSTANT = 1e-18  # seconds. Only a jump in a field shortens a step so far
_JUMP_ERROR = 1e-4  # of tol, for such a step: its error never gets small beside its motion
_NEGLIGIBLE = 1e-12  # an error in m that a magnet at rest may always make


def next_step(step: float, error: float, order: int, growth: float) -> float:
    """For a local error, in units of the tolerance, that goes as step^order."""
    if not math.isfinite(error):
        return step / 10
    return step * float(min(growth, max(0.2, _SAFETY * max(error, 1e-30) ** (-1 / order))))


def equal_part(remaining: float, wanted: float) -> tuple[float, bool]:
    """A step that divides what remains evenly, and whether it is the last."""
    parts = math.ceil(remaining / wanted - 0.05)  # the safety factor covers a slight stretch
    return (remaining, True) if parts <= 1 else (remaining / parts, False)


class AdaptiveStepper(ABC):
    """Times are in seconds. `tol` bounds the estimated error of a step in any cell's m.

    Damping takes about alpha times a step's motion out of the amplitude, and an error of that
    size would hide it or reverse it. So the bound shrinks with alpha times the motion, once that
    is below `FULL_LOSS`.
    """

    DEFAULT_TOL: float
    FULL_LOSS = 5e-4

    def __init__(self, model: Model, tol: float, longest_step: float | None) -> None:
        self.model, self.grid, self.tol = model, model.grid, tol
        self.equation, self.time_unit = model.equation, model.body.time_unit
        self.timeline = Timeline(model.equation, model.t)
        self._stiffest = self.equation.stiffest(self.timeline.signals(model.t))
        self.wanted = 0.1 * self.time_unit / self._stiffest
        self._longest = longest_step or math.inf
        if (self.timeline.varies or self.equation.slow) and longest_step is None:
            self._longest = LONGEST_STEP_IN_VARYING_FIELD
        self._done = 0.0  # of the interval: counted from its start, to be free of t's round-off
        self._damping = min(max(model.body.least_alpha, _WEAKEST_DAMPING), _STRONGEST_DAMPING)

    def stiffest(self) -> float:
        """A bound on the fastest precession now, as a field."""
        if not self.timeline.varies:
            return self._stiffest
        return self.equation.stiffest(self.timeline.signals(self.model.t))

    def allowed(self, dt: float, motion: float, round_off: float) -> float:
        """The bound for a step that moves m by `motion`, with that much round-off in its field."""
        if self.equation.noise:
            return _GROSS
        floor = _JUMP_ERROR * self.tol if dt < _INSTANT else 0.0
        floor = max(floor, _NEGLIGIBLE, dt * self.equation.speed * round_off)
        return min(self.tol, max(floor, self.asked(motion)))

    def asked(self, motion: float) -> float:
        """The bound before any floor."""
        return self.tol * min(1, self._damping * motion / self.FULL_LOSS)

    @abstractmethod
    def attempt(self, dt: float, end: float, with_energy: bool) -> bool:
        """Move the model by dt to the time `end` if the error allows it, and set `wanted`."""

    def crossed_edge(self) -> None:  # noqa: B027
        """The signals may just have jumped."""

    def _longest_now(self) -> float:
        if not self.equation.noise:
            return self._longest
        alpha = max(self.model.body.least_alpha, _WEAKEST_DAMPING)
        share = min(1, self.tol / self.DEFAULT_TOL) ** 0.25
        return min(self._longest, share * noise.longest_step(self.model, self.stiffest(), alpha))

    def step(self, interval: Interval) -> bool:
        self.check_step(self.wanted)
        model, now = self.model, interval.start + self._done
        if self.timeline.move_to(now):
            self.crossed_edge()
        edge_first = self.timeline.next_edge < interval.end - slack(interval.end)
        remaining = self.timeline.next_edge - now if edge_first else interval.length - self._done
        dt, last = equal_part(remaining, min(self.wanted, self._longest_now()))
        last &= not edge_first
        if not self.attempt(dt, interval.end if last else now + dt, with_energy=last):
            model.counts["rejected_steps"] += 1
            return False
        model.counts["steps"] += 1
        model.draws += bool(self.equation.noise)
        self._done = 0.0 if last else self._done + dt
        return last

    def leave_interval(self) -> None:
        self._done = 0.0

    def check_step(self, dt: float) -> None:
        if not dt > _SHORTEST_STEP:
            raise SimulationError(
                f"At t = {self.model.t:.6g} s no step keeps m finite and within tol = "
                f"{self.tol:g}. Check the units of B, of the cells and of the material, or try a "
                "larger tol."
            )

    def state(self) -> State:
        return {"wanted": self.wanted, "done": self._done}

    def restore(self, state: State) -> None:
        self.wanted, self._done = state["wanted"], state["done"]
