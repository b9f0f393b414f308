"""Machine code that runs a `Program` along one line of cells, a register at a time.

A program goes straight to LLVM, in some hundredths of a second. The kernels that walk the grid
call it by its address, so they are compiled once and serve every formula.

Lines come in groups, `stride` numbers apart within a group. Each is padded to whole registers.
"""

from functools import cache
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba.core import cgutils, config, types
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import intrinsic

from gspmag.kernels.program import TABLE, Program
from gspmag.kernels.register import FEATURES, emit_member, emit_splat, lane_count

_WORD, _DOUBLE = ir.IntType(64), ir.DoubleType()
_REALS = {4: ir.FloatType(), 8: _DOUBLE}
# (each group's address, the scalars, where the sums go, stride, cells) -> the peak
_LINE = ir.FunctionType(_DOUBLE, [_WORD] * 5)
_FLAGS = ("contract",)


def _intrinsic(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = arguments[-1].type
    letter = "i" if isinstance(kind.element, ir.IntType) else "f"
    bits = kind.element.width if letter == "i" else 64 if kind.element == _DOUBLE else 32
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    full_name = f"llvm.{name}.v{kind.count}{letter}{bits}"
    return builder.call(
        cgutils.get_or_insert_function(builder.module, signature, full_name), arguments
    )


def _operate(builder: Any, operation: str, *values: Any) -> Any:
    if operation in ("sqrt", "fabs"):
        return _intrinsic(builder, operation, values[0].type, *values)
    if operation == "where_positive":
        zero = ir.Constant(values[0].type, None)
        return builder.select(builder.fcmp_ordered(">", values[0], zero), *values[1:])
    if operation == "at_least":
        return builder.select(builder.fcmp_ordered("<", *values), values[1], values[0])
    return getattr(builder, operation)(*values, flags=_FLAGS)


def _emit(function: Any, program: Program, stored: int, computed: int) -> None:
    """`stored` and `computed` are the bytes in a number of the fields, and of the arithmetic."""
    count, real = lane_count(f"f{stored}"), _REALS[computed]
    register = ir.VectorType(real, count)
    bits = ir.VectorType(ir.IntType(8 * computed), count)
    entry, loop, end = (function.append_basic_block() for _ in range(3))
    before, inside, after = (ir.IRBuilder(block) for block in (entry, loop, end))
    groups, scalars, sums, stride, cells = function.args

    def element(builder: Any, address: Any, kind: Any, index: Any) -> Any:
        return builder.gep(builder.inttoptr(address, kind.as_pointer()), [index])

    column, peak = inside.phi(_WORD), inside.phi(bits)
    totals = [inside.phi(register) for _ in program.sums]

    @cache
    def start_of(group: int) -> Any:
        return before.load(element(before, groups, _WORD, _WORD(group)))

    @cache
    def column_in(index: int) -> Any:
        return inside.add(column, before.mul(stride, _WORD(index)))

    def address(group: int, index: int, shift: int = 0) -> Any:
        kind = real if group == TABLE else _REALS[stored]
        first = element(inside, start_of(group), kind, inside.add(column_in(index), _WORD(shift)))
        return inside.bitcast(first, ir.VectorType(kind, count).as_pointer())

    values: list[Any] = []
    for operation, *arguments in program.instructions:
        if operation == "scalar":
            number = before.load(element(before, scalars, _DOUBLE, _WORD(arguments[0])))
            values.append(emit_splat(before, before.fptrunc(number, real), count))
        elif operation == "line":
            values.append(inside.fpext(inside.load(address(*arguments), align=4), register))
        else:
            operands = [values[number] for number in arguments]
            uniform = all(operand.parent is entry for operand in operands)
            values.append(_operate(before if uniform else inside, operation, *operands))
    for group, index, number in program.stores:
        target = address(group, index)
        inside.store(inside.fptrunc(values[number], target.type.pointee), target, align=4)

    # As integers, numbers that are not negative keep their order, and a NaN is the largest.
    highest = peak
    if program.peak is not None:
        highest = _intrinsic(inside, "umax", bits, peak, inside.bitcast(values[program.peak], bits))
    added = [inside.fadd(t, values[n]) for t, n in zip(totals, program.sums, strict=True)]
    following = inside.add(column, _WORD(count))
    for carried, new in zip((column, peak, *totals), (following, highest, *added), strict=True):
        carried.add_incoming(ir.Constant(carried.type, None), entry)
        carried.add_incoming(new, loop)
    before.branch(loop)
    inside.cbranch(inside.icmp_signed("<", following, cells), loop, end)

    for index, total in enumerate(added):
        value = _intrinsic(after, "vector.reduce.fadd", real, real(0), total)
        after.store(after.fpext(value, _DOUBLE), element(after, sums, _DOUBLE, _WORD(index)))
    largest = _intrinsic(after, "vector.reduce.umax", bits.element, highest)
    after.ret(after.fpext(after.bitcast(largest, real), _DOUBLE))


@cache
def _engine() -> Any:
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    target = binding.Target.from_triple(binding.get_process_triple())
    cpu = binding.get_host_cpu_name() if config.CPU_NAME is None else config.CPU_NAME
    machine = target.create_target_machine(cpu, FEATURES, opt=2, codemodel="jitdefault", jit=True)
    return binding.create_mcjit_compiler(binding.parse_assembly(""), machine)


_compiled: dict[tuple[Program, int, int], int] = {}


def compile_line(program: Program, stored: np.dtype[Any], computed: np.dtype[Any]) -> int:
    """The address for `call_line`. The table of constants is in the `computed` precision."""
    key = program, stored.itemsize, computed.itemsize
    with global_compiler_lock:  # LLVM takes one thread at a time
        if key not in _compiled:
            module = ir.Module()
            module.triple = binding.get_process_triple()
            function = ir.Function(module, _LINE, f"gspmag_line_{len(_compiled)}")
            function.attributes.add("nounwind")
            _emit(function, *key)
            _engine().add_module(binding.parse_assembly(str(module)))
            _engine().finalize_object()
            _compiled[key] = _engine().get_function_address(function.name)
        return _compiled[key]


@intrinsic
def address_of(typer: Any, array: Any, offset: Any) -> Any:
    """Of the number `offset` places into the array."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = emit_member(context, builder, array, values[0], "data")
        return builder.ptrtoint(builder.gep(data, [values[1]]), _WORD)

    return types.int64(array, types.intp), emit


@intrinsic
def call_line(
    typer: Any, code: Any, groups: Any, scalars: Any, sums: Any, stride: Any, cells: Any
) -> Any:
    """`groups` is a tuple of addresses, and `scalars` and `sums` are those of doubles."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        listed = builder.ptrtoint(cgutils.alloca_once_value(builder, values[1]), _WORD)
        return builder.call(builder.inttoptr(values[0], _LINE.as_pointer()), [listed, *values[2:]])

    return types.float64(types.int64, groups, *(types.int64,) * 4), emit
