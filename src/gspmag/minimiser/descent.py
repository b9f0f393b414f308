"""The iteration: short steps downhill, until the torque is small at a state that survived a nudge.

Changes of energy come from the forces at both ends of a step, by the trapezoidal rule. A
difference of two energies would drown in round-off long before the torque is small.
"""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from gspmag.equation import twin
from gspmag.equation.model import Model, State
from gspmag.errors import SimulationError
from gspmag.magnet import checks
from gspmag.magnet.grid import Array
from gspmag.magnet.material import MU0
from gspmag.magnet.vectors import copy, dots, subtract
from gspmag.minimiser.lbfgs import Memory
from gspmag.minimiser.nudge import ANGLE, nudge
from gspmag.minimiser.passes import turn_along
from gspmag.minimiser.target import Target

_LARGEST_TURN = 0.2  # radians in one step, so as not to leap into another valley
_NEAR = 1e-4  # the torque, in units of Ms, at which m is close enough to its end for the nudge
_PATIENCE = 60  # steps without a smaller torque, near round-off, before giving up
_MOST_CUTS = 6
_FIELD_ERROR = 1e-3  # as a share of the torque


@dataclass(frozen=True)
class Limits:
    torque: float | None
    max_evaluations: int
    nudge: bool = True

    @classmethod
    def checked(
        cls, torque: float | None, max_evaluations: int | None, nudge: bool = True
    ) -> "Limits":
        return cls(
            None if torque is None else checks.positive("torque", torque),
            50_000 if max_evaluations is None else checks.count("max_evaluations", max_evaluations),
            checks.flag("nudge", nudge),
        )

    def arguments(self) -> dict[str, Any]:
        """The default `nudge` is left out, as it is from the keys of stored checkpoints."""
        limits = {"torque": self.torque, "max_evaluations": self.max_evaluations}
        return limits if self.nudge else limits | {"nudge": False}


@dataclass
class _Course:
    """Torques are in units of Ms."""

    evaluations: int = 0
    torque: float = math.inf
    first_torque: float = math.inf
    best_torque: float = math.inf
    steps_since_best: int = 0
    stretch: float = 1.0  # lengthens the step where the energy curves downwards
    nudges: int = 0
    anchor_torque: float = math.inf  # of the state before the last nudge
    anchor_energy: float = math.inf  # until it is needed


def refuse_drives(model: Model) -> None:
    if drives := [type(term).__name__ for term in model.terms if not term.has_energy]:
        raise ValueError(
            f"the minimiser cannot take {' or '.join(drives)}: such a term has no energy to "
            "minimise. Take it out of the terms, or use relax or a run in time."
        )


class Descent:
    def __init__(self, model: Model, limits: Limits) -> None:
        self._model, self._grid, self._limits = model, model.grid, limits
        self._signals, self._unit = model.equation.signals(model.t), model.body.unit
        self._target = target = Target(model, limits.torque)
        self._goal, self._noise = target.goal, target.noise
        self._forces, self._now = self._grid.zeros(2, *model.m.shape), 0  # at m, and at the trial
        self._trial, self._anchor = self._grid.vector_field(), self._grid.vector_field()
        light = twin.for_differences(self._grid)
        self._step = light.vector_field()
        self._memory = Memory(model, light)
        self._running = twin.RunningField(model)
        self._course = _Course()
        self.outcome = ""
        model.stepper = None

    @property
    def torque(self) -> float:
        return self._course.torque * self._unit

    @property
    def steps(self) -> int:
        return self._course.evaluations

    @property
    def _force(self) -> Array:
        return self._forces[self._now, ...]

    @property
    def _new_force(self) -> Array:
        return self._forces[1 - self._now, ...]

    def fraction(self) -> float:
        return self._target.fraction(self._course.first_torque, self._course.torque)

    def _evaluate(self, m: Array, force: Array, reach: float = math.inf) -> float:
        """With a `reach`, m is the model's plus a step no longer than that."""
        self._course.evaluations += 1
        model, error = self._model, _FIELD_ERROR * self._course.torque
        field = self._running.after(m, self._step, reach, error, spare=force)
        if m is model.m and model.demag and not model.equation.slow:
            model.moved(model.t, model.demag.energy_in(m, field))
        torque = model.equation.to_force(self._signals, m, field, force)
        if not math.isfinite(torque):
            raise SimulationError(
                f"The field stopped being finite after {self.steps} evaluations of the minimiser. "
                "Check the units of B, of the cells and of the material."
            )
        return torque

    def _evaluate_whole(self) -> float:
        torque = self._evaluate(self._model.m, self._force)
        self._running.accept()
        self._memory.force_changed()
        return torque

    def advance(self) -> None:
        course = self._course
        if course.evaluations == 0:
            course.torque = course.first_torque = self._evaluate_whole()
        elif course.evaluations >= self._limits.max_evaluations:
            self.outcome = "reached the limit of evaluations"
        elif course.torque <= self._goal and not self._running.is_exact:
            course.torque = self._evaluate_whole()
        elif course.torque <= max(self._goal, _NEAR) and self._needs_nudge():
            self._nudge()
        elif course.torque <= self._goal:
            self._finish()
        elif course.steps_since_best > _PATIENCE and course.best_torque < self._noise:
            self.outcome = "stalled in round-off"
        else:
            self._descend()

    def _needs_nudge(self) -> bool:
        """Not yet nudged, or at the goal but far from where that was, on a real slope."""
        if self._course.nudges == 0:
            return self._limits.nudge
        if self._course.torque > self._goal:
            return False
        subtract(self._grid, self._step, self._model.m, self._anchor)
        farthest = math.sqrt(np.einsum("i...,i...", self._step, self._step).max())
        return farthest > 10 * ANGLE and self._gained()

    def _gained(self) -> bool:
        """Whether the energy has fallen since the nudge, by more than the goal leaves open."""
        model = self._model
        whole = MU0 * self._unit**2 * model.grid.mesh.cell_volume * model.magnetic_cells
        margin = whole * max(self._goal * ANGLE, self._target.round_off / 100)
        if self._course.anchor_energy == math.inf:
            self._course.anchor_energy = model.energy_of(self._anchor)
        return model.energies()["total"] < self._course.anchor_energy - margin

    def _nudge(self) -> None:
        model, course = self._model, self._course
        copy(self._grid, self._anchor, model.m)
        course.anchor_torque, is_at_rest = course.torque, course.torque <= self._goal
        course.anchor_energy = model.energies()["total"] if is_at_rest else math.inf
        nudge(self._grid, course.nudges, direction := self._memory.work)
        self._memory.force_changed()
        course.nudges += 1
        course.torque = course.best_torque = self._try(direction, 1.0)[0]
        course.steps_since_best = 0
        self._accept()

    def _finish(self) -> None:
        # Along a flat direction a nudge never returns. A state that was at rest is put back.
        if self._course.anchor_torque <= self._goal and not self._gained():
            self._model.set_m(self._anchor)
            self._course.torque = self._course.anchor_torque
        self.outcome = "converged"

    def _try(self, direction: Array, length: float) -> tuple[float, float]:
        """The torque there, and the length, which is cut where a spin would turn too far."""
        if self._model.frozen is not None:
            direction *= self._model.body.mobility
        fields = self._trial, self._step, self._model.m, direction
        turn = turn_along(self._grid, *fields, length)
        if length * turn > _LARGEST_TURN:
            turn_along(self._grid, *fields, length := _LARGEST_TURN / turn)
        return self._evaluate(self._trial, self._new_force, length * turn), length if turn else 0.0

    def _accept(self) -> None:
        self._model.m, self._trial = self._trial, self._model.m
        self._model.moved(self._model.t)
        self._now = 1 - self._now
        self._running.accept()

    def _descend(self) -> None:
        grid, course = self._grid, self._course
        direction, length = self._memory.direction(self._force), course.stretch
        for _ in range(_MOST_CUTS):
            torque, length = self._try(direction, length)
            slopes = dots(grid, self._forces, self._step).tolist()
            before, after = slopes[self._now], slopes[1 - self._now]
            if before <= 0 or self.steps >= self._limits.max_evaluations:
                break
            if before + after > 1e-3 * before:  # the energy has fallen
                self._learn(before, after, length, torque)
                return
            length *= max(0.1, before / (before - after))
        course.steps_since_best += 1
        if self._memory:
            self._memory.forget()
            course.stretch = 1.0
        elif course.torque < self._noise:
            self.outcome = "stalled in round-off"
        else:
            course.stretch = length if before > 0 else 4 * course.stretch

    def _learn(self, before: float, after: float, length: float, torque: float) -> None:
        course = self._course
        if before - after > 1e-8 * before:
            self._memory.add(self._step, self._force, self._new_force, 1 - after / before)
            course.stretch = 1.0
        else:
            self._memory.force_changed()
            course.stretch = 3 * length
        self._accept()
        course.torque = torque
        if torque > 10 * self._noise:  # m slides off a saddle, where the torque was small
            course.best_torque = math.inf
        course.steps_since_best = 0 if torque < course.best_torque else course.steps_since_best + 1
        course.best_torque = min(course.best_torque, torque)

    def state(self) -> State:
        fields = {"force": self._force, "anchor": self._anchor, "running": self._running.state()}
        return {**fields, "course": asdict(self._course), "memory": self._memory.state()}

    def restore(self, state: State) -> None:
        self._force[...], self._anchor[...] = state["force"], state["anchor"]
        self._course = _Course(**state["course"])
        self._memory.restore(state["memory"])
        self._running.restore(state.get("running"))
