"""The mesh, and the magnet's outline on it."""

from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

import gspmag as gs
from gspmag.mumax.builtins import regions
from gspmag.mumax.builtins.declaring import InputName, Topic, positive
from gspmag.mumax.builtins.shapes import Shape, voxels
from gspmag.mumax.draws import Draws
from gspmag.mumax.frame import Array, Frame, resampled
from gspmag.mumax.language.values import Vector
from gspmag.mumax.output import formats
from gspmag.mumax.quantities import Quantity, ScalarField, View
from gspmag.mumax.world import World

topic = Topic("Mesh and geometry")

MOST_SAMPLES = 100  # along the edge of a cell
MOST_IMAGES = 1_000_000


def _reframe(w: World, **changes: Any) -> None:
    old, new = w.frame, replace(w.frame, **changes)
    for name, numbers in (("the number of cells", new.cells), ("a cell's size", new.size)):
        for number in numbers:
            positive(name, number)
    if not all(0 <= count <= MOST_IMAGES for count in new.images):
        raise ValueError(f"the numbers of images must be 0 to {MOST_IMAGES:,}, not {new.images}")
    if new.cells and new.cells != old.cells:
        gs.Simulation.memory_needed(gs.Mesh(new.cells, (1e-9, 1e-9, 1e-9)), demag=False)  # type: ignore[arg-type]
    if new == old:
        return
    w.solver.hand_over()
    m, w.frame = w.own_m, new
    w.changed("mesh")
    if new.cells and new.size and (new.cells, new.size) != (old.cells, old.size):
        w.regions = regions.labels_at(w, *new.points())
        w.changed("regions")
        for given in w.inputs.values():
            if given.masks:
                w.note(f"The new mesh removes the masks that were added to {given.name}")
                given.masks.clear()
        w.own_m = None if m is None else resampled(m, new.cells)
        if m is not None or w.shape:
            set_fill(w, _filling(w, w.shape) if w.shape else None)


@topic.function("SetGridSize")
def set_grid_size(w: World, nx: int, ny: int, nz: int) -> None:
    """The numbers of cells. On a new mesh, m is stretched, and shapes and regions are laid anew."""
    _reframe(w, cells=(nx, ny, nz))


@topic.function("SetCellSize")
def set_cell_size(w: World, dx: float, dy: float, dz: float) -> None:
    """The size of a cell, in metres."""
    _reframe(w, size=(dx, dy, dz))


@topic.function("SetPBC")
def set_pbc(w: World, px: int, py: int, pz: int) -> None:
    """Periodic edges, with so many images on each side in the stray field. 0 is an open edge."""
    _reframe(w, images=(px, py, pz))


@topic.function("SetMesh")
def set_mesh(
    w: World, nx: int, ny: int, nz: int, dx: float, dy: float, dz: float, px: int, py: int, pz: int
) -> None:
    """All three at once."""
    _reframe(w, cells=(nx, ny, nz), size=(dx, dy, dz), images=(px, py, pz))


@topic.function("Index2Coord")
def index_to_coordinates(frame: Frame, ix: int, iy: int, iz: int) -> Vector:
    """A cell's centre, from the middle of the box."""
    return Vector((frame.place(0, ix), frame.place(1, iy), frame.place(2, iz)))


def _samples(name: str, count: int) -> None:
    if not 0 <= count <= MOST_SAMPLES:
        raise ValueError(f"{name} must be 0 to {MOST_SAMPLES}, not {count}")


topic.setting("EdgeSmooth", 0, "SetGeom fills a cell on the edge by this³ samples.", _samples)


def _filling(w: World, shape: Shape) -> Array:
    centres, size, count = w.frame.points(), w.frame.size, w["EdgeSmooth"]
    inside = shape.at(*centres)
    fill, is_cut = inside.astype(float), np.zeros(inside.shape, bool)
    for corner in product((-0.5, 0.5), repeat=3) if count else ():
        is_cut |= inside != shape.at(
            *(s + c * d for s, c, d in zip(centres, corner, size, strict=True))
        )
    if is_cut.any():
        x, y, z = (np.broadcast_to(s, inside.shape)[is_cut, None] for s in centres)
        dx, dy, dz = (((np.arange(count) + 0.5) / count - 0.5) * d for d in size)
        rows = (shape.at(x + a, y + b, z + dz).sum(axis=1) for a in dx for b in dy)
        fill[is_cut] = sum(rows) / count**3
    return fill


def set_fill(w: World, fill: Array | None) -> None:
    """Cells that were empty get a random m."""
    if fill is not None and not fill.any():
        raise ValueError("the geometry holds no cell. Shapes are in metres, from the box's middle")
    m = w.m.copy()
    w.fill = None if fill is None or (fill == 1).all() else fill
    new = (~m.any(axis=-1) & (True if fill is None else fill > 0)).T
    if count := int(new.sum()):
        m.transpose(2, 1, 0, 3)[new] = Draws(0).directions(count)
    w.m = m
    w.changed("geometry")


@topic.function("SetGeom")
def set_geometry(w: World, shape: Shape) -> None:
    """The magnet's outline."""
    set_fill(w, _filling(w, shape))
    w.shape = shape


@topic.function("ext_InitGeomFromOVF")
def geometry_from_file(w: World, file: InputName) -> None:
    """The mesh of a file, and its values as the cells' fill."""
    size, values = formats.read(w.folder.input(file))
    if values.shape[3] != 1 or not ((values >= 0) & (values <= 1)).all():
        raise ValueError(f"{file}: needs one number from 0 to 1 for each cell")
    w.shape = None
    _reframe(w, cells=values.shape[:3], size=size, images=(0, 0, 0))
    set_fill(w, values[..., 0].astype(float))
    w.shape = voxels(values[..., 0] > 0.5, w.frame.mesh.size)


class Geometry(ScalarField):
    """The geometry."""


def fill_of(view: View) -> Any:
    return view.fixed(lambda w: 1.0 if w.fill is None else w.fill)


GEOMETRY: Quantity = Geometry("geom", "", 1, lambda view: [fill_of(view)])
topic.constant("geom", GEOMETRY, "How full each cell is, from 0 to 1.")


@topic.method("GetCell")
def fill_of_cell(w: World, geom: Geometry, ix: int, iy: int, iz: int) -> float:
    """That of one cell."""
    index = w.frame.cell(ix, iy, iz)
    return 1.0 if w.fill is None else float(w.fill[index])
