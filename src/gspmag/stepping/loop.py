"""Many multirate steps in one compiled call, for magnets so small that Python would take longer.

The scheme's own methods are compiled, on a record that mirrors its stepper. So the steps are the
same, to the last bit, and it does not matter which are taken here.
"""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from gspmag.kernels.jit import Kernel, is_at_hand, kernel
from gspmag.kernels.mirror import Mirror, mirrored, offer_methods
from gspmag.kernels.origin import digest
from gspmag.stepping import Interval
from gspmag.stepping.adaptive import SHORTEST_STEP
from gspmag.stepping.binding import Binding
from gspmag.stepping.compiled_parts import CompiledParts, HaltedError
from gspmag.stepping.history import RING, History
from gspmag.stepping.parts import Parts

if TYPE_CHECKING:
    from gspmag.stepping.adaptive import AdaptiveStepper

_MOST_CELLS = 8192
_FIRST_STEPS = 24  # of a stepper: they are short, and say nothing of how many will follow
_WORTH_LOADING, _WORTH_COMPILING = 300, 2000  # steps

_NUMBERS = (
    *("tol", "time_unit", "speed", "_full_loss", "_tightness", "_given", "_tone", "_gentle"),
    *("loss", "_least_loss", "most_loss", "_damping", "_saturation", "_stray", "slow", "exchange"),
    *("_stray_share", "_exchange_share", "local", "stiffest", "fastest_wave", "_stable"),
    *("longest", "wanted", "_done", "_spare", "_substep", "_fastest"),
)
_METHODS = (
    *("try_step", "_local_steps", "stable_step", "limit", "allowed", "asked", "_stable_part"),
    *("plan", "took", "has_reached"),
)


def check_step(self: Any, dt: float) -> None:
    """The stepper's own has the words."""
    if not dt > SHORTEST_STEP:
        raise HaltedError


def _steps(steppers: Any, parts: CompiledParts, interval: Interval, next_edge: float) -> bool:
    """As `AdaptiveStepper.step`, again and again."""
    stepper = mirrored(steppers[0])
    while parts.may_go_on() and not stepper.has_reached(interval, next_edge):
        stepper.check_step(stepper.wanted)
        if parts.varies:
            stepper.limit(parts.local_stiffness())
        dt, end, last = stepper.plan(interval, next_edge)
        if stepper.try_step(parts, dt, end, last):
            stepper.took(dt, last)
            if last:
                return True
    return False


@cache
def _compiled(kind: type) -> tuple[Mirror, Kernel]:
    history = Mirror(
        {"slots": int, "newest": int, "known": int, "_tesla": float, "ages": (float, RING)},
        [f for name, f in vars(History).items() if callable(f) and name[0] != "_"],
    )
    others = {"is_noisy": bool, "_rejections": int, "_history": history}
    methods = [check_step, *(getattr(kind, name) for name in _METHODS)]
    mirror = Mirror(dict.fromkeys(_NUMBERS, float) | others, methods)
    tag = digest(history.methods, mirror.methods, offer_methods(CompiledParts))
    return mirror, kernel(_steps, tag)


class Loop:
    """Of one stepper."""

    steps_in_python = 0  # of this process, that the loop could have taken

    def __init__(self, parts: Parts) -> None:
        self._parts, self._asked = parts, 0
        self._binding: Binding | None = None
        self._is_ready = False
        grid = parts.model.grid
        self._fits = (
            grid.cells <= _MOST_CELLS and grid.team.size == 1 and not parts.space.has_choice
        )

    def pays(self, stepper: AdaptiveStepper, ahead: float) -> bool:
        """Asked before each step of a run that has `ahead` seconds to go."""
        if self._is_ready or not (self._fits and stepper.is_steady):
            return self._is_ready
        self._asked += 1
        Loop.steps_in_python += 1
        expected = Loop.steps_in_python + ahead / stepper.usual_step
        if self._asked > _FIRST_STEPS and expected > _WORTH_LOADING:
            if self._binding is None:
                self._binding = Binding(self._parts, stepper.local_stiffness)
                mirror, steps = _compiled(type(stepper))
                record, parts = np.zeros(1, mirror.dtype), self._binding.begin()
                self._is_ready = is_at_hand(steps, record, parts, Interval(0.0, 0.0, 0.0), 0.0)
            self._is_ready |= expected > _WORTH_COMPILING
        return self._is_ready

    def run(self, stepper: AdaptiveStepper, interval: Interval) -> bool:
        """Until the interval's end or an edge, or for some hundredths of a second."""
        assert self._binding is not None
        mirror, steps = _compiled(type(stepper))
        Loop.steps_in_python = max(Loop.steps_in_python, _WORTH_LOADING)
        record = np.array([mirror.values(stepper)], mirror.dtype)
        try:
            arrived: bool = steps(
                record, self._binding.begin(), interval, stepper.timeline.next_edge
            )
        except HaltedError:
            self._binding.end(False)
            stepper.check_step(float(min(record["wanted"], record["_substep"])[0]))
            raise self._binding.failure or KeyboardInterrupt from None
        self._binding.end(arrived)
        mirror.restore(stepper, record[0].item())
        return arrived
