"""The stray field for the Gauss-Seidel schemes on a large magnet: N m = N anchor + N (m - anchor).

The first part is in double precision, and is renewed now and then. The second is in single
precision, so its round-off is relative to the motion since then.
"""

from gspmag.equation.model import Model
from gspmag.equation.twin import Twin
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import add, copy, subtract

STEPS_PER_ANCHOR = 100


class AnchoredDemag:
    """Stands in for `Demag`."""

    def __init__(self, model: Model) -> None:
        twin = Twin.of(model)
        assert model.demag and twin.demag
        self._grid, self._double, self._single = model.grid, model.demag, twin.demag
        self.anchor, self._field = model.grid.zeros(2, 3, model.grid.cells)
        *self._offsets, self._change = twin.grid.zeros(4, model.grid.cells)

    def move_to(self, m: Array) -> None:
        """All components count as changed after this."""
        copy(self._grid, self.anchor, m)
        self._double.field(self.anchor, 0.0, self._field)

    def _from_anchor(self, changed: dict[int, Array]) -> dict[int, Array]:
        for i, values in changed.items():
            subtract(self._grid, self._offsets[i], values, self.anchor[i])
        return {i: self._offsets[i] for i in changed}

    def component(self, i: int, changed: dict[int, Array], out: Array) -> None:
        self._single.component(i, self._from_anchor(changed), self._change)
        add(self._grid, out, self._field[i], self._change)

    def remember(self, changed: dict[int, Array]) -> None:
        self._single.remember(self._from_anchor(changed))
