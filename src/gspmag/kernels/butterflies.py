"""One pass of an in-place FFT, unrolled for a fixed radix.

The small DFT is plain Python on symbols that emit an instruction for each operation, so one
formula serves every radix and both directions.
"""

import math
from dataclasses import dataclass
from typing import Any

from numba.core import cgutils, types
from numba.extending import intrinsic

from gspmag.kernels.register import Symbol, VectorType, emit_address, emit_splat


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


def _emit_pass(
    context: Any, builder: Any, kinds: Any, values: Any, radix: int, inverse: bool
) -> None:
    work, roots, length, span = values[:4]
    count, number = VectorType(kinds[0].dtype).count, cgutils.intp_t
    root_data = context.make_array(kinds[1])(context, builder, roots).data
    gap, groups = builder.sdiv(span, number(radix)), builder.sdiv(length, span)
    # Exchanging real and imaginary parts on the way in and out inverts a transform.
    parts = (count, 0) if inverse else (0, count)

    def addresses(row: Any) -> list[Any]:
        start = builder.mul(row, number(2 * count))
        offsets = [builder.add(start, number(part)) for part in parts]
        return [emit_address(context, builder, kinds[0], work, offset) for offset in offsets]

    def twiddled(x: list[_Complex], root: Any) -> list[_Complex]:
        def entry(q: int, part: int) -> Symbol:
            at = builder.add(builder.mul(root, number(2 * q)), number(part))
            scalar = builder.load(builder.gep(root_data, [at]))
            return Symbol(builder, emit_splat(builder, scalar, count))

        return [x[0], *(x[q].turned(entry(q, 0), entry(q, 1)) for q in range(1, radix))]

    def butterfly(first: Any, root: Any) -> None:
        rows = [addresses(builder.add(first, builder.mul(gap, number(q)))) for q in range(radix)]
        x = [_Complex(*(Symbol(builder, builder.load(at, align=4)) for at in row)) for row in rows]
        if root is None:
            x = _dft(x)
        else:
            x = _dft(twiddled(x, root)) if inverse else twiddled(_dft(x), root)
        for row, z in zip(rows, x, strict=True):
            builder.store(z.re.value, row[0], align=4)
            builder.store(z.im.value, row[1], align=4)

    with cgutils.for_range(builder, groups) as group:
        first = builder.mul(group.index, span)
        butterfly(first, None)
        with cgutils.for_range(builder, gap, start=number(1)) as j:
            butterfly(builder.add(first, j.index), builder.mul(j.index, groups))


@intrinsic(prefer_literal=True)
def radix_pass(
    typer: Any, work: Any, roots: Any, length: Any, span: Any, radix: Any, inverse: Any
) -> Any:
    """Split each transform of `span` rows into `radix` shorter ones, or join them again."""
    if not (isinstance(radix, types.Literal) and isinstance(inverse, types.Literal)):
        return None

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        options = radix.literal_value, inverse.literal_value
        _emit_pass(context, builder, signature.args, values, *options)

    return types.void(work, roots, types.intp, types.intp, radix, inverse), emit
