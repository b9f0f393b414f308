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
from gspmag.kernels.lines import address_of
from gspmag.kernels.simd import lanes, load, prefetch, store
from gspmag.kernels.toeplitz import sum_layers
from gspmag.magnet.grid import Array
from gspmag.terms.stray.rows import Axis, pad

ALL = 0b111
_AHEAD = 1024  # bytes along a column


class Layers(NamedTuple):
    axis: Axis
    components: Array  # of m, along each of the grid's axes


class Columns(NamedTuple):
    axis: Axis
    occupied: Array  # by layer


class Product(NamedTuple):
    layers: Layers
    columns: Columns
    forward: int  # addresses
    backward: int
    tensor: Array
    results: Array  # one component of half a block, for each worker


def column_addresses(columns: Columns) -> tuple[int, int]:
    dtype, index = columns.axis.plan.twiddles.dtype, types.int64
    kinds = numba.typeof(columns), index, array_type(dtype, 4), index, array_type(dtype, 3)
    if columns.axis.cyclic:
        return address_for(_pair_forward, kinds), address_for(_pair_backward, kinds)
    return address_for(_columns_forward, kinds), address_for(_columns_backward, kinds)


def layer_address(layers: Layers, summed: bool, targets: int) -> int:
    """One component goes to the result, and all three replace the spectra."""
    many, few = (array_type(layers.axis.plan.twiddles.dtype, dimensions) for dimensions in (4, 3))
    kinds = numba.typeof(layers), many, many, types.int64, few, few
    if not summed:
        return address_for(_transform_layers, kinds)
    axis = -1 if targets == ALL else list(layers.components).index(targets.bit_length() - 1)
    return address_for(_summed_layers(layers.axis.cells, axis), kinds)


@inlined
def _along(pair: Array, part: int, layer: int, cells: int) -> fft.Line:
    start = (part * pair.shape[1] + layer) * pair.shape[2] * lanes(pair)
    return address_of(pair, start), lanes(pair) * pair.itemsize, cells, _AHEAD


@addressed
def _columns_forward(columns: Columns, i: int, pair: Array, part: int, spectrum: Array) -> None:
    axis = columns.axis
    for layer in range(len(spectrum)):
        if columns.occupied[layer]:
            line = _along(pair, part, layer, axis.cells)
            fft.from_real(axis.plan, spectrum[layer], line, i == axis.along)
        else:
            pad(spectrum[layer], 0, spectrum.shape[1])


@addressed
def _columns_backward(columns: Columns, i: int, pair: Array, part: int, spectrum: Array) -> None:
    axis = columns.axis
    for layer in range(len(spectrum)):
        if columns.occupied[layer]:
            line = _along(pair, part, layer, axis.cells)
            fft.to_real(axis.plan, spectrum[layer], line, i == axis.along)


@addressed
def _pair_forward(columns: Columns, i: int, pair: Array, part: int, spectrum: Array) -> None:
    """Both halves of a block as one complex number."""
    axis = columns.axis
    re, im, sign = (1, 0, -1) if i == axis.along else (0, 1, 1)
    for layer in range(len(spectrum)):
        line = spectrum[layer]
        if columns.occupied[layer]:
            for column in range(axis.cells):
                store(line, (column, 0), load(pair, (re, layer, column)) * sign)
                store(line, (column, lanes(line)), load(pair, (im, layer, column)))
            fft.forward(axis.plan, line)
        else:
            pad(line, 0, axis.cells)


@addressed
def _pair_backward(columns: Columns, i: int, pair: Array, part: int, spectrum: Array) -> None:
    axis = columns.axis
    re, im, sign = (1, 0, -1) if i == axis.along else (0, 1, 1)
    for layer in range(len(spectrum)):
        if columns.occupied[layer]:
            line = spectrum[layer]
            fft.backward(axis.plan, line)
            for column in range(axis.cells):
                store(pair, (re, layer, column), load(line, (column, 0)) * sign)
                store(pair, (im, layer, column), load(line, (column, lanes(line))))


@inlined
def _across(spectrum: Array, k: int, slot: int) -> fft.Line:
    row = spectrum.strides[1]
    return (
        address_of(spectrum, k * spectrum.shape[2] + slot),
        spectrum.strides[0],
        len(spectrum),
        row,
    )


@inlined
def _times_tensor(tensor: Array, k: int, half: int, work: Array) -> None:
    """`work` has the components in the grid's order. Prefetches a `half` of the next k."""
    for mode in range(tensor.shape[2]):
        for entry in range(3):
            prefetch(tensor, (k + 1, 3 * half + entry, mode))
        aa, bb = load(tensor, (k, 0, mode)), load(tensor, (k, 1, mode))
        cc, ab = load(tensor, (k, 2, mode)), load(tensor, (k, 3, mode))
        ac, bc = load(tensor, (k, 4, mode)), load(tensor, (k, 5, mode))
        for part in range(0, 2 * lanes(work), lanes(work)):
            a, b = load(work, (0, mode, part)), load(work, (1, mode, part))
            c = load(work, (2, mode, part))
            store(work, (0, mode, part), aa * a + ab * b + ac * c)
            store(work, (1, mode, part), ab * a + bb * b + bc * c)
            store(work, (2, mode, part), ac * a + bc * b + cc * c)


@addressed
def _transform_layers(
    layers: Layers, tensor: Array, spectra: Array, targets: int, result: Array, work: Array
) -> None:
    plan, width = layers.axis.plan, lanes(result)
    for k in range(len(tensor)):
        for slot in range(0, 2 * width, width):
            for a in range(3):
                line = _across(spectra[layers.components[a]], k, slot)
                fft.from_real(plan, work[a], line, a == 0)
            _times_tensor(tensor, k, slot // width, work)
            for a in range(3):
                i = layers.components[a]
                if targets >> i & 1:
                    line = _across(spectra[i] if targets == ALL else result, k, slot)
                    fft.to_real(plan, work[a], line, a == 0)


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
    for piece in range(2 * start, 2 * stop, 2 if columns.axis.cyclic else 1):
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
