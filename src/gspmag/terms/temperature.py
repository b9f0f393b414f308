"""Thermal noise (Brown, Phys. Rev. 130, 1677), read as Stratonovich's.

Over a step dt each component of B in a cell of volume V is Gaussian, with the variance

    2 alpha kB T mu0 / (gamma Ms V dt)
"""

from dataclasses import dataclass
from numbers import Integral
from typing import Any

from gspmag.kernels.formula import Value
from gspmag.magnet.by_cell import ByCell
from gspmag.magnet.material import MU0
from gspmag.terms.constants import BOLTZMANN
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

    name = "temperature"
    checks = {"T": NOT_NEGATIVE, "seed": _seed}  # noqa: RUF012

    def intensity(self, cell: Cell) -> Value:
        (T,) = cell.constants(self, "T")
        return 2 * cell.alpha * BOLTZMANN * T * MU0 / (cell.gamma * cell.Ms * cell.mesh.cell_volume)
