"""The calls of a `Simulation` that run it in time, and watch it."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any

from gspmag.errors import InputWarning
from gspmag.io.checkpoint import Checkpoint
from gspmag.kernels.waiting import WAITING
from gspmag.magnet import checks
from gspmag.magnet.doubts import warn_of_slips
from gspmag.observers import Until, listed, measuring
from gspmag.observers.sample import Sample
from gspmag.signals import Newcomers
from gspmag.simulation.base import Base, table_of
from gspmag.stages.choice import Choice
from gspmag.stages.run import Run
from gspmag.stages.track import Rule, Track, checked_entering

if TYPE_CHECKING:
    import pandas as pd


class Watching(Base):
    __slots__ = ("_newcomers",)

    def _signals(self) -> list[tuple[str, Any]]:
        """Each with the name of what it drives."""
        equation = self._model.equation
        named = [(name, term.function_of_time) for name, term in equation.terms.items()]
        named += [("Varying", signal) for signal in equation.constants_signals]
        return [("B" if name == "zeeman" else name, f) for name, f in named if f is not None]

    def _warn_of_late_signals(self) -> None:
        self._newcomers: Newcomers = getattr(self, "_newcomers", None) or Newcomers()
        for doubt in self._newcomers.doubts(self._signals(), self._model.t):
            warnings.warn(doubt, InputWarning, stacklevel=3)

    def run(
        self,
        duration: float,
        every: float | None = None,
        scheme: str | None = None,
        dt: float | None = None,
        tol: float | None = None,
        *,
        checkpoint: Checkpoint | None = None,
        observers: Any = (),
        until: str | Callable[[Any], bool] | None = None,
    ) -> pd.DataFrame:
        """Advance by `duration` seconds. Rows fall at the start and each multiple of `every`.

        Without `every` there is a row at the start and one at the end. The Gauss-Seidel schemes
        need `dt`, which is shortened if it does not divide `every`. For the error-controlled
        ones, the default among them, `tol` is the error per step in m and `dt` the longest step.
        `observers` are from `gspmag.observers`, or quantities for the table. `until` ends the run
        early, as "mz < 0" would, and the table's `attrs["outcome"]` then says so.
        """
        stage = Run(duration, every, Choice.checked(scheme, dt, tol))
        warn_of_slips(stage.arguments())
        stage.watch([*listed(observers), *([] if until is None else [Until(until)])], self)
        self._warn_of_late_signals()
        self._drive(stage, checkpoint)
        table = table_of(stage)
        if stage.observers:
            table.attrs["outcome"] = stage.outcome
        tones = {name: f.frequency for name, f in self._signals() if hasattr(f, "frequency")}
        if tones:  # for a spectrum to tell whether the rows can show them
            table.attrs["frequencies"] = tones
        return table

    def measure(self, quantity: str | Callable[[Any], Any], region: Any = None) -> Any:
        """A quantity now, by its name or as a function of the simulation, within a mask.

        It is a number, a vector, or an array by cell that is 0 outside the region.
        """
        sample = Sample(self._model, measuring.mask(region, self._model.grid.mesh))
        with WAITING.told(bool(self._progress)):
            return measuring.measure(measuring.checked(quantity), sample, self)

    def shift(
        self,
        cells: int,
        axis: str = "x",
        entering: Sequence[float] | None = None,
        beyond: str | None = None,
        stay: Iterable[str] = (),
    ) -> None:
        """Move the box along an endless track, so that all in it moves back by so many cells.

        Cells that enter get the m `entering`, or else that of the edge. Functions of x, y and z go
        on beyond the box. Arrays go on as their last slice ("edge"), or "repeat". `stay` names
        what is not carried: m, material, terms, shape, frozen, demag, a constant or a term.
        """
        if isinstance(cells, bool) or not isinstance(cells, Integral):
            raise TypeError(f"cells must be a whole number, not {cells!r}")
        by = [int(cells) * (along == checks.axis("axis", axis)) for along in range(3)]
        rule = Rule.checked(beyond, stay)
        Track.of(self._model).shift(self._model, by, checked_entering(entering), rule)

    @property
    def shifted(self) -> checks.Vector3:
        """How far the box has moved along x, y and z, in metres."""
        return checks.vector("shifted", Sample(self._model).origin)
