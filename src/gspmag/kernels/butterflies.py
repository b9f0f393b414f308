"""One pass of an in-place FFT, unrolled for a fixed radix.

The small DFT is plain Python on symbols that emit an instruction for each operation, so one
formula serves every radix and both directions.
"""

import math
from dataclasses import dataclass
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from gspmag.kernels.register import Symbol, VectorType, emit_prefetch, emit_splat

_WORD = cgutils.intp_t


@dataclass
class _Complex:
    re: Symbol
    im: Symbol

    def __add__(self, other: "_Complex") -> "_Complex":
        return _Complex(self.re + other.re, self.im + other.im)

    def __sub__(self, other: "_Complex") -> "_Complex":
        return _Complex(self.re - other.re, self.im - other.im)

    def __mul__(self, factor: float) -> "_Complex":
        return _Complex(self.re * factor, self.im * factor)

    def turned(self, cos: Symbol | float, sin: Symbol | float) -> "_Complex":
        return _Complex(self.re * cos - self.im * sin, self.re * sin + self.im * cos)

    def minus_and_plus_i(self, other: "_Complex") -> tuple["_Complex", "_Complex"]:
        return (
            _Complex(self.re + other.im, self.im - other.re),
            _Complex(self.re - other.im, self.im + other.re),
        )


def _dft(x: list[_Complex]) -> list[_Complex]:
    """y_k = sum_j x_j exp(-2 pi i j k / n)."""
    n, y = len(x), list(x)
    if n % 2 == 0:
        for k, (even, odd) in enumerate(zip(_dft(x[::2]), _dft(x[1::2]), strict=True)):
            if 4 * k == n:
                y[k], y[k + n // 2] = even.minus_and_plus_i(odd)
                continue
            angle = -2 * math.pi * k / n
            turned = odd.turned(math.cos(angle), math.sin(angle)) if k else odd
            y[k], y[k + n // 2] = even + turned, even - turned
        return y
    pairs = range(1, n // 2 + 1)
    sums, differences = [x[j] + x[-j] for j in pairs], [x[j] - x[-j] for j in pairs]
    y[0] = sum(sums, x[0])
    for k in pairs:
        cosines = [sums[j - 1] * math.cos(2 * math.pi * j * k / n) for j in pairs]
        sines = [differences[j - 1] * math.sin(2 * math.pi * j * k / n) for j in pairs]
        y[k], y[-k] = sum(cosines, x[0]).minus_and_plus_i(sum(sines[1:], sines[0]))
    return y


class _Pass:
    """The rows and twiddles of a pass under construction.

    Exchanging real and imaginary parts on the way in and out inverts a transform.
    """

    def __init__(
        self, context: Any, builder: Any, kinds: Any, values: Any, radix: int, inverse: bool
    ) -> None:
        self.builder, self.radix, self.inverse = builder, radix, inverse
        self.register = context.get_value_type(VectorType(kinds[0].dtype))
        work, self._twiddles = (
            context.make_array(kinds[n])(context, builder, values[n]).data for n in range(2)
        )
        self.work = builder.bitcast(work, self.register.as_pointer())
        self._first = values[2]

    def after(self, pointer: Any, count: Any, size: int) -> Any:
        return self.builder.gep(pointer, [self.builder.mul(count, _WORD(size))])

    def twiddles(self, group: Any) -> list[tuple[Symbol, Symbol]]:
        builder = self.builder
        start = self.after(self.after(self._twiddles, self._first, 2), group, 2 * self.radix)
        numbers = [builder.load(builder.gep(start, [_WORD(n)])) for n in range(2 * self.radix)]
        splats = [Symbol(builder, emit_splat(builder, n, self.register.count)) for n in numbers]
        return list(zip(splats[::2], splats[1::2], strict=True))

    def _places(self, row: Any, gap: Any) -> list[list[Any]]:
        parts = (1, 0) if self.inverse else (0, 1)
        rows = [self.after(row, gap, 2 * q) for q in range(self.radix)]
        return [[self.builder.gep(at, [_WORD(part)]) for part in parts] for at in rows]

    def load(self, address: Any) -> Symbol:
        return Symbol(self.builder, self.builder.load(address, align=4))

    def read(self, row: Any, gap: Any) -> list[_Complex]:
        return [_Complex(*map(self.load, place)) for place in self._places(row, gap)]

    def write(self, row: Any, gap: Any, x: list[_Complex]) -> None:
        places, half = self._places(row, gap), (self.radix + 1) // 2
        for q in sorted(range(self.radix), key=lambda q: q % half):  # in the order of `_dft`
            self.builder.store(x[q].re.value, places[q][0], align=4)
            self.builder.store(x[q].im.value, places[q][1], align=4)


def _emit_complex(code: _Pass, groups: Any, gap: Any) -> None:
    builder = code.builder

    def butterfly(row: Any, gap: Any, twiddles: list[tuple[Symbol, Symbol]]) -> None:
        def twiddled(x: list[_Complex]) -> list[_Complex]:
            return [x[0], *(x[q].turned(*twiddles[q]) for q in range(1, code.radix))]

        x = code.read(row, gap)
        code.write(row, gap, twiddled(_dft(x)) if code.inverse else _dft(twiddled(x)))

    with builder.if_else(builder.icmp_signed("==", gap, _WORD(1))) as (last, earlier):
        with last, cgutils.for_range(builder, groups) as group:  # constant offsets spare registers
            first = code.after(code.work, group.index, 2 * code.radix)
            butterfly(first, _WORD(1), code.twiddles(group.index))
        with earlier, cgutils.for_range(builder, groups) as group:
            first = code.after(code.work, builder.mul(group.index, gap), 2 * code.radix)
            twiddles = code.twiddles(group.index)
            with cgutils.for_range(builder, gap) as j:
                butterfly(code.after(first, j.index, 2), gap, twiddles)


def _emit_real(code: _Pass, gap: Any, line: Any) -> None:
    builder = code.builder
    address, stride, cells, ahead = cgutils.unpack_tuple(builder, line)
    spare = cgutils.alloca_once_value(builder, ir.Constant(code.register, None))
    twiddles = code.twiddles(_WORD(0))

    def place(j: Any, q: int) -> Any:
        """The padding reads zeros, and is written to nowhere."""
        cell = builder.add(j, builder.mul(gap, _WORD(q)))
        at = builder.add(address, builder.mul(cell, stride))
        emit_prefetch(builder, builder.inttoptr(builder.add(at, ahead), spare.type))
        given = builder.inttoptr(at, spare.type)
        if q < code.radix // 2:
            return given
        return builder.select(builder.icmp_signed("<", cell, cells), given, spare)

    with cgutils.for_range(builder, gap) as j:
        row = code.after(code.work, j.index, 2)
        places = [place(j.index, q) for q in range(code.radix)]
        if code.inverse:
            for at, z, (cos, sin) in zip(places, _dft(code.read(row, gap)), twiddles, strict=True):
                builder.store((z.im * cos + z.re * sin).value, at, align=4)
        else:
            pairs = zip(map(code.load, places), twiddles, strict=True)
            code.write(row, gap, _dft([_Complex(x * cos, x * sin) for x, (cos, sin) in pairs]))


def _pass_of(emit_loops: Any, kinds: tuple[Any, ...], radix: Any, inverse: Any) -> Any:
    if not (isinstance(radix, types.Literal) and isinstance(inverse, types.Literal)):
        return None

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        options = radix.literal_value, inverse.literal_value
        emit_loops(_Pass(context, builder, signature.args, values, *options), *values[3:5])

    return types.void(*kinds, radix, inverse), emit


@intrinsic(prefer_literal=True)
def complex_pass(
    typer: Any, work: Any, twiddles: Any, first: Any, groups: Any, gap: Any,
    radix: Any, inverse: Any,
) -> Any:  # fmt: skip
    """Split each group of rows into `radix` groups of `gap` rows, or join them again.

    Each group has `radix` twiddles, from row `first` on.
    """
    return _pass_of(_emit_complex, (work, twiddles, first, groups, gap), radix, inverse)


@intrinsic(prefer_literal=True)
def real_pass(
    typer: Any, work: Any, twiddles: Any, first: Any, gap: Any, line: Any, radix: Any, inverse: Any
) -> Any:
    """The first pass, with one group: from a `fft.Line` of real registers, or back to it."""
    return _pass_of(_emit_real, (work, twiddles, first, gap, line), radix, inverse)
