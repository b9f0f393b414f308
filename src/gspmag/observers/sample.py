"""What a quantity is computed from: the magnet at one moment, within one region."""

from functools import cached_property
from typing import Any

import numpy as np

from gspmag.analysis.skyrmions import Skyrmion
from gspmag.analysis.walls import NotFound, Wall
from gspmag.equation.model import Model
from gspmag.magnet.grid import Array
from gspmag.stages.track import Track


class Sample:
    """Arrays are in the user's layout, (nx, ny, nz) or (nx, ny, nz, 3), and `region` is a mask."""

    def __init__(self, model: Model, region: Array | None = None) -> None:
        self.model, self.region, self.mesh = model, region, model.grid.mesh
        self._order = np.argsort(model.grid.axes)
        self.m = self.vectors(model.m)

    def vectors(self, field: Array) -> Array:
        """A view of a field in the grid's layout."""
        return field.transpose(*(1 + self._order), 0)

    def numbers(self, value: Any) -> Array:
        """A view of a number or an array in the grid's layout."""
        return np.broadcast_to(value, self.model.grid.shape).transpose(self._order)

    @cached_property
    def inside(self) -> Array:
        """The magnetic cells of the region."""
        present = self.numbers(self.model.body.present)
        inside = present if self.region is None else present & self.region
        if not inside.any():
            raise NotFound("the region holds no magnetic cell")
        return inside

    @cached_property
    def weight(self) -> Array:
        """How full each of those cells is, and 0 elsewhere."""
        return np.asarray(self.inside * self.numbers(self.model.body.fill), float)

    @property
    def Ms(self) -> Array:
        return self.numbers(self.model.body.at(self.model.t).Ms)

    def mean(self, field: Array) -> Any:
        return np.einsum("ijk,ijk...", self.weight, field) / self.weight.sum()

    def terms(self, name: str) -> list[str]:
        """The one of that name, or all for "total"."""
        return self.model.term_names if name == "total" else [name]

    @cached_property
    def rate(self) -> Array:
        """dm/dt in 1/s, without any noise."""
        model, rate = self.model, self.model.grid.vector_field()
        model.slow_field(model.m, model.t, rate)
        model.equation.to_rate(model.equation.signals(model.t), model.m, rate)
        return self.vectors(rate.astype(float) / model.body.time_unit)

    @property
    def origin(self) -> Array:
        """Where the box's first corner lies on the track."""
        return np.multiply(Track.of(self.model).cells, self.mesh.cell_size)

    @cached_property
    def wall(self) -> Wall:
        return Wall(self.mesh, self.m, self.weight)

    @cached_property
    def skyrmion(self) -> Skyrmion:
        return Skyrmion(self.mesh, self.m, self.weight)
