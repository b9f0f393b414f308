"""Each cell belongs to one of 256 regions, by which the parameters differ."""

from collections.abc import Callable
from typing import Any

import numpy as np

from gspmag.mumax.builtins.arrays import load_file
from gspmag.mumax.builtins.declaring import InputName, Topic
from gspmag.mumax.builtins.shapes import Shape
from gspmag.mumax.frame import Array, resampled
from gspmag.mumax.inputs import REGIONS
from gspmag.mumax.language.values import Made
from gspmag.mumax.quantities import ScalarField
from gspmag.mumax.world import World

topic = Topic("Regions")


class Rule(Made):
    """Changes the labels of some points. It is kept for a new mesh, and for a moving window."""

    def __init__(self, apply: Callable[[Array, tuple[Array, ...]], Any]) -> None:
        self.apply = apply


def label(number: int) -> int:
    """mumax3 keeps it in a byte, and lets 256 pass as 0."""
    if not 0 <= number <= REGIONS:
        raise ValueError(f"a region's number is 0 to {REGIONS - 1}, not {number}")
    return number % REGIONS


def labels_at(w: World, *point: Array) -> Array:
    labels = np.zeros(np.broadcast_shapes(*map(np.shape, point)), np.uint8)
    for rule in w.region_rules:
        labels[...] = rule.apply(labels, point)
    return labels


def lay(w: World, rule: Rule) -> None:
    point = tuple(w.frame.points())
    w.regions[...] = rule.apply(w.regions, point)
    w.region_rules.append(rule)
    w.changed("regions")


@topic.recipe("region of a shape")
def _of_shape(number: int, shape: Shape) -> Rule:
    return Rule(lambda labels, point: np.where(shape.holds(*point), number, labels))


@topic.recipe("region renamed")
def _renamed(old: int, new: int) -> Rule:
    return Rule(lambda labels, point: np.where(labels == old, new, labels))


@topic.function("DefRegion")
def define(w: World, number: int, shape: Shape) -> None:
    """Puts the cells of a shape into a region, 0 to 255. All start in region 0."""
    lay(w, _of_shape(label(number), shape))


@topic.function("RedefRegion")
def rename(w: World, old: int, new: int) -> None:
    """Puts the cells of one region into another."""
    lay(w, _renamed(label(old), label(new)))


@topic.function("DefRegionCell")
def define_cell(w: World, number: int, ix: int, iy: int, iz: int) -> None:
    """Puts one cell into a region."""
    index = w.frame.cell(ix, iy, iz)
    w.regions[index] = label(number)
    w.changed("regions")


class Regions(ScalarField):
    """The regions."""


_LABELS = Regions("regions", "", 1, lambda view: [view.fixed(lambda w: w.regions)])
topic.constant("regions", _LABELS, "Each cell's region.")


@topic.method("GetCell")
def of_cell(w: World, regions: Regions, ix: int, iy: int, iz: int) -> int:
    """That of one cell."""
    index = w.frame.cell(ix, iy, iz)
    return int(w.regions[index])


@topic.method("SetCell")
def set_cell(w: World, regions: Regions, ix: int, iy: int, iz: int, number: int) -> None:
    """Sets that of one cell."""
    define_cell(w, number, ix, iy, iz)


@topic.method("LoadFile")
def load(w: World, regions: Regions, file: InputName) -> None:
    """Takes them from a file, which is stretched over the mesh."""
    values = resampled(load_file(w, file).values, w.frame.mesh.cells)[..., 0]
    if not ((values >= 0) & (values <= REGIONS)).all():
        raise ValueError(f"{file}: a region's number is 0 to {REGIONS - 1}")
    w.regions[...] = values.astype(int) % REGIONS
    w.changed("regions")
