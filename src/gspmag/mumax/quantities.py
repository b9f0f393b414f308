"""Whatever a script can save, average or tabulate. The subclasses only say which methods it has."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gspmag.mumax.frame import Array, moved
from gspmag.mumax.inputs import Course, Signal
from gspmag.mumax.language.values import Made
from gspmag.mumax.world import World

Parts = Sequence[Any]  # one for each component: a number, an array by cell, or a formula's value
Offset = tuple[int, ...]


def displaced(values: Array, offset: Offset, cells: tuple[int, ...]) -> Array:
    """With zeros in the cells that this leaves open."""
    for axis, count in enumerate(offset):
        if count:
            values = moved(np.broadcast_to(values, (*cells, values.shape[-1])), axis, count)
    return values


class View:
    """The magnet as it is now, moved by `offset` cells. A quantity asks it for its ingredients.

    So one definition gives both the arrays that are saved, and the formula of a custom field.
    """

    def __init__(self, world: World) -> None:
        self.world = world
        self.offset: Offset = (0, 0, 0)

    def _parts(self, values: Array) -> Parts:
        return list(np.moveaxis(displaced(values, self.offset, self.world.frame.cells), -1, 0))

    def m(self) -> Parts:
        return self._parts(self.world.m)

    def given(self, course: Callable[[World, Any], Course]) -> Parts:
        """What does not depend on m. `course` takes the world, and a maker of signals."""
        return self._parts(course(self.world, Signal).at(self.world.t))

    def measured(self, measure: Callable[[World], Any], components: int) -> Parts:
        values = np.asarray(measure(self.world), float)
        return self._parts(values[..., None] if values.ndim in (0, 3) else values)

    def input(self, name: str) -> Parts:
        return self.given(lambda w, signal: w.course(name, signal))

    def fixed(self, values: Callable[[World], Any]) -> Any:
        """One number by cell."""
        return self.given(lambda w, _: Course(np.asarray(values(w), float)[..., None]))[0]


class Quantity(Made):
    """A quantity, such as m or B_demag."""

    def __init__(
        self,
        name: str,
        unit: str,
        components: int,
        parts: Callable[[View], Parts],
        mean: Callable[[World], Any] | None = None,
        cells: tuple[int, ...] | None = None,
    ) -> None:
        """By default it fills the mesh, and its mean is over the box."""
        self.name, self.unit, self.components, self.parts = name, unit, components, parts
        self._mean, self.cells = mean, cells

    def array(self, w: World) -> Array:
        w.solver.consulted()
        cells = self.cells or w.frame.mesh.cells
        return np.stack([np.broadcast_to(part, cells) for part in self.parts(View(w))], axis=-1)

    def mean(self, w: World) -> list[float]:
        w.solver.consulted()
        if self._mean is not None:
            return np.array(self._mean(w), float, ndmin=1).tolist()
        return [float(np.mean(part)) for part in self.parts(View(w))]

    def magnet_mean(self, w: World) -> list[float]:
        fill = w.fill if self.cells is None else None
        return [float(np.average(part, weights=fill)) for part in np.moveaxis(self.array(w), 3, 0)]


class ScalarField(Quantity):
    """A scalar quantity."""


class VectorField(Quantity):
    """A vector quantity."""


class ScalarValue(ScalarField):
    """A quantity that is one number."""


class VectorValue(VectorField):
    """A quantity that is one vector."""


class ScalarParameter(ScalarField):
    """A scalar parameter."""


class VectorParameter(VectorField):
    """A vector parameter."""


class ScalarExcitation(ScalarParameter):
    """A scalar excitation."""


class VectorExcitation(VectorParameter):
    """A vector excitation."""


def field_kind(components: int) -> type[Quantity]:
    return ScalarField if components == 1 else VectorField


def single(values: Array) -> list[float]:
    """Rounded as mumax3 keeps them, so that they equal what a saved file gives back."""
    return list(values.astype(np.float32).tolist())


def dot(a: Parts, b: Parts) -> Any:
    return sum(x * y for x, y in zip(a, b, strict=True))


def cross(a: Parts, b: Parts) -> Parts:
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]
