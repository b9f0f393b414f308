"""The calls of a `Simulation` that run it in time, and watch it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gspmag.io.checkpoint import Checkpoint
from gspmag.magnet.doubts import warn_of_slips
from gspmag.simulation.base import Base, table_of
from gspmag.stages.choice import Choice
from gspmag.stages.run import Run

if TYPE_CHECKING:
    import pandas as pd


class Watching(Base):
    __slots__ = ()

    def run(
        self,
        duration: float,
        every: float | None = None,
        scheme: str | None = None,
        dt: float | None = None,
        tol: float | None = None,
        *,
        checkpoint: Checkpoint | None = None,
    ) -> pd.DataFrame:
        """Advance by `duration` seconds. Rows fall at the start and each multiple of `every`.

        Without `every` there is a row at the start and one at the end. The Gauss-Seidel schemes
        need `dt`, which is shortened if it does not divide `every`. For the error-controlled
        ones, the default among them, `tol` is the error per step in m and `dt` the longest step.
        """
        stage = Run(duration, every, Choice.checked(scheme, dt, tol))
        warn_of_slips(stage.arguments())
        self._drive(stage, checkpoint)
        return table_of(stage)
