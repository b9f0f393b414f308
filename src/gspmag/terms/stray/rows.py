"""The first and the last kernel of `convolution`: the transforms along the rows.

A strip is one register's width of columns in one layer. A block is one register's worth of row
frequencies.

    halves   [component, block, re or im, layer, column, lane]
"""

from typing import NamedTuple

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
from gspmag.magnet.grid import Array


class Axis(NamedTuple):
    plan: fft.Plan
    twists: Array  # [component, cell, re or im]
    cells: int
    cyclic: bool  # periodic, and transformed at its own length


@inlined
def twist(work: Array, row: int, twists: Array, value: Vector) -> None:
    at = 2 * row * lanes(work)
    store(work, at, value * twists[row, 0])
    store(work, at + lanes(work), value * twists[row, 1])


@inlined
def untwist(work: Array, row: int, twists: Array) -> Vector:
    at = 2 * row * lanes(work)
    return load(work, at) * twists[row, 0] + load(work, at + lanes(work)) * twists[row, 1]


@inlined
def pad(work: Array, start: int, stop: int) -> None:
    for register in range(2 * start, 2 * stop):
        store(work, register * lanes(work), splat(work, 0))


@inlined
def _prefetch_tiles(half: Array, layer: int, column: int, row: int) -> None:
    """A strip's tiles lie too far apart for the CPU to foresee them."""
    block, offset = row // lanes(half), row % lanes(half)
    prefetch(half, (block, 0, layer, column + offset))
    prefetch(half, (block, 1, layer, column + offset))


@inlined
def _move(work: Array, source: int, target: int) -> None:
    store(work, (target, 0), load(work, (source, 0)))
    store(work, (target, lanes(work)), load(work, (source, lanes(work))))


@inner
def _gather(work: Array, modes: Array) -> None:
    """Bring the rows `modes`, which ascend, to the front."""
    for index in range(len(modes)):
        _move(work, modes[index], index)


@inner
def _scatter(work: Array, modes: Array, length: int) -> None:
    """Undo `_gather`, with zeros in the other rows."""
    end = length
    for index in range(len(modes) - 1, -1, -1):
        _move(work, index, modes[index])
        pad(work, modes[index] + 1, end)
        end = modes[index]


@inlined
def _place(halves: Array, strip: int) -> tuple[int, int, int]:
    """Its component, counted from the first in the call, its layer and its first column."""
    layers, strips = halves.shape[3], halves.shape[4] // lanes(halves)
    return strip // (layers * strips), strip // strips % layers, strip % strips * lanes(halves)


@kernel
def rows_forward(
    rows: Axis, modes: Array, columns: int, halves: Array, works: Array, first: int, sources: Array,
    worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    work, width = works[worker, 0], lanes(sources)
    for strip in range(start, stop):
        i, layer, column = _place(halves, strip)
        source, half, twists = sources[i], halves[first + i], rows.twists[first + i]
        for row in range(rows.cells):
            at = (layer * rows.cells + row) * columns + column
            twist(work, row, twists, load_first(source, at, columns - column))
            prefetch(source, at + 2 * width)
            _prefetch_tiles(half, layer, column, row)
        pad(work, rows.cells, len(half) * width)
        fft.forward(rows.plan, work)
        if rows.cyclic:
            _gather(work, modes)
        for block in range(len(half)):
            for part in range(2):
                tile = (block * width, part * width)
                transpose(work, tile, 2 * width, half, (block, part, layer, column), width)


@kernel
def rows_backward(
    rows: Axis, modes: Array, columns: int, halves: Array, works: Array, first: int, targets: Array,
    worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    work, width = works[worker, 0], lanes(targets)
    for strip in range(start, stop):
        i, layer, column = _place(halves, strip)
        target, half, twists = targets[i], halves[first + i], rows.twists[first + i]
        for block in range(len(half)):
            for part in range(2):
                tile = (block * width, part * width)
                transpose(half, (block, part, layer, column), width, work, tile, 2 * width)
        if rows.cyclic:
            _scatter(work, modes, rows.cells)
        fft.backward(rows.plan, work)
        for row in range(rows.cells):
            at = (layer * rows.cells + row) * columns + column
            store_first(target, at, untwist(work, row, twists), columns - column)
            prefetch(target, at + 2 * width)
            _prefetch_tiles(half, layer, column + width, row)
