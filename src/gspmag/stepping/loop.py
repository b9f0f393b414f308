"""Many multirate steps in one compiled call.

On a small magnet Python would take longer than the arithmetic. On a large one it still takes a
sixth, since each pass drives the interpreter out of the caches.

The scheme's own methods are compiled, on a record that mirrors its stepper. So the steps are the
same, to the last bit, and it does not matter which are taken here.
"""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from gspmag.equation.twin import Gear
from gspmag.kernels.jit import Kernel, is_at_hand, kernel
from gspmag.kernels.mirror import Mirror, mirrored, offer_methods
from gspmag.kernels.origin import digest
from gspmag.stepping import Interval
from gspmag.stepping.adaptive import SHORTEST_STEP
from gspmag.stepping.binding import Binding
from gspmag.stepping.compiled_parts import SAMPLE, CompiledParts, HaltedError
from gspmag.stepping.history import RING, History
from gspmag.stepping.parts import Parts

if TYPE_CHECKING:
    from gspmag.stepping.adaptive import AdaptiveStepper

_MOST_CELLS = 4_000_000  # beyond this a call would hold one step
_MOST_NOISY_CELLS = 8192  # a larger magnet goes back to Python for each draw anyway
_FIRST_STEPS = 24  # of a stepper: they are short, and say nothing of how many will follow
_WORTH_COMPILING = 2000  # steps
# These count the time in Python, in that of a small magnet's step.
_WORTH_BINDING, _WORTH_LOADING = 48, 300
_CELLS_PER_COUNT, _MOST_COUNTS = 20_000, 16  # for a step

_NUMBERS = (
    *("tol", "time_unit", "speed", "_full_loss", "_tightness", "_given", "_tone", "_gentle"),
    *("loss", "_least_loss", "most_loss", "_damping", "_saturation", "_stray", "slow", "exchange"),
    *("_stray_share", "_exchange_share", "local", "stiffest", "fastest_wave", "_stable"),
    *("longest", "wanted", "_done", "_spare", "_substep", "_fastest"),
)
_METHODS = (
    *("try_step", "_local_steps", "stable_step", "limit", "allowed", "asked", "_stable_part"),
    *("plan", "took", "has_reached", "best_way", "cheapest_part", "_stable_substep"),
)


def check_step(self: Any, dt: float) -> None:
    """The stepper's own has the words."""
    if not dt > SHORTEST_STEP:
        raise HaltedError


def _steps(steppers: Any, parts: CompiledParts, interval: Interval, next_edge: float) -> bool:
    """As `AdaptiveStepper.step`, again and again."""
    stepper = mirrored(steppers[0])
    while parts.may_go_on() and not stepper.has_reached(interval, next_edge):
        if stepper.best_way(interval) != stepper._gear.way:
            break
        stepper.check_step(stepper.wanted)
        if parts.varies:
            stepper.limit(parts.local_stiffness())
        dt, end, last = stepper.plan(interval, next_edge)
        if stepper.try_step(parts, dt, end, last):
            stepper.took(dt, last)
            if last:
                return True
    return False


def _public_methods(kind: type) -> list[Any]:
    return [method for name, method in vars(kind).items() if callable(method) and name[0] != "_"]


@cache
def _compiled(kind: type) -> tuple[Mirror, Kernel]:
    history = Mirror(
        {"slots": int, "newest": int, "known": int, "_tesla": float, "ages": (float, RING)},
        _public_methods(History),
    )
    gear = Mirror(
        {"has_twin": bool, "has_steady_field": bool, "way": int, "drift": float, "reach": float},
        _public_methods(Gear),
    )
    others = {"is_noisy": bool, "_rejections": int, "_history": history, "_gear": gear}
    methods = [check_step, *(getattr(kind, name) for name in _METHODS)]
    mirror = Mirror(dict.fromkeys(_NUMBERS, float) | others, methods)
    tag = digest(history.methods, gear.methods, mirror.methods, offer_methods(CompiledParts))
    return mirror, kernel(_steps, tag)


@cache
def _is_on_disk(kind: type) -> bool:
    mirror, steps = _compiled(kind)
    return is_at_hand(steps, np.zeros(1, mirror.dtype), SAMPLE, Interval(0.0, 0.0, 0.0), 0.0)


class Loop:
    """Of one stepper, while its workspace keeps one way."""

    # Of this process.
    is_loaded = False
    steps_in_python = counts_in_python = 0  # that the loop could have taken

    def __init__(self, parts: Parts) -> None:
        self._parts, self._asked = parts, 0
        self._binding: Binding | None = None
        self._is_ready = False
        cells, is_noisy = parts.model.grid.cells, bool(parts.model.equation.noise)
        self._fits = cells <= _MOST_CELLS and not (is_noisy and cells > _MOST_NOISY_CELLS)
        self._counts = min(1 + cells // _CELLS_PER_COUNT, _MOST_COUNTS)

    def pays(self, stepper: AdaptiveStepper, ahead: float) -> bool:
        """Asked before each step of a run that has `ahead` seconds to go."""
        if self._is_ready or not (self._fits and stepper.is_steady):
            return self._is_ready
        self._asked += 1
        Loop.steps_in_python += 1
        Loop.counts_in_python += self._counts
        coming = ahead / stepper.usual_step
        if Loop.is_loaded:
            spent, saved = self._asked * self._counts, coming * self._counts
            self._is_ready = spent > _FIRST_STEPS and spent + saved > _WORTH_BINDING
        elif self._asked > _FIRST_STEPS:
            self._is_ready = Loop.steps_in_python + coming > _WORTH_COMPILING or (
                Loop.counts_in_python + coming * self._counts > _WORTH_LOADING
                and _is_on_disk(type(stepper))
            )
        return self._is_ready

    def run(self, stepper: AdaptiveStepper, interval: Interval) -> bool:
        """Until the interval's end, an edge or another way, or for about a tenth of a second."""
        binding = self._binding = self._binding or Binding(self._parts)
        mirror, steps = _compiled(type(stepper))
        record = np.array([mirror.values(stepper)], mirror.dtype)
        try:
            with binding.call(stepper.local_stiffness) as parts:
                arrived: bool = steps(record, parts, interval, stepper.timeline.next_edge)
        except HaltedError:
            binding.end(False)
            if not binding.failure:
                stepper.check_step(float(min(record["wanted"], record["_substep"])[0]))
            raise binding.failure or KeyboardInterrupt from None
        Loop.is_loaded = True
        mirror.restore(stepper, record[0].item())
        binding.end(arrived)
        if binding.failure:  # Ctrl-C came just after the last answer
            raise binding.failure
        return arrived
