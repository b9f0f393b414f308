"""Vectors, arrays by cell, and what is read from files."""

import csv
import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

import gspmag as gs
from gspmag.io.text import decode
from gspmag.mumax.builtins.declaring import InputName, Topic
from gspmag.mumax.frame import Array, within
from gspmag.mumax.language.values import Curve, Triple, Vector, divide
from gspmag.mumax.output import formats
from gspmag.mumax.quantities import cross, dot
from gspmag.mumax.world import World

topic = Topic("Vectors, arrays and files")

MOST_COMPONENTS = 16


@topic.function("Vector")
def vector(x: float, y: float, z: float) -> Vector:
    """A vector. v[0] is its x."""
    return Vector((x, y, z))


@topic.method("X")
def x_of(v: Vector) -> float:
    """Its x."""
    return v[0]


@topic.method("Y")
def y_of(v: Vector) -> float:
    """Its y."""
    return v[1]


@topic.method("Z")
def z_of(v: Vector) -> float:
    """Its z."""
    return v[2]


@topic.method("MAdd")
def weighted_sum(v: Vector, factor: float, other: Vector) -> Vector:
    """Itself plus factor times the other."""
    return Vector(a + factor * b for a, b in zip(v, other, strict=True))


@topic.method("Add")
def plus(v: Vector, other: Vector) -> Vector:
    """The sum."""
    return weighted_sum(v, 1, other)


@topic.method("Sub")
def minus(v: Vector, other: Vector) -> Vector:
    """The difference."""
    return weighted_sum(v, -1, other)


@topic.method("Mul")
def times(v: Vector, factor: float) -> Vector:
    """Multiplied by a number."""
    return Vector(factor * part for part in v)


@topic.method("Div")
def over(v: Vector, divisor: float) -> Vector:
    """Divided by a number."""
    return times(v, divide(1, divisor))


@topic.method("Dot")
def dotted(v: Vector, other: Vector) -> float:
    """The dot product."""
    return float(dot(v, other))


@topic.method("Cross")
def crossed(v: Vector, other: Vector) -> Vector:
    """The cross product."""
    return Vector(cross(v, other))


@topic.method("Len")
def length(v: Vector) -> float:
    """Its length."""
    return math.sqrt(dot(v, v))


@dataclass(eq=False)
class Slice:
    """An array by cell.

    `values` are shaped (nx, ny, nz, components), and in single precision as mumax3's are.
    """

    values: Array

    def __str__(self) -> str:
        return str(self.values.T)

    def needs(self, components: int, role: str) -> Array:
        if (count := self.values.shape[3]) != components:
            raise ValueError(f"{role} needs {components} number(s) for each cell, not {count}")
        if not np.isfinite(self.values).all():
            raise ValueError(f"{role} is given values that are not finite")
        return self.values.astype(float)


@topic.function("NewSlice")
def new_slice(components: int, nx: int, ny: int, nz: int) -> Slice:
    """An array of zeros."""
    if not 0 < components <= MOST_COMPONENTS:
        raise ValueError(f"an array has 1 to {MOST_COMPONENTS} components, not {components}")
    gs.Simulation.memory_needed(gs.Mesh((nx, ny, nz), (1e-9, 1e-9, 1e-9)), False, "single")
    return Slice(np.zeros((nx, ny, nz, components), np.float32))


@topic.function("NewVectorMask")
def new_vector_mask(nx: int, ny: int, nz: int) -> Slice:
    """An array of zero vectors."""
    return new_slice(3, nx, ny, nz)


@topic.function("NewScalarMask")
def new_scalar_mask(nx: int, ny: int, nz: int) -> Slice:
    """An array with one zero for each cell."""
    return new_slice(1, nx, ny, nz)


@topic.function("CellIndices")
def cell_indices(w: World) -> Slice:
    """An array with each cell's ix, iy and iz."""
    return Slice(np.moveaxis(np.indices(w.frame.mesh.cells, np.float32), 0, -1))


@topic.method("Get")
def get(array: Slice, component: int, ix: int, iy: int, iz: int) -> float:
    """One number."""
    return float(array.values[within(array.values.shape, (ix, iy, iz, component))])


@topic.method("Set")
def set_(array: Slice, component: int, ix: int, iy: int, iz: int, value: float) -> None:
    """Sets one number."""
    array.values[within(array.values.shape, (ix, iy, iz, component))] = value


@topic.method("SetScalar")
def set_scalar(array: Slice, ix: int, iy: int, iz: int, value: float) -> None:
    """Sets a cell's first number."""
    set_(array, 0, ix, iy, iz, value)


@topic.method("SetVector")
def set_vector(array: Slice, ix: int, iy: int, iz: int, v: Vector) -> None:
    """Sets a cell's vector."""
    array.values[within(array.values.shape, (ix, iy, iz, 2))[:3]][:3] = v


@topic.method("NComp")
def component_count(array: Slice) -> int:
    """The numbers in each cell."""
    return int(array.values.shape[3])


@topic.method("Size")
def size(array: Slice) -> Triple:
    """The cells along x, y and z."""
    return Triple(array.values.shape[:3])


@topic.method("Len")
def cell_count(array: Slice) -> int:
    """The cells in all."""
    return math.prod(size(array))


@topic.method("Index")
def flat_index(array: Slice, ix: int, iy: int, iz: int) -> int:
    """A cell's place, with x running fastest."""
    return int(np.ravel_multi_index(within(size(array), (ix, iy, iz)), size(array), order="F"))


@topic.method("Comp")
def component(array: Slice, index: int) -> Slice:
    """One component, which shares its numbers."""
    within(array.values.shape[3:], (index,))
    return Slice(array.values[..., index : index + 1])


@topic.method("HostCopy")
def copied(array: Slice) -> Slice:
    """A copy."""
    return Slice(array.values.copy())


@topic.function("LoadFile")
def load_file(w: World, file: InputName) -> Slice:
    """The array in an OVF file or a dump."""
    return Slice(formats.read(w.folder.input(file))[1].astype(np.float32))


@topic.recipe("interpolation")
def _interpolation(xs: tuple[float, ...], ys: tuple[float, ...], method: str) -> Curve:
    def at(x: float) -> float:
        if (after := bisect_right(xs, x)) == 0:
            return 0.0 if method == "step" else ys[0]
        if after == len(xs) or method == "step":
            return ys[after - 1]
        share = (x - xs[after - 1]) / (xs[after] - xs[after - 1])
        if method == "nearest":
            return ys[after - (share < 0.5)]
        return ys[after - 1] + share * (ys[after] - ys[after - 1])

    return Curve(at)


@topic.function("FunctionFromDatafile")
def from_datafile(w: World, file: InputName, x_column: int, y_column: int, method: str) -> Curve:
    """A function through the points of a CSV file: "linear", "nearest" or "step"."""
    if method not in ("linear", "nearest", "step"):
        raise ValueError(f'the method is "linear", "nearest" or "step", not "{method[:40]}"')
    points = []
    for number, line in enumerate(decode(w.folder.input(file).read_bytes()).split("\n"), start=1):
        if line.strip() and not line.startswith("#"):
            try:
                cells = dict(enumerate(next(csv.reader([line]))))
                points.append((float(cells[x_column]), float(cells[y_column])))
            except (ValueError, KeyError, csv.Error):
                columns = f"the columns {x_column} and {y_column}, counted from 0"
                raise ValueError(f"{file}: line {number} has no numbers in {columns}") from None
    if not points or not all(a[0] < b[0] for a, b in pairwise(points)):
        raise ValueError(f"{file}: needs rows in which column {x_column} always rises")
    xs, ys = zip(*points, strict=True)
    return _interpolation(xs, ys, method)
