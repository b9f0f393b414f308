"""One RK4 step of the local terms, with its error estimate, in a single pass through memory.

A stage needs the stage before it only in the rows next to its own. So all five run down the rows
together, each one row behind the last, and what passes between them lives in small rings of rows
that stay in the cache. A thread recomputes the few rows that it shares with its neighbours.

    stage   evaluates                  at time   and prepares
    1       k1 = F(m)                  start     m + dt/2 k1
    2       k2 = F(m + dt/2 k1)        middle    m + dt/2 k2
    3       k3 = F(m + dt/2 k2)        middle    m + dt k3
    4       k4 = F(m + dt k3)          end       m' = m + dt/6 (k1 + 2 k2 + 2 k3 + k4), projected
    5       k5 = F(m')                 end       the error dt/6 |k4 - k5| of the third-order pair
"""

import math

import numpy as np

from gspmag.kernels.jit import inlined, kernel
from gspmag.kernels.simd import (
    Vector,
    lanes,
    load,
    load_first,
    maximum,
    prefetch,
    splat,
    sqrt,
    store,
    store_first,
)
from gspmag.kernels.torque import LocalTerms, largest_lane, rate
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.vectors import largest

Triple = tuple[Vector, Vector, Vector]

# Where each ring starts, and how many rows it holds. Slot 0 stays zero: it is the outside.
_START, _START_ROWS = 1, 5
_STAGES, _STAGE_ROWS = 6, 3  # the arguments of stages 2 to 5
_SUM, _SUM_ROWS = 18, 5
_MIDDLE, _MIDDLE_ROWS = 23, 3  # the slow field at two times
_END, _END_ROWS = 26, 5
_SLOTS = 31


class Substepper:
    def __init__(self, grid: Grid, terms: LocalTerms) -> None:
        self._grid, self._terms = grid, terms
        layers, _, columns = grid.shape
        # A register of zeros before and after each line is the free boundary.
        width = (grid.registers(columns) + 2) * grid.lanes
        self._rings = grid.zeros(grid.team.size, _SLOTS, layers, 3, width)
        self._speeds = np.zeros((grid.team.size, 16))  # squared; a cache line for each thread

    def step(
        self, m: Array, out: Array, dt: float, history: Array, weights: Array, applied: Array
    ) -> tuple[float, float]:
        """Returns the error and the largest motion.

        The slow field at time i is applied[i] + weights[i] @ history.
        """
        grid = self._grid
        numbers = weights.astype(grid.dtype), applied.astype(grid.dtype)
        arguments = self._rings, self._speeds, self._terms, m, out, dt, history, *numbers
        self._speeds[:, 0] = 0
        error = largest(grid.team.share(_sweep, grid.shape[1], *arguments, pieces=1))
        return error, dt * math.sqrt(max(self._speeds[:, 0]))


@inlined
def _get(rings: Array, at: int) -> Triple:
    line = rings.shape[3]
    return load(rings, at), load(rings, at + line), load(rings, at + 2 * line)


@inlined
def _put(rings: Array, at: int, x: Vector, y: Vector, z: Vector) -> None:
    line = rings.shape[3]
    store(rings, at, x)
    store(rings, at + line, y)
    store(rings, at + 2 * line, z)


@inlined
def _at(rings: Array, slot: int, layer: int) -> int:
    """The offset of a line's first cell."""
    _, layers, _, line = rings.shape
    return (
        (slot * layers + layer) * 3 * line + lanes(rings) if 0 <= layer < layers else lanes(rings)
    )


@inlined
def _argument_slot(stage: int, row: int, rows: int) -> int:
    if not 0 <= row < rows:
        return 0
    if stage == 1:
        return _START + row % _START_ROWS
    return _STAGES + (stage - 2) * _STAGE_ROWS + row % _STAGE_ROWS


@kernel
def _read_row(rings: Array, m: Array, row: int) -> None:
    _, layers, _, columns = m.shape
    for layer in range(layers):
        at = _at(rings, _START + row % _START_ROWS, layer)
        for i in range(3):
            for column in range(0, columns, lanes(m)):
                value = load_first(m, (i, layer, row, column), columns - column)
                store(rings, at + i * rings.shape[3] + column, value)


@inlined
def _at_three_times(like: Array, table: Array, index: int) -> Triple:
    return splat(like, table[0, index]), splat(like, table[1, index]), splat(like, table[2, index])


@inlined
def _plus(total: Triple, shares: Triple, value: Vector) -> Triple:
    return total[0] + value * shares[0], total[1] + value * shares[1], total[2] + value * shares[2]


@kernel
def _extrapolate_row(
    rings: Array, history: Array, weights: Array, applied: Array, row: int
) -> None:
    """The field at the start goes where the first stage will put the sum.

    Two registers of one component at a time: the sums for all three crowd the registers of AVX2.
    """
    slots, _, layers, _, columns = history.shape
    width = lanes(rings)
    targets = _SUM + row % _SUM_ROWS, _MIDDLE + row % _MIDDLE_ROWS, _END + row % _END_ROWS
    for layer in range(layers):
        for i in range(3):
            for column in range(0, columns, 2 * width):
                left = right = _at_three_times(rings, applied, i)
                for j in range(slots):
                    if weights[2, j] == 0:  # a slot that is not in use
                        continue
                    shares, rest = _at_three_times(rings, weights, j), columns - column
                    value = load_first(history, (j, i, layer, row, column), rest)
                    left = _plus(left, shares, value)
                    value = load_first(history, (j, i, layer, row, column + width), rest - width)
                    right = _plus(right, shares, value)
                    prefetch(history, (j, i, layer, row + 1, column))
                    prefetch(history, (j, i, layer, row + 1, column + width))
                for time in range(3):
                    at = _at(rings, targets[time], layer) + i * rings.shape[3] + column
                    store(rings, at, left[time])
                    store(rings, at + width, right[time])  # may be padding, unused in these slots


@inlined
def _neighbours(rings: Array, terms: LocalTerms, lines: tuple[int, ...], offset: int) -> Vector:
    here, before, after, below, above = lines
    beside = load(rings, here + offset - 1) + load(rings, here + offset + 1)
    by_row = load(rings, before + offset) + load(rings, after + offset)
    by_layer = load(rings, below + offset) + load(rings, above + offset)
    return beside * terms.coupling[2] + by_row * terms.coupling[1] + by_layer * terms.coupling[0]


@kernel
def _stage_row(
    rings: Array, terms: LocalTerms, out: Array, dt: float, stage: int, row: int, own: bool
) -> float:
    """Returns the largest square: of k4 in stage 4, and of k4 - k5 in stage 5."""
    _, layers, rows, columns = out.shape
    line, slot = rings.shape[3], _argument_slot(stage, row, rows)
    field_slot = _MIDDLE + row % _MIDDLE_ROWS if stage < 4 else _END + row % _END_ROWS
    reach = splat(rings, dt if stage == 3 else dt / 2)
    share = splat(rings, dt / 3 if stage in (2, 3) else dt / 6)
    peak = splat(rings, 0)
    for layer in range(layers):
        lines = (
            _at(rings, slot, layer),
            _at(rings, _argument_slot(stage, row - 1, rows), layer),
            _at(rings, _argument_slot(stage, row + 1, rows), layer),
            _at(rings, slot, layer - 1),
            _at(rings, slot, layer + 1),
        )
        start = _at(rings, _START + row % _START_ROWS, layer)
        total = _at(rings, _SUM + row % _SUM_ROWS, layer)
        field = total if stage == 1 else _at(rings, field_slot, layer)
        earlier = start if stage == 1 else total
        following = _at(rings, _argument_slot(stage + 1, row, rows), layer)
        for column in range(0, columns, lanes(rings)):
            x, y, z = _get(rings, lines[0] + column)
            hx, hy, hz = _get(rings, field + column)
            hx += _neighbours(rings, terms, lines, column)
            hy += _neighbours(rings, terms, lines, column + line)
            hz += _neighbours(rings, terms, lines, column + 2 * line)
            kx, ky, kz = rate(terms, x, y, z, hx, hy, hz)
            x, y, z = _get(rings, earlier + column)
            if stage == 5:  # the sum's slot holds k4 by now
                x, y, z = x - kx, y - ky, z - kz
                peak = maximum(peak, x * x + y * y + z * z)
                continue
            x, y, z = x + share * kx, y + share * ky, z + share * kz
            if stage < 4:
                _put(rings, total + column, x, y, z)
                x, y, z = _get(rings, start + column)
                _put(rings, following + column, x + reach * kx, y + reach * ky, z + reach * kz)
                continue
            peak = maximum(peak, kx * kx + ky * ky + kz * kz)
            scale = 1 / sqrt(maximum(x * x + y * y + z * z, splat(rings, 1e-30)))
            x, y, z = x * scale, y * scale, z * scale
            _put(rings, total + column, kx, ky, kz)
            _put(rings, following + column, x, y, z)
            if own:
                store_first(out, (0, layer, row, column), x, columns - column)
                store_first(out, (1, layer, row, column), y, columns - column)
                store_first(out, (2, layer, row, column), z, columns - column)
    return largest_lane(peak, rings) if stage >= 4 else 0.0


@kernel
def _sweep(
    all_rings: Array, speeds: Array, terms: LocalTerms, m: Array, out: Array, dt: float,
    history: Array, weights: Array, applied: Array, worker: int, start: int, stop: int,
) -> float:  # fmt: skip
    rings, rows, peak = all_rings[worker], m.shape[2], 0.0
    for front in range(max(0, start - 5), stop + 5):
        if front < rows:
            _read_row(rings, m, front)
        for stage in range(1, 6):
            row, shared = front - stage, 5 - stage
            if max(0, start - shared) <= row < min(rows, stop + shared):
                if stage == 1:
                    _extrapolate_row(rings, history, weights, applied, row)
                square = _stage_row(rings, terms, out, dt, stage, row, start <= row < stop)
                if stage == 4:
                    speeds[worker, 0] = max(speeds[worker, 0], square)
                elif square > peak or square != square:
                    peak = square
    return dt / 6 * math.sqrt(peak)
