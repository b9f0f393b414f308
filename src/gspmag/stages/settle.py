"""Relaxation in time, until the total energy has stopped changing.

The paper stops at a relative change below 1e-7 in one step. One step can meet that before m has
moved, and the total energy can pass through zero. So the change per step must stay that small
for a whole window, and the divisor has a floor.
"""

from dataclasses import dataclass

from gspmag.equation.model import Model, State
from gspmag.magnet import checks
from gspmag.magnet.material import MU0
from gspmag.stages.choice import Choice
from gspmag.stepping import Interval

_STRIDE = 10  # steps between two looks at the energy, each of which costs a demag evaluation
_NOMINAL_DT = 1e-12  # what counts as a step with an error-controlled scheme and no dt


@dataclass(frozen=True)
class SteadyState:
    """When a relaxation in time ends.

    The relative change of the energy per step stays below `energy_change` for `window` steps.
    The divisor is at least `energy_floor` times mu0 Ms^2 V / 2. It gives up after `max_steps`.
    """

    energy_change: float = 1e-7
    window: int = 50
    energy_floor: float = 1e-3
    max_steps: int = 20_000

    def __post_init__(self) -> None:
        checks.positive("energy_change", self.energy_change)
        checks.count("window", self.window)
        checks.positive("energy_floor", self.energy_floor)
        checks.count("max_steps", self.max_steps)


class Settling:
    def __init__(self, model: Model, choice: Choice, rule: SteadyState) -> None:
        self._model, self._choice, self._rule = model, choice, rule
        volume = model.magnetic_cells * model.grid.mesh.cell_volume
        self._floor = rule.energy_floor * MU0 * model.body.unit**2 * volume / 2
        self._start, self._energy = model.t, model.energies()["total"]
        self._quiet_steps = self.steps = 0
        self.outcome = ""

    def advance(self) -> None:
        rule, dt = self._rule, self._choice.dt or _NOMINAL_DT
        stride = min(_STRIDE, rule.window, rule.max_steps - self.steps)
        start, end = self._start + self.steps * dt, self._start + (self.steps + stride) * dt
        if not self._choice.stepper(self._model).step(Interval(start, stride * dt, end)):
            return
        self.steps += stride
        before, self._energy = self._energy, self._model.energies()["total"]
        change = abs(self._energy - before) / max(abs(self._energy), self._floor) / stride
        self._quiet_steps = self._quiet_steps + stride if change < rule.energy_change else 0
        if self._quiet_steps >= rule.window:
            self.outcome = "converged"
        elif self.steps >= rule.max_steps:
            self.outcome = "reached the limit of steps"

    def state(self) -> State:
        return {
            "start": self._start,
            "energy": self._energy,
            "quiet_steps": self._quiet_steps,
            "steps": self.steps,
        }

    def restore(self, state: State) -> None:
        self._start, self._energy = state["start"], state["energy"]
        self._quiet_steps, self.steps = state["quiet_steps"], state["steps"]
