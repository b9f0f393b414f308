"""Sums and combinations of whole vector fields, in one pass through memory each.

Sums are in double precision, and in an order that does not depend on the number of threads.
Memory is quickest where all the fields of a stack advance together, a cache line at a time.
"""

import math

from gspmag.kernels.jit import inlined, kernel
from gspmag.kernels.register import aligned_zeros, lane_count
from gspmag.kernels.simd import (
    lanes,
    largest_lane,
    load,
    load_first,
    load_like,
    maximum,
    prefetch,
    splat,
    sqrt,
    store,
    store_first,
)
from gspmag.magnet.grid import Array, Grid

CHUNK = 4096  # numbers in a thread's smallest share
_AHEAD = 128  # numbers to prefetch, where a loop reads more streams than a CPU follows by itself


def _chunks(size: int) -> int:
    return -(-size // CHUNK)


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
def _rescale(out: Array, factors: Array) -> None:
    for n in range(len(out)):
        out[n] *= factors[n]


def rescale(grid: Grid, out: Array, factors: Array) -> None:
    """As `multiply`, in place."""
    grid.team.share_cells(_rescale, (out, factors))


@kernel
def _add(out: Array, first: Array, second: Array) -> None:
    for n in range(len(out)):
        out[n] = first[n] + second[n]


def add(grid: Grid, out: Array, first: Array, second: Array) -> None:
    grid.team.share_cells(_add, (out.ravel(), first.ravel(), second.ravel()))


@kernel
def _increase(out: Array, values: Array) -> None:
    for n in range(len(out)):
        out[n] += values[n]


def increase(grid: Grid, out: Array, values: Array) -> None:
    """`add` would not use vector registers where `out` is one of its terms."""
    grid.team.share_cells(_increase, (out.ravel(), values.ravel()))


@kernel
def _subtract(out: Array, first: Array, second: Array) -> None:
    for n in range(len(out)):
        out[n] = first[n] - second[n]


def subtract(grid: Grid, out: Array, first: Array, second: Array) -> None:
    """`out` may have less precision: only the difference is rounded to it."""
    grid.team.share_cells(_subtract, (out.ravel(), first.ravel(), second.ravel()))


def empty_sums(size: int, count: int) -> Array:
    """For `count` products of fields of `size` numbers: a register for each chunk and product."""
    return aligned_zeros((_chunks(size), count, lane_count(float)), float)


@inlined
def add_products(sums: Array, first: int, stack: Array, other: Array, n: int, end: int) -> None:
    """Of the two registers from n on, to the sums from `first` on."""
    used, width = end - n, lanes(sums)
    a, b = load_like(other, n, used, sums), load_like(other, n + width, used - width, sums)
    prefetch(other, n + 4 * _AHEAD)
    prefetch(other, n + 4 * _AHEAD + width)
    for index in range(len(stack)):
        a_part = a * load_like(stack, (index, n), used, sums)
        b_part = b * load_like(stack, (index, n + width), used - width, sums)
        place = n // CHUNK, first + index
        store(sums, place, load(sums, place) + (a_part + b_part))


def totals(sums: Array) -> Array:
    products: Array = sums.sum(axis=0).sum(axis=1)
    return products


@kernel
def _dots(stack: Array, other: Array, sums: Array, worker: int, start: int, stop: int) -> None:
    end = min(stop * CHUNK, len(other))
    for n in range(start * CHUNK, end, 2 * lanes(sums)):
        add_products(sums, 0, stack, other, n, end)


def dots(grid: Grid, stack: Array, other: Array) -> Array:
    """The inner product of `other` with each field in `stack`."""
    sums = empty_sums(other.size, stack.size // other.size)
    grid.team.share(_dots, len(sums), stack.reshape(-1, other.size), other.ravel(), sums)
    return totals(sums)


def dot(grid: Grid, first: Array, second: Array) -> float:
    return float(dots(grid, first, second)[0])


@kernel
def _combine(
    out: Array, base: Array, scale: float, stack: Array, weights: Array,
    worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    end = min(stop * CHUNK, len(out))
    for n in range(start * CHUNK, end, lanes(out)):
        total = load_like(base, n, end - n, out) * scale
        for index in range(len(weights)):
            if weights[index] != 0:
                total += load_like(stack, (index, n), end - n, out) * weights[index]
                prefetch(stack, (index, n + _AHEAD))
        store_first(out, n, total, end - n)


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
