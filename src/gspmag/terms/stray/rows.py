"""The first and the last kernel of `convolution`: the transforms along the rows.

A strip is one register's width of columns in one layer. A block is one register's worth of row
frequencies. A strip without a magnetic cell is not transformed, and its field is 0.

    halves   [component, block, re or im, layer, column, lane]
"""

from typing import NamedTuple

import numpy as np
from numba.core import types

from gspmag.kernels import fft
from gspmag.kernels.calls import address_for, array_type, call_at
from gspmag.kernels.jit import addressed, inlined, kernel
from gspmag.kernels.lines import address_of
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
from gspmag.magnet.grid import Array

_CACHE_LINE = 64  # bytes


class Axis(NamedTuple):
    plan: fft.Plan
    along: int  # the component of m
    cells: int
    cyclic: bool  # periodic, and transformed at its own length


class Rows(NamedTuple):
    axis: Axis
    length: int  # of the transform
    stride: int  # from one row of a field to the next
    starts: Array  # of each layer, in a component of a field
    occupied: Array  # [layer, strip], and after each layer's strips whether any of them is
    gather: int  # addresses, if the axis is cyclic
    scatter: int


@inlined
def pad(work: Array, start: int, stop: int) -> None:
    for register in range(2 * start, 2 * stop):
        store(work, register * lanes(work), splat(work, 0))


@inlined
def _move(work: Array, source: int, target: int) -> None:
    store(work, (target, 0), load(work, (source, 0)))
    store(work, (target, lanes(work)), load(work, (source, lanes(work))))


@addressed
def _gather(work: Array, modes: Array) -> None:
    """Bring the rows `modes`, which ascend, to the front."""
    for index in range(len(modes)):
        _move(work, modes[index], index)


@addressed
def _scatter(work: Array, modes: Array, length: int) -> None:
    """Undo `_gather`, with zeros in the other rows."""
    end = length
    for index in range(len(modes) - 1, -1, -1):
        _move(work, index, modes[index])
        pad(work, modes[index] + 1, end)
        end = modes[index]


def cyclic_addresses(axis: Axis) -> tuple[int, int]:
    """So that other magnets need not compile them."""
    if not axis.cyclic:
        return 0, 0
    kinds = array_type(axis.plan.twiddles.dtype, 2), array_type(np.dtype(np.intp), 1)
    return address_for(_gather, kinds), address_for(_scatter, (*kinds, types.int64))


@inlined
def _place(halves: Array, strip: int) -> tuple[int, int, int]:
    """Its component, counted from the first in the call, its layer and its number in that."""
    layers, strips = halves.shape[3], halves.shape[4] // lanes(halves)
    return strip // (layers * strips), strip // strips % layers, strip % strips


@inlined
def _line(values: Array, start: int, stride: int, cells: int) -> fft.Line:
    return address_of(values, start), stride * values.itemsize, cells, _CACHE_LINE


@inlined
def _prefetch_tile(half: Array, block: int, part: int, layer: int, column: int) -> None:
    """A strip's tiles lie too far apart for the CPU to foresee them."""
    width = lanes(half)
    for offset in range(0, width * width, _CACHE_LINE // half.itemsize):
        prefetch(half, (block, part, layer, column, offset))


@kernel
def rows_forward(
    rows: Rows, modes: Array, columns: int, halves: Array, works: Array, first: int, sources: Array,
    worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    work, spare, width, axis = works[worker, 0], works[worker, 1], lanes(sources), rows.axis
    for item in range(start, stop):
        i, layer, strip = _place(halves, item)
        half, column = halves[first + i], strip * width
        at = i * sources.shape[1] + rows.starts[layer] + column
        if not rows.occupied[layer, strip]:
            pad(work, 0, len(half) * width)
        else:
            line = _line(sources, at, rows.stride, axis.cells)
            if column + width > columns:
                line = _line(spare, 0, width, axis.cells)
                for row in range(axis.cells):
                    cells = load_first(sources, at + row * rows.stride, columns - column)
                    store(spare, row * width, cells)
            fft.from_real(axis.plan, work, line, first + i == axis.along)
            pad(work, rows.length, len(half) * width)
            if axis.cyclic:
                call_at(rows.gather, (work, modes))
        for block in range(len(half) if rows.occupied[layer, -1] else 0):
            for part in range(2):
                tile = (block * width, part * width)
                transpose(work, tile, 2 * width, half, (block, part, layer, column), width)
                _prefetch_tile(half, block, part, layer, column + width)


@kernel
def rows_backward(
    rows: Rows, modes: Array, columns: int, halves: Array, works: Array, first: int, targets: Array,
    worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    work, spare, width, axis = works[worker, 0], works[worker, 1], lanes(targets), rows.axis
    for item in range(start, stop):
        i, layer, strip = _place(halves, item)
        half, column = halves[first + i], strip * width
        at = i * targets.shape[1] + rows.starts[layer] + column
        is_whole = rows.occupied[layer, strip] and column + width <= columns
        if not rows.occupied[layer, strip]:
            pad(spare, 0, (axis.cells + 1) // 2)
        else:
            for block in range(len(half)):
                for part in range(2):
                    tile = (block * width, part * width)
                    transpose(half, (block, part, layer, column), width, work, tile, 2 * width)
                    _prefetch_tile(half, block, part, layer, column + width)
            if axis.cyclic:
                call_at(rows.scatter, (work, modes, axis.cells))
            line = _line(spare, 0, width, axis.cells)
            if is_whole:
                line = _line(targets, at, rows.stride, axis.cells)
            fft.to_real(axis.plan, work, line, first + i == axis.along)
        for row in range(0 if is_whole else axis.cells):
            store_first(targets, at + row * rows.stride, load(spare, row * width), columns - column)
