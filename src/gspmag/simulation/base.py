"""What the parts of `Simulation` share: the model, and driving a stage on it."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

import numpy as np

from gspmag.equation.model import Model
from gspmag.equation.timeline import slack
from gspmag.io.checkpoint import Checkpoint
from gspmag.kernels.waiting import WAITING
from gspmag.magnet import checks
from gspmag.stages import Stage
from gspmag.stages.calls import Call
from gspmag.stages.choice import Choice, leave_way
from gspmag.stages.driver import Driver
from gspmag.stepping import Interval

_FAR = 2**20  # steps that a step looks ahead
_USUAL_STEP = 1e-12


class Base:
    __slots__ = ("_model", "_progress", "_unfinished")

    _model: Model
    _progress: bool
    _unfinished: Call | None

    def step(
        self,
        end: float = math.inf,
        scheme: str | None = None,
        dt: float | None = None,
        tol: float | None = None,
        *,
        several: bool = False,
    ) -> bool:
        """Take one step towards the time `end`, as `run` would. True once it stands there.

        With `several` it may take the steps of a tenth of a second, if that is quicker.
        How they are grouped into calls does not change a bit of the result.
        """
        model, choice = self._model, Choice.checked(scheme, dt, tol)
        horizon = model.t + _FAR * (choice.dt or _USUAL_STEP)
        goal = horizon if end == math.inf else min(checks.finite("end", end), horizon)
        if goal - model.t <= slack(model.t):
            if goal < model.t - slack(model.t):
                raise ValueError(f"end = {end:g} s lies before the present time, {model.t:g} s")
            return True
        if model.stepper is None or model.stepper[0] != choice:
            choice.prepare(model)
        taken = model.counts["steps"]
        try:
            with WAITING.told(bool(self._progress)):
                stepper = choice.stepper(model)
                if not (several and model.way and model.way.end <= goal):
                    leave_way(model)
                    model.way = Interval(model.t, goal - model.t, goal)
                interval, ahead = model.way, goal - model.t if end < math.inf else 0.0
                while model.counts["steps"] == taken:
                    arrived = stepper.stride(interval, ahead) if several else stepper.step(interval)
            if arrived or not several:
                leave_way(model)
        except BaseException:
            model.stepper = None  # it may have been left in the middle of a step
            model.moved(model.t)
            raise
        return arrived and interval.end == end

    def _drive(self, stage: Stage, checkpoint: Checkpoint | None) -> None:
        if not isinstance(checkpoint, Checkpoint | None):
            raise TypeError(f"checkpoint must be a gspmag.Checkpoint, not {checkpoint!r}")
        model, call = self._model, self._unfinished
        leave_way(model)
        if checkpoint is None:
            Driver(model, [(stage, None)], None, "").run(self._progress)
            return
        if call is None or not call.is_repeated(model, stage, checkpoint):
            call = Call(model, stage, checkpoint)
        driver = Driver(model, [(stage, None)], checkpoint, call.key)
        self._unfinished = call
        try:
            driver.run(self._progress)
        except BaseException:
            call.stopped(model, stage, checkpoint)
            raise
        self._unfinished = None


def table_of(stage: Stage) -> Any:
    import pandas as pd

    columns = stage.columns()
    if {column.dtype for column in columns.values()} != {np.dtype(float)}:
        return pd.DataFrame(columns)
    # As one block it takes a fifth of the time, which counts in a run of a picosecond.
    return pd.DataFrame(np.array(list(columns.values())).T, columns=_index(*columns).copy())


@lru_cache(16)
def _index(*names: str) -> Any:
    import pandas as pd

    return pd.Index(names)
