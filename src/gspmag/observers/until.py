"""Ends a stage once a condition holds."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import astuple
from typing import Any

import numpy as np

from gspmag.analysis.walls import NotFound
from gspmag.magnet import checks
from gspmag.observers import measuring
from gspmag.observers.column import Column
from gspmag.observers.condition import Comparison, Condition
from gspmag.observers.measuring import Given, Reading
from gspmag.observers.quantities import find
from gspmag.stages import MEAN
from gspmag.stages.watch import Observer


class Until(Observer):
    """`condition` is a text such as "mz < 0", or a function of the simulation.

    The text names quantities, which are taken within `region`, or columns of the table. It is
    tested after each step, or else each `every` seconds.
    """

    stages = ("run", "hysteresis")

    def __init__(self, condition: Given, every: float | None = None, region: Any = None) -> None:
        if not (isinstance(condition, str) or callable(condition)):
            raise TypeError(
                f"until must be a text such as 'mz < 0' or a function of the simulation, "
                f"not {condition!r}"
            )
        if callable(condition):
            checks.takes("until", condition, "the simulation", "sim")
            if region is not None:
                raise ValueError("Until: a region is for a text. A function can call sim.measure")
        self.condition, self._region = condition, region
        self.every = None if every is None else checks.positive("every", every)
        self._parsed = Condition(condition) if isinstance(condition, str) else None

    def description(self) -> Any:
        cases = self._parsed and [list(map(astuple, case)) for case in self._parsed.cases]
        return cases or measuring.name_of(self.condition), measuring.described_region(self._region)

    def check(self, term_names: Iterable[str]) -> None:
        """A name that is no quantity may yet be a column, which shows once the stage begins."""
        self._readings: dict[str, Reading] = {}
        self._unknown: dict[str, ValueError] = {}
        for comparison in self._parsed.comparisons if self._parsed else ():
            try:
                known = find(comparison.name, term_names)
            except ValueError as error:
                self._unknown[comparison.name] = error
                continue
            if known.parts and known.part is None:
                raise ValueError(f"until: {known.name} is a vector. Take {', '.join(known.parts)}")
            comparison.limit(known.unit)
            self._readings[comparison.name] = Reading(known, self._region)

    def begin(self) -> None:
        super().begin()
        for reading in self._readings.values():
            reading.begin(self.model)

    def _column(self, name: str) -> float:
        for source in self.stage.observers:
            if isinstance(source, Column) and name in (found := source.columns()):
                return found[name]
        return self.stage.further_columns().get(name, math.nan)

    def _unit(self, name: str) -> str | None:
        if name in self._readings:
            return self._readings[name].known.unit
        columns = (o for o in self.stage.observers if isinstance(o, Column))
        return next(filter(None, (column.unit_of(name) for column in columns)), None)

    def _test(self, comparison: Comparison) -> bool:
        """What is not there, such as a skyrmion's position once it is gone, meets no condition."""
        name, value = comparison.name, math.nan
        if name in MEAN and self._region is None:  # the usual case, and the cheapest way
            value = self.model.mean_m()[MEAN.index(name)]
        elif name in self._readings:
            with suppress(NotFound):
                (value,) = self._readings[name].values(self.model)
        else:
            value = self._column(name)
        return comparison.holds(value, self._unit(name))

    def _holds(self) -> bool:
        if self._parsed:
            return self._parsed.holds(self._test)
        answer = self.condition(self.simulation)  # type: ignore[operator]
        if not isinstance(answer, bool | np.bool_):
            raise TypeError(f"until's function must return True or False, not {answer!r}")
        return bool(answer)

    def look(self) -> None:
        for name, error in self._unknown.items():
            if name not in self.stage.rows[-1]:
                raise ValueError(f"until: the table has no column {name!r}, and {error}")
        self.after_step(self.model.t)

    @property
    def follows_steps(self) -> bool:
        return self.every is None

    def after_step(self, before: float) -> None:
        if not self.stage.outcome and self._holds():
            self.stage.outcome = f"met {self.condition if self._parsed else 'its condition'}"
