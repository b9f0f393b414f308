"""(I - c Laplacian)^-1 on a box, with Neumann boundaries by ghost cells, or periodic ones.

The Laplacian separates. A cosine transform makes it diagonal along the rows, a small dense matrix
along the layers, and what is left is a tridiagonal system along the columns for each mode.

Along periodic rows and layers Hartley's cos + sin takes the place of the cosines. Periodic columns
add one bond to the tridiagonal system, for which the formula of Sherman and Morrison corrects.
"""

from typing import NamedTuple

import numpy as np

from gspmag.kernels import fft
from gspmag.kernels.jit import inner, kernel
from gspmag.kernels.simd import (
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

_RUN = 8  # columns whose layers are mixed while they are in the cache


class Factors(NamedTuple):
    """All that a solve needs. A block is one register's worth of row modes."""

    plan: fft.Plan
    slot: Array  # the row of the FFT's buffer that takes each row of cells
    position: Array  # the row of the FFT's buffer that holds each frequency
    phase: Array  # turns an FFT into a cosine transform, or into Hartley's
    to_layer_modes: Array
    from_layer_modes: Array  # also takes out the factor that the cosine transforms leave
    coupling: float  # minus the off-diagonal entry along the columns
    pivots: Array  # inverted, [block, column, layer mode, lane]
    wrap: Array  # as `pivots`: the share of u[0] - u[-1] to take off. Empty for open columns
    modes: Array  # [block, layer, column, lane]
    fft_work: Array  # one for each worker
    column_work: Array


def _eigenvalues(cells: int, periodic: bool) -> Array:
    """Of minus the second difference."""
    return 4 * np.sin(np.pi * np.arange(cells) / (cells if periodic else 2 * cells)) ** 2


def _eigenvectors(cells: int, periodic: bool) -> Array:
    k = np.arange(cells)
    if periodic:
        basis = np.cos(2 * np.pi * np.outer(k, k) / cells - np.pi / 4)
    else:
        basis = np.cos(np.pi * np.outer(k, k + 0.5) / cells)
    return np.divide(basis, np.linalg.norm(basis, axis=1, keepdims=True))


def _slots_and_phases(rows: int, periodic: bool) -> tuple[Array, Array]:
    k = np.arange(rows)
    if periodic:
        return k, np.exp(-0.25j * np.pi * (k > 0))
    return np.where(k % 2, rows - 1 - k // 2, k // 2), np.exp(-0.5j * np.pi * k / rows)


def _inverse_pivots(shift: Array, coupling: float, columns: int) -> Array:
    # Written for the pivot's excess over the coupling, the recurrence subtracts nothing.
    pivots, excess = np.empty((columns, *shift.shape)), shift
    for column in range(columns - 1):
        pivots[column] = 1 / (excess + coupling)
        excess = shift + coupling * excess * pivots[column]
    pivots[-1] = 1 / excess
    return pivots


def _wrap(pivots: Array, coupling: float) -> Array:
    """c z / (1 + c v . z), where the open system takes z to v = (1, 0, ..., 0, -1)."""
    from_last = np.cumprod((coupling * pivots)[::-1], axis=0)[::-1]  # c z for (0, ..., 0, 1)
    both = from_last[::-1] - from_last
    both[np.abs(both) < 1e-20] = 0  # subnormal numbers are slow
    return np.divide(both, 1 + 2 * both[0])


def _by_block(values: Array, grid: Grid) -> Array:
    columns, layers, modes = values.shape
    blocked = grid.zeros(modes // grid.lanes, columns, layers, grid.lanes)
    blocked[...] = values.reshape(columns, layers, len(blocked), grid.lanes).transpose(2, 0, 1, 3)
    return blocked


class HeatSolver:
    """Solves (I - c Laplacian) u = r, with c in the square of the mesh's unit of length."""

    def __init__(self, grid: Grid, c: float) -> None:
        self.grid = grid
        layers, rows, columns = grid.shape
        by_layer, by_row, by_column = c / grid.spacing**2
        blocks = grid.registers(rows)
        self._strips = -(-columns // (2 * grid.lanes))
        padded_columns = self._strips * 2 * grid.lanes + 1  # odd, to spread over the cache's sets

        shift = np.ones((layers, blocks * grid.lanes))
        across = by_layer * _eigenvalues(layers, grid.periodic[0])
        shift[:, :rows] += across[:, None] + by_row * _eigenvalues(rows, grid.periodic[1])
        pivots = _inverse_pivots(shift, by_column, columns)
        basis = _eigenvectors(layers, grid.periodic[0])
        slots, phases = _slots_and_phases(rows, grid.periodic[1])
        self.factors = Factors(
            fft.make_plan(rows, grid.dtype),
            slots,
            np.argsort(fft.frequencies(rows)),
            fft.as_pairs(phases, grid.dtype),
            basis.astype(grid.dtype),
            np.ascontiguousarray(basis.T / (2 * rows), grid.dtype),
            grid.dtype.type(by_column),
            _by_block(pivots, grid),
            _by_block(_wrap(pivots, by_column) if grid.periodic[2] else pivots[:0], grid),
            grid.zeros(blocks, layers, padded_columns, grid.lanes),
            grid.zeros(grid.team.size, rows + blocks * grid.lanes, 2 * grid.lanes),
            grid.zeros(grid.team.size, layers, padded_columns, grid.lanes),
        )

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


@inner
def _mix_layers(basis: Array, source: Array, target: Array, first: int, end: int) -> None:
    """target = basis @ source on some columns, four at a time for four independent sums."""
    for column in range(first, end, 4):
        for mode in range(len(basis)):
            a = b = c = d = splat(source, 0)
            for layer in range(len(basis)):
                weight = splat(source, basis[mode, layer])
                a += weight * load(source, (layer, column))
                b += weight * load(source, (layer, column + 1))
                c += weight * load(source, (layer, column + 2))
                d += weight * load(source, (layer, column + 3))
            store(target, (mode, column), a)
            store(target, (mode, column + 1), b)
            store(target, (mode, column + 2), c)
            store(target, (mode, column + 3), d)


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
            _mix_layers(factors.from_layer_modes, work, modes, np.intp(0), columns)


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
