"""The middle kernel of `convolution`: along the columns, across the layers, and back.

Half a block is small enough to stay in the cache from its first transform to its last. Each of the
three parts has variants, and is called by address so that only those in use are compiled.

    spectra  [half a block or worker, component, layer, column frequency, two registers]
"""

from functools import cache
from typing import NamedTuple

import numba
from numba.core import types

from gspmag.kernels import fft
from gspmag.kernels.calls import address_for, array_type, call_at
from gspmag.kernels.jit import Kernel, addressed, inlined, kernel
from gspmag.kernels.simd import lanes, load, prefetch, splat, store
from gspmag.kernels.toeplitz import sum_layers
from gspmag.magnet.grid import Array
from gspmag.terms.stray.rows import Axis, pad, twist, untwist

ALL = 0b111


class Layers(NamedTuple):
    axis: Axis
    components: Array  # of m, along each of the grid's axes
    entries: Array  # which of the tensor's couples h_i to m_j


class Product(NamedTuple):
    layers: Layers
    columns: Axis
    forward: int  # addresses
    backward: int
    tensor: Array
    results: Array  # one component of half a block, for each worker


def column_addresses(columns: Axis) -> tuple[int, int]:
    dtype, index = columns.twists.dtype, types.int64
    kinds = numba.typeof(columns), index, array_type(dtype, 4), index, array_type(dtype, 3)
    if columns.cyclic:
        return address_for(_pair_forward, kinds), address_for(_pair_backward, kinds)
    return address_for(_columns_forward, kinds), address_for(_columns_backward, kinds)


def layer_address(layers: Layers, summed: bool, targets: int) -> int:
    """One component goes to the result, and all three replace the spectra."""
    many, few = (array_type(layers.axis.twists.dtype, dimensions) for dimensions in (4, 3))
    kinds = numba.typeof(layers), many, many, types.int64, few, few
    if not summed:
        return address_for(_transform_layers, kinds)
    axis = -1 if targets == ALL else list(layers.components).index(targets.bit_length() - 1)
    return address_for(_summed_layers(layers.axis.cells, axis), kinds)


@inlined
def _prefetch_column(half: Array, spectrum: Array, layer: int, column: int) -> None:
    prefetch(half, (layer, column + 32))
    prefetch(spectrum, (layer, column + 16, 0))
    prefetch(spectrum, (layer, column + 16, lanes(half)))


@addressed
def _columns_forward(columns: Axis, i: int, pair: Array, part: int, spectrum: Array) -> None:
    half, twists = pair[part], columns.twists[i]
    for layer in range(len(half)):
        line = spectrum[layer]
        for column in range(columns.cells):
            twist(line, column, twists, load(half, (layer, column)))
            _prefetch_column(half, spectrum, layer, column)
        pad(line, columns.cells, len(twists))
        fft.forward(columns.plan, line)


@addressed
def _columns_backward(columns: Axis, i: int, pair: Array, part: int, spectrum: Array) -> None:
    half, twists = pair[part], columns.twists[i]
    for layer in range(len(half)):
        line = spectrum[layer]
        fft.backward(columns.plan, line)
        for column in range(columns.cells):
            store(half, (layer, column), untwist(line, column, twists))


@addressed
def _pair_forward(columns: Axis, i: int, pair: Array, part: int, spectrum: Array) -> None:
    """Both halves of a block as one complex number. A cyclic axis has one twist for all cells."""
    cos, sin = columns.twists[i, 0, 0], columns.twists[i, 0, 1]
    for layer in range(len(spectrum)):
        line = spectrum[layer]
        for column in range(columns.cells):
            a, b = load(pair, (0, layer, column)), load(pair, (1, layer, column))
            store(line, (column, 0), a * cos - b * sin)
            store(line, (column, lanes(line)), b * cos + a * sin)
        fft.forward(columns.plan, line)


@addressed
def _pair_backward(columns: Axis, i: int, pair: Array, part: int, spectrum: Array) -> None:
    cos, sin = columns.twists[i, 0, 0], columns.twists[i, 0, 1]
    for layer in range(len(spectrum)):
        line = spectrum[layer]
        fft.backward(columns.plan, line)
        for column in range(columns.cells):
            a, b = load(line, (column, 0)), load(line, (column, lanes(line)))
            store(pair, (0, layer, column), a * cos + b * sin)
            store(pair, (1, layer, column), b * cos - a * sin)


@addressed
def _transform_layers(
    across: Layers, tensor: Array, spectra: Array, targets: int, result: Array, work: Array
) -> None:
    layers, width, total = across.axis, lanes(result), work[3]
    length = layers.twists.shape[1]
    for k in range(tensor.shape[1]):
        for slot in range(0, 2 * width, width):
            for j in range(3):
                line, twists = work[j], layers.twists[j]
                for layer in range(layers.cells):
                    twist(line, layer, twists, load(spectra, (j, layer, k, slot)))
                    prefetch(spectra, (j, layer, k + 1, slot))
                pad(line, layers.cells, length)
                fft.forward(layers.plan, line)
            for i in range(3):
                if not targets >> i & 1:
                    continue
                entries, twists = across.entries[i], layers.twists[i]
                for mode in range(length):
                    real = imaginary = splat(total, 0)
                    for j in range(3):
                        weight = load(tensor, (entries[j], k, mode))
                        real += weight * load(work, (j, mode, 0))
                        imaginary += weight * load(work, (j, mode, width))
                    store(total, (mode, 0), real)
                    store(total, (mode, width), imaginary)
                fft.backward(layers.plan, total)
                out = spectra[i] if targets == ALL else result
                for layer in range(layers.cells):
                    store(out, (layer, k, slot), untwist(total, layer, twists))


@cache
def _summed_layers(count: int, axis: int) -> Kernel:
    def summed_layers(
        layers: Layers, tensor: Array, spectra: Array, targets: int, result: Array, work: Array
    ) -> None:
        sum_layers(tensor, layers.components, spectra, result, count, axis)

    return addressed(summed_layers)


@kernel
def multiply(
    product: Product, halves: Array, works: Array, all_spectra: Array,
    sources: int, targets: int, across: int, keep: bool, worker: int, start: int, stop: int,
) -> None:  # fmt: skip
    """`sources` and `targets` have a bit for each component; `targets` has none, one or all."""
    work, result, columns = works[worker], product.results[worker], product.columns
    for piece in range(2 * start, 2 * stop, 2 if columns.cyclic else 1):
        block, part = piece // 2, piece % 2
        spectra, tensor = all_spectra[piece if keep else worker], product.tensor[block]
        for i in range(3):
            if sources >> i & 1:
                call_at(product.forward, (columns, i, halves[i, block], part, spectra[i]))
        if targets:
            call_at(across, (product.layers, tensor, spectra, targets, result, work))
        for i in range(3):
            if targets >> i & 1:
                field = spectra[i] if targets == ALL else result
                call_at(product.backward, (columns, i, halves[i, block], part, field))
