"""The lowest modes of the state."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gspmag.equation.model import State
from gspmag.linear.modes import ModeSearch, decay_rates
from gspmag.linear.stiffness import Stiffness
from gspmag.magnet import checks
from gspmag.magnet.grid import Array
from gspmag.stages.stability import scaled
from gspmag.stages.study import Study


@dataclass(frozen=True, eq=False)
class ModesResult:
    """`frequency` in Hz, `decay_rate` in 1/s, and the state's `curvature` in tesla.

    Mode n tilts m by Re(shape[n] exp(-2 pi i frequency[n] t)). Its longest vector is 1, and
    `mean[n]` is its mean by moment. `note` tells of modes at 0 Hz.
    """

    frequency: Array
    decay_rate: Array
    shape: Array = field(repr=False)
    mean: Array = field(repr=False)
    curvature: float
    note: str
    converged: bool

    def table(self) -> dict[str, Array]:
        """Columns with a row for each mode, as `pandas.DataFrame` takes them."""
        return {
            "mode": np.arange(1, len(self.frequency) + 1),
            "frequency_Hz": self.frequency,
            "decay_rate_per_s": self.decay_rate,
            **{f"mean_m{axis}": np.abs(self.mean[:, i]) for i, axis in enumerate("xyz")},
        }


def _note(free: int) -> str:
    which = "mode 1 is" if free == 1 else f"modes 1 to {free} are"
    return f"{which} at 0 Hz: the state can move or turn at no cost in energy" if free else ""


class Modes(Study[ModeSearch]):
    name = "modes"

    def __init__(self, count: int) -> None:
        super().__init__()
        self.count = checks.count("count", count)

    def arguments(self) -> dict[str, Any]:
        return {"count": self.count}

    def _new_search(self, stiffness: Stiffness) -> ModeSearch:
        search = ModeSearch(stiffness, self.count)
        self._require_memory(stiffness, 200 + 8 * self.count, "fewer modes")
        return search

    def _results_of(self, search: ModeSearch) -> State:
        K, (w, vectors) = search.stiffness, search.modes()
        landscape, body = K.landscape, K.landscape.body
        per_second = body.material.gamma * body.unit
        alpha = landscape.by_cell(body.spread(body.material.alpha))  # also with precession off
        tilts = [scaled(K.tilt(vector)) for vector in vectors.T]
        moment = (body.flat(body.weight) * body.present.ravel()).sum()
        return {
            "frequency": w * per_second / (2 * math.pi),
            "decay_rate": decay_rates(w, vectors, alpha) * per_second,
            "shape": np.array([landscape.outward_tilt(tilt) for tilt in tilts]),
            "mean": np.array([tilt @ landscape.weight / moment for tilt in tilts]),
            "curvature": float(search.lowest.values[0]) * landscape.tesla,
            "note": _note(int(np.count_nonzero(w == 0))),
        }

    def _own_columns(self) -> dict[str, Any]:
        lowest = float(self.results["frequency"][0])
        return {"curvature_T": self.results["curvature"], "lowest_frequency_Hz": lowest}

    def result(self) -> ModesResult:
        return ModesResult(**self.results)
