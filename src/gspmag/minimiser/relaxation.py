"""The damped path until its valley is settled, and from there the minimiser, which is quicker.

A current has no energy to minimise, so with one the path is followed to its end.

A symmetric saddle looks like a valley, and the minimiser slides off it from round-off far sooner
than the path does. So its first slide is taken back, and the path goes on while it nears rest.
"""

import math
from dataclasses import replace

from gspmag.equation.model import Model, State
from gspmag.magnet.grid import Array
from gspmag.minimiser.descent import Descent, Limits
from gspmag.minimiser.flow import Flow
from gspmag.minimiser.target import Target

# The valley counts as settled below both: a torque in units of Ms, and a share of the largest.
_SETTLED, _SETTLED_SHARE = 1e-3, 0.01
_SLIDING = 0.1  # the torque, in units of Ms, that shows the minimiser to have left the valley
_PATIENCE = 30  # steps without a smaller torque, near round-off, before giving up


def _is_driven(model: Model) -> bool:
    """By a current that flows at this time. Noise is left out."""
    equation = model.equation
    drives = [name for name, term in equation.local.items() if not term.has_energy]
    signals = equation.signals(model.t)
    return equation.stiffest(signals, drives) > equation.stiffest(signals, ())


class Relaxation:
    """`saddle` is the torque in A/m below which the path may end where it turns off a saddle."""

    def __init__(self, model: Model, limits: Limits, saddle: float = 0.0) -> None:
        self._saddle = saddle / model.body.unit
        self._model, self._limits, self._target = model, limits, Target(model, limits.torque)
        self._is_driven = _is_driven(model)
        self._flow: Flow | None = Flow(model, self._target.stiffest)
        self._descent: Descent | None = None
        self._evaluations = self._steps_since_best = 0
        self._peak = self._best = 0.0
        self._fork: Array | None = None  # m where the minimiser first took over
        # Back on the path: the evaluations that it gets to halve a torque, by when, and that one.
        self._allowance = self._deadline = 0
        self._to_halve = 0.0
        self.outcome = ""
        model.stepper = None

    @property
    def torque(self) -> float:
        """In A/m."""
        if self._descent:
            return self._descent.torque
        return self._flow.torque * self._model.body.unit if self._flow else 0.0

    @property
    def steps(self) -> int:
        return self._evaluations + (self._descent.steps if self._descent else 0)

    def fraction(self) -> float:
        return self._target.fraction(self._peak, self.torque / self._model.body.unit)

    def advance(self) -> None:
        if self._descent:
            self._descent.advance()
            self.outcome = self._descent.outcome
            is_sliding = _SLIDING < self._descent.torque / self._model.body.unit < math.inf
            if self._fork is not None and is_sliding and self._has_room():
                self._return_to(self._fork)
        elif self._flow:
            self._follow(self._flow)

    def _follow(self, flow: Flow) -> None:
        most, target = self._limits.max_evaluations, self._target
        left = most - flow.evaluations
        stalled = self._steps_since_best > _PATIENCE and self._best < target.noise
        if flow.torque > target.goal and left > 2 and not stalled and flow.evaluations:
            flow.step(left - 1)
        elif not flow.is_exact:
            flow.measure()
        elif flow.torque <= target.goal:
            self.outcome = "converged"
        else:
            self.outcome = "stalled in round-off" if stalled else "reached the limit of evaluations"
        self._evaluations, self._peak = flow.evaluations, max(self._peak, flow.torque)
        if flow.torque < self._best or flow.torque > 10 * target.noise:
            self._best, self._steps_since_best = flow.torque, 0
        else:
            self._steps_since_best += 1
        if flow.torque < self._to_halve / 2:
            self._to_halve, self._deadline = flow.torque, flow.evaluations + self._allowance
        if not self.outcome and 0 < 1.5 * self._to_halve < flow.torque < self._saddle:
            self.outcome = "ended on a saddle, which is unstable"
            return
        is_settled = flow.torque <= min(_SETTLED, _SETTLED_SHARE * self._peak)
        is_due = is_settled and flow.evaluations >= self._deadline
        if is_due and not self._is_driven and flow.torque > target.goal and left > 2:
            self._hand_over()
            self._fork = None if self._allowance else self._model.m.copy()

    def _has_room(self) -> bool:
        return self._limits.max_evaluations > 2 * self.steps

    def _return_to(self, fork: Array) -> None:
        self._allowance, self._evaluations = self._evaluations + 10, self.steps
        self._descent = self._fork = None
        self._model.set_m(fork)
        self._flow = flow = Flow(self._model, self._target.stiffest)
        flow.evaluations = self._evaluations
        flow.measure()
        self._evaluations, self._to_halve = flow.evaluations, flow.torque
        self._deadline = flow.evaluations + self._allowance

    def _hand_over(self) -> None:
        self._flow = None  # before the minimiser allocates
        left = self._limits.max_evaluations - self._evaluations
        self._descent = Descent(self._model, replace(self._limits, max_evaluations=left))

    def state(self) -> State:
        course = self._evaluations, self._steps_since_best, self._peak, self._best
        parts = {"flow": self._flow, "descent": self._descent}
        retrial = self._allowance, self._deadline, self._to_halve
        own = {"course": course, "retrial": retrial, "fork": self._fork}
        return own | {name: part.state() for name, part in parts.items() if part}

    def restore(self, state: State) -> None:
        self._evaluations, self._steps_since_best, self._peak, self._best = state["course"]
        self._allowance, self._deadline, self._to_halve = state.get("retrial", (0, 0, 0.0))
        self._fork = state.get("fork")
        if "descent" in state:
            self._hand_over()
        for name, part in (("flow", self._flow), ("descent", self._descent)):
            if part:
                part.restore(state[name])
