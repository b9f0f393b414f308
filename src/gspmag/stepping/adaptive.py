"""Step control for the error-controlled schemes."""

import math
from abc import ABC, abstractmethod

import numpy as np

from gspmag.errors import SimulationError
from gspmag.stepping import Interval
from gspmag.stepping.model import Model, State
from gspmag.stepping.rate import local_terms, stiffest_field

# In seconds. A magnet at rest would allow any step, and could leap over a whole pulse.
LONGEST_STEP_IN_VARYING_FIELD = 1e-12
_SHORTEST_STEP = 1e-24
_SAFETY = 0.85
_WEAKEST_DAMPING = 3e-5  # a smaller alpha is resolved as well as this one
_STRONGEST_DAMPING = 0.02  # beyond this the phase asks for more than the amplitude does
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
        self.terms = local_terms(model, 1, model.material.alpha)
        self.wanted = 0.1 * model.time_unit / stiffest_field(model)
        self._longest = longest_step or math.inf
        if callable(model.zeeman.B) and longest_step is None:
            self._longest = LONGEST_STEP_IN_VARYING_FIELD
        self._done = 0.0  # of the interval: counted from its start, to be free of t's round-off
        self._damping = min(max(model.material.alpha, _WEAKEST_DAMPING), _STRONGEST_DAMPING)
        self._epsilon = float(np.finfo(self.grid.dtype).eps)

    def allowed(self, motion: float, noise: float) -> float:
        """The bound for a step that moves m by `motion`, with `noise` units of round-off."""
        floor = max(_NEGLIGIBLE, noise * self._epsilon)
        return min(self.tol, max(floor, self.tol * self._damping * motion / self.FULL_LOSS))

    @abstractmethod
    def attempt(self, dt: float, end: float, with_energy: bool) -> bool:
        """Move the model by dt to the time `end` if the error allows it, and set `wanted`."""

    def step(self, interval: Interval) -> bool:
        self.check_step(self.wanted)
        dt, last = equal_part(interval.length - self._done, min(self.wanted, self._longest))
        end = interval.end if last else interval.start + self._done + dt
        if not self.attempt(dt, end, with_energy=last):
            self.model.counts["rejected_steps"] += 1
            return False
        self.model.counts["steps"] += 1
        self._done = 0.0 if last else self._done + dt
        return last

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
