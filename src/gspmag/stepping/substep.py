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
from collections.abc import Sequence

import numpy as np

from gspmag.equation.composition import OWN_SCALARS, Equation
from gspmag.kernels.formula import Value, Vec, at_least, lines, scalar, sqrt
from gspmag.kernels.jit import inlined, inner, kernel
from gspmag.kernels.lines import address_of, call_line, compile_line
from gspmag.kernels.program import Constants
from gspmag.kernels.simd import Vector, lanes, load_first, prefetch, splat, store
from gspmag.kernels.stencil import (
    FIRST_FREE,
    Layout,
    line_at,
    neighbourhood,
    read_line,
    wrap_row,
    write_line,
)
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import largest

Triple = tuple[Vector, Vector, Vector]

# The groups of lines that a stage's formula has, beside the neighbourhood of its argument.
_FIELD, _EARLIER, _INITIAL, _TOTAL, _FOLLOWING = range(FIRST_FREE, FIRST_FREE + 5)
# For each stage, in units of dt: the share of its k in the sum, and in the next stage's argument.
_SHARES = np.array([(1 / 6, 1 / 2), (1 / 3, 1 / 2), (1 / 3, 1), (1 / 6, 0), (0, 0)])
_TIMES = [0, 1, 1, 2, 2]

# Where each ring starts, and how many rows it holds. Slot 0 stays zero: it is the outside.
_START, _START_ROWS = 1, 5
_STAGES, _STAGE_ROWS = 6, 3  # the arguments of stages 2 to 5
_SUM, _SUM_ROWS = 18, 5
_MIDDLE, _MIDDLE_ROWS = 23, 3  # the slow field at two times
_END, _END_ROWS = 26, 5
_SLOTS = 31


def _stores(total: Vec, following: Vec) -> dict[tuple[int, int], Value]:
    groups = (_TOTAL, total), (_FOLLOWING, following)
    return {(group, i): value for group, vector in groups for i, value in enumerate(vector)}


class Substepper:
    def __init__(self, equation: Equation) -> None:
        self._grid, self._tesla = equation.body.grid, equation.tesla
        constants, k = Constants(equation.scalars), equation.rate(lines(_FIELD))
        total, miss = lines(_EARLIER) + scalar(0) * k, lines(_EARLIER) - k
        projected = total / sqrt(at_least(total @ total, 1e-30))
        programs = (
            *[constants.program(_stores(total, lines(_INITIAL) + scalar(1) * k))] * 3,
            constants.program(_stores(k, projected), peak=k @ k),  # the sum's slot takes k4
            constants.program({}, peak=miss @ miss),
        )
        dtype = self._grid.dtype
        self._codes = np.array([compile_line(program, dtype, dtype) for program in programs])
        self._scalars = np.tile(constants.scalars, (len(programs), 1))
        self._signals = self._scalars[:, OWN_SCALARS : equation.scalars]
        self._layout, self._rings = (
            equation.walk.layout(constants, dtype),
            equation.walk.rings(_SLOTS),
        )
        self._occupied = np.ascontiguousarray(equation.body.present.any(axis=2))  # [layer, row]
        self._speeds = np.zeros((self._grid.team.size, 16))  # squared; a cache line for each thread

    @classmethod
    def of(cls, equation: Equation) -> "Substepper":
        substepper: Substepper = equation.keep(cls, lambda: cls(equation))
        return substepper

    def step(
        self,
        m: Array,
        out: Array,
        dt: float,
        history: Array,
        weights: Array,
        signals: Sequence[Sequence[float]],
        last: Array | None,
    ) -> tuple[float, float]:
        """Returns the error and the largest motion.

        At the start, the middle and the end, the slow field is weights[i] @ history. Its value
        at the end, in tesla, goes to `last` if that is given.
        """
        self._scalars[:, :OWN_SCALARS] = dt * _SHARES
        self._signals[:] = [signals[time] for time in _TIMES]
        self._speeds[:, 0] = 0
        fixed = self._rings, self._speeds, self._layout, self._occupied, self._codes, self._scalars
        fields = m, out, history, (weights * self._tesla).astype(self._grid.dtype)
        rows, kept = self._grid.shape[1], out[:0] if last is None else last
        squares = self._grid.team.share(_sweep, rows, *fixed, *fields, kept, pieces=1)
        return dt / 6 * math.sqrt(largest(squares)), dt * math.sqrt(max(self._speeds[:, 0]))


@inner
def _argument_slot(layout: Layout, stage: int, row: int) -> int:
    if not (layout.wraps[1] or 0 <= row < layout.shape[1]):
        return 0
    if stage == 1:
        return _START + row % _START_ROWS
    return _STAGES + (stage - 2) * _STAGE_ROWS + row % _STAGE_ROWS


@inner
def _read_row(rings: Array, layout: Layout, m: Array, row: int) -> None:
    (layers, rows, columns), slot = layout.shape, _START + row % _START_ROWS
    for layer in range(layers):
        for i in range(3):
            first = ((i * layers + layer) * rows + row % rows) * columns
            read_line(rings, line_at(rings, slot, layer) + i * rings.shape[3], m, first, columns)
    if layout.wraps[2]:
        wrap_row(rings, slot, columns)


@inner
def _write_row(rings: Array, slot: int, out: Array, row: int) -> None:
    _, layers, rows, columns = out.shape
    for layer in range(layers):
        for i in range(3):
            at = line_at(rings, slot, layer) + i * rings.shape[3]
            write_line(rings, at, out, ((i * layers + layer) * rows + row) * columns, columns)


@inlined
def _at_three_times(like: Array, table: Array, index: int) -> Triple:
    return splat(like, table[0, index]), splat(like, table[1, index]), splat(like, table[2, index])


@inlined
def _plus(total: Triple, shares: Triple, value: Vector) -> Triple:
    return total[0] + value * shares[0], total[1] + value * shares[1], total[2] + value * shares[2]


@inner
def _extrapolate_row(
    rings: Array, occupied: Array, history: Array, weights: Array, row: int
) -> None:
    """The field at the start goes where the first stage will put the sum.

    Two registers of one component at a time: the sums for all three crowd the registers of AVX2.
    """
    slots, _, layers, rows, columns = history.shape
    width = lanes(rings)
    targets = _SUM + row % _SUM_ROWS, _MIDDLE + row % _MIDDLE_ROWS, _END + row % _END_ROWS
    row %= rows
    for layer in range(layers):
        for i in range(3 if occupied[layer, row] else 0):
            for column in range(0, columns, 2 * width):
                left = right = splat(rings, 0), splat(rings, 0), splat(rings, 0)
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
                    at = line_at(rings, targets[time], layer) + i * rings.shape[3] + column
                    store(rings, at, left[time])
                    store(rings, at + width, right[time])  # may be padding, unused in these slots


@inner
def _stage_row(
    rings: Array, layout: Layout, occupied: Array, code: int, scalars: int, stage: int, row: int
) -> float:
    """Returns the largest square: of k4 in stage 4, and of k4 - k5 in stage 5."""
    (layers, rows, columns), width, peak = layout.shape, rings.shape[3], 0.0
    slots = (
        _argument_slot(layout, stage, row - 1),
        _argument_slot(layout, stage, row),
        _argument_slot(layout, stage, row + 1),
    )
    initial, total = _START + row % _START_ROWS, _SUM + row % _SUM_ROWS
    field = _MIDDLE + row % _MIDDLE_ROWS if stage < 4 else _END + row % _END_ROWS
    following, true_row = _argument_slot(layout, min(stage + 1, 5), row), row % rows
    for layer in range(layers):
        if not occupied[layer, true_row]:  # m stays 0, for the neighbours of the next stage
            for at in range(0, 3 * width if stage < 5 else 0, lanes(rings)):
                store(rings, (following, layer, 0, at), splat(rings, 0))
            continue
        groups = neighbourhood(rings, layout, slots, layer, true_row) + (  # noqa: RUF005
            address_of(rings, line_at(rings, total if stage == 1 else field, layer)),
            address_of(rings, line_at(rings, initial if stage == 1 else total, layer)),
            address_of(rings, line_at(rings, initial, layer)),
            address_of(rings, line_at(rings, total, layer)),
            address_of(rings, line_at(rings, following, layer)),
        )
        square = call_line(code, groups, scalars, 0, width, columns)
        if square > peak or square != square:
            peak = square
    if layout.wraps[2] and stage < 5:
        wrap_row(rings, following, columns)
    return peak


@kernel
def _sweep(
    all_rings: Array, speeds: Array, layout: Layout, occupied: Array, codes: Array, scalars: Array,
    m: Array, out: Array, history: Array, weights: Array, last: Array,
    worker: int, start: int, stop: int,
) -> float:  # fmt: skip
    rings, peak = all_rings[worker], 0.0
    first, end = (start - 5, stop + 5) if layout.wraps[1] else (0, layout.shape[1])
    for front in range(max(first, start - 5), stop + 5):
        if front < end:
            _read_row(rings, layout, m, front)
        for stage in range(1, 6):
            row, shared = front - stage, 5 - stage
            if max(first, start - shared) <= row < min(end, stop + shared):
                own = start <= row < stop
                if stage == 1:
                    _extrapolate_row(rings, occupied, history, weights, row)
                    if own and len(last):
                        _write_row(rings, _END + row % _END_ROWS, last, row)
                numbers = address_of(scalars, (stage - 1) * scalars.shape[1])
                square = _stage_row(rings, layout, occupied, codes[stage - 1], numbers, stage, row)
                if stage == 4:
                    if own:
                        _write_row(rings, _argument_slot(layout, stage + 1, row), out, row)
                    speeds[worker, 0] = max(speeds[worker, 0], square)
                elif square > peak or square != square:
                    peak = square
    return peak
