"""New quantities from old ones, their means, and the custom terms that are made of them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gspmag.mumax.builtins.arrays import Slice
from gspmag.mumax.builtins.declaring import Topic
from gspmag.mumax.builtins.shapes import Shape
from gspmag.mumax.frame import Array, Frame, resampled
from gspmag.mumax.inputs import Course
from gspmag.mumax.language.values import Vector
from gspmag.mumax.quantities import Parts, Quantity, View, cross, dot
from gspmag.mumax.world import AfterStep, World

topic = Topic("Custom quantities and terms")

_TINY = 1e-36  # single precision still holds its inverse


def _derived(kind: str, components: int, parts: Callable[[View], Parts], *of: Quantity) -> Quantity:
    """It has the name that mumax3 gives it in tables and files, and its mean is over the magnet."""
    if any(quantity.cells for quantity in of):
        raise ValueError("a cropped quantity cannot be combined with others. Crop the result")
    made = Quantity(
        f"unnamed.*engine.{kind}", "?", components, parts, lambda w: made.magnet_mean(w)
    )
    return made


def _vectors(role: str, *quantities: Quantity) -> None:
    if any(quantity.components != 3 for quantity in quantities):
        raise ValueError(f"{role} takes quantities with three components")


def _paired(kind: str, a: Quantity, b: Quantity, join: Callable[[Any, Any], Any]) -> Quantity:
    """A scalar goes with each component of a vector."""
    count = max(a.components, b.components)

    def parts(view: View) -> Parts:
        first, second = ([*q.parts(view)] * (count // q.components) for q in (a, b))
        return list(map(join, first, second))

    return _derived(kind, count, parts, a, b)


def _sum(kind: str, a: Quantity, b: Quantity, join: Callable[[Any, Any], Any]) -> Quantity:
    if a.components != b.components:
        raise ValueError("a scalar and a vector cannot be added")
    return _paired(kind, a, b, join)


def _inverse(x: Any) -> Any:
    """1 / x, but 0 for 0, in the arithmetic that a compiled formula has."""
    if isinstance(x, float | np.ndarray):
        return np.where(x == 0, 0, np.divide(1, x))
    return x / np.maximum(abs(x), _TINY) / np.maximum(abs(x), _TINY)


@topic.function("Const")
def constant(value: float) -> Quantity:
    """One number everywhere."""
    return _derived("constValue", 1, lambda view: [view.fixed(lambda w: value)])


@topic.function("ConstVector")
def constant_vector(x: float, y: float, z: float) -> Quantity:
    """One vector everywhere."""
    return _derived("constValue", 3, lambda view: [view.fixed(lambda w, s=s: s) for s in (x, y, z)])  # type: ignore[misc]


@topic.recipe("quantity of an array")
def _of_array(values: Array) -> Quantity:
    def course(w: World, _: Any) -> Course:
        return Course(resampled(values, w.frame.mesh.cells))

    return _derived("customQuantity", values.shape[3], lambda view: view.given(course))


@topic.function("CustomQuantity")
def from_array(w: World, array: Slice) -> Quantity:
    """An array as it is now, stretched over the mesh."""
    return _of_array(array.needs(1 if array.values.shape[3] == 1 else 3, "CustomQuantity"))


@topic.function("Add")
def add(a: Quantity, b: Quantity) -> Quantity:
    """a + b."""
    return _sum("addition", a, b, lambda x, y: x + y)


@topic.function("Madd")
def weighted_sum(a: Quantity, b: Quantity, of_a: float, of_b: float) -> Quantity:
    """Their sum, with these factors."""
    return _sum("mAddition", a, b, lambda x, y: of_a * x + of_b * y)


@topic.function("Mul")
def multiply(a: Quantity, b: Quantity) -> Quantity:
    """The product, component by component."""
    return _paired("pointwiseMul", a, b, lambda x, y: x * y)


@topic.function("Div")
def divide(a: Quantity, b: Quantity) -> Quantity:
    """a / b, and 0 where b is."""
    if b.components > a.components:
        raise ValueError("a scalar cannot be divided by a vector")
    return _paired("pointwiseDiv", a, b, lambda x, y: x * _inverse(y))


@topic.function("Dot")
def dot_product(a: Quantity, b: Quantity) -> Quantity:
    """The dot product."""
    _vectors("Dot", a, b)
    return _derived("dotProduct", 1, lambda view: [dot(a.parts(view), b.parts(view))], a, b)


@topic.function("DotProduct")
def older_dot_product(a: Quantity, b: Quantity) -> Quantity:
    """The same, by its name in mumax 3.9."""
    return dot_product(a, b)


@topic.function("Cross")
def cross_product(a: Quantity, b: Quantity) -> Quantity:
    """The cross product."""
    _vectors("Cross", a, b)
    return _derived("crossProduct", 3, lambda view: cross(a.parts(view), b.parts(view)), a, b)


@topic.function("MulMV")
def matrix_product(x_row: Quantity, y_row: Quantity, z_row: Quantity, v: Quantity) -> Quantity:
    """A matrix times a vector."""
    rows = x_row, y_row, z_row
    _vectors("MulMV", *rows, v)

    def parts(view: View) -> Parts:
        column = v.parts(view)
        return [dot(row.parts(view), column) for row in rows]

    return _derived("mulmv", 3, parts, *rows, v)


@topic.function("Normalized")
def normalised(v: Quantity) -> Quantity:
    """Its direction."""
    _vectors("Normalized", v)

    def parts(view: View) -> Parts:
        own = v.parts(view)
        scale = _inverse(np.sqrt(dot(own, own)))
        return [scale * part for part in own]

    return _derived("normalized", 3, parts, v)


@topic.function("Shifted")
def shifted(quantity: Quantity, dx: int, dy: int, dz: int) -> Quantity:
    """Moved by so many cells, with zeros coming in, at a periodic edge too."""

    def parts(view: View) -> Parts:
        before = view.offset
        view.offset = before[0] + dx, before[1] + dy, before[2] + dz
        moved = quantity.parts(view)
        view.offset = before
        return moved

    return _derived("shifted", quantity.components, parts, quantity)


@topic.function("Masked")
def masked(quantity: Quantity, shape: Shape) -> Quantity:
    """0 outside a shape, which stays with a moving window."""
    known: dict[Frame, Array] = {}

    def inside(w: World) -> Array:
        if (frame := Frame(w.frame.cells, w.frame.size)) not in known:
            known.clear()
            known[frame] = shape.at(*frame.points())
        return known[frame]

    def parts(view: View) -> Parts:
        mask = view.fixed(inside)
        return [mask * part for part in quantity.parts(view)]

    return _derived("masked", quantity.components, parts, quantity)


@dataclass(eq=False)
class Tally:
    """A mean over `span` seconds, up to the time `t`."""

    t: float
    span: float
    mean: Array


@topic.recipe("tallying")
def _tallying(quantity: Quantity, tally: Tally) -> AfterStep:
    def add_step(w: World) -> None:
        if (dt := w.t - tally.t) > 0:
            tally.t, tally.span = w.t, tally.span + dt
            tally.mean += dt / tally.span * (quantity.array(w) - tally.mean)

    return AfterStep(add_step)


@topic.recipe("running average")
def _tallied(tally: Tally) -> Quantity:
    count = tally.mean.shape[3]
    return _derived(
        "runningAverage", count, lambda view: view.measured(lambda w: tally.mean, count)
    )


@topic.function("RunningAverage")
def running_average(w: World, quantity: Quantity) -> Quantity:
    """Its mean over the time from now on."""
    if quantity.cells:
        raise ValueError("a cropped quantity has no running average. Crop the average")
    tally = Tally(w.t, 0.0, np.zeros((*w.frame.mesh.cells, quantity.components)))
    w.after_step.append(_tallying(quantity, tally))
    return _tallied(tally)


@topic.function("Sum")
def total(w: World, quantity: Quantity) -> float:
    """Over all cells and components."""
    return float(quantity.array(w).sum())


@topic.function("SumVector")
def vector_total(w: World, quantity: Quantity) -> Vector:
    """Over all cells."""
    _vectors("SumVector", quantity)
    return Vector(quantity.array(w).sum(axis=(0, 1, 2)).tolist())


def _term(role: str, quantity: Quantity, components: int) -> Quantity:
    if quantity.components != components or quantity.cells:
        raise ValueError(f"{role} needs {components} number(s) in each cell of the whole mesh")
    return quantity


@topic.function("AddFieldTerm")
def add_field(w: World, field: Quantity) -> None:
    """Adds to B_eff, in tesla. It is compiled, if it reaches no further than the nearest cells."""
    w.custom_fields.append(_term("AddFieldTerm", field, 3))
    w.changed("terms")


@topic.function("AddEdensTerm")
def add_energy(w: World, density: Quantity) -> None:
    """Adds to Edens_total, in J/m³."""
    w.custom_energies.append(_term("AddEdensTerm", density, 1))


@topic.function("RemoveCustomFields")
def remove_fields(w: World) -> None:
    """Removes those fields."""
    w.custom_fields.clear()
    w.changed("terms")


@topic.function("RemoveCustomEnergies")
def remove_energies(w: World) -> None:
    """Removes those densities."""
    w.custom_energies.clear()
