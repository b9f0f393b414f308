"""The kernels of `convolution`: along the rows, then all the rest, then back along the rows.

A strip is one register's width of columns in one layer. A block is one register's worth of row
frequencies, and is small enough to stay in the cache from its first transform to its last.

    halves   [component, block, re or im, layer, column, lane]
    spectra  [half a block or worker, component, layer, column frequency, two registers]
"""

from typing import NamedTuple

from gspmag.kernels import fft
from gspmag.kernels.jit import inlined, kernel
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
from gspmag.kernels.toeplitz import sum_layers
from gspmag.magnet.grid import Array


class Axis(NamedTuple):
    plan: fft.Plan
    twists: Array  # [component, cell, re or im]
    cells: int
    cyclic: bool  # periodic, and transformed at its own length


class Product(NamedTuple):
    layers: Axis
    columns: Axis
    summed: bool  # over the layers, where they are not transformed
    tensor: Array
    entries: Array
    signs: Array
    results: Array  # one component of half a block, for each worker


@inlined
def _twist(work: Array, row: int, twists: Array, value: Vector) -> None:
    at = 2 * row * lanes(work)
    store(work, at, value * twists[row, 0])
    store(work, at + lanes(work), value * twists[row, 1])


@inlined
def _untwist(work: Array, row: int, twists: Array) -> Vector:
    at = 2 * row * lanes(work)
    return load(work, at) * twists[row, 0] + load(work, at + lanes(work)) * twists[row, 1]


@inlined
def _pad(work: Array, start: int, stop: int) -> None:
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


@kernel
def _gather(work: Array, modes: Array) -> None:
    """Bring the rows `modes`, which ascend, to the front."""
    for index in range(len(modes)):
        _move(work, modes[index], index)


@kernel
def _scatter(work: Array, modes: Array, length: int) -> None:
    """Undo `_gather`, with zeros in the other rows."""
    end = length
    for index in range(len(modes) - 1, -1, -1):
        _move(work, index, modes[index])
        _pad(work, modes[index] + 1, end)
        end = modes[index]


@kernel
def rows_forward(
    rows: Axis, modes: Array, columns: int, halves: Array, works: Array, i: int, source: Array,
    worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    half, work, twists, width = halves[i], works[worker, 0], rows.twists[i], lanes(source)
    strips = half.shape[3] // width
    for strip in range(start, stop):
        layer, column = strip // strips, strip % strips * width
        for row in range(rows.cells):
            at = (layer * rows.cells + row) * columns + column
            _twist(work, row, twists, load_first(source, at, columns - column))
            prefetch(source, at + 2 * width)
            _prefetch_tiles(half, layer, column, row)
        _pad(work, rows.cells, len(half) * width)
        fft.forward(rows.plan, work)
        if rows.cyclic:
            _gather(work, modes)
        for block in range(len(half)):
            for part in range(2):
                tile = (block * width, part * width)
                transpose(work, tile, 2 * width, half, (block, part, layer, column), width)


@kernel
def rows_backward(
    rows: Axis, modes: Array, columns: int, halves: Array, works: Array, i: int, target: Array,
    worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    half, work, twists, width = halves[i], works[worker, 0], rows.twists[i], lanes(target)
    strips = half.shape[3] // width
    for strip in range(start, stop):
        layer, column = strip // strips, strip % strips * width
        for block in range(len(half)):
            for part in range(2):
                tile = (block * width, part * width)
                transpose(half, (block, part, layer, column), width, work, tile, 2 * width)
        if rows.cyclic:
            _scatter(work, modes, rows.cells)
        fft.backward(rows.plan, work)
        for row in range(rows.cells):
            at = (layer * rows.cells + row) * columns + column
            store_first(target, at, _untwist(work, row, twists), columns - column)
            prefetch(target, at + 2 * width)
            _prefetch_tiles(half, layer, column + width, row)


@inlined
def _prefetch_column(half: Array, spectrum: Array, layer: int, column: int) -> None:
    prefetch(half, (layer, column + 32))
    prefetch(spectrum, (layer, column + 16, 0))
    prefetch(spectrum, (layer, column + 16, lanes(half)))


@inlined
def _columns_forward(columns: Axis, i: int, half: Array, spectrum: Array) -> None:
    twists = columns.twists[i]
    for layer in range(len(half)):
        line = spectrum[layer]
        for column in range(columns.cells):
            _twist(line, column, twists, load(half, (layer, column)))
            _prefetch_column(half, spectrum, layer, column)
        _pad(line, columns.cells, len(twists))
        fft.forward(columns.plan, line)


@inlined
def _columns_backward(columns: Axis, i: int, spectrum: Array, half: Array) -> None:
    twists = columns.twists[i]
    for layer in range(len(half)):
        line = spectrum[layer]
        fft.backward(columns.plan, line)
        for column in range(columns.cells):
            store(half, (layer, column), _untwist(line, column, twists))


@kernel
def _pair_forward(columns: Axis, i: int, pair: Array, spectrum: Array) -> None:
    """Both halves of a block as one complex number. A cyclic axis has one twist for all cells."""
    cos, sin = columns.twists[i, 0, 0], columns.twists[i, 0, 1]
    for layer in range(len(spectrum)):
        line = spectrum[layer]
        for column in range(columns.cells):
            a, b = load(pair, (0, layer, column)), load(pair, (1, layer, column))
            store(line, (column, 0), a * cos - b * sin)
            store(line, (column, lanes(line)), b * cos + a * sin)
        fft.forward(columns.plan, line)


@kernel
def _pair_backward(columns: Axis, i: int, spectrum: Array, pair: Array) -> None:
    cos, sin = columns.twists[i, 0, 0], columns.twists[i, 0, 1]
    for layer in range(len(spectrum)):
        line = spectrum[layer]
        fft.backward(columns.plan, line)
        for column in range(columns.cells):
            a, b = load(line, (column, 0)), load(line, (column, lanes(line)))
            store(pair, (0, layer, column), a * cos + b * sin)
            store(pair, (1, layer, column), b * cos - a * sin)


@inlined
def _transform_layers(
    product: Product, tensor: Array, spectra: Array, targets: int, result: Array, work: Array
) -> None:
    """One component goes to `result`; all three replace `spectra`."""
    layers, width, total = product.layers, lanes(result), work[3]
    length = layers.twists.shape[1]
    for k in range(tensor.shape[1]):
        for slot in range(0, 2 * width, width):
            for j in range(3):
                line, twists = work[j], layers.twists[j]
                for layer in range(layers.cells):
                    _twist(line, layer, twists, load(spectra, (j, layer, k, slot)))
                    prefetch(spectra, (j, layer, k + 1, slot))
                _pad(line, layers.cells, length)
                fft.forward(layers.plan, line)
            for i in range(3):
                if not targets >> i & 1:
                    continue
                entries, signs, twists = product.entries[i], product.signs[i], layers.twists[i]
                for mode in range(length):
                    real = imaginary = splat(total, 0)
                    for j in range(3):
                        weight = load(tensor, (entries[j], k, mode)) * signs[j, 0]
                        real += weight * load(work, (j, mode, 0))
                        imaginary += weight * load(work, (j, mode, width))
                    store(total, (mode, 0), real)
                    store(total, (mode, width), imaginary)
                fft.backward(layers.plan, total)
                out = spectra[i] if targets == 0b111 else result
                for layer in range(layers.cells):
                    store(out, (layer, k, slot), _untwist(total, layer, twists))


@kernel
def multiply(
    product: Product, halves: Array, works: Array, all_spectra: Array,
    sources: int, targets: int, keep: bool, worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    """`sources` and `targets` have a bit for each component; `targets` has none, one or all."""
    work, result = works[worker], product.results[worker]
    paired = product.columns.cyclic
    for piece in range(2 * start, 2 * stop, 2 if paired else 1):
        block, part = piece // 2, piece % 2
        spectra, tensor = all_spectra[piece if keep else worker], product.tensor[block]
        for i in range(3):
            if sources >> i & 1 and paired:
                _pair_forward(product.columns, i, halves[i, block], spectra[i])
            elif sources >> i & 1:
                _columns_forward(product.columns, i, halves[i, block, part], spectra[i])
        if targets and not product.summed:
            _transform_layers(product, tensor, spectra, targets, result, work)
        for i in range(3):
            if targets >> i & 1:
                if product.summed:
                    sum_layers(tensor, product.entries[i], product.signs[i], spectra, result)
                field = spectra[i] if targets == 0b111 and not product.summed else result
                if paired:
                    _pair_backward(product.columns, i, field, halves[i, block])
                else:
                    _columns_backward(product.columns, i, field, halves[i, block, part])
