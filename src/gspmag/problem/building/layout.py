"""What is where: the magnet's cells, their materials, the regions and the start."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gspmag import shapes, states
from gspmag.magnet.grid import Array
from gspmag.magnet.mesh import Mesh
from gspmag.problem.reading import schema
from gspmag.problem.reading.source import Source, look_up

_NOT_OF_THE_SHAPE = {"kind", *schema.Role.model_fields}


@dataclass(frozen=True)
class Layout:
    """Masks have the shape (nx, ny, nz), and hold only magnetic cells."""

    mesh: Mesh
    m: Array
    materials: dict[str, Array]  # those in use. "" is [material] itself
    regions: dict[str, Array]  # but the empty ones
    frozen: Array | None


def _mask(source: Source, key: str, table: Any, mesh: Mesh) -> Array:
    keys = {name: value for name, value in vars(table).items() if name not in _NOT_OF_THE_SHAPE}
    with source.blaming(key):
        mask = shapes.box(mesh, z=keys.pop("z"))
        if table.kind == "image":
            mask &= shapes.from_image(mesh, source.beside(key, table.file), table.label)
        elif table.kind != "layer":
            mask &= getattr(shapes, table.kind)(mesh, **keys)
    return mask[..., 0]


def _state(source: Source, key: str, table: Any, mesh: Mesh) -> Array:
    if table.state == "file":
        with source.blaming(f"{key}.file"):
            return states.from_file(mesh, source.beside(key, table.file), table.segment)
    with source.blaming(key):
        m: Array = getattr(states, table.state)(mesh, **table.model_dump(exclude={"state"}))
    return m


def lay_out(source: Source, file: schema.ProblemFile, mesh: Mesh) -> Layout:
    """Where regions overlap, the later one decides."""
    m = _state(source, "initial", file.initial, mesh)
    numbers = {name: n for n, name in enumerate(file.material.named(), start=1)}
    made_of = np.zeros(mesh.cells, np.int32)  # 0 for [material] itself, and -1 for nothing
    frozen, masks = np.zeros(mesh.cells, bool), {}
    for name, region in file.region.items():
        masks[name] = mask = _mask(source, f"region.{name}", region, mesh)
        if region.initial is not None:
            m[mask] = _state(source, f"region.{name}.initial", region.initial, mesh)[mask]
        if region.material is not None:
            with source.blaming(f"region.{name}.material"):
                made_of[mask] = look_up("material", region.material, numbers)
        if region.empty:
            made_of[mask] = -1
        frozen |= mask & region.frozen
    if file.shape is not None:
        m *= _mask(source, "shape", file.shape, mesh)[..., None]
        with source.blaming("shape"):
            if not m.any():
                raise ValueError("no magnetic cell lies inside it, so the magnet is empty")
    m[made_of < 0] = 0
    magnetic = m.any(axis=-1)
    with source.blaming("region"):
        if not (magnetic & ~frozen).any():
            raise ValueError("every cell is empty or frozen")
    for name, region in file.region.items():
        with source.blaming(f"region.{name}"):
            if not (masks[name] & (magnetic | region.empty)).any():
                raise ValueError(f"it holds the centre of no magnetic cell, among {mesh}")
    materials = {name: magnetic & (made_of == n) for name, n in ({"": 0} | numbers).items()}
    return Layout(
        mesh,
        m,
        {name: mask for name, mask in materials.items() if mask.any()},
        {name: mask & magnetic for name, mask in masks.items() if not file.region[name].empty},
        frozen & magnetic if frozen.any() else None,
    )
