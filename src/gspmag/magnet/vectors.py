"""Sums and combinations of whole vector fields, in one pass through memory each.

Sums are in double precision, and in an order that does not depend on the number of threads.
"""

import math

import numpy as np

from gspmag.kernels.jit import kernel, summing_kernel
from gspmag.kernels.simd import (
    lanes,
    largest_lane,
    load_first,
    maximum,
    prefetch,
    splat,
    sqrt,
    store_first,
)
from gspmag.magnet.grid import Array, Grid

_CHUNK = 2048  # numbers that stay in the first-level cache
_AHEAD = 128  # numbers to prefetch, where a loop reads more streams than a CPU follows by itself


def _chunks(size: int) -> int:
    return -(-size // _CHUNK)


def largest(values: list[float]) -> float:
    """As max, but a NaN wins."""
    return math.nan if any(map(math.isnan, values)) else max(values)


@kernel
def _copy(out: Array, values: Array) -> None:
    for n in range(len(out)):
        out[n] = values[n]


def copy(grid: Grid, out: Array, values: Array) -> None:
    grid.team.share_cells(_copy, (out.ravel(), values.ravel()))


@kernel
def _multiply(out: Array, first: Array, second: Array) -> None:
    for n in range(len(out)):
        out[n] = first[n] * second[n]


def multiply(grid: Grid, out: Array, first: Array, second: Array) -> None:
    """Of flat arrays."""
    grid.team.share_cells(_multiply, (out, first, second))


@kernel
def _add(out: Array, first: Array, second: Array) -> None:
    for n in range(len(out)):
        out[n] = first[n] + second[n]


def add(grid: Grid, out: Array, first: Array, second: Array) -> None:
    grid.team.share_cells(_add, (out.ravel(), first.ravel(), second.ravel()))


@kernel
def _subtract(out: Array, first: Array, second: Array) -> None:
    for n in range(len(out)):
        out[n] = first[n] - second[n]


def subtract(grid: Grid, out: Array, first: Array, second: Array) -> None:
    """`out` may have less precision: only the difference is rounded to it."""
    grid.team.share_cells(_subtract, (out.ravel(), first.ravel(), second.ravel()))


@summing_kernel
def _dots(stack: Array, other: Array, sums: Array, worker: int, start: int, stop: int) -> None:
    for chunk in range(start, stop):
        right = other[chunk * _CHUNK : (chunk + 1) * _CHUNK]
        for index in range(len(stack)):
            left, total = stack[index, chunk * _CHUNK : (chunk + 1) * _CHUNK], 0.0
            for n in range(len(right)):
                total += np.float64(left[n]) * np.float64(right[n])
            sums[index, chunk] = total


def dots(grid: Grid, stack: Array, other: Array) -> Array:
    """The inner product of `other` with each field in `stack`."""
    sums = np.empty((stack.size // other.size, _chunks(other.size)))
    grid.team.share(_dots, sums.shape[1], stack.reshape(-1, other.size), other.ravel(), sums)
    return sums.sum(axis=1)


def dot(grid: Grid, first: Array, second: Array) -> float:
    return float(dots(grid, first, second)[0])


@kernel
def _combine(
    out: Array, base: Array, scale: float, stack: Array, weights: Array,
    worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    for chunk in range(start, stop):
        part = slice(chunk * _CHUNK, (chunk + 1) * _CHUNK)
        target, first = out[part], base[part]
        for n in range(len(target)):
            target[n] = scale * first[n]
        for index in range(len(weights)):
            weight, term = weights[index], stack[index, part]
            if weight != 0:
                for n in range(len(target)):
                    target[n] += weight * term[n]


def combine(
    grid: Grid, out: Array, base: Array, stack: Array, weights: Array, scale: float = 1.0
) -> None:
    """out = scale base + the sum of weights[i] stack[i]. `out` may be `base`."""
    flat = out.ravel(), base.ravel(), out.dtype.type(scale), stack.reshape(-1, out.size)
    grid.team.share(_combine, _chunks(out.size), *flat, weights.astype(out.dtype))


@kernel
def _longest(stack: Array, weights: Array, worker: int, start: int, stop: int) -> float:
    peak = splat(stack, 0)
    for cell in range(start, stop, lanes(stack)):
        x = y = z = splat(stack, 0)
        for index in range(len(weights)):
            x += load_first(stack, (index, 0, cell), stop - cell) * weights[index]
            y += load_first(stack, (index, 1, cell), stop - cell) * weights[index]
            z += load_first(stack, (index, 2, cell), stop - cell) * weights[index]
            for i in range(3):
                prefetch(stack, (index, i, cell + _AHEAD))
        peak = maximum(peak, x * x + y * y + z * z)
    return math.sqrt(largest_lane(peak, stack))


def longest(grid: Grid, stack: Array, weights: Array) -> float:
    """The longest vector in the sum of weights[i] stack[i]."""
    arguments = stack.reshape(-1, 3, grid.cells), weights.astype(stack.dtype)
    return largest(grid.team.share(_longest, grid.cells, *arguments))


@kernel
def _normalise(m: Array, worker: int, start: int, stop: int) -> None:
    for cell in range(start, stop, lanes(m)):
        used = stop - cell
        x, y = load_first(m, (0, cell), used), load_first(m, (1, cell), used)
        z = load_first(m, (2, cell), used)
        scale = 1 / sqrt(maximum(x * x + y * y + z * z, splat(m, 1e-30)))
        store_first(m, (0, cell), x * scale, used)
        store_first(m, (1, cell), y * scale, used)
        store_first(m, (2, cell), z * scale, used)


def normalise(grid: Grid, m: Array) -> None:
    """In place. Empty cells stay empty."""
    grid.team.share(_normalise, grid.cells, m.reshape(3, -1))


@kernel
def _turn_along(
    out: Array, change: Array, m: Array, direction: Array, length: float,
    worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    one, floor = m.dtype.type(1), m.dtype.type(1e-30)
    for chunk in range(start, stop):
        part = slice(chunk * _CHUNK // 4, (chunk + 1) * _CHUNK // 4)
        for i in range(3):
            new, old, along = out[i, part], m[i, part], direction[i, part]
            for n in range(len(new)):
                new[n] = old[n] + length * along[n]
        x, y, z = out[0, part], out[1, part], out[2, part]
        for n in range(len(x)):
            scale = one / np.sqrt(max(x[n] * x[n] + y[n] * y[n] + z[n] * z[n], floor))
            x[n], y[n], z[n] = x[n] * scale, y[n] * scale, z[n] * scale
        for i in range(3):
            _subtract(change[i, part], out[i, part], m[i, part])


def turn_along(
    grid: Grid, out: Array, change: Array, m: Array, direction: Array, length: float
) -> None:
    """out = m + length direction, normalised, and change = out - m."""
    fields = (field.reshape(3, -1) for field in (out, change, m, direction))
    grid.team.share(_turn_along, _chunks(4 * grid.cells), *fields, m.dtype.type(length))
