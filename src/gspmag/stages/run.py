"""Time evolution, with a row at the start and at each multiple of `every`."""

import math
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from gspmag.equation.model import Model, State
from gspmag.magnet import checks
from gspmag.stages import MOST_ROWS, Stage, field_columns, observe
from gspmag.stages.choice import Choice
from gspmag.stepping import Interval

_SAME = 1e-9  # of `every`


class Run(Stage):
    name = "run"

    def __init__(self, duration: float, every: float | None, choice: Choice) -> None:
        super().__init__()
        self.duration = checks.not_negative("duration", duration)
        self.every = (self.duration or 1.0) if every is None else checks.positive("every", every)
        self.choice = choice
        ratio = self.duration / self.every
        if ratio > MOST_ROWS:
            raise ValueError(
                f"every = {self.every:g} s gives {ratio:.3g} rows in {self.duration:g} s, "
                f"but the limit is {MOST_ROWS:,}"
            )
        self.intervals = math.floor(ratio + _SAME)
        self._has_rest = ratio - self.intervals > (_SAME if self.intervals else 0)

    def arguments(self) -> dict[str, Any]:
        return {"duration": self.duration, "every": self.every, **asdict(self.choice)}

    def begin(self, model: Model) -> None:
        self.choice.prepare(model)
        self.model, self._start = model, model.t
        self._record()

    def _record(self) -> None:
        mean, energies = observe(self.model)
        applied = field_columns(self.model.zeeman.tesla(self.model.t))
        self.record({"t_s": self.model.t, **mean, **energies, **applied})
        if len(self.rows) > self.intervals and not self._has_rest:
            self.outcome = "reached the end"

    def advance(self) -> None:
        index, stepper = len(self.rows) - 1, self.choice.stepper(self.model)
        start = self._start + index * self.every
        if index < self.intervals:
            if stepper.step(Interval(start, self.every, self._start + (index + 1) * self.every)):
                self._record()
            return
        rest = self.duration - index * self.every
        if stepper.step(Interval(start, rest, self._start + self.duration)):
            self.outcome = "reached the end"

    def fraction(self) -> float:
        return (self.model.t - self._start) / self.duration if self.duration else 1.0

    def inner_state(self) -> State:
        return {"start": self._start}

    def restore_rows(self, columns: dict[str, Any], B: Callable[[float], checks.Vector3]) -> None:
        super().restore_rows(columns, B)
        if "Bx_T" not in columns:  # a checkpoint of format 1
            self.rows = [row | field_columns(B(row["t_s"])) for row in self.rows]

    def resume(self, model: Model, inner_state: State) -> None:
        self.model, self._start = model, inner_state["start"]
