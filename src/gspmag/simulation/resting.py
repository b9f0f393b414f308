"""The calls of a `Simulation` that bring it to rest, and study it there."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from gspmag.io.checkpoint import Checkpoint
from gspmag.magnet.doubts import warn_of_slips
from gspmag.minimiser.descent import Limits
from gspmag.simulation.base import Base, table_of
from gspmag.stages.hysteresis import Hysteresis, choose_method
from gspmag.stages.minimize import Minimize, MinimizeResult
from gspmag.stages.relax import Relax
from gspmag.stages.settle import SteadyState

if TYPE_CHECKING:
    import pandas as pd


class Resting(Base):
    __slots__ = ()

    def minimize(
        self,
        torque: float | None = None,
        max_evaluations: int | None = None,
        *,
        checkpoint: Checkpoint | None = None,
        nudge: bool = True,
    ) -> MinimizeResult:
        """Descend to the nearest minimum of the energy, until |m x H| <= `torque` in A/m.

        The default is 1e-3 A/m, or what round-off allows if that is more. With `nudge`, m is turned
        on the way by at most 0.01 rad, so that it cannot stay on a saddle. Warns if it fails.
        """
        stage = Minimize(Limits.checked(torque, max_evaluations, nudge))
        self._drive(stage, checkpoint)
        return stage.result()

    def relax(
        self,
        torque: float | None = None,
        max_evaluations: int | None = None,
        *,
        checkpoint: Checkpoint | None = None,
    ) -> MinimizeResult:
        """Follow the damped path, without precession, until |m x H| <= `torque` in A/m.

        It ends in the valley that this path leads to, and takes currents too. The time stands
        still, and there is no noise and no nudge. Warns if it fails.
        """
        stage = Relax(torque, max_evaluations)
        self._drive(stage, checkpoint)
        return stage.result()

    def hysteresis(
        self,
        fields: Iterable[Sequence[float]],
        scheme: str | None = None,
        dt: float | None = None,
        *,
        tol: float | None = None,
        steady: SteadyState | None = None,
        torque: float | None = None,
        max_evaluations: int | None = None,
        checkpoint: Checkpoint | None = None,
        nudge: bool = True,
    ) -> pd.DataFrame:
        """Relax in each of the `fields` in turn, in tesla, and return a row for each.

        It minimises, with `torque`, `max_evaluations` and `nudge` as in `minimize`. With a `scheme`
        it runs in time, with no nudge, until `steady` holds. Warns if a row has not converged.
        """
        method = choose_method(scheme, dt, tol, steady, torque, max_evaluations, nudge)
        stage = Hysteresis(fields, method)
        warn_of_slips({"fields": stage.fields, "dt": dt})
        self._drive(stage, checkpoint)
        return table_of(stage)
