"""What is where: the magnet's cells, their materials, the regions, the grains and the start."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from gspmag import grains, shapes, states
from gspmag.magnet.grid import Array
from gspmag.magnet.mesh import Mesh
from gspmag.problem.reading import schema
from gspmag.problem.reading.source import Source, look_up

_NOT_OF_THE_SHAPE = {"kind", *schema.Role.model_fields}


class Grains(NamedTuple):
    labels: Array
    inside: Array  # the cells that have grains
    seed: int


@dataclass(frozen=True)
class Layout:
    """Masks have the shape (nx, ny, nz). All but `shares` hold only magnetic cells."""

    mesh: Mesh
    m: Array
    materials: dict[str, Array]  # those in use. "" is [material] itself
    regions: dict[str, Array]  # but the empty ones
    frozen: Array | None
    fill: Array | None  # if any cell is partly filled
    shares: dict[str, Array]  # of each cell that a region takes, with or without a magnet there
    grains: Grains | None = None

    @property
    def magnetic(self) -> Array:
        return np.asarray(self.m.any(axis=-1))

    def region(self, name: str) -> Array:
        if name in self.shares and name not in self.regions:
            raise ValueError(f"[region.{name}] is empty, but this needs one with a magnet")
        return look_up("region", name, self.regions)


def _shape(source: Source, key: str, table: Any, mesh: Mesh) -> Array:
    """Of the shape (nx, ny, nz, 1), in which smooth ones combine."""
    keys = {name: value for name, value in vars(table).items() if name not in _NOT_OF_THE_SHAPE}
    with source.blaming(key):
        mask = shapes.box(mesh, z=keys.pop("z"), smooth=table.smooth)
        if table.kind == "image":
            path = source.beside(key, table.file)
            return mask & shapes.from_image(mesh, path, table.label, table.smooth)
        return mask if table.kind == "layer" else mask & getattr(shapes, table.kind)(mesh, **keys)


def state(source: Source, key: str, table: Any, mesh: Mesh) -> Array:
    if table.state == "file":
        with source.blaming(f"{key}.file"):
            return states.from_file(mesh, source.beside(key, table.file), table.segment)
    with source.blaming(key):
        m: Array = getattr(states, table.state)(mesh, **table.model_dump(exclude={"state"}))
    return m


def _fill(file: schema.ProblemFile, masks: dict[str, Array], mesh: Mesh) -> Array:
    """What the holes leave. A region that only reaches over one, to be measured, leaves it open."""
    fill = shapes.box(mesh)
    for name, region in file.region.items():
        is_solid = region.material is not None or "empty" in region.model_fields_set
        if region.empty:
            fill = fill & ~masks[name]
        elif is_solid or not np.any(fill & masks[name]):
            fill = fill | masks[name]
    return fill


def _grains(source: Source, file: schema.ProblemFile, layout: Layout) -> Grains | None:
    if (table := file.grains) is None:
        return None
    mesh = layout.mesh
    tracks = "".join(s.window.along(mesh.size) for s in file.stage if getattr(s, "window", None))
    with source.blaming("grains"):
        # A window repeats them, which must leave no straight seam.
        closed = replace(mesh, periodic=mesh.periodic + tracks)
        labels = grains.voronoi(closed, table.size, table.seed, table.columns)
        inside = layout.region(table.region) if table.region else None
    return Grains(labels, np.ones(mesh.cells, bool) if inside is None else inside, table.seed)


def _check_cells(source: Source, file: schema.ProblemFile, layout: Layout) -> None:
    with source.blaming("region"):
        if not (layout.magnetic & (True if layout.frozen is None else ~layout.frozen)).any():
            raise ValueError("every cell is empty or frozen")
    for name, share in layout.shares.items():
        with source.blaming(f"region.{name}"):
            if not layout.regions.get(name, share).any():
                raise ValueError(f"it holds the centre of no magnetic cell, among {layout.mesh}")


def lay_out(source: Source, file: schema.ProblemFile, mesh: Mesh) -> Layout:
    """Where regions overlap, the later one decides in each key that it gives."""
    m = state(source, "initial", file.initial, mesh)
    masks = {name: _shape(source, f"region.{name}", r, mesh) for name, r in file.region.items()}
    outline = shapes.box(mesh) if file.shape is None else _shape(source, "shape", file.shape, mesh)
    solid = _fill(file, masks, mesh)
    fill = np.asarray(solid & outline)[..., 0]
    shares = {name: np.asarray(mask)[..., 0] for name, mask in masks.items()}
    numbers = {name: n for n, name in enumerate(file.material.named(), start=1)}
    made_of = np.zeros(mesh.cells, np.int32)  # 0 for [material] itself
    frozen, regions = np.zeros(mesh.cells, bool), {}
    for name, region in file.region.items():
        if region.empty:
            continue
        # A cell belongs to a region that holds half of its magnet or more.
        regions[name] = mask = (shares[name] > 0) & (shares[name] >= fill / 2)
        if region.initial is not None:
            m[mask] = state(source, f"region.{name}.initial", region.initial, mesh)[mask]
        if region.material is not None:
            with source.blaming(f"region.{name}.material"):
                made_of[mask] = look_up("material", region.material, numbers)
        if "frozen" in region.model_fields_set:
            frozen[mask] = region.frozen
    m *= np.asarray(outline) > 0
    with source.blaming("shape"):
        if not m.any():
            raise ValueError("no magnetic cell lies inside it, so the magnet is empty")
    # Zeros keep the signs that they always had, since a problem's key holds their bits.
    m[(np.asarray(solid)[..., 0] == 0) | ((fill == 0) & m.any(axis=-1))] = 0
    magnetic = m.any(axis=-1)
    materials = {name: magnetic & (made_of == n) for name, n in ({"": 0} | numbers).items()}
    layout = Layout(
        mesh,
        m,
        {name: mask for name, mask in materials.items() if mask.any()},
        {name: mask & magnetic for name, mask in regions.items()},
        frozen & magnetic if frozen.any() else None,
        fill * magnetic if (fill[magnetic] < 1).any() else None,
        shares,
    )
    _check_cells(source, file, layout)
    return replace(layout, grains=_grains(source, file, layout))
