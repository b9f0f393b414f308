"""Calls of kernels by address, and the atomic integers that hand them to other threads."""

from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from gspmag.kernels.jit import Kernel

_WORD, _REAL = ir.IntType(64), ir.DoubleType()
# (kernel, arguments, worker, start, stop, where the result goes) -> 0, unless the kernel raised
_ENTRY = ir.FunctionType(_WORD, [_WORD] * 5 + [_REAL.as_pointer()])
_RANGE = (types.int64,) * 3


def kernel_address(kernel: Kernel, arguments: tuple[Any, ...], sliced: bool) -> int:
    """Where the machine code is for `call_packed`. Compiles it if need be."""
    return address_for(kernel, tuple(map(numba.typeof, arguments)) + (() if sliced else _RANGE))


def address_for(kernel: Kernel, kinds: tuple[Any, ...]) -> int:
    """For `call_at`, whose arguments must have just these numba types."""
    dispatcher: Any = kernel
    dispatcher.compile(kinds)
    code = dispatcher.overloads[kinds]
    if code.signature.return_type not in (types.none, types.float64):
        raise TypeError(f"The kernel {kernel.__name__} must return a float or nothing.")
    return int(code.library.get_pointer_to_function(code.fndesc.llvm_func_name))


def array_type(dtype: Any, dimensions: int) -> Any:
    return types.Array(numba.from_dtype(dtype), dimensions, "C")


@intrinsic
def call_at(typer: Any, address: Any, arguments: Any) -> Any:
    """Call a kernel that returns nothing, with a tuple of arguments.

    A call by name would compile the callee again in each caller, and in every branch not taken.
    """

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        convention, kinds = context.call_conv, tuple(arguments)
        kind = convention.get_function_type(types.none, kinds).as_pointer()
        given = cgutils.unpack_tuple(builder, values[1])
        convention.call_function(
            builder, builder.inttoptr(values[0], kind), types.none, kinds, given
        )

    return types.void(types.int64, arguments), emit


def _element(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.gep(data, [values[1]])


@intrinsic
def atomic_read(typer: Any, words: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load_atomic(_element(context, builder, signature, values), "seq_cst", 8)

    return types.int64(words, types.intp), emit


@intrinsic
def atomic_write(typer: Any, words: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store_atomic(values[2], _element(context, builder, signature, values), "seq_cst", 8)

    return types.void(words, types.intp, types.int64), emit


@intrinsic
def atomic_add(typer: Any, words: Any, index: Any, value: Any) -> Any:
    """Returns the value before."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        word = _element(context, builder, signature, values)
        return builder.atomic_rmw("add", word, values[2], "seq_cst")

    return types.int64(words, types.intp, types.int64), emit


def _slice(context: Any, builder: Any, kind: Any, value: Any, start: Any, stop: Any) -> Any:
    if not isinstance(kind, types.Array):
        return value
    array = context.make_array(kind)(context, builder, value)
    offset = builder.mul(start, builder.extract_value(array.strides, 0))
    array.data = cgutils.pointer_add(builder, array.data, offset)
    array.nitems = builder.sub(stop, start)
    array.shape = builder.insert_value(array.shape, array.nitems, 0)
    return array._getvalue()


def _emit_entry(context: Any, module: Any, packed_type: Any, sliced: bool) -> Any:
    entry = ir.Function(module, _ENTRY, module.get_unique_name("entry"))
    entry.linkage = "internal"
    builder = ir.IRBuilder(entry.append_basic_block())
    kernel, packed, worker, start, stop, result = entry.args
    packed = builder.inttoptr(packed, context.get_value_type(packed_type).as_pointer())
    kinds, values = tuple(packed_type), cgutils.unpack_tuple(builder, builder.load(packed, align=8))
    if sliced:
        values = [
            _slice(context, builder, *a, start, stop) for a in zip(kinds, values, strict=True)
        ]
    else:
        kinds, values = kinds + _RANGE, [*values, worker, start, stop]
    # A kernel that returns nothing writes a null pointer, which reads as 0.0.
    convention = context.call_conv
    target = builder.inttoptr(
        kernel, convention.get_function_type(types.float64, kinds).as_pointer()
    )
    status, value = convention.call_function(builder, target, types.float64, kinds, values)
    builder.store(value, result)
    builder.ret(builder.zext(status.is_error, _WORD))
    return entry


@intrinsic
def pack(typer: Any, words: Any, arguments: Any, cut: Any) -> Any:
    """Copy the arguments into `words`. Returns the entry for `call_packed`, or 0 without room.

    Where `cut` is None the range is passed on. Otherwise it slices the arguments' flat arrays.
    """

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        entry = _emit_entry(context, builder.module, arguments, cut != types.none)
        room, kind = context.make_array(words)(context, builder, values[0]), values[1].type
        fits = builder.icmp_signed(">", room.nitems, _WORD(context.get_abi_sizeof(kind) // 8))
        with builder.if_then(fits):
            builder.store(values[1], builder.bitcast(room.data, kind.as_pointer()), align=8)
        return builder.select(fits, builder.ptrtoint(entry, _WORD), _WORD(0))

    return types.int64(words, arguments, cut), emit


@intrinsic
def call_packed(
    typer: Any, results: Any, index: Any, entry: Any, kernel: Any, packed: Any,
    worker: Any, start: Any, stop: Any,
) -> Any:  # fmt: skip
    """results[index] = kernel(*arguments, worker, start, stop). Returns 1 if that raised."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = _element(context, builder, signature, values)
        return builder.call(builder.inttoptr(values[2], _ENTRY.as_pointer()), [*values[3:], result])

    return types.int64(results, types.intp, *(types.int64,) * 6), emit


@intrinsic
def call_plain(typer: Any, address: Any) -> Any:
    """Call a C function that has no arguments."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        kind = ir.FunctionType(ir.IntType(32), [])
        builder.call(builder.inttoptr(values[0], kind.as_pointer()), [])

    return types.void(types.int64), emit


@intrinsic
def call_back(typer: Any, address: Any, value: Any) -> Any:
    """Call a C function of a double, as ctypes makes of a Python function."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        kind = ir.FunctionType(ir.VoidType(), [_REAL])
        builder.call(builder.inttoptr(values[0], kind.as_pointer()), values[1:])

    return types.void(types.int64, types.float64), emit
