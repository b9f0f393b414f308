"""One Runge-Kutta step of the local terms, with its error estimate, in one pass through memory.

The method is Merson's, of order 4. A wave that it turns by an angle x loses x^8 / 3456 of its
amplitude, where the classical method takes x^6 / 144.

A stage needs the stage before it only in the rows next to its own. So all five run down the rows
together, each one row behind the last, and what passes between them lives in small rings of rows
that stay in the cache. A thread recomputes the few rows that it shares with its neighbours.

    stage   evaluates       at time   and prepares
    1       k1 = dt F(m)    0         y2 = m + k1 / 3
    2       k2 = dt F(y2)   dt / 3    y3 = m + (k1 + k2) / 6
    3       k3 = dt F(y3)   dt / 3    y4 = m + (k1 + 3 k3) / 8
    4       k4 = dt F(y4)   dt / 2    y5 = m + (k1 - 3 k3 + 4 k4) / 2 = m + k1 - 4 (y4 - m) + 2 k4
    5       k5 = dt F(y5)   dt        m' = m + (k1 + 4 k4 + k5) / 6, projected

The error is |m' - y5|. It is a third difference in time, so it also sees what the signals do.
"""

import math
from typing import Any

import numpy as np

from gspmag.equation.composition import OWN_SCALARS, Equation
from gspmag.equation.twin import round_off
from gspmag.kernels.formula import Value, Vec, at_least, lines, scalar, sqrt
from gspmag.kernels.jit import inner, kernel
from gspmag.kernels.lines import address_of, call_line, compile_line
from gspmag.kernels.mirror import portable
from gspmag.kernels.program import Constants, Program
from gspmag.kernels.simd import lanes, splat, store
from gspmag.kernels.stencil import (
    FIRST_FREE,
    Layout,
    line_at,
    neighbourhood,
    read_line,
    row_addresses,
    wrap_row,
    write_line,
)
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import largest
from gspmag.stepping.extrapolation import extrapolate_row
from gspmag.terms.term import Cell

TIMES = (0.0, 1 / 3, 1 / 2, 1.0)  # in units of dt
_TIME_OF_STAGE = (0, 1, 1, 2, 3)
# For each stage: the share of its own k in what it prepares, and that of k1 in stages 2 and 3.
_SHARES = (1.0, 0.0), (1 / 6, 1 / 6), (3 / 8, 1 / 8), (2.0, 0.0), (1.0, 0.0)
_ERROR_ROUND_OFF = 6  # units, most of them from y4

# The groups of lines that a stage's formula has, beside the neighbourhood of its argument.
_FIELD, _INITIAL, _TOTAL, _FOLLOWING = range(FIRST_FREE, FIRST_FREE + 4)

# Where each ring starts, and how many rows it holds. Slot 0 stays zero: it is the outside.
_START, _START_ROWS = 1, 6
_STAGES, _STAGE_ROWS = 7, 3  # the arguments of stages 2 to 5
_SUM, _SUM_ROWS = 19, 5
_THIRD, _THIRD_ROWS = 24, 3  # the slow field at three times
_HALF, _HALF_ROWS = 27, 4
_END, _END_ROWS = 31, 5
_SLOTS = 36


def _stores(vectors: dict[int, Vec]) -> dict[tuple[int, int], Value]:
    return {(group, i): value for group in vectors for i, value in enumerate(vectors[group])}


def _stages(equation: Equation, constants: Constants) -> list[Program]:
    """The total is k1, and from stage 4 on k1 + 4 k4."""
    m, total, argument = lines(_INITIAL), lines(_TOTAL), Cell.m
    rate = equation.rate(lines(_FIELD))
    k = scalar(0) * rate
    first = {_TOTAL: k, _FOLLOWING: m + k * (1 / 3)}
    middle = {_FOLLOWING: m + (scalar(1) * total + k)}
    fourth = {_TOTAL: total + 2 * k, _FOLLOWING: m + (total + k - 4 * (argument - m))}
    new = m + (total + k) * (1 / 6)
    miss, last = new - argument, {_FOLLOWING: new * (1 / sqrt(at_least(new @ new, 1e-30)))}
    return [
        constants.program(_stores(first)),
        *[constants.program(_stores(middle))] * 2,
        constants.program(_stores(fourth), peak=rate @ rate),
        constants.program(_stores(last), peak=equation.body.in_cells(1.0) * (miss @ miss)),
    ]


@portable
def set_numbers(scalars: Array, speeds: Array, dt: float, signals: Any) -> None:
    """Before `sweep`. signals[i] are those at `TIMES[i]`."""
    for stage in range(len(_SHARES)):
        numbers, now = scalars[stage], signals[_TIME_OF_STAGE[stage]]
        numbers[0], numbers[1] = _SHARES[stage][0] * dt, _SHARES[stage][1]
        for index in range(len(now)):
            numbers[OWN_SCALARS + index] = now[index]
    for worker in range(len(speeds)):
        speeds[worker, 0] = 0.0


@portable
def error_and_motion(
    square: float, speeds: Array, dt: float, round_off: float
) -> tuple[float, float]:
    """From what `sweep` returns, and what it leaves in its `speeds`. A NaN stays one."""
    error, fastest = math.sqrt(square) - _ERROR_ROUND_OFF * round_off, 0.0
    for worker in range(len(speeds)):
        fastest = max(fastest, float(speeds[worker, 0]))
    return 0.0 if error < 0 else error, dt * math.sqrt(fastest)


class Substepper:
    def __init__(self, equation: Equation) -> None:
        self._grid, self._tesla = equation.body.grid, equation.tesla
        constants = Constants(equation.scalars)
        programs = _stages(equation, constants)
        self._round_off = round_off(self._grid)
        dtype = self._grid.dtype
        codes = np.array([compile_line(program, dtype, dtype) for program in programs])
        self.scalars = np.tile(constants.scalars, (len(programs), 1))
        layout, rings = equation.walk.layout(constants, dtype), equation.walk.rings(_SLOTS)
        occupied = np.ascontiguousarray(equation.body.present.any(axis=2))  # [layer, row]
        self.speeds = np.zeros((self._grid.team.size, 16))  # squared; a cache line for each thread
        self._fixed = rings, self.speeds, layout, occupied, codes, self.scalars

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
        weights: list[list[float]],
        signals: list[list[float]],
        last: Array | None,
    ) -> tuple[float, float]:
        """Returns the error and the largest motion.

        At `TIMES[i]` the signals are signals[i], and the slow field is weights[i] @ history. Its
        value at the end, in tesla, goes to `last` if that is given.
        """
        set_numbers(self.scalars, self.speeds, dt, signals)
        in_tesla = np.multiply(weights, self._tesla).astype(self._grid.dtype)
        square = self.sweep(m, out, history, in_tesla, last)
        return error_and_motion(square, self.speeds, dt, self._round_off)

    def sweep(
        self, m: Array, out: Array, history: Array, weights: Array, last: Array | None
    ) -> float:
        """The pass of `step`, with the weights in tesla."""
        fields = m, out, history, weights, out[:0] if last is None else last
        team, rows = self._grid.team, self._grid.shape[1]
        return largest(team.share(_sweep, rows, *self._fixed, *fields, pieces=1))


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


@inner
def _field_slot(time: int, row: int) -> int:
    """The field at the start goes where the first stage will put the total."""
    if time < 2:
        return _THIRD + row % _THIRD_ROWS if time else _SUM + row % _SUM_ROWS
    return _HALF + row % _HALF_ROWS if time == 2 else _END + row % _END_ROWS


@inner
def _stage_row(
    rings: Array, layout: Layout, occupied: Array, code: int, scalars: int, stage: int, row: int
) -> float:
    """Returns the largest square: of the rate in stage 4, and of the error in stage 5."""
    (layers, rows, columns), width, peak = layout.shape, rings.shape[3], 0.0
    slots = (
        _argument_slot(layout, stage, row - 1),
        _argument_slot(layout, stage, row),
        _argument_slot(layout, stage, row + 1),
    )
    initial, total = _START + row % _START_ROWS, _SUM + row % _SUM_ROWS
    field, true_row = _field_slot(stage - 1 if stage < 3 else stage - 2, row), row % rows
    following = _argument_slot(layout, stage + 1, row) if stage < 5 else total
    around = row_addresses(rings, slots)
    a, b, c = row_addresses(rings, (field, initial, total))[:3]
    d = address_of(rings, line_at(rings, following, 0))
    for layer in range(layers):
        if not occupied[layer, true_row]:  # m stays 0, for the neighbours of the next stage
            for at in range(0, 3 * width, lanes(rings)):
                store(rings, (following, layer, 0, at), splat(rings, 0))
            continue
        up = layer * rings.strides[1]
        further = a + up, b + up, c + up, d + up
        groups = neighbourhood(layout, around, rings.strides[1], layer, true_row) + further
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
                    early = _field_slot(0, row), _field_slot(1, row)
                    targets = (*early, _field_slot(2, row), _field_slot(3, row))
                    extrapolate_row(rings, targets, occupied, history, weights, row)
                    if own and len(last):
                        _write_row(rings, _END + row % _END_ROWS, last, row)
                numbers = address_of(scalars, (stage - 1) * scalars.shape[1])
                square = _stage_row(rings, layout, occupied, codes[stage - 1], numbers, stage, row)
                if stage == 5:
                    _write_row(rings, _SUM + row % _SUM_ROWS, out, row)
                if stage == 4:
                    speeds[worker, 0] = max(speeds[worker, 0], square)
                elif square > peak or square != square:
                    peak = square
    return peak
