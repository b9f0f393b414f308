"""Time evolution, with a row at the start and at each multiple of `every`."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, replace
from typing import Any

from gspmag.equation.model import Model, State
from gspmag.magnet import checks
from gspmag.stages import MOST_ROWS, Stage, field_columns, observe
from gspmag.stages.choice import Choice
from gspmag.stages.schedule import Schedule, count_in

# In seconds. With no stray field to bound it, one step may span all the time between two rows.
_LONGEST_WATCHED_STEP = 1e-12


class Run(Stage):
    name = "run"
    in_time = True

    def __init__(self, duration: float, every: float | None, choice: Choice) -> None:
        super().__init__()
        self.duration = checks.not_negative("duration", duration)
        self.every = (self.duration or 1.0) if every is None else checks.positive("every", every)
        self.choice = choice
        self._refuse_too_many(self.every)
        self.intervals = count_in(self.duration, self.every)

    def _refuse_too_many(self, every: float) -> None:
        if (ratio := self.duration / every) > MOST_ROWS:
            raise ValueError(
                f"every = {every:g} s gives {ratio:.3g} rows in {self.duration:g} s, "
                f"but the limit is {MOST_ROWS:,}"
            )

    def watch(self, observers: Iterable[Any], simulation: Any = None) -> None:
        super().watch(observers, simulation)
        for observer in self.observers:
            self._refuse_too_many(observer.every or self.every)

    def arguments(self) -> dict[str, Any]:
        return {"duration": self.duration, "every": self.every, **asdict(self.choice)}

    def _set_out(self, model: Model, start: float) -> None:
        periods = [self.every, *(o.every for o in self.observers if o.every)]
        self.model, self._schedule = model, Schedule(start, self.duration, periods)
        self._row_periods = {self.every, *(o.every for o in self.observers if o.makes_rows)}
        self._followers = [observer for observer in self.observers if observer.follows_steps]
        unbounded = self._followers and model.demag is None and self.choice.dt is None
        self._choice = replace(self.choice, dt=_LONGEST_WATCHED_STEP) if unbounded else self.choice

    def begin(self, model: Model) -> None:
        self.choice.prepare(model)
        self._set_out(model, model.t)
        self._arrive([self.every, *(o.every for o in self.observers if o.every)])

    def _record(self) -> None:
        mean, energies = observe(self.model)
        applied = field_columns(self.model.zeeman.tesla(self.model.t))
        self.record({"t_s": self.model.t, **mean, **energies, **applied})

    def row_number(self) -> int:
        return self._schedule.ticks(self.every)

    def _arrive(self, periods: list[float]) -> None:
        """At the end of these, or where an observer has stopped the run."""
        self.due = [*periods, None] if self.every in periods else periods
        if self._row_periods.isdisjoint(periods):
            self.observers.look(self.due)
            if self.outcome:
                self.due = ()
                self._record()
        else:
            self._record()
        if not self.outcome and self._schedule.is_over:
            self.outcome = "reached the end"

    def advance(self) -> None:
        model, before = self.model, self.model.t
        stepper, interval = self._choice.stepper(model), self._schedule.interval
        ahead = self._schedule.start + self.duration - before
        arrived = stepper.step(interval) if self._followers else stepper.stride(interval, ahead)
        for observer in self._followers if model.t != before else ():
            observer.after_step(before)
        if arrived:
            self._arrive(self._schedule.arrive())
        elif self.outcome:
            model.stepper = None  # it stands in the middle of an interval
            self._arrive([])
        elif model.stepper is None:  # an observer has set something
            self._schedule.cut(model.t)

    def fraction(self) -> float:
        return (self.model.t - self._schedule.start) / self.duration if self.duration else 1.0

    def inner_state(self) -> State:
        return {"start": self._schedule.start, "schedule": self._schedule.state()}

    def restore_rows(self, columns: dict[str, Any], B: Callable[[float], checks.Vector3]) -> None:
        super().restore_rows(columns, B)
        if "Bx_T" not in columns:  # a checkpoint of format 1
            self.rows = [row | field_columns(B(row["t_s"])) for row in self.rows]

    def resume(self, model: Model, inner_state: State) -> None:
        self._set_out(model, inner_state["start"])
        ticks = len(self.rows) - 1  # in a checkpoint from before there were observers
        by_rows = {"ticks": [ticks], "now": ticks * self.every}
        self._schedule.restore(inner_state.get("schedule", by_rows))
