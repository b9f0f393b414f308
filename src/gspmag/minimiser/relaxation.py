"""The damped path until its valley is settled, and from there the minimiser, which is quicker.

A current has no energy to minimise, so with one the path is followed to its end.
"""

from dataclasses import replace

from gspmag.equation.model import Model, State
from gspmag.minimiser.descent import Descent, Limits
from gspmag.minimiser.flow import Flow
from gspmag.minimiser.target import Target

# The valley counts as settled below both: a torque in units of Ms, and a share of the largest.
_SETTLED, _SETTLED_SHARE = 1e-3, 0.01
_PATIENCE = 30  # steps without a smaller torque, near round-off, before giving up


def _is_driven(model: Model) -> bool:
    """By a current that flows at this time. Noise is left out."""
    equation = model.equation
    drives = [name for name, term in equation.local.items() if not term.has_energy]
    signals = equation.signals(model.t)
    return equation.stiffest(signals, drives) > equation.stiffest(signals, ())


class Relaxation:
    def __init__(self, model: Model, limits: Limits) -> None:
        self._model, self._limits, self._target = model, limits, Target(model, limits.torque)
        self._is_driven = _is_driven(model)
        self._flow: Flow | None = Flow(model, self._target.stiffest)
        self._descent: Descent | None = None
        self._evaluations = self._steps_since_best = 0
        self._peak = self._best = 0.0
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
        is_settled = flow.torque <= min(_SETTLED, _SETTLED_SHARE * self._peak)
        if is_settled and not self._is_driven and flow.torque > target.goal and left > 2:
            self._hand_over()

    def _hand_over(self) -> None:
        self._flow = None  # before the minimiser allocates
        left = self._limits.max_evaluations - self._evaluations
        self._descent = Descent(self._model, replace(self._limits, max_evaluations=left))

    def state(self) -> State:
        course = self._evaluations, self._steps_since_best, self._peak, self._best
        parts = {"flow": self._flow, "descent": self._descent}
        return {"course": course} | {name: part.state() for name, part in parts.items() if part}

    def restore(self, state: State) -> None:
        self._evaluations, self._steps_since_best, self._peak, self._best = state["course"]
        if "descent" in state:
            self._hand_over()
        for name, part in (("flow", self._flow), ("descent", self._descent)):
            if part:
                part.restore(state[name])
