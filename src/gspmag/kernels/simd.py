"""A numba type for one vector register, with loads, stores and arithmetic.

numba's own vectoriser cannot turn an FFT or a recurrence sideways, so that each lane carries an
independent problem. These intrinsics let a kernel say so. LLVM maps them to any CPU.

An index is a flat offset or a tuple, whose missing trailing entries are 0. Arrays are
C-contiguous, and nothing checks bounds.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, codegen, config, types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numpy.typing import DTypeLike, NDArray

Vector = Any  # how kernels annotate a register
_FEATURES = codegen.get_host_cpu_features() if config.CPU_FEATURES is None else config.CPU_FEATURES
REGISTER_BYTES = 64 if "+avx512f" in _FEATURES else 32
_INT32 = ir.IntType(32)


def lane_count(dtype: DTypeLike) -> int:
    return REGISTER_BYTES // np.dtype(dtype).itemsize


def aligned_zeros(shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
    """Zeros that start on a cache line, so that no register straddles two."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    start = -raw.ctypes.data % 64
    return raw[start : start + size].view(dtype).reshape(shape)


class VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.count = 8 * REGISTER_BYTES // dtype.bitwidth
        super().__init__(f"Vector({dtype} x {self.count})")


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: VectorType) -> None:
        element = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, vector.count))


@dataclass
class Symbol:
    """A register in the code under construction."""

    builder: Any
    value: Any

    def _emit(self, instruction: str, other: "Symbol | float") -> "Symbol":
        kind = self.value.type
        right = (
            other.value if isinstance(other, Symbol) else ir.Constant(kind, [other] * kind.count)
        )
        result = getattr(self.builder, instruction)(self.value, right, flags=("contract",))
        return Symbol(self.builder, result)

    def __add__(self, other: "Symbol") -> "Symbol":
        return self._emit("fadd", other)

    def __sub__(self, other: "Symbol") -> "Symbol":
        return self._emit("fsub", other)

    def __mul__(self, other: "Symbol | float") -> "Symbol":
        return self._emit("fmul", other)


def _lane_numbers(numbers: Any) -> Any:
    return ir.Constant(ir.VectorType(_INT32, len(numbers)), [int(n) for n in numbers])


def emit_splat(builder: Any, scalar: Any, count: int) -> Any:
    empty = ir.Constant(ir.VectorType(scalar.type, count), ir.Undefined)
    first = builder.insert_element(empty, scalar, _INT32(0))
    return builder.shuffle_vector(first, empty, _lane_numbers([0] * count))


def emit_address(context: Any, builder: Any, array_type: Any, array: Any, offset: Any) -> Any:
    """A pointer to the register that starts `offset` elements into the array."""
    data = context.make_array(array_type)(context, builder, array).data
    register = context.get_value_type(VectorType(array_type.dtype))
    return builder.bitcast(builder.gep(data, [offset]), register.as_pointer())


def _offset(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    (array_type, index_type), (array, index) = kinds[:2], values[:2]
    if isinstance(index_type, types.Integer):
        return context.cast(builder, index, index_type, types.intp)
    entries = cgutils.unpack_tuple(builder, index)
    shape = context.make_array(array_type)(context, builder, array).shape
    offset = cgutils.intp_t(0)
    for axis, length in enumerate(cgutils.unpack_tuple(builder, shape)):
        offset = builder.mul(offset, length)
        if axis < len(entries):
            entry = context.cast(builder, entries[axis], index_type[axis], types.intp)
            offset = builder.add(offset, entry)
    return offset


def _address(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    offset = _offset(context, builder, kinds, values)
    return emit_address(context, builder, kinds[0], values[0], offset)


def _call(builder: Any, name: str, register: Any, result: Any, arguments: list[Any]) -> Any:
    bits = 32 if isinstance(register.element, ir.FloatType) else 64
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    full_name = name.format(f"v{register.count}f{bits}")
    function = cgutils.get_or_insert_function(builder.module, signature, full_name)
    return builder.call(function, arguments)


def _first_lanes(builder: Any, used: Any, count: int) -> Any:
    limit = emit_splat(builder, builder.trunc(used, _INT32), count)
    return builder.icmp_signed("<", _lane_numbers(range(count)), limit)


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
        return _as_vector(context, builder, signature.args[1], values[1], vector)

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


@intrinsic
def load_first(typer: Any, array: Any, index: Any, used: Any) -> Any:
    """Read only the first `used` lanes; the others are 0."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = _address(context, builder, signature.args, values)
        register = context.get_value_type(signature.return_type)
        result = cgutils.alloca_once(builder, register)

        def whole() -> None:
            builder.store(builder.load(address, align=4), result)

        def partial(mask: Any) -> None:
            arguments = [address, _INT32(4), mask, ir.Constant(register, None)]
            loaded = _call(builder, "llvm.masked.load.{}.p0", register, register, arguments)
            builder.store(loaded, result)

        _masked(builder, values[2], register.count, whole, partial)
        return builder.load(result)

    return VectorType(array.dtype)(array, index, types.intp), emit


@intrinsic
def store_first(typer: Any, array: Any, index: Any, vector: Any, used: Any) -> Any:
    """Write only the first `used` lanes."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, signature.args, values)
        register = values[2].type

        def whole() -> None:
            builder.store(values[2], address, align=4)

        def partial(mask: Any) -> None:
            arguments = [values[2], address, _INT32(4), mask]
            _call(builder, "llvm.masked.store.{}.p0", register, ir.VoidType(), arguments)

        _masked(builder, values[3], register.count, whole, partial)

    return types.void(array, index, VectorType(array.dtype), types.intp), emit


@intrinsic
def prefetch(typer: Any, array: Any, index: Any) -> Any:
    """Ask for a line in the second-level cache. Harmless past the end of the array."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, signature.args, values)
        arguments = [builder.bitcast(address, cgutils.voidptr_t), _INT32(0), _INT32(2), _INT32(1)]
        kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, arguments)

    return types.void(array, index), emit


@intrinsic
def transpose(
    typer: Any, source: Any, start: Any, stride: Any, target: Any, to: Any, to_stride: Any
) -> Any:
    """Copy a square tile of lanes x lanes elements, with rows and columns exchanged."""
    count = VectorType(source.dtype).count
    half = count // 2
    low = _lane_numbers([n // 2 + n % 2 * count for n in range(count)])
    high = _lane_numbers([half + n // 2 + n % 2 * count for n in range(count)])

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        def addresses(kinds: Any, arguments: Any) -> list[Any]:
            first = _offset(context, builder, kinds, arguments)
            steps = [builder.mul(arguments[2], cgutils.intp_t(row)) for row in range(count)]
            offsets = [builder.add(first, step) for step in steps]
            return [emit_address(context, builder, kinds[0], arguments[0], at) for at in offsets]

        rows = [builder.load(at, align=4) for at in addresses(signature.args, values)]
        for _ in range(count.bit_length() - 1):  # log2(count) perfect shuffles transpose
            pairs = zip(rows[:half], rows[half:], strict=True)
            rows = [builder.shuffle_vector(a, b, picks) for a, b in pairs for picks in (low, high)]
        for row, at in zip(rows, addresses(signature.args[3:], values[3:]), strict=True):
            builder.store(row, at, align=4)

    return types.void(source, start, types.intp, target, to, types.intp), emit


@intrinsic
def shift_up(typer: Any, vector: Any) -> Any:
    """Move each value one lane up. The first lane becomes 0."""
    picks = _lane_numbers([vector.count, *range(vector.count - 1)])

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.shuffle_vector(values[0], ir.Constant(values[0].type, None), picks)

    return vector(vector), emit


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


def _as_vector(context: Any, builder: Any, kind: Any, value: Any, vector: VectorType) -> Any:
    if isinstance(kind, VectorType):
        return value
    return emit_splat(builder, context.cast(builder, value, kind, vector.dtype), vector.count)


def _define_arithmetic(operation: Callable[..., Any], instruction: str) -> None:
    def result_type(left: Any, right: Any) -> Any:
        for vector, other in ((left, right), (right, left)):
            if isinstance(vector, VectorType) and (
                other == vector or isinstance(other, types.Float | types.Integer)
            ):
                return vector
        return None

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        left, right = (
            _as_vector(context, builder, kind, value, signature.return_type)
            for kind, value in zip(signature.args, values, strict=True)
        )
        return getattr(builder, instruction)(left, right, flags=("contract",))

    type_callable(operation)(lambda _: result_type)
    for kinds in ((VectorType, VectorType), (VectorType, types.Number), (types.Number, VectorType)):
        lower_builtin(operation, *kinds)(emit)


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define_arithmetic(getattr(operator, _name), _instruction)
    _define_arithmetic(getattr(operator, f"i{_name}"), _instruction)
