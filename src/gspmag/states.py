"""Start states. Each gives an array of shape (nx, ny, nz, 3), to pass as `m`."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gspmag.errors import InputError
from gspmag.io.ovf import read_on_mesh
from gspmag.magnet import by_cell, checks
from gspmag.magnet.magnetisation import unit_vectors
from gspmag.magnet.mesh import Mesh
from gspmag.shapes.placing import nearest_image

__all__ = ["from_file", "random", "skyrmion", "stripes", "two_domains", "uniform", "vortex", "wall"]

Array = NDArray[Any]


def _from_centre(mesh: Mesh, offset: Sequence[float] = (0, 0, 0)) -> list[Array]:
    """From the point `offset` beyond the middle, or from its nearest periodic image."""
    centres, size = mesh.centres(), mesh.size
    return [nearest_image(mesh, n, centres[n] - size[n] / 2 - offset[n]) for n in range(3)]


def _check_signs(**signs: int) -> None:
    for name, value in signs.items():
        if value not in (1, -1):
            raise ValueError(f"{name} must be 1 or -1, not {value!r}")


def uniform(mesh: Mesh, m: Sequence[float]) -> Array:
    return unit_vectors(checks.vector("m", m), mesh).copy()


def vortex(mesh: Mesh, polarity: int = 1, circulation: int = 1, axis: str = "z") -> Array:
    """Curls round `axis` through the middle of the box: anticlockwise for a circulation of 1.

    The core points along the axis for a polarity of 1, and is about two cells in radius.
    """
    _check_signs(polarity=polarity, circulation=circulation)
    w = checks.axis("axis", axis)
    u, v, position = (w + 1) % 3, (w + 2) % 3, _from_centre(mesh)
    core = 2 * max(mesh.cell_size[u], mesh.cell_size[v])
    m = np.empty((*mesh.cells, 3))
    m[..., u], m[..., v] = -circulation * position[v] / core, circulation * position[u] / core
    m[..., w] = polarity * np.exp(-(m[..., u] ** 2 + m[..., v] ** 2))
    return unit_vectors(m, mesh).copy()


def two_domains(
    mesh: Mesh,
    first: Sequence[float] = (1, 0, 0),
    second: Sequence[float] = (-1, 0, 0),
    wall: Sequence[float] = (0, 1, 0),
    axis: str = "x",
) -> Array:
    """`first` before the middle of `axis`, `second` after it, and `wall` in the cells there."""
    index = checks.axis("axis", axis)
    cells_from_middle = _from_centre(mesh)[index][..., None] / mesh.cell_size[index]
    sides = np.where(
        cells_from_middle < 0, checks.vector("first", first), checks.vector("second", second)
    )
    in_wall = (np.abs(cells_from_middle) < 0.75) & (mesh.cells[index] > 2)
    return unit_vectors(np.where(in_wall, checks.vector("wall", wall), sides), mesh).copy()


def wall(
    mesh: Mesh,
    width: float | None = None,
    first: Sequence[float] = (1, 0, 0),
    second: Sequence[float] | None = None,
    wall: Sequence[float] = (0, 1, 0),
    axis: str = "x",
    offset: float = 0.0,
) -> Array:
    """Turns from `first` through `wall` to `second`, by default the opposite, along `axis`.

    The profile is tanh(s / width), with s from `offset` beyond the middle. `width` is in metres,
    and by default three cells. Along a periodic axis m jumps back, half a period from the wall.
    """
    index = checks.axis("axis", axis)
    width = 3 * mesh.cell_size[index] if width is None else checks.positive("width", width)
    before, middle = by_cell.directions("first", first), by_cell.directions("wall", wall)
    after = np.negative(before) if second is None else by_cell.directions("second", second)
    if abs(np.dot(before, middle)) > 1 - 1e-9:
        raise ValueError("wall is the direction in the wall's middle, and must lie across first")
    shifts = [checks.finite("offset", offset)] * 3
    turn = np.tanh(_from_centre(mesh, shifts)[index][..., None] / width)
    m = (1 - turn) / 2 * before + (1 + turn) / 2 * after + np.sqrt(1 - turn**2) * middle
    return unit_vectors(m, mesh).copy()


def skyrmion(
    mesh: Mesh,
    radius: float | None = None,
    kind: str = "neel",
    polarity: int = -1,
    chirality: int = 1,
    offset: Sequence[float] = (0, 0),
) -> Array:
    """In the xy plane, with its core along `polarity` times z, and mz = 0 at `radius`.

    That is by default a quarter of the box. A chirality of 1 is the one that a positive D favours:
    D_interface for the kind "neel", and D_bulk for "bloch".
    """
    _check_signs(polarity=polarity, chirality=chirality)
    if kind not in ("neel", "bloch"):
        raise ValueError(f"kind must be 'neel' or 'bloch', not {kind!r}")
    radius = min(mesh.size[:2]) / 4 if radius is None else checks.positive("radius", radius)
    x, y, _ = _from_centre(mesh, (*checks.pair("offset", offset), 0))
    # A ring of wall, a third of the radius wide. Beyond 100 widths sinh would overflow.
    theta = 2 * np.arctan(np.sinh(np.minimum(3 * np.hypot(x, y) / radius, 100)) / np.sinh(3))
    phi = np.arctan2(y, x) + (np.pi / 2 if kind == "bloch" else 0)
    in_plane = -polarity * chirality * np.sin(theta)
    return np.stack([in_plane * np.cos(phi), in_plane * np.sin(phi), polarity * np.cos(theta)], -1)


def stripes(
    mesh: Mesh, inner: Sequence[float] = (1, 0, 0), outer: Sequence[float] = (0, 1, 0)
) -> Array:
    """The paper's start: `outer` in the first and the last fifth along x, and `inner` between."""
    x = mesh.centres()[0][..., None] / mesh.size[0]
    m = np.where(
        (x <= 0.2) | (x >= 0.8), checks.vector("outer", outer), checks.vector("inner", inner)
    )
    return unit_vectors(m, mesh).copy()


def random(mesh: Mesh, seed: int = 0) -> Array:
    """Independent directions, uniform on the sphere."""
    return unit_vectors(np.random.default_rng(seed).standard_normal((*mesh.cells, 3)), mesh).copy()


def from_file(mesh: Mesh, path: str | os.PathLike[str], segment: int | None = None) -> Array:
    """The directions in an OVF file.

    If its cells differ, its box is stretched over the mesh's, each cell takes the nearest value,
    and a warning says so. A file that gives no scale takes the mesh's.
    """
    values = read_on_mesh(mesh, path, segment)
    if values.shape[-1] != 3:
        raise InputError(f"{path}: holds {values.shape[-1]} number(s) for each cell, not a vector")
    try:
        return unit_vectors(values, mesh).copy()
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
