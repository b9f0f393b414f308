"""What the parts of `Simulation` share: the model, and driving a stage on it."""

from __future__ import annotations

from typing import Any

from gspmag.equation.model import Model
from gspmag.io.checkpoint import Checkpoint
from gspmag.stages import Stage
from gspmag.stages.calls import Call
from gspmag.stages.driver import Driver



class Base:
    __slots__ = ("_model", "_progress", "_unfinished")

    _model: Model
    _progress: bool
    _unfinished: Call | None

    def _drive(self, stage: Stage, checkpoint: Checkpoint | None) -> None:
        if not isinstance(checkpoint, Checkpoint | None):
            raise TypeError(f"checkpoint must be a gspmag.Checkpoint, not {checkpoint!r}")
        model, call = self._model, self._unfinished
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
            call.stopped(model)
            raise
        self._unfinished = None


def table_of(stage: Stage) -> Any:
    import pandas as pd

    return pd.DataFrame(stage.columns())
