"""The direct sum over a few layers, unrolled for each count so that it stays in registers.

The weight between two layers depends on their distance, and is even or odd in its sign. So the
sums of mirrored layers meet only sums, or only differences, which halves the products.
"""

from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

from numba.core import cgutils, types
from numba.extending import intrinsic

from gspmag.kernels.register import REGISTER_BYTES, Symbol, VectorType, emit_address, emit_prefetch

MOST_LAYERS = 8  # beyond this an FFT across the layers is faster
_AHEAD = 6  # frequencies. The spectra are more streams than a CPU follows by itself.
_TENSOR_AHEAD = 4096  # bytes
_AXES = range(3)
_ENTRY = ((0, 3, 4), (3, 1, 5), (4, 5, 2))  # of the tensor, for a pair of axes

Read = Callable[..., Symbol]
Signed = list[tuple[int, Symbol]]


def _is_odd(a: int, b: int) -> bool:
    return (a == 0) != (b == 0)


def _sign(a: int, b: int, target: int, source: int) -> int:
    if not _is_odd(a, b):
        return 1
    above = (source > target) - (source < target)
    return above if a == 0 else -above


def _total(terms: Signed) -> tuple[int, Symbol]:
    """The sum, as a sign and a value."""
    (sign, total), *rest = sorted(terms, key=lambda term: -term[0])
    for other, value in rest:
        total = total + value if other == sign else total - value
    return sign, total


def _formula(layers: int, tensor: Read, spectra: Read) -> Callable[[int, int, int], Symbol]:
    """The result along an axis, in a layer, for one of the two registers."""
    last = layers - 1

    @cache
    def folded(b: int, source: int, parity: int, part: int) -> Symbol:
        near, far = spectra(b, source, part), spectra(b, last - source, part)
        return near + far if parity > 0 else near - far

    @cache
    def weight(entry: int, shares: tuple[tuple[int, int], ...]) -> tuple[int, Symbol]:
        return _total([(n // abs(n), tensor(entry, d)) for d, n in shares for _ in range(abs(n))])

    @cache
    def half(a: int, target: int, parity: int, part: int) -> Signed:
        terms = []
        for b in _AXES:
            own = -parity if _is_odd(a, b) else parity
            for source in range((layers + (own > 0)) // 2):
                shares: Counter[int] = Counter()
                for layer, factor in {last - source: own, source: 1}.items():
                    shares[abs(target - layer)] += factor * _sign(a, b, target, layer)
                if kept := tuple(sorted((d, n) for d, n in shares.items() if n)):
                    sign, value = weight(_ENTRY[a][b], kept)
                    terms.append((sign, value * folded(b, source, own, part)))
        return [_total(terms)] if terms else []

    def result(a: int, layer: int, part: int) -> Symbol:
        target, side = (layer, 1) if 2 * layer <= last else (last - layer, -1)
        odd = [(side * sign, value) for sign, value in half(a, target, -1, part)]
        sign, value = _total(half(a, target, 1, part) + odd)
        return value if sign > 0 else value * -1.0

    return result


def _emit_sum(
    context: Any, builder: Any, kinds: Any, values: Any, layers: int, only: int | None
) -> None:
    tensor, components, spectra, result = range(4)
    arrays = [context.make_array(kinds[n])(context, builder, values[n]) for n in range(4)]
    count, number = VectorType(kinds[tensor].dtype).count, cgutils.intp_t
    frequencies = builder.extract_value(arrays[tensor].shape, 0)
    line = builder.extract_value(arrays[result].shape, 1)
    firsts = [
        builder.mul(builder.load(builder.gep(arrays[components].data, [number(a)])), number(layers))
        for a in _AXES
    ]

    def address(array: int, row: Any, row_length: int, register: int) -> Any:
        offset = builder.add(builder.mul(row, number(row_length * count)), number(register * count))
        return emit_address(context, builder, kinds[array], values[array], offset)

    def read(array: int, row: Any, *within: int) -> Symbol:
        if array == spectra and only is not None:  # otherwise they were only just written
            emit_prefetch(builder, address(array, builder.add(row, number(_AHEAD)), *within))
        return Symbol(builder, builder.load(address(array, row, *within), align=4))

    with cgutils.for_range(builder, frequencies) as loop:

        def row_of(first: Any, layer: int) -> Any:
            return builder.add(builder.mul(builder.add(first, number(layer)), line), loop.index)

        @cache
        def weights(entry: int, distance: int) -> Symbol:
            return read(tensor, loop.index, 6 * layers, entry * layers + distance)

        for register in range(0, 6 * layers, 64 // REGISTER_BYTES):
            ahead = register + _TENSOR_AHEAD // REGISTER_BYTES
            emit_prefetch(builder, address(tensor, loop.index, 6 * layers, ahead))

        given = {
            (b, layer, part): read(spectra, row_of(firsts[b], layer), 2, part)
            for b in _AXES
            for layer in range(layers)
            for part in range(2)
        }
        formula = _formula(layers, weights, lambda *key: given[key])
        for a in _AXES if only is None else [only]:
            array, first = (spectra, firsts[a]) if only is None else (result, number(0))
            for layer in sorted(range(layers), key=lambda n: min(n, layers - 1 - n)):
                for part in range(2):
                    target = address(array, row_of(first, layer), 2, part)
                    builder.store(formula(a, layer, part).value, target, align=4)


@intrinsic(prefer_literal=True)
def sum_layers(
    typer: Any, tensor: Any, components: Any, spectra: Any, result: Any, layers: Any, axis: Any
) -> Any:
    """h[a, p, k] = 2 sum over b, q of sign(a, b, p, q) tensor[k, ab, |p - q|] m[b, q, k]

    a and b are axes, the layers' first, and m[b] is spectra[components[b]]. The result along
    `axis` goes to `result`, or if that is -1 all three replace the spectra. The tensor has one
    register for each entry, and the spectra and the result have two.
    """
    if not (isinstance(layers, types.Literal) and isinstance(axis, types.Literal)):
        return None

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        only = None if axis.literal_value < 0 else axis.literal_value
        _emit_sum(context, builder, signature.args, values, layers.literal_value, only)

    return types.void(tensor, components, spectra, result, layers, axis), emit
