"""Fields of sources that do not follow m. They are computed once, in double precision."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.mesh import Mesh
from gspmag.terms.stray.convolution import Convolution
from gspmag.terms.stray.images import ONWARDS, derivatives, periodic_tensor, repeats_of


def _convolver(grid: Grid, octant: Array) -> Callable[[Array], Array]:
    """v -> -octant * v, in the user's layout."""
    convolution = Convolution(grid, Counter(), octant=lambda *_: octant)
    source, target = grid.vector_field(), grid.vector_field()

    def convolved(values: Array) -> Array:
        source[...] = grid.inward(values)
        convolution.field(source, target)
        return grid.outward(target)

    return convolved


def of_current(mesh: Mesh, J: Array) -> Array:
    """H in A/m, for J in A/m^2 by cell: the sum of J x K, with K = V <r / (4 pi r^3)>.

    K_a is odd along a, and the convolution takes a diagonal that is even. So it gets
    K_a / sin(angle_a), with an angle that grows with the offset along a. The sine of the difference
    between target and source then splits into a factor for each, twice.
    """
    grid = Grid(mesh)
    turn = [2 * math.pi if axis in mesh.periodic else math.pi / 2 for axis in "xyz"]
    angles = np.stack(mesh.centres(), axis=-1) - np.divide(mesh.cell_size, 2)
    angles *= np.divide(turn, mesh.size)
    cos, sin = np.cos(angles), np.sin(angles)

    K = grid.spacing.max() * derivatives(
        grid.shape, grid.spacing, repeats_of(mesh, grid.axes), [[0], [1], [2]]
    )
    sines = grid.inward(sin)[list(grid.axes)]
    octant = np.zeros((6, *grid.shape))
    np.divide(K, sines, out=octant[:3], where=abs(sines) > 1e-12)  # elsewhere K is 0
    even = _convolver(grid, -octant)

    def times_K(v: Array) -> Array:
        products: Array = sin * even(cos * v) - cos * even(sin * v)
        return products

    # H_x = J_y K_z - J_z K_y, and so on in turn.
    first, second = (np.roll(times_K(np.roll(J, turns, -1)), turns, -1) for turns in (1, -1))
    return first - second


def of_continuation(mesh: Mesh, axis: int, faces: Array) -> Array:
    """The H of two faces of M, one at either end of `axis`, that repeat outwards without end."""
    x, y, z = (n + 2 * (along == axis) for along, n in enumerate(mesh.cells))
    grid, M = Grid(replace(mesh, cells=(x, y, z))), np.zeros((x, y, z, 3))
    np.moveaxis(M, axis, 0)[[0, -1]] = np.moveaxis(faces, axis, 0)
    repeats = repeats_of(mesh, grid.axes)
    repeats[grid.axes.index(axis)] = ONWARDS
    H = _convolver(grid, periodic_tensor(grid.shape, grid.spacing, repeats))(M)
    return H.take(range(1, mesh.cells[axis] + 1), axis)
