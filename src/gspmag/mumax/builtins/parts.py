"""The means of quantities, and their components, regions and crops."""

from typing import Any

import numpy as np

from gspmag.mumax.builtins.arrays import Slice
from gspmag.mumax.builtins.declaring import Topic
from gspmag.mumax.builtins.regions import label
from gspmag.mumax.frame import Frame, within
from gspmag.mumax.language.values import Numbers, Vector
from gspmag.mumax.quantities import (
    Parts,
    Quantity,
    ScalarField,
    ScalarValue,
    VectorField,
    VectorValue,
    View,
    field_kind,
)
from gspmag.mumax.world import World

topic = Topic("Means and parts of quantities")


@topic.method("Average")
def means(w: World, quantity: Quantity) -> Numbers:
    """The mean of each component."""
    return Numbers(quantity.mean(w))


@topic.method("Average")
def scalar_mean(w: World, quantity: ScalarField) -> float:
    """Its mean over the box, empty cells included."""
    return quantity.mean(w)[0]


@topic.method("Average")
def vector_mean(w: World, quantity: VectorField) -> Vector:
    """Its mean over the box, or for m over the magnet."""
    return Vector(quantity.mean(w))


@topic.method("Get")
def number_now(w: World, quantity: ScalarValue) -> float:
    """Its value. In a formula the name alone does too."""
    return scalar_mean(w, quantity)


@topic.method("Get")
def vector_now(w: World, quantity: VectorValue) -> Vector:
    """Its value."""
    return vector_mean(w, quantity)


@topic.method("HostCopy")
def as_array(w: World, quantity: Quantity) -> Slice:
    """Its values now, as an array."""
    return Slice(quantity.array(w).astype(np.float32))


@topic.method("Name")
def name_of(quantity: Quantity) -> str:
    """Its name in tables and files."""
    return quantity.name


@topic.method("Unit")
def unit_of(quantity: Quantity) -> str:
    """Its unit."""
    return quantity.unit


@topic.method("NComp")
def component_count(quantity: Quantity) -> int:
    """1 or 3."""
    return quantity.components


@topic.method("Comp")
def component(quantity: VectorField, index: int) -> ScalarField:
    """One component: 0, 1 or 2. Its mean is over the magnet."""
    within((3,), (index,))

    def mean(w: World) -> Any:
        return quantity.mean(w)[index] if quantity.name == "m" else made.magnet_mean(w)

    name = f"{quantity.name}_{'xyz'[index]}"
    made = ScalarField(name, quantity.unit, 1, lambda view: [quantity.parts(view)[index]], mean)
    return made


def _in_region(quantity: Quantity, region: int) -> Any:
    number = label(region)

    def parts(view: View) -> Parts:
        inside = view.fixed(lambda w: w.regions == number)
        return [inside * part for part in quantity.parts(view)]

    def mean(w: World) -> Any:
        values = quantity.array(w)[w.regions == number]
        if not len(values):
            w.note(f"Region {number} has no cells, so a mean over it is NaN", warn=True)
        return values.sum(axis=0) / len(values)

    name, count = f"{quantity.name}.region{region}", quantity.components
    return field_kind(count)(name, quantity.unit, count, parts, mean)


@topic.method("Region")
def scalar_in_region(quantity: ScalarField, region: int) -> ScalarField:
    """0 outside a region. Its mean is over the region, empty cells included."""
    return _in_region(quantity, region)


@topic.method("Region")
def vector_in_region(quantity: VectorField, region: int) -> VectorField:
    """The same for a vector."""
    return _in_region(quantity, region)


def _cells(frame: Frame, quantity: Quantity) -> tuple[int, ...]:
    return quantity.cells or frame.mesh.cells


@topic.function("Crop")
def crop(
    frame: Frame, quantity: Quantity, x1: int, x2: int, y1: int, y2: int, z1: int, z2: int
) -> Quantity:
    """The cells from x1 and before x2, and so on."""
    ranges, cells = ((x1, x2), (y1, y2), (z1, z2)), _cells(frame, quantity)
    name = f"{quantity.name}_"
    for axis, (low, high), count in zip("xyz", ranges, cells, strict=True):
        if not 0 <= low < high <= count:
            raise ValueError(f"the cells {low} to {high} along {axis} are not within 0 to {count}")
        if high - low < count:
            name += f"{axis}range{low}{f'-{high}' * (high > low + 1)}_"

    def kept(w: World) -> Any:
        values = quantity.array(w)[x1:x2, y1:y2, z1:z2]
        if values.shape[:3] != size:
            raise ValueError(f"{name} reaches beyond the mesh, which has changed")
        return values

    size, count = (x2 - x1, y2 - y1, z2 - z1), quantity.components
    return Quantity(name, quantity.unit, count, lambda v: v.measured(kept, count), cells=size)


def _along(frame: Frame, quantity: Quantity, axis: int, low: int, high: int) -> Quantity:
    ends = [end for count in _cells(frame, quantity) for end in (0, count)]
    ends[2 * axis : 2 * axis + 2] = low, high
    return crop(frame, quantity, *ends)


@topic.function("CropX")
def crop_x(frame: Frame, quantity: Quantity, x1: int, x2: int) -> Quantity:
    """Cropped along x."""
    return _along(frame, quantity, 0, x1, x2)


@topic.function("CropY")
def crop_y(frame: Frame, quantity: Quantity, y1: int, y2: int) -> Quantity:
    """Cropped along y."""
    return _along(frame, quantity, 1, y1, y2)


@topic.function("CropZ")
def crop_z(frame: Frame, quantity: Quantity, z1: int, z2: int) -> Quantity:
    """Cropped along z."""
    return _along(frame, quantity, 2, z1, z2)


@topic.function("CropLayer")
def crop_layer(frame: Frame, quantity: Quantity, layer: int) -> Quantity:
    """One layer."""
    return crop_z(frame, quantity, layer, layer + 1)


@topic.function("CropRegion")
def crop_region(w: World, quantity: Quantity, region: int) -> Quantity:
    """Cropped to the smallest box that holds a region."""
    if not w.used_regions[label(region)]:
        raise ValueError(f"region {region} has no cells")
    indices = np.nonzero(w.regions == label(region))
    return crop(w.frame, quantity, *(int(end) for i in indices for end in (i.min(), i.max() + 1)))
