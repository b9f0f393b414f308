"""What a magnetic force microscope sees: dHz/dz of the stray field, in a plane above the magnet.

    dHz/dz = sum over the cells and over b of V M_b d_b d_z d_z <1 / (4 pi r)>

The mean is over the source cell and the pixel. As in `terms.stray.images`, 1 / r is a sum of
Gaussians, so each axis has a factor of its own, with its periodic images.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from gspmag.magnet import checks
from gspmag.magnet.by_cell import vectors
from gspmag.magnet.grid import Array
from gspmag.magnet.mesh import Mesh
from gspmag.terms.stray.images import axis_factors, log_rule, longest_offset, repeats_of


def _in_plane(t: Array, cells: int, edge: float, repeats: float) -> Array:
    """Spectra of a factor and its derivative: [order, frequency, node]."""
    factors = axis_factors(t, cells, edge, repeats)[:2]
    if not repeats:  # the offsets of either sign, at twice the length
        behind = factors[:, :0:-1] * np.reshape([1, -1], (2, 1, 1))
        factors = np.concatenate([factors, 0 * factors[:, :1], behind], axis=1)
    return np.fft.fft(factors, axis=1)


def _across(t: Array, heights: Array) -> Array:
    """The first and the second derivative of the Gaussians: [order, height, node]."""
    x = np.multiply.outer(heights, t)
    return np.exp(-x * x) * np.array([-2 * t * x, t * t * (4 * x * x - 2)])


def mfm(mesh: Mesh, M: ArrayLike, lift: float, tip_length: float | None = None) -> Array:
    """dHz/dz in A/m^2, of shape (nx, ny), `lift` metres above the box. M is Ms m by cell, in A/m.

    That is the contrast of a tip with one pole. With `tip_length`, an opposite one sits so far up.
    """
    if "z" in mesh.periodic:
        raise ValueError("mfm needs a surface, but the mesh is periodic along z")
    moments = vectors("M", np.asarray(M))
    if np.shape(moments) != (*mesh.cells, 3):
        raise ValueError(f"M has the shape {np.shape(M)}, but must have {(*mesh.cells, 3)}")
    unit, (nx, ny, nz) = max(mesh.cell_size), mesh.cells
    cell, repeats = np.divide(mesh.cell_size, unit), repeats_of(mesh)
    faces = checks.positive("lift", lift) / unit + cell[2] * np.arange(nz, -1, -1)
    above = 0 if tip_length is None else checks.positive("tip_length", tip_length) / unit
    longest = max(longest_offset(mesh.cells, cell, repeats), faces[0] + above)
    t, weights = log_rule(min(*cell, faces[-1]), longest)

    x, y = (_in_plane(t, mesh.cells[a], cell[a], repeats[a]) for a in (0, 1))
    at_faces = _across(t, faces) - (_across(t, faces + above) if above else 0)
    z = -np.diff(at_faces, axis=1) * weights * (cell[0] * cell[1] / (2 * math.pi**1.5 * unit))
    size = x.shape[1], y.shape[1]
    half, spectrum = y[:, : size[1] // 2 + 1], 0
    for layer, b in np.ndindex(nz, 3):
        kernel = (x[int(b == 0)] * z[int(b == 2), layer]) @ half[int(b == 1)].T
        spectrum += kernel * np.fft.rfft2(moments[:, :, layer, b], size)
    return np.fft.irfft2(spectrum, size)[:nx, :ny]
