"""Whether a state is a minimum, from its least curvature."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gspmag.equation.model import Model, State
from gspmag.errors import ConvergenceWarning, InputWarning
from gspmag.linear.curvature import Curvatures, is_downhill
from gspmag.linear.rest import unrest
from gspmag.linear.stiffness import Stiffness
from gspmag.magnet.grid import Array
from gspmag.stages.study import Study, refuse_drives, stiffness_of

__all__ = ["Stability", "StabilityResult", "curvature_columns", "refuse_drives", "saddle_warning"]


@dataclass(frozen=True, eq=False)
class StabilityResult:
    """`curvature` is in tesla. `direction` is its tilt, shaped like m, with 1 as the longest."""

    curvature: float
    direction: Array = field(repr=False)
    stable: bool
    converged: bool


def scaled(tilt: Array) -> Array:
    """So that the longest vector is 1, and the largest component real and positive."""
    largest = tilt.flat[np.abs(tilt).argmax()]
    return np.asarray(tilt * (abs(largest) / largest / np.linalg.norm(tilt, axis=0).max()))


def _verdict(search: Curvatures) -> dict[str, Any]:
    K, lowest = search.stiffness, float(search.values[0])
    return {"curvature": lowest * K.landscape.tesla, "stable": not is_downhill(K, lowest)}


def _columns(verdict: dict[str, Any]) -> dict[str, Any]:
    return {"curvature_T": verdict["curvature"], "stable": verdict["stable"]}


class Stability(Study[Curvatures]):
    name = "stability"

    def arguments(self) -> dict[str, Any]:
        return {}

    def _new_search(self, stiffness: Stiffness) -> Curvatures:
        if message := unrest(stiffness):
            warnings.warn(f"stability: {message}", InputWarning, stacklevel=7)
        return Curvatures(stiffness)

    def _results_of(self, search: Curvatures) -> State:
        direction = search.stiffness.landscape.outward_tilt(scaled(search.tilts()[0]))
        return _verdict(search) | {"direction": direction}

    def _own_columns(self) -> dict[str, Any]:
        return _columns(self.results)

    def result(self) -> StabilityResult:
        return StabilityResult(**self.results)


def curvature_columns(model: Model) -> dict[str, Any]:
    """For each row of a minimising stage."""
    search = Curvatures(stiffness_of(model)).finish()
    if search.outcome != "converged":
        message = f"the curvature may be too high: {search.outcome}"
        warnings.warn(message, ConvergenceWarning, stacklevel=2)
    return _columns(_verdict(search))


def saddle_warning(rows: Sequence[dict[str, Any]]) -> str:
    """For rows that have those columns. Empty if all are stable."""
    curvatures = [row["curvature_T"] for row in rows if not row["stable"]]
    if not curvatures:
        return ""
    which = "the state is" if len(rows) == 1 else f"{len(curvatures)} of {len(rows)} states are"
    return (
        f"{which} not stable, with a curvature of {min(curvatures):.3g} T: a saddle is no minimum. "
        "Use the nudge or a smaller torque, or tilt the field or the start a little"
    )
