"""The Hopf index H = -integral of F . A, where curl A = F is the emergent field,

F_x = m . (dm/dy x dm/dz) / (4 pi), and the same with x, y, z in turn.
"""

import numpy as np
from numpy.typing import ArrayLike

from gspmag.analysis.differences import derivative
from gspmag.analysis.topology import charges
from gspmag.magnet.grid import Array
from gspmag.magnet.magnetisation import unit_vectors
from gspmag.magnet.mesh import Mesh

_METHODS = "solid-angle", "fourier", "two-point", "five-point"
_PLANES = (1, 2), (2, 0), (0, 1)


def _by_solid_angles(mesh: Mesh, m: Array, first: int, second: int) -> Array:
    """The topological charge for each area, of the magnet turned so that this plane is xy."""
    order = first, second, 3 - first - second
    periodic = "".join(
        new for new, old in zip("xyz", order, strict=True) if "xyz"[old] in mesh.periodic
    )
    nx, ny, nz = (mesh.cells[axis] for axis in order)
    dx, dy, dz = (mesh.cell_size[axis] for axis in order)
    turned = charges(Mesh((nx, ny, nz), (dx, dy, dz), periodic), m.transpose(*order, 3))
    return turned.transpose(np.argsort(order)) / (dx * dy)


def emergent_field(mesh: Mesh, m: ArrayLike, method: str = "solid-angle") -> Array:
    """F in 1/m^2, shaped like m. Its flux through a plane is the topological charge there."""
    if method not in _METHODS:
        raise ValueError(f"method must be one of {', '.join(_METHODS)}, not {method!r}")
    unit = unit_vectors(m, mesh)
    if method.endswith("point"):
        slopes = [derivative(mesh, unit, axis, method == "five-point") for axis in range(3)]
        parts = [np.vecdot(unit, np.cross(slopes[a], slopes[b])) / (4 * np.pi) for a, b in _PLANES]
    else:
        parts = [_by_solid_angles(mesh, unit, a, b) for a, b in _PLANES]
    return np.stack(parts, axis=-1)


def _potential_along_y(mesh: Mesh, F: Array) -> Array:
    """In the gauge A_y = 0."""
    integral = (F.cumsum(axis=1) - F / 2) * mesh.cell_size[1]
    potential: Array = np.cross((0, -1, 0), integral)
    return potential


def _potential_by_fourier(mesh: Mesh, F: Array) -> Array:
    """In the gauge div A = 0."""
    waves = (
        2 * np.pi * np.fft.fftfreq(n, d) for n, d in zip(mesh.cells, mesh.cell_size, strict=True)
    )
    k = np.stack(np.meshgrid(*waves, indexing="ij"), axis=-1)
    squares = np.vecdot(k, k)[..., None]
    squares[0, 0, 0] = 1
    spectrum = 1j * np.cross(k / squares, np.fft.fftn(F, axes=(0, 1, 2)))
    return np.fft.ifftn(spectrum, axes=(0, 1, 2)).real


def hopf_density(mesh: Mesh, m: ArrayLike, method: str = "solid-angle") -> Array:
    """-F . A in 1/m^3, of shape (nx, ny, nz). Unlike its integral, it depends on the gauge."""
    F = emergent_field(mesh, m, method)
    potential = _potential_by_fourier if method == "fourier" else _potential_along_y
    density: Array = -np.vecdot(F, potential(mesh, F))
    return density


def hopf_index(mesh: Mesh, m: ArrayLike, method: str = "solid-angle") -> float:
    """Of a texture in a uniform background. With `fourier` it may lie across a periodic edge."""
    return float(hopf_density(mesh, m, method).sum() * mesh.cell_volume)
