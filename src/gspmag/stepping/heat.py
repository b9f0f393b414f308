"""(I - c Laplacian)^-1 on a box, with Neumann boundaries by ghost cells, or periodic ones.

The Laplacian separates. A cosine transform makes it diagonal along the rows, a small dense matrix
along the layers, and what is left is a tridiagonal system along the columns for each mode.

Along periodic rows and layers Hartley's cos + sin takes the place of the cosines. Periodic columns
add one bond to the tridiagonal system, for which the formula of Sherman and Morrison corrects.
"""

import numpy as np

from gspmag.kernels import fft
from gspmag.kernels.jit import inlined, inner, kernel
from gspmag.kernels.simd import (
    Vector,
    lanes,
    load,
    load_first,
    prefetch,
    splat,
    store,
    store_first,
    transpose,
)
from gspmag.magnet.grid import Array, Grid
from gspmag.stepping.heat_factors import Factors, factorise

_RUN = 8  # columns whose layers are mixed while they are in the cache


class HeatSolver:
    """Solves (I - c Laplacian) u = r, with c in the square of the mesh's unit of length."""

    def __init__(self, grid: Grid, c: float) -> None:
        self.grid = grid
        self.factors = factorise(grid, c)
        self._strips = self.factors.modes.shape[2] // (2 * grid.lanes)

    def solve(self, values: Array) -> None:
        """Replace the flat array r by u."""
        team, (layers, rows, _) = self.grid.team, self.grid.shape
        if layers * rows == 1:
            _solve_line(self.factors, values)
            return
        team.share(_to_modes, layers * self._strips, self.factors, values)
        team.share(_solve_columns, len(self.factors.modes), self.factors)
        team.share(_from_modes, layers * self._strips, self.factors, values)


@kernel
def _to_modes(factors: Factors, values: Array, worker: int, start: int, stop: int) -> None:
    """Makhoul's cosine transform (1980), of two registers at once as one complex number."""
    work, modes, width = factors.fft_work[worker], factors.modes, lanes(values)
    rows, columns = len(factors.phase), factors.pivots.shape[1]
    strips = modes.shape[2] // (2 * width)
    for item in range(start, stop):
        layer, column = item // strips, item % strips * 2 * width
        for row in range(rows):
            slot = factors.slot[row]
            at = (layer * rows + row) * columns + column
            store(work, (slot, 0), load_first(values, at, columns - column))
            store(work, (slot, width), load_first(values, at + width, columns - column - width))
            prefetch(values, at + 3 * width)
            prefetch(values, at + 4 * width)
        fft.forward(factors.plan, work)
        for k in range(rows):
            here, mirror = factors.position[k], factors.position[rows - k if k else 0]
            cos, sin = factors.phase[k, 0], factors.phase[k, 1]
            a, b = load(work, (here, 0)), load(work, (here, width))
            c, d = load(work, (mirror, 0)), load(work, (mirror, width))
            store(work, (rows + k, 0), (a + c) * cos - (b - d) * sin)
            store(work, (rows + k, width), (b + d) * cos + (a - c) * sin)
        for block in range(len(modes)):
            for part in range(0, 2 * width, width):
                tile = (rows + block * width, part)
                transpose(work, tile, 2 * width, modes, (block, layer, column + part), width)


@inlined
def _store_four(target: Array, mode: int, column: int, values: tuple[Vector, ...]) -> None:
    store(target, (mode, column), values[0])
    store(target, (mode, column + 1), values[1])
    store(target, (mode, column + 2), values[2])
    store(target, (mode, column + 3), values[3])


@inner
def _mix_layers(basis: Array, source: Array, target: Array, first: int, end: int) -> None:
    """target = basis @ source on some columns. Four of them and two modes share their loads."""
    for column in range(first, end, 4):
        for mode in range(0, len(basis), 2):
            other = min(mode + 1, len(basis) - 1)
            a = b = c = d = e = f = g = h = splat(source, 0)
            for layer in range(len(basis)):
                u, v = splat(source, basis[mode, layer]), splat(source, basis[other, layer])
                p, q = load(source, (layer, column)), load(source, (layer, column + 1))
                r, s = load(source, (layer, column + 2)), load(source, (layer, column + 3))
                a, b, c, d = a + u * p, b + u * q, c + u * r, d + u * s
                e, f, g, h = e + v * p, f + v * q, g + v * r, h + v * s
            _store_four(target, mode, column, (a, b, c, d))
            _store_four(target, other, column, (e, f, g, h))


@inner
def _close_rings(wrap: Array, work: Array) -> None:
    for mode in range(len(work)):
        jump = load(work, (mode, 0)) - load(work, (mode, len(wrap) - 1))
        for column in range(len(wrap)):
            value = load(work, (mode, column)) - jump * load(wrap, (column, mode))
            store(work, (mode, column), value)


@kernel
def _solve_columns(factors: Factors, worker: int, start: int, stop: int) -> None:
    work, pivots, coupling = factors.column_work[worker], factors.pivots, factors.coupling
    columns, layers = pivots.shape[1:3]
    for block in range(start, stop):
        modes = factors.modes[block]
        for first in range(0, columns, _RUN):
            end = min(first + _RUN, columns)
            _mix_layers(factors.to_layer_modes, modes, work, first, end)
            for column in range(first, end):
                for mode in range(layers):
                    value = load(work, (mode, column))
                    if column > 0:
                        value += load(work, (mode, column - 1)) * coupling
                    store(work, (mode, column), value * load(pivots, (block, column, mode)))
        for first in range((columns - 1) // _RUN * _RUN, -1, -_RUN):
            end = min(first + _RUN, columns)
            for column in range(min(end, columns - 1) - 1, first - 1, -1):
                for mode in range(layers):
                    weight = load(pivots, (block, column, mode)) * coupling
                    after = load(work, (mode, column + 1))
                    store(work, (mode, column), load(work, (mode, column)) + weight * after)
            if not factors.wrap.size:
                _mix_layers(factors.from_layer_modes, work, modes, first, end)
        if factors.wrap.size:
            _close_rings(factors.wrap[block], work)
            _mix_layers(factors.from_layer_modes, work, modes, 0, columns)


@kernel
def _from_modes(factors: Factors, values: Array, worker: int, start: int, stop: int) -> None:
    work, modes, width = factors.fft_work[worker], factors.modes, lanes(values)
    rows, columns = len(factors.phase), factors.pivots.shape[1]
    strips = modes.shape[2] // (2 * width)
    for item in range(start, stop):
        layer, column = item // strips, item % strips * 2 * width
        for block in range(len(modes)):
            for part in range(0, 2 * width, width):
                tile = (rows + block * width, part)
                transpose(modes, (block, layer, column + part), width, work, tile, 2 * width)
        for k in range(rows):
            cos, sin = factors.phase[k, 0], factors.phase[k, 1]
            a, b = load(work, (rows + k, 0)), load(work, (rows + k, width))
            if k > 0:
                a += load(work, (2 * rows - k, width))
                b -= load(work, (2 * rows - k, 0))
            store(work, (factors.position[k], 0), a * cos + b * sin)
            store(work, (factors.position[k], width), b * cos - a * sin)
        fft.backward(factors.plan, work)
        for row in range(rows):
            slot = factors.slot[row]
            at = (layer * rows + row) * columns + column
            store_first(values, at, load(work, (slot, 0)), columns - column)
            store_first(values, at + width, load(work, (slot, width)), columns - column - width)
            prefetch(values, at + 3 * width)
            prefetch(values, at + 4 * width)


@kernel
def solve_alone(factors: Factors, values: Array) -> None:
    """The whole solve on one thread, for compiled loops."""
    blocks, layers, padded_columns, width = factors.modes.shape
    if layers * len(factors.phase) > 1:
        strips = layers * (padded_columns // (2 * width))
        _to_modes(factors, values, np.intp(0), np.intp(0), strips)
        _solve_columns(factors, np.intp(0), np.intp(0), blocks)
        _from_modes(factors, values, np.intp(0), np.intp(0), strips)
    else:
        _solve_line(factors, values)


@kernel
def _solve_line(factors: Factors, values: Array) -> None:
    """A line of cells needs no transform."""
    pivots, carried = factors.pivots, factors.coupling - factors.coupling
    for cell in range(len(values)):
        pivot = pivots[0, cell, 0, 0]
        carried = values[cell] * pivot + factors.coupling * pivot * carried
        values[cell] = carried
    for cell in range(len(values) - 2, -1, -1):
        carried = values[cell] + factors.coupling * pivots[0, cell, 0, 0] * carried
        values[cell] = carried
    jump = values[0] - values[-1]
    for cell in range(factors.wrap.shape[1]):
        values[cell] -= jump * factors.wrap[0, cell, 0, 0]
