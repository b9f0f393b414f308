"""A numba type for one vector register, and its arithmetic.

numba's own vectoriser cannot turn an FFT or a recurrence sideways, so that each lane carries an
independent problem. This type lets a kernel say so. LLVM maps it to any CPU.
"""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, codegen, config, types
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import DTypeLike, NDArray

FEATURES = codegen.get_host_cpu_features() if config.CPU_FEATURES is None else config.CPU_FEATURES
REGISTER_BYTES = 64 if "+avx512f" in FEATURES else 32
INT32 = ir.IntType(32)


def lane_count(dtype: DTypeLike) -> int:
    return REGISTER_BYTES // np.dtype(dtype).itemsize


def aligned_zeros(shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
    """Zeros that start on a cache line, so that no register straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    start = -raw.ctypes.data % 64
    return raw[start : start + size].view(dtype).reshape(shape)


class VectorType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.count = 8 * REGISTER_BYTES // dtype.bitwidth
        super().__init__(f"Vector({dtype} x {self.count})")


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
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


def lane_numbers(numbers: Any) -> Any:
    return ir.Constant(ir.VectorType(INT32, len(numbers)), [int(n) for n in numbers])


def emit_splat(builder: Any, scalar: Any, count: int) -> Any:
    empty = ir.Constant(ir.VectorType(scalar.type, count), ir.Undefined)
    first = builder.insert_element(empty, scalar, INT32(0))
    return builder.shuffle_vector(first, empty, lane_numbers([0] * count))


def emit_member(context: Any, builder: Any, array_type: Any, array: Any, name: str) -> Any:
    """An array's `data` or `shape`. numba's own way copies the whole array's header first."""
    return context.data_model_manager[array_type].get(builder, array, name)


def emit_address(context: Any, builder: Any, array_type: Any, array: Any, offset: Any) -> Any:
    """A pointer to the register that starts `offset` elements into the array."""
    data = emit_member(context, builder, array_type, array, "data")
    register = context.get_value_type(VectorType(array_type.dtype))
    return builder.bitcast(builder.gep(data, [offset]), register.as_pointer())


def emit_prefetch(builder: Any, address: Any) -> None:
    arguments = [builder.bitcast(address, cgutils.voidptr_t), INT32(0), INT32(2), INT32(1)]
    kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(function, arguments)


def emit_as_vector(context: Any, builder: Any, kind: Any, value: Any, vector: VectorType) -> Any:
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
            emit_as_vector(context, builder, kind, value, signature.return_type)
            for kind, value in zip(signature.args, values, strict=True)
        )
        return getattr(builder, instruction)(left, right, flags=("contract",))

    type_callable(operation)(lambda _: result_type)
    for kinds in ((VectorType, VectorType), (VectorType, types.Number), (types.Number, VectorType)):
        lower_builtin(operation, *kinds)(emit)


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define_arithmetic(getattr(operator, _name), _instruction)
    _define_arithmetic(getattr(operator, f"i{_name}"), _instruction)
