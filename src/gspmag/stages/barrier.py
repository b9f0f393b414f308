"""The energy barrier between the state and another."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gspmag.equation.model import State
from gspmag.linear.landscape import Landscape
from gspmag.linear.stiffness import Stiffness
from gspmag.magnet import checks
from gspmag.magnet.description import described
from gspmag.magnet.grid import Array
from gspmag.magnet.magnetisation import unit_vectors
from gspmag.paths.search import BarrierSearch
from gspmag.stages.study import Study
from gspmag.terms.constants import BOLTZMANN

_IMAGES, _FEWEST_IMAGES = 16, 5


@dataclass(frozen=True, eq=False)
class BarrierResult:
    """`forward` and `backward` are the top above the start and above the end, in joules.

    Each image has one of `energies`, `states`, `mean` m and `distance`, which is the root mean
    square of the angles along the path. `saddle` is the index of the highest.
    """

    forward: float
    backward: float
    energies: Array = field(repr=False)
    states: Array = field(repr=False)
    mean: Array = field(repr=False)
    distance: Array = field(repr=False)
    saddle: int
    converged: bool

    def in_kT(self, T: float = 300.0) -> tuple[float, float]:
        """`forward` and `backward`, at a temperature in kelvin."""
        kT = BOLTZMANN * checks.positive("T", T)
        return self.forward / kT, self.backward / kT

    def table(self) -> dict[str, Array]:
        """Columns with a row for each image, as `pandas.DataFrame` takes them."""
        numbers, above = np.arange(len(self.energies)), self.energies - self.energies[0]
        return {
            "image": numbers,
            "distance_rad": self.distance,
            "E_total_J": self.energies,
            "E_above_start_J": above,
            "E_above_start_kT_300K": above / (300 * BOLTZMANN),
            **dict(zip(("mx", "my", "mz"), self.mean.T, strict=True)),
            "saddle": numbers == self.saddle,
        }


def _numbers(name: str, given: ArrayLike) -> Array:
    try:
        return np.asarray(given).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        raise ValueError(f"{name} must hold real numbers, as m does") from None


def _packed(name: str, given: Array, landscape: Landscape) -> Array:
    """Only the cells that can move count."""
    grid = landscape.grid
    try:
        inside = grid.outward(landscape.body.present[None])
        m = landscape.packed(grid.inward(unit_vectors(given, grid.mesh, inside)))
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    if empty := int(np.count_nonzero(~m.any(axis=0))):
        raise ValueError(f"{name} is zero in {empty} cells of the magnet, but must fill them all")
    return m


class Barrier(Study[BarrierSearch]):
    name = "barrier"

    def __init__(
        self, end: ArrayLike, images: int | None = None, via: Iterable[ArrayLike] = ()
    ) -> None:
        super().__init__()
        self.images = _IMAGES if images is None else checks.count("images", images)
        if self.images < _FEWEST_IMAGES:
            raise ValueError(f"images must be at least {_FEWEST_IMAGES}, not {images}")
        self.end = _numbers("end", end)
        self.via = [_numbers(f"via[{n}]", state) for n, state in enumerate(via)]
        if any(state.ndim not in (1, 4) for state in self.via):
            raise ValueError("via must be a list of states, such as [(0, 1, 0)] or [m]")

    def arguments(self) -> dict[str, Any]:
        end, *via = map(described, (self.end, *self.via))
        return {"end": end, "images": self.images, "via": via}

    def _new_search(self, stiffness: Stiffness) -> BarrierSearch:
        landscape = stiffness.landscape
        self._require_memory(stiffness, 100 + 5 * self.images, "fewer images")
        via = [_packed(f"via[{n}]", state, landscape) for n, state in enumerate(self.via)]
        return BarrierSearch(stiffness, _packed("end", self.end, landscape), via, self.images)

    def _results_of(self, search: BarrierSearch) -> State:
        string, landscape = search.best(), search.landscape
        energies, means = np.array(string.energies), []
        for m in string.images:
            landscape.place(m)
            means.append(landscape.model.mean_m())
        return {
            "forward": float(energies.max() - energies[0]),
            "backward": float(energies.max() - energies[-1]),
            "energies": energies,
            "states": np.array([landscape.outward_state(m) for m in string.images]),
            "mean": np.array(means),
            "distance": np.cumsum([0, *string.gaps()]) / math.sqrt(landscape.weight.sum()),
            "saddle": int(energies.argmax()),
        }

    def _own_columns(self) -> dict[str, Any]:
        result = self.result()
        names = ("forward_J", "backward_J", "forward_kT_300K", "backward_kT_300K")
        return dict(zip(names, (result.forward, result.backward, *result.in_kT()), strict=True))

    def result(self) -> BarrierResult:
        return BarrierResult(**self.results)
