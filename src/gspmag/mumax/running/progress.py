"""One bar for a whole script, which may be a loop of many short runs."""

import math
import sys
import time
from typing import Any

from gspmag.mumax.world import Task, World

_DELAY = 2.0  # seconds
_PAUSE_IN_A_LOG = 20.0
_USUAL_STEP = 1e-12
_STEPS_TO_REST = {"relax": 600.0, "minimize": 150.0}


def effort_of(task: Task) -> float:
    """Roughly, in steps. It is infinite if a condition ends the task."""
    if task.kind != "run":
        return _STEPS_TO_REST[task.kind]
    return (task.end - task.start) / _USUAL_STEP if task.steps is None else task.steps


def effort_so_far(w: World, task: Task) -> float:
    if task.kind != "run":
        return 0.0
    return (w.t - task.start) / _USUAL_STEP if task.steps is None else w["step"] - task.first_step


class Progress:
    """`total` is the whole script's effort. If that is infinite, the bar only shows the time."""

    def __init__(self, w: World, total: float, enabled: bool) -> None:
        self._w, self._total, self._enabled = w, total, enabled
        self._first: tuple[float, float] | None = None  # the clock, and the share that was done
        self._due = 0.0
        self._bar: Any = None

    def _share(self) -> float:
        w = self._w
        done = w.effort + (effort_so_far(w, w.task) if w.task else 0)
        return min(done / self._total, 1) if self._total else 0.0

    def update(self) -> None:
        if not self._enabled or (now := time.monotonic()) < self._due:
            return
        share = self._share()
        if self._first is None:  # the first step may wait for the compiler
            if share or self._w["step"]:
                self._first, self._due = (now, share), now + _DELAY
            return
        from tqdm import tqdm

        self._due = now + (0.25 if sys.stderr.isatty() else _PAUSE_IN_A_LOG)
        text = f"t = {self._w.t * 1e9:.4g} ns, {tqdm.format_interval(now - self._first[0])} gone"
        if share > self._first[1]:
            left = (now - self._first[0]) * (1 - share) / (share - self._first[1])
            text += f", about {tqdm.format_interval(left)} left"
        if self._bar is None:
            layout = "{percentage:3.0f}%|{bar}| {desc}" if self._total < math.inf else "{desc}"
            self._bar = tqdm(total=1.0, initial=share, desc=text, bar_format=layout, leave=False)
        else:
            self._bar.n, self._bar.desc = share, text
            self._bar.refresh()

    def clear(self) -> None:
        """Before anything else is written to the screen."""
        if self._bar is not None:
            self._bar.close()
            self._bar = None
