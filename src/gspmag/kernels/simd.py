"""What a kernel can do with a register: loads, stores, shuffles and a few functions.

An index is a flat offset or a tuple, whose missing trailing entries are 0. Arrays are
C-contiguous, and nothing checks bounds.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, overload

from gspmag.kernels.jit import inlined
from gspmag.kernels.register import (
    INT32,
    REGISTER_BYTES,
    VectorType,
    emit_address,
    emit_as_vector,
    emit_member,
    emit_prefetch,
    emit_splat,
    lane_numbers,
)

Vector = Any  # how kernels annotate a register


def _offset(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    (array_type, index_type), (array, index) = kinds[:2], values[:2]
    if isinstance(index_type, types.Integer):
        return context.cast(builder, index, index_type, types.intp)
    entries = cgutils.unpack_tuple(builder, index)
    shape = emit_member(context, builder, array_type, array, "shape")
    offset = cgutils.intp_t(0)
    for axis, length in enumerate(cgutils.unpack_tuple(builder, shape)):
        offset = builder.mul(offset, length)
        if axis < len(entries):
            entry = context.cast(builder, entries[axis], index_type[axis], types.intp)
            offset = builder.add(offset, entry)
    return offset


def _address(context: Any, builder: Any, kinds: Any, values: Any, stored: Any = None) -> Any:
    """Of a register, or of a vector of the type `stored`."""
    offset = _offset(context, builder, kinds, values)
    address = emit_address(context, builder, kinds[0], values[0], offset)
    return builder.bitcast(address, stored.as_pointer()) if stored is not None else address


def _converted(builder: Any, vector: Any, kind: Any) -> Any:
    is_single = isinstance(kind.element, ir.FloatType)
    return (builder.fptrunc if is_single else builder.fpext)(vector, kind)


def _call(builder: Any, name: str, register: Any, result: Any, arguments: list[Any]) -> Any:
    bits = 32 if isinstance(register.element, ir.FloatType) else 64
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    full_name = name.format(f"v{register.count}f{bits}")
    function = cgutils.get_or_insert_function(builder.module, signature, full_name)
    return builder.call(function, arguments)


def _first_lanes(builder: Any, used: Any, count: int) -> Any:
    limit = emit_splat(builder, builder.trunc(used, INT32), count)
    return builder.icmp_signed("<", lane_numbers(range(count)), limit)


@intrinsic
def lanes(typer: Any, array: Any) -> Any:
    """How many of the array's elements fill a register: a constant to the compiler."""
    count = VectorType(array.dtype).count
    return types.intp(array), lambda *_: cgutils.intp_t(count)


@intrinsic
def splat(typer: Any, array: Any, value: Any) -> Any:
    """`value` in every lane, in the array's precision."""
    vector = VectorType(array.dtype)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit_as_vector(context, builder, signature.args[1], values[1], vector)

    return vector(array, value), emit


@intrinsic
def load(typer: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature.args, values), align=4)

    return VectorType(array.dtype)(array, index), emit


@intrinsic
def store(typer: Any, array: Any, index: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature.args, values), align=4)

    return types.void(array, index, VectorType(array.dtype)), emit


def _masked(builder: Any, used: Any, count: int, whole: Any, partial: Any) -> None:
    """Only AVX-512 masks for free. Elsewhere a branch keeps the mask for the last register."""
    if REGISTER_BYTES == 64:
        partial(_first_lanes(builder, used, count))
        return
    with builder.if_else(builder.icmp_signed(">=", used, cgutils.intp_t(count))) as (full, short):
        with full:
            whole()
        with short:
            partial(_first_lanes(builder, used, count))


def emit_load_first(builder: Any, address: Any, used: Any) -> Any:
    stored = address.type.pointee
    result = cgutils.alloca_once(builder, stored)

    def whole() -> None:
        builder.store(builder.load(address, align=4), result)

    def partial(mask: Any) -> None:
        arguments = [address, INT32(4), mask, ir.Constant(stored, None)]
        builder.store(_call(builder, "llvm.masked.load.{}.p0", stored, stored, arguments), result)

    _masked(builder, used, stored.count, whole, partial)
    return builder.load(result)


def _emit_load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    register = context.get_value_type(signature.return_type)
    stored = ir.VectorType(context.get_value_type(signature.args[0].dtype), register.count)
    address = _address(context, builder, signature.args, values, stored)
    return _converted(builder, emit_load_first(builder, address, values[2]), register)


@intrinsic
def load_first(typer: Any, array: Any, index: Any, used: Any) -> Any:
    """Read only the first `used` lanes; the others are 0."""
    return VectorType(array.dtype)(array, index, types.intp), _emit_load


@intrinsic
def load_like(typer: Any, array: Any, index: Any, used: Any, like: Any) -> Any:
    """As `load_first`, for a register in the precision of the array `like`."""
    return VectorType(like.dtype)(array, index, types.intp, like), _emit_load


@intrinsic
def store_first(typer: Any, array: Any, index: Any, vector: Any, used: Any) -> Any:
    """Write only the first `used` lanes, in the array's precision."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        stored = ir.VectorType(context.get_value_type(array.dtype), vector.count)
        address = _address(context, builder, signature.args, values, stored)
        numbers = _converted(builder, values[2], stored)

        def whole() -> None:
            builder.store(numbers, address, align=4)

        def partial(mask: Any) -> None:
            arguments = [numbers, address, INT32(4), mask]
            _call(builder, "llvm.masked.store.{}.p0", stored, ir.VoidType(), arguments)

        _masked(builder, values[3], vector.count, whole, partial)

    return types.void(array, index, vector, types.intp), emit


@intrinsic
def prefetch(typer: Any, array: Any, index: Any) -> Any:
    """Ask for a line in the second-level cache. Harmless past the end of the array."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        emit_prefetch(builder, _address(context, builder, signature.args, values))

    return types.void(array, index), emit


@intrinsic
def transpose(
    typer: Any, source: Any, start: Any, stride: Any, target: Any, to: Any, to_stride: Any
) -> Any:
    """Copy a square tile of lanes x lanes elements, with rows and columns exchanged.

    Only AVX-512 shuffles freely across a register. Elsewhere each half of a register is transposed
    by itself, and the loads exchange the halves.
    """
    count = VectorType(source.dtype).count
    side = count if REGISTER_BYTES == 64 else count // 2
    low = [n // side * side + n % side // 2 + n % 2 * count for n in range(count)]
    picks = lane_numbers(low), lane_numbers([n + side // 2 for n in low])

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        def address(which: slice, row: int, column: int) -> Any:
            kinds, arguments = signature.args[which], values[which]
            step = builder.add(
                builder.mul(arguments[2], cgutils.intp_t(row)), cgutils.intp_t(column)
            )
            offset = builder.add(_offset(context, builder, kinds, arguments), step)
            return emit_address(context, builder, kinds[0], arguments[0], offset)

        def read(row: int, column: int) -> Any:
            part = ir.VectorType(context.get_value_type(source.dtype), side).as_pointer()
            places = (address(slice(3), row + more, column) for more in range(0, count, side))
            parts = [builder.load(builder.bitcast(at, part), align=4) for at in places]
            if side == count:
                return parts[0]
            return builder.shuffle_vector(*parts, lane_numbers(range(count)))

        for column in range(0, count, side):
            rows = [read(row, column) for row in range(side)]
            for _ in range(side.bit_length() - 1):  # log2(side) perfect shuffles transpose
                pairs = zip(rows[: side // 2], rows[side // 2 :], strict=True)
                rows = [builder.shuffle_vector(a, b, pick) for a, b in pairs for pick in picks]
            for row, vector in enumerate(rows, start=column):
                builder.store(vector, address(slice(3, 6), row, 0), align=4)

    return types.void(source, start, types.intp, target, to, types.intp), emit


@intrinsic
def lane(typer: Any, vector: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_element(*values)

    return vector.dtype(vector, types.intp), emit


@intrinsic
def sqrt(typer: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _call(builder, "llvm.sqrt.{}", values[0].type, values[0].type, list(values))

    return vector(vector), emit


@intrinsic
def maximum(typer: Any, first: Any, second: Any) -> Any:
    """The larger value in each lane. A NaN in either wins, so that it cannot hide."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        a, b = values
        keep = builder.or_(builder.fcmp_ordered(">", a, b), builder.fcmp_unordered("uno", a, a))
        return builder.select(keep, a, b)

    return first(first, second), emit


@inlined
def largest_lane(vector: Vector, like: Any) -> float:
    """A NaN in any lane wins."""
    largest = 0.0
    for index in range(lanes(like)):
        value = float(lane(vector, index))
        if value > largest or value != value:
            largest = value
    return largest


def at(value: Any, index: int) -> Any:
    """An array's entry, or the number that stands for all of them."""
    return value[index] if hasattr(value, "__len__") else value


@overload(at, inline="always")
def _at(value, index):  # type: ignore[no-untyped-def]  # numba wants the lambdas' signature
    if isinstance(value, types.Array):
        return lambda value, index: value[index]
    return lambda value, index: value
