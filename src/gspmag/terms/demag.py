"""The stray field: H = -N * (Ms m), and w = -(mu0 Ms / 2) m . H."""

from functools import cached_property

import numpy as np

from gspmag.magnet.body import Body
from gspmag.magnet.grid import Array
from gspmag.magnet.material import MU0
from gspmag.magnet.vectors import dot, multiply
from gspmag.terms.stray.convolution import Convolution


class Demag:
    def __init__(self, body: Body, convolution: Convolution) -> None:
        self._grid, self._convolution = body.grid, convolution
        self._scale = -MU0 * body.unit**2 * body.grid.mesh.cell_volume / 2
        self._shares = None if np.all(body.Ms == body.unit) else body.flat(body.Ms / body.unit)

    def on(self, twin: Body) -> "Demag":
        """For the same body in single precision."""
        return Demag(twin, self._convolution.in_single)

    @cached_property
    def _scratch(self) -> Array:
        return self._grid.vector_field()

    @cached_property
    def _weighted(self) -> Array:
        return self._grid.zeros(3, self._grid.cells)

    def _moments(self, components: dict[int, Array]) -> dict[int, Array]:
        """Ms m in the body's unit."""
        if self._shares is None:
            return components
        for i, values in components.items():
            multiply(self._grid, self._weighted[i], values, self._shares)
        return {i: self._weighted[i] for i in components}

    def _all_moments(self, m: Array) -> Array:
        if self._shares is None:
            return m
        self._moments(dict(enumerate(m.reshape(3, -1))))
        return self._weighted

    def field(self, m: Array, t: float, out: Array) -> None:
        self._convolution.field(self._all_moments(m), out)

    def component(self, i: int, changed: dict[int, Array], out: Array) -> None:
        """Component i, where m differs from the last call in the `changed` components."""
        self._convolution.component(i, self._moments(changed), out)

    def remember(self, changed: dict[int, Array]) -> None:
        """Transform components for later calls of `component`."""
        self._convolution.remember(self._moments(changed))

    def energy(self, m: Array, t: float) -> float:
        self.field(m, t, self._scratch)
        return self.energy_in(m, self._scratch)

    def energy_in(self, m: Array, field: Array) -> float:
        """The energy, where the field of m is at hand already."""
        return self._scale * dot(self._grid, self._all_moments(m), field)
