"""The stray field: H = -Ms N * m, and E = -(mu0 Ms / 2) m . H over the magnet."""

from functools import cached_property

from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.material import MU0, Material
from gspmag.magnet.vectors import dot
from gspmag.terms.stray.convolution import Convolution


class Demag:
    def __init__(self, grid: Grid, material: Material, counts: dict[str, int]) -> None:
        self._grid = grid
        self._scale = -MU0 * material.Ms**2 * grid.mesh.cell_volume / 2
        self.convolution = Convolution(grid, counts)

    @cached_property
    def _scratch(self) -> Array:
        return self._grid.vector_field()

    def field(self, m: Array, t: float, out: Array) -> None:
        self.convolution.field(m, out)

    def energy(self, m: Array, t: float) -> float:
        self.field(m, t, self._scratch)
        return self.energy_in(m, self._scratch)

    def energy_in(self, m: Array, field: Array) -> float:
        """The energy, where the field of m is at hand already."""
        return self._scale * dot(self._grid, m, field)
