"""Coupling between two layers, as through a spacer: J (1 - m1 . m2) for each unit of area.

B_1 = J m2 / (Ms_1 dz),    B_2 = J m1 / (Ms_2 dz)
"""

from dataclasses import KW_ONLY, dataclass
from numbers import Integral
from typing import Any

import numpy as np

from gspmag.kernels.formula import Value, Vec
from gspmag.kernels.stencil import in_layer
from gspmag.magnet.by_cell import ByCell, on_mesh
from gspmag.terms.term import NUMBER, Cell, LocalTerm


def _two_layers(name: str, layers: Any) -> tuple[int, int]:
    if np.shape(layers) != (2,) or not all(isinstance(layer, Integral) for layer in layers):
        raise ValueError(f"{name} must be two z indices, not {layers!r}")
    return int(layers[0]), int(layers[1])


@dataclass(frozen=True, eq=False)
class Interlayer(LocalTerm):
    """`J` in J/m^2, negative for antiparallel. `layers` are two z indices, from 0.

    A J by cell is read in the first of the two layers.
    """

    J: ByCell
    layers: tuple[int, int]
    _: KW_ONLY
    name: str = "interlayer"

    checks = {"J": NUMBER, "layers": _two_layers}  # noqa: RUF012
    joins_layers = True

    def _densities(self, cell: Cell) -> list[Value]:
        """J / dz in the first layer and 0 elsewhere, then the same for the second."""
        count = cell.mesh.cells[2]
        if len(set(self.layers) & set(range(count))) < 2:
            raise ValueError(
                f"Interlayer: layers must be two different z indices from 0 to {count - 1}, "
                f"not {self.layers}"
            )
        z = np.arange(count).reshape(-1, 1, 1)
        J = on_mesh("Interlayer: J", self.J, cell.mesh, NUMBER)
        if np.ndim(J):
            J = J[:, :, [self.layers[0]]].transpose(cell.body.grid.axes)
        return [J / cell.mesh.cell_size[2] * (z == layer) for layer in self.layers]

    def field(self, cell: Cell) -> Vec:
        (first, second), (m1, m2) = self._densities(cell), map(in_layer, self.layers)
        return first / cell.Ms * m2 + second / cell.Ms * m1

    def energy(self, cell: Cell) -> Value:
        m2 = in_layer(self.layers[1])
        return self._densities(cell)[0] * (m2 @ m2 - cell.m @ m2)  # 0 if that cell is empty

    def stiffness(self, cell: Cell) -> Value:
        return 2 * abs(sum(self._densities(cell))) / cell.Ms
