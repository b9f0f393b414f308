"""Thermal noise (Brown, Phys. Rev. 130, 1677), read as Stratonovich's.

Over a step dt each component of B in a cell with the magnetic volume V is Gaussian, of variance

    2 alpha kB T mu0 / (gamma Ms V dt)
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Integral
from typing import Any

import numpy as np

from gspmag.kernels.formula import Value
from gspmag.magnet.body import Body
from gspmag.magnet.by_cell import ByCell, on_mesh
from gspmag.magnet.material import MU0
from gspmag.terms.constants import BOLTZMANN
from gspmag.terms.linear import largest
from gspmag.terms.term import NOT_NEGATIVE, Cell, Noise


def _seed(name: str, value: Any) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 0:
        raise ValueError(f"{name} must be a whole number from 0 on, not {value!r}")
    return int(value)


@dataclass(frozen=True, eq=False)
class Temperature(Noise):
    """`T` in kelvin, uniform or by cell. The same `seed` gives the same run."""

    T: ByCell
    seed: int = 0
    _: KW_ONLY
    name: str = "temperature"

    checks = {"T": NOT_NEGATIVE, "seed": _seed}  # noqa: RUF012

    def intensity(self, cell: Cell) -> Value:
        (T,) = cell.constants(self, "T")
        moment = cell.Ms * cell.fill
        return 2 * cell.alpha * BOLTZMANN * T * MU0 / (cell.gamma * moment * cell.mesh.cell_volume)


def joint_seed(sources: Sequence[Noise], body: Body) -> int:
    """One stream of draws serves all sources, since no two act in the same cell."""
    if len(sources) > 1:
        given = [source.T for source in sources if isinstance(source, Temperature)]
        sampled = [on_mesh("Temperature: T", T, body.grid.mesh, NOT_NEGATIVE) for T in given]
        if np.any(sum(largest(body, T) > 0 for T in sampled) > 1):
            raise ValueError(
                "a cell may have only one source of noise, but two temperatures overlap. "
                "Multiply each T by the mask of its region"
            )
    seeds = sorted({source.seed for source in sources})
    return seeds[0] if len(seeds) == 1 else int(np.random.SeedSequence(seeds).generate_state(1)[0])
