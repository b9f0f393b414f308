"""From [grains] and the tables [bond.NAME] to the bonds of a material."""

from typing import Any

import numpy as np

from gspmag.magnet.bonds import Bonds
from gspmag.magnet.grid import Array
from gspmag.magnet.mesh import Mesh
from gspmag.problem.building.layout import Layout


def among_grains(table: Any, layout: Layout) -> list[Bonds]:
    if layout.grains is None or not (rules := table.rules()):
        return []
    labels, inside, _ = layout.grains
    if inside.all():
        return [Bonds(labels, **rules)]
    as_they_were = {f"{name[0]}_scale": 1.0 for name in rules}  # at the surface of their region
    return [Bonds(np.where(inside, labels, -1), **rules), Bonds(inside, **as_they_were)]


def _touch(mesh: Mesh, first: Array, second: Array) -> bool:
    closing = [(0, int(axis in mesh.periodic)) for axis in "xyz"]
    a, b = (np.pad(mask, closing, "wrap") for mask in (first, second))
    lines = ((np.moveaxis(a, axis, 0), np.moveaxis(b, axis, 0)) for axis in range(3))
    return any((a[1:] & b[:-1]).any() or (a[:-1] & b[1:]).any() for a, b in lines)


def between_regions(table: Any, layout: Layout) -> Bonds:
    masks = {name: layout.region(name) for name in table.between}
    labels = np.zeros(layout.mesh.cells, int)
    for label, name in enumerate((name for name in layout.regions if name in masks), start=1):
        labels[masks[name]] = label  # the later region decides
    if not _touch(layout.mesh, labels == 1, labels == 2):
        raise ValueError(
            "between must name two regions that touch. Across a spacer, use a term of "
            'kind = "interlayer"'
        )
    return Bonds(labels, **{name: {(1, 2): value} for name, value in table.rules().items()})
