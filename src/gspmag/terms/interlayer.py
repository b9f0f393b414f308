"""Coupling between two layers, as through a spacer: J (1 - m1 . m2) for each unit of area.

    B_1 = J m2 / (Ms_1 dz),    B_2 = J m1 / (Ms_2 dz)

Partly filled cells face each other by the lesser of their fills, as on a bond.
"""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from numbers import Integral
from typing import Any

import numpy as np

from gspmag.kernels.formula import Value, Vec
from gspmag.kernels.stencil import in_layer
from gspmag.magnet.by_cell import ByCell, on_mesh
from gspmag.magnet.grid import Array
from gspmag.terms.linear import largest, mapped
from gspmag.terms.term import NUMBER, Cell, LocalTerm

_RIVAL = 0.1  # of J, from which on exchange between the layers is named, unless Bonds set it


def _two_layers(name: str, layers: Any) -> tuple[int, int]:
    if np.shape(layers) != (2,) or not all(isinstance(layer, Integral) for layer in layers):
        raise ValueError(f"{name} must be two z indices, not {layers!r}")
    return int(layers[0]), int(layers[1])


def _by_exchange(cell: Cell, low: int, high: int) -> Array:
    """The J that the bonds between two layers add up to in series, in each row and column."""
    body = cell.body
    joined = body.present & np.roll(body.present, -1, 0)
    joined[-1] &= body.grid.wraps[0]
    with np.errstate(divide="ignore"):
        slack = cell.mesh.cell_size[2] / abs(2 * body.coupling("A", 0, 1) * joined)
    round_the_edge = slack[high:].sum(axis=0) + slack[:low].sum(axis=0)
    J: Array = 1 / slack[low:high].sum(axis=0) + 1 / round_the_edge
    return J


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

    def _by_column(self, cell: Cell) -> Any:
        """J as a constant, with the first layer's value in all layers."""
        count = cell.mesh.cells[2]
        if len(set(self.layers) & set(range(count))) < 2:
            raise ValueError(
                f"Interlayer: layers must be two different z indices from 0 to {count - 1}, "
                f"not {self.layers}"
            )
        J = on_mesh("Interlayer: J", self.J, cell.mesh, NUMBER)
        return mapped(J, lambda J: J[:, :, [self.layers[0]] * count] if np.ndim(J) else J)

    def _densities(self, cell: Cell) -> list[Value]:
        """J / dz in the first layer and 0 elsewhere, then the same for the second."""
        body = cell.body
        density = body.spread(self._by_column(cell)) / cell.mesh.cell_size[2]
        if np.ndim(cell.fill) and body.smooth_bonds:
            fill = np.broadcast_to(cell.fill, body.grid.shape)
            density = density * (fill[list(self.layers)].min(axis=0) / fill)
        z = np.arange(cell.mesh.cells[2]).reshape(-1, 1, 1)
        return [density * (1.0 * (z == layer)) for layer in self.layers]

    def field(self, cell: Cell) -> Vec:
        (first, second), (m1, m2) = self._densities(cell), map(in_layer, self.layers)
        return first / cell.Ms * m2 + second / cell.Ms * m1

    def _counted_in(self, cell: Cell, which: int) -> Value:
        other = in_layer(self.layers[1 - which])
        return self._densities(cell)[which] * (other @ other - cell.m @ other)  # 0 if that is empty

    def energy(self, cell: Cell) -> Value:
        return self._counted_in(cell, 0)

    def density(self, cell: Cell) -> Value:
        return (self._counted_in(cell, 0) + self._counted_in(cell, 1)) / 2

    def stiffness(self, cell: Cell) -> Value:
        return 2 * abs(sum(self._densities(cell))) / cell.Ms

    def doubts(self, cell: Cell) -> Iterator[str]:
        body, (low, high) = cell.body, sorted(self.layers)
        J = largest(body, self._by_column(cell))[low] * body.present[low] * body.present[high]
        allowed = J * (1 if body.material.bonds else _RIVAL)
        if np.any((J > 0) & (_by_exchange(cell, low, high) > allowed)):
            touch = high - low == 1 or (body.grid.wraps[0] and high - low + 1 == len(body.present))
            cause = "touch" if touch else "are joined by magnetic cells"
            yield (
                f"layers {low} and {high} {cause}, so exchange rivals or overrules the coupling J. "
                "Leave an empty spacer, or cut the bonds between them"
            )
        if not J.any() and largest(body, on_mesh("J", self.J, cell.mesh, NUMBER)).any():
            yield (
                f"it couples nothing: J is 0 in layer {self.layers[0]} wherever that and "
                f"layer {self.layers[1]} are both magnetic"
            )
