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

from gspmag.grid import Array, Grid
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
from gspmag.kernels.vectors import largest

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

    def step(
        self, m: Array, out: Array, dt: float, history: Array, weights: Array, applied: Array
    ) -> float:
        """Returns the error. The slow field at time i is applied[i] + weights[i] @ history."""
        grid = self._grid
        numbers = weights.astype(grid.dtype), applied.astype(grid.dtype)
        arguments = self._rings, self._terms, m, out, dt, history, *numbers
        return largest(grid.team.share(_sweep, grid.shape[1], *arguments, pieces=1))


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
def _uniform(like: Array, vector: Array) -> Triple:
    return splat(like, vector[0]), splat(like, vector[1]), splat(like, vector[2])


@inlined
def _plus(total: Triple, weight: float, x: Vector, y: Vector, z: Vector) -> Triple:
    return total[0] + x * weight, total[1] + y * weight, total[2] + z * weight


@kernel
def _extrapolate_row(
    rings: Array, history: Array, weights: Array, applied: Array, row: int
) -> None:
    """The field at the start goes where the first stage will put the sum."""
    slots, _, layers, _, columns = history.shape
    uniform = _uniform(rings, applied[0]), _uniform(rings, applied[1]), _uniform(rings, applied[2])
    for layer in range(layers):
        to_start = _at(rings, _SUM + row % _SUM_ROWS, layer)
        to_middle = _at(rings, _MIDDLE + row % _MIDDLE_ROWS, layer)
        to_end = _at(rings, _END + row % _END_ROWS, layer)
        for column in range(0, columns, lanes(rings)):
            start, middle, end = uniform
            for j in range(slots):
                if weights[2, j] == 0:  # a slot that is not in use
                    continue
                x = load_first(history, (j, 0, layer, row, column), columns - column)
                y = load_first(history, (j, 1, layer, row, column), columns - column)
                z = load_first(history, (j, 2, layer, row, column), columns - column)
                for i in range(3):
                    prefetch(history, (j, i, layer, row + 1, column))
                start = _plus(start, weights[0, j], x, y, z)
                middle = _plus(middle, weights[1, j], x, y, z)
                end = _plus(end, weights[2, j], x, y, z)
            _put(rings, to_start + column, start[0], start[1], start[2])
            _put(rings, to_middle + column, middle[0], middle[1], middle[2])
            _put(rings, to_end + column, end[0], end[1], end[2])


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
            scale = 1 / sqrt(maximum(x * x + y * y + z * z, splat(rings, 1e-30)))
            x, y, z = x * scale, y * scale, z * scale
            _put(rings, total + column, kx, ky, kz)
            _put(rings, following + column, x, y, z)
            if own:
                store_first(out, (0, layer, row, column), x, columns - column)
                store_first(out, (1, layer, row, column), y, columns - column)
                store_first(out, (2, layer, row, column), z, columns - column)
    return largest_lane(peak, rings) if stage == 5 else 0.0


@kernel
def _sweep(
    all_rings: Array, terms: LocalTerms, m: Array, out: Array, dt: float,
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
                if square > peak or square != square:
                    peak = square
    return dt / 6 * math.sqrt(peak)
