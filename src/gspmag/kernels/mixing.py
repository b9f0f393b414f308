"""Several weighted sums of a few fields, unrolled so that the weights stay in registers."""

from functools import reduce
from operator import add
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.types.containers import UniTuple
from numba.extending import intrinsic

from gspmag.kernels.register import (
    Symbol,
    VectorType,
    emit_address,
    emit_member,
    emit_prefetch,
    emit_splat,
)
from gspmag.kernels.simd import emit_load_first

_WORD = cgutils.intp_t


def _weights(context: Any, builder: Any, kind: Any, table: Any, shape: tuple[int, int]) -> Any:
    data = emit_member(context, builder, kind, table, "data")
    length = builder.extract_value(emit_member(context, builder, kind, table, "shape"), 1)

    def weight(row: int, column: int) -> Any:
        offset = builder.add(builder.mul(length, _WORD(row)), _WORD(column))
        number = builder.load(builder.gep(data, [offset]))
        number.set_metadata("invariant.load", builder.module.add_metadata([]))  # leaves the loops
        return number

    return [[weight(row, column) for column in range(shape[1])] for row in range(shape[0])]


@intrinsic(prefer_literal=True)
def weighted_sums(
    typer: Any, fields: Any, at: Any, used: Any, ahead: Any, table: Any, sums: Any, terms: Any
) -> Any:
    """For each i below `sums`: table[i, j] fields[j], over the j below `terms`.

    Of the `used` lanes from the offset `at` in each field. Those `ahead` further on are prefetched.
    A field that has no weight is not read. The table must not change while the kernel runs.
    """
    if not (isinstance(sums, types.Literal) and isinstance(terms, types.Literal)):
        return None
    vector, shape = VectorType(fields.dtype), (sums.literal_value, terms.literal_value)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        weights, given = _weights(context, builder, table, values[4], shape), []
        strides = emit_member(context, builder, fields, values[0], "strides")
        size = builder.sdiv(builder.extract_value(strides, 0), _WORD(fields.dtype.bitwidth // 8))
        zero = ir.Constant(weights[0][0].type, 0)
        counts = [
            reduce(builder.or_, (builder.fcmp_unordered("!=", row[j], zero) for row in weights))
            for j in range(shape[1])
        ]
        spare = _WORD(0)  # a field that counts stands in for those that do not
        for j, it_counts in enumerate(counts):
            spare = builder.select(it_counts, _WORD(j), spare)
        for j, it_counts in enumerate(counts):
            start = builder.mul(builder.select(it_counts, _WORD(j), spare), size)
            here, later = (
                emit_address(context, builder, fields, values[0], builder.add(start, offset))
                for offset in (values[1], builder.add(values[1], values[3]))
            )
            emit_prefetch(builder, later)
            given.append(Symbol(builder, emit_load_first(builder, here, values[2])))

        def total(row: list[Any]) -> Any:
            splats = (Symbol(builder, emit_splat(builder, w, vector.count)) for w in row)
            return reduce(add, (w * value for w, value in zip(splats, given, strict=True))).value

        return context.make_tuple(builder, signature.return_type, [total(row) for row in weights])

    word = types.intp
    return UniTuple(vector, shape[0])(fields, word, word, word, table, sums, terms), emit
