"""Where a skyrmion or a vortex core is in the xy plane. Lengths are in metres."""

from functools import reduce

import numpy as np

from gspmag.analysis.walls import NotFound
from gspmag.magnet.grid import Array
from gspmag.magnet.mesh import Mesh

_COUNTS_FROM = -0.5  # of m along the core. The DMI's tilt at an edge and thermal noise stay below
_LEAST_BACKGROUND = 0.3  # of |mz|


def _beside(mesh: Mesh, values: Array, axis: int, step: int, beyond: float) -> Array:
    """Each cell's neighbour's value."""
    moved = np.roll(values, -step, axis)
    if "xy"[axis] not in mesh.periodic:
        np.moveaxis(moved, axis, 0)[-1 if step > 0 else 0] = beyond
    return moved


def _background(mesh: Mesh, mz: Array, inside: Array) -> Array:
    """Each layer's mean mz along its rim, or over all of it if it has none."""
    around = [_beside(mesh, inside, axis, step, False) for axis in (0, 1) for step in (-1, 1)]
    rim = inside & ~reduce(np.logical_and, around)
    rim |= inside & ~rim.any(axis=(0, 1))
    return np.asarray(np.einsum("ijk,ijk->k", mz, rim) / np.maximum(rim.sum(axis=(0, 1)), 1))


class Skyrmion:
    """The cells that point against their layer's rim. `weight` is 0 where a cell does not count.

    Its `position` is their centroid, with a weight that rises smoothly towards the core.
    """

    def __init__(self, mesh: Mesh, m: Array, weight: Array) -> None:
        inside, self._mz = weight > 0, m[..., 2]
        background = _background(mesh, self._mz, inside)
        self._mesh, self._polarity = mesh, -np.sign(background)
        self._inside = inside & (np.abs(background) > _LEAST_BACKGROUND)
        counted = self._inside & (self._mz * self._polarity > _COUNTS_FROM)
        self._cells = np.unravel_index(np.flatnonzero(counted), mesh.cells)  # few, as a rule
        height = self._along_core(m) - _COUNTS_FROM
        if not (height > -_COUNTS_FROM).any():
            raise NotFound("there is no skyrmion: no cell points against a background along z")
        self._slope = weight[self._cells] * height
        mass = self._slope * height
        self._mass = mass.sum()
        centres = [self._centre(axis, mass) for axis in (0, 1)]
        self.position = np.array([centre for centre, _ in centres])
        self._arms = [arms for _, arms in centres]

    def _along_core(self, vectors: Array) -> Array:
        return np.asarray(vectors[..., 2][self._cells] * self._polarity[self._cells[2]])

    def _centre(self, axis: int, mass: Array) -> tuple[float, Array]:
        """And each cell's distance from it, which is to the nearest image if there are images."""
        length = self._mesh.size[axis]
        places = (self._cells[axis] + 0.5) * self._mesh.cell_size[axis]
        if periodic := "xy"[axis] in self._mesh.periodic:
            rough = np.angle(mass @ np.exp(2j * np.pi * places / length)) * length / (2 * np.pi)
            places -= length * np.round((places - rough) / length)
        centre = mass @ places / self._mass
        return centre % length if periodic else centre, places - centre

    def velocity(self, rate: Array) -> Array:
        """The rate of `position`, given dm/dt."""
        gain = 2 * self._slope * self._along_core(rate) / self._mass
        return np.array([gain @ arms for arms in self._arms])

    def radius(self) -> float:
        """Of a circle with the area within mz = 0, as the mean over the layers that have one."""
        core = np.where(self._inside, self._mz * self._polarity, -1)
        mesh, tilt = self._mesh, np.arcsin(np.clip(core, -1, 1))
        slopes = [
            _beside(mesh, tilt, axis, 1, -np.pi / 2) - _beside(mesh, tilt, axis, -1, -np.pi / 2)
            for axis in (0, 1)
        ]
        covered = np.clip(0.5 + 2 * tilt / np.maximum(np.hypot(*slopes), 1e-12), 0, 1)
        layers = np.count_nonzero(tilt.max(axis=(0, 1)) > 0)
        area = covered.sum() * mesh.cell_size[0] * mesh.cell_size[1] / layers
        return float(np.sqrt(area / np.pi))


def _zero_within(a: complex, b: complex, c: complex, d: complex) -> Array:
    """Of the bilinear function with these values at (0, 0), (1, 0), (1, 1) and (0, 1)."""
    point, twist = np.full(2, 0.5), a - b + c - d
    for _ in range(8):  # Newton's method
        x, y = point
        value = a + (b - a) * x + (d - a) * y + twist * x * y
        slopes = np.array([b - a + twist * y, d - a + twist * x])
        step = np.linalg.lstsq([slopes.real, slopes.imag], [value.real, value.imag], rcond=None)
        point = np.clip(point - step[0], 0, 1)
    return point


def vortex_core(mesh: Mesh, m: Array, weight: Array) -> tuple[Array, float]:
    """Where mx and my of the mean over z vanish, and the sign of mz there.

    Of several such points, a vortex goes before an antivortex, and then the larger |mz|.
    """
    mean = np.einsum("ijk,ijkc->ijc", weight, m)

    def corners(values: Array) -> list[Array]:
        right = _beside(mesh, values, 0, 1, 0)
        return [values, right, _beside(mesh, right, 1, 1, 0), _beside(mesh, values, 1, 1, 0)]

    plane = corners(mean[..., 0] + 1j * mean[..., 1])
    a, b, c, d = np.angle(plane)
    # Each side is rounded as in the square beside it, so a core on a side falls into just one.
    turns = [np.round(side / (2 * np.pi)) for side in (b - a, c - b, c - d, d - a)]
    whole = np.all(corners(np.asarray(weight.any(axis=2))), axis=0)
    winding = (turns[2] + turns[3] - turns[0] - turns[1]) * whole
    if not winding.any():
        raise NotFound("there is no vortex: m winds round no point of the xy plane")
    mz = np.sum(corners(mean[..., 2]), axis=0)
    wanted = winding > 0 if winding.max() > 0 else winding < 0
    square = np.unravel_index(np.where(wanted, np.abs(mz), -1).argmax(), mz.shape)
    place = np.add(square, 0.5) + _zero_within(*(corner[square] for corner in plane))
    return place % mesh.cells[:2] * mesh.cell_size[:2], float(np.sign(mz[square]))
