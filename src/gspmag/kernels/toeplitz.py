"""The direct sum over a few layers, unrolled for each count so that it stays in registers."""

from typing import Any

from numba.core import cgutils, types
from numba.extending import intrinsic

from gspmag.kernels.register import Symbol, VectorType, emit_address, emit_prefetch, emit_splat

MOST_LAYERS = 8  # beyond this an FFT across the layers is faster
_AHEAD = 6  # frequencies. The sum reads more streams than a CPU follows by itself.


def _emit_sum(context: Any, builder: Any, kinds: Any, values: Any, layers: int) -> None:
    tensor, entries, signs, spectra, result = range(5)
    arrays = [
        context.make_array(k)(context, builder, v) for k, v in zip(kinds, values, strict=True)
    ]
    count, number = VectorType(kinds[tensor].dtype).count, cgutils.intp_t
    frequencies = builder.extract_value(arrays[tensor].shape, 1)
    line = builder.extract_value(arrays[result].shape, 1)

    def scalar(array: int, index: int) -> Any:
        return builder.load(builder.gep(arrays[array].data, [number(index)]))

    def address(array: int, row: Any, row_length: int, register: int) -> Any:
        offset = builder.add(builder.mul(row, number(row_length * count)), number(register * count))
        return emit_address(context, builder, kinds[array], values[array], offset)

    def read(array: int, row: Any, *within: int) -> Symbol:
        emit_prefetch(builder, address(array, builder.add(row, number(_AHEAD)), *within))
        return Symbol(builder, builder.load(address(array, row, *within), align=4))

    first_rows = [builder.mul(scalar(entries, j), frequencies) for j in range(3)]
    sign = [Symbol(builder, emit_splat(builder, scalar(signs, n), count)) for n in range(6)]
    with cgutils.for_range(builder, frequencies) as loop:
        rows = [builder.add(builder.mul(line, number(n)), loop.index) for n in range(3 * layers)]
        totals: dict[tuple[int, int], Symbol] = {}
        for j in range(3):
            row = builder.add(first_rows[j], loop.index)
            weights = [read(tensor, row, layers, distance) for distance in range(layers)]
            below = [weight * sign[2 * j] for weight in weights]
            above = [weight * sign[2 * j + 1] for weight in weights]
            for source in range(layers):
                for part in range(2):
                    value = read(spectra, rows[j * layers + source], 2, part)
                    for target in range(layers):
                        term = value * (above if source > target else below)[abs(target - source)]
                        key = target, part
                        totals[key] = totals[key] + term if key in totals else term
        for (target, part), total in totals.items():
            builder.store(total.value, address(result, rows[target], 2, part), align=4)


@intrinsic
def sum_layers(typer: Any, tensor: Any, entries: Any, signs: Any, spectra: Any, result: Any) -> Any:
    """result[p, k] = sum over j, q of signs[j, q > p] tensor[entries[j], k, |p-q|] spectra[j, q, k]

    The tensor has one register for each entry, and the spectra and the result have two.
    """

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        shape = context.make_array(result)(context, builder, values[4]).shape
        for layers in range(1, MOST_LAYERS + 1):
            fits = builder.icmp_signed(
                "==", builder.extract_value(shape, 0), cgutils.intp_t(layers)
            )
            with builder.if_then(fits):
                _emit_sum(context, builder, signature.args, values, layers)

    return types.void(tensor, entries, signs, spectra, result), emit
