"""The calls of a `Simulation` that bring it to rest, and study it there."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from gspmag.io.checkpoint import Checkpoint
from gspmag.magnet.doubts import warn_of_slips
from gspmag.magnet.magnetisation import Magnetisation, sample_vectors
from gspmag.minimiser.descent import Limits
from gspmag.simulation.base import Base, table_of
from gspmag.stages.barrier import Barrier, BarrierResult
from gspmag.stages.hysteresis import Hysteresis, choose_method
from gspmag.stages.minimize import Minimize, MinimizeResult
from gspmag.stages.modes import Modes, ModesResult
from gspmag.stages.relax import Relax
from gspmag.stages.settle import SteadyState
from gspmag.stages.stability import Stability, StabilityResult
from gspmag.stages.vanishing import VanishingField, VanishingResult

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
        saddle: float = 0.0,
    ) -> MinimizeResult:
        """Follow the damped path, without precession, until |m x H| <= `torque` in A/m.

        It ends in the valley that this path leads to, and takes currents too. The time stands
        still, and there is no noise and no nudge. Warns if it fails. Where the path passes a
        symmetric saddle with less torque than `saddle`, it ends there, and warns of that.
        """
        stage = Relax(torque, max_evaluations, saddle)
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
        observers: Any = (),
        relax: bool = False,
    ) -> pd.DataFrame:
        """Relax in each of the `fields` in turn, in tesla, and return a row for each.

        It minimises, with `torque`, `max_evaluations` and `nudge` as in `minimize`. With a `scheme`
        it runs in time, with no nudge, until `steady` holds. Warns if a row has not converged.
        `observers` add columns or snapshots at each field, or end the loop early. With `relax` it
        follows the damped path at each field.
        """
        method = choose_method(scheme, dt, tol, steady, torque, max_evaluations, nudge, relax)
        stage = Hysteresis(fields, method)
        stage.watch(observers, self)
        warn_of_slips({"fields": stage.fields, "dt": dt})
        self._drive(stage, checkpoint)
        return table_of(stage)

    def stability(self) -> StabilityResult:
        """The least curvature of the energy at this state, in tesla, and its direction."""
        stage = Stability()
        self._drive(stage, None)
        return stage.result()

    def modes(self, count: int, *, checkpoint: Checkpoint | None = None) -> ModesResult:
        """The `count` lowest modes of this state, which must be at rest and stable."""
        stage = Modes(count)
        self._drive(stage, checkpoint)
        return stage.result()

    def barrier(
        self,
        end: Magnetisation,
        images: int | None = None,
        via: Iterable[Magnetisation] = (),
        *,
        checkpoint: Checkpoint | None = None,
    ) -> BarrierResult:
        """The lowest path found from this state to the minimum nearest `end`, and its saddle.

        It tries several first paths of 16 `images`, or only that through the states `via`.
        """
        if not isinstance(via, Iterable):
            raise TypeError(f"via must be a list of states, not {via!r}")
        mesh = self._model.grid.mesh
        last, *inner = (
            sample_vectors("a state", state, mesh) if callable(state) else state
            for state in (end, *via)
        )
        stage = Barrier(last, images, inner)
        self._drive(stage, checkpoint)
        return stage.result()

    def vanishing_field(
        self,
        direction: Sequence[float],
        limit: float | None = None,
        tol: float = 1e-4,
        *,
        checkpoint: Checkpoint | None = None,
    ) -> VanishingResult:
        """Where this state ends, as the part of B along `direction` grows up to `limit` tesla.

        The part across it stays. The state is followed to within the share `tol` of its end.
        """
        stage = VanishingField(direction, limit, tol)
        self._drive(stage, checkpoint)
        return stage.result()
