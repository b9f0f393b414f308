"""Equal steps of a Gauss-Seidel scheme."""

import math
from types import ModuleType

from gspmag.equation.model import Model, State
from gspmag.equation.timeline import Timeline
from gspmag.equation.twin import RunningField
from gspmag.errors import SimulationError
from gspmag.stepping import Interval, tones
from gspmag.stepping.energy_watch import EnergyWatch
from gspmag.stepping.magnet_system import MagnetSystem
from gspmag.stepping.system import Triple

_SAME = 1e-9  # times that differ by less than this share are taken as equal


class FixedStepper:
    """Takes steps of `dt`, shortened to resolve a signal's frequency and to fill an interval."""

    def __init__(self, model: Model, scheme: ModuleType, dt: float) -> None:
        self._model, self._scheme = model, scheme
        self._wanted = min(dt, tones.longest_step(model.equation))
        self._remembers = hasattr(scheme, "start")
        self._work = model.grid.zeros(2, 3, model.grid.cells)
        self._m, self._star, self._g = (
            (x, y, z) for x, y, z in (model.m.reshape(3, -1), *self._work)
        )
        self._timeline = Timeline(model.equation, model.t)
        self._dt = 0.0
        self._taken = 0  # in the current interval
        self._stray = RunningField(model)
        self._watch = EnergyWatch(model, scheme.LABEL)

    def _new_system(self) -> None:
        self._system = MagnetSystem(self._model, self._dt, self._stray)

    def step(self, interval: Interval) -> bool:
        model = self._model
        steps = math.ceil(interval.length / self._wanted * (1 - _SAME))
        dt = interval.length / steps
        arrays: tuple[Triple, ...] = self._m, self._star, self._g
        signals = self._timeline.for_step(model.t, dt)
        self._watch.before_step(signals, dt)
        is_new = not math.isclose(dt, self._dt, rel_tol=_SAME)
        if self._stray.next_step() and self._remembers and not is_new:
            self._system.resume(self._star)
        if is_new:
            self._dt = self._wanted if math.isclose(dt, self._wanted, rel_tol=_SAME) else dt
            self._new_system()
            if self._remembers:
                self._system.signals = self._timeline.before(model.t)
                self._scheme.start(self._system, *arrays)
        self._system.signals = signals
        self._scheme.advance(self._system, *arrays, 1)

        model.counts["steps"] += 1
        self._taken = (self._taken + 1) % steps
        model.moved(interval.start + self._taken * dt if self._taken else interval.end)
        if self._system.lost_cells:
            raise SimulationError(
                f"m stopped being finite at t = {model.t:.6g} s, with {self._scheme.LABEL} and "
                f"dt = {dt:.3g} s. Check the units of B and of the material. Then set m anew, and "
                "try a smaller dt or an error-controlled scheme such as 'rk45'."
            )
        if self._taken == 0:
            self._watch.after_interval(dt)
        return self._taken == 0

    def stride(self, interval: Interval, ahead: float) -> bool:
        return self.step(interval)

    def leave_interval(self) -> None:
        self._taken = 0

    def handover(self) -> State | None:
        return None

    def state(self) -> State:
        memory = self._work if self._remembers else None
        parts = {"anchor": self._stray.state(), "watch": self._watch.state()}
        return {"dt": self._dt, "taken": self._taken, "star_and_g": memory} | parts

    def restore(self, state: State) -> None:
        self._dt, self._taken = state["dt"], state["taken"]
        self._stray.restore(state.get("anchor"))
        self._watch.restore(state.get("watch"))
        self._new_system()
        if self._remembers and self._dt:
            self._work[...] = state["star_and_g"]
            self._system.resume(self._star)
