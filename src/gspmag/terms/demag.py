"""The stray field: H = -N * (f Ms m), and w = -(mu0 Ms / 2) m . H, where f is a cell's fill."""

from functools import cached_property

import numpy as np

from gspmag.magnet.body import Body
from gspmag.magnet.grid import Array
from gspmag.magnet.material import MU0
from gspmag.magnet.varying import Varying
from gspmag.magnet.vectors import dot, multiply, rescale
from gspmag.terms.stray.convolution import Convolution


class Demag:
    """Only the cells in `mask`, in the grid's layout, give and feel it. With None all do."""

    def __init__(self, body: Body, convolution: Convolution, mask: Array | None = None) -> None:
        self._body, self._grid, self._everywhere = body, body.grid, convolution
        self._convolution = convolution.within(body.present)
        self._scale = -MU0 * body.unit**2 * body.grid.mesh.cell_volume / 2
        self._given_mask, self._mask = mask, None if mask is None else body.flat(mask)
        self._varies = isinstance(body.material.Ms, Varying)
        self._shares: Array | None = None
        if self._varies or mask is not None or np.any(body.weight != 1):
            self._weigh(body)

    def _weigh(self, body: Body) -> None:
        self._shares = self._body.flat(body.weight)
        if self._mask is not None:
            self._shares *= self._mask

    def on(self, twin: Body) -> "Demag":
        """For the same body in single precision."""
        return Demag(twin, self._everywhere.in_single, self._given_mask)

    @cached_property
    def _weighted(self) -> Array:
        return self._grid.zeros(3, self._grid.cells)

    def _moments(self, components: dict[int, Array]) -> dict[int, Array]:
        """In the body's unit."""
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

    def _confine(self, out: Array) -> None:
        if self._mask is not None:
            for values in out.reshape(-1, self._grid.cells):
                rescale(self._grid, values, self._mask)

    def field(self, m: Array, t: float, out: Array, everywhere: bool = True) -> None:
        """If not `everywhere`, an empty cell may get 0 in place of its field, which is quicker."""
        if self._varies:
            self._weigh(self._body.at(t))
        convolution = self._everywhere if everywhere else self._convolution
        convolution.field(self._all_moments(m), out)
        self._confine(out)

    def component(self, i: int, changed: dict[int, Array], out: Array) -> None:
        """Component i, where m differs from the last call in the `changed` components."""
        self._convolution.component(i, self._moments(changed), out)
        self._confine(out)

    def remember(self, changed: dict[int, Array]) -> None:
        """Transform components for later calls of `component`."""
        self._convolution.remember(self._moments(changed))

    def energy_in(self, m: Array, field: Array) -> float:
        """The energy, given the field of m. Ms is that of the last call of `field`."""
        return self._scale * dot(self._grid, self._all_moments(m), field)
