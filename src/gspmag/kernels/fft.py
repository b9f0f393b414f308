"""Complex FFTs in place, one independent transform in each lane of a register.

A library call transforms a whole array, and so sends it through memory once per axis. These
transforms work on a buffer that stays in the first-level cache, between the steps before and
after them. Row j of the buffer holds the real parts of element j, then the imaginary parts.
The spectrum is left in digit-reversed order, which costs a convolution nothing.

A pass splits a polynomial's remainder by x^(r g) - w^r into its r remainders by x^g - w e^(-2 pi i
k / r). So a whole group of rows shares its twiddles w^q, which stay in registers, and a shift of
all frequencies is only another first w.
"""

from functools import cache
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np
from numba.core import types
from numba.core.types.containers import UniTuple
from numpy.typing import DTypeLike, NDArray

from gspmag.kernels.butterflies import complex_pass, real_pass
from gspmag.kernels.calls import address_for, array_type, call_at
from gspmag.kernels.jit import Kernel, addressed, inlined, inner
from gspmag.kernels.register import REGISTER_BYTES
from gspmag.kernels.simd import lanes, load, splat, store

Array = NDArray[Any]

# Real registers in memory: the first one's address, the bytes from one to the next, their count,
# and how many bytes after each to prefetch.
Line = tuple[int, int, int, int]

_UNROLLED = (2, 3, 4, 5, 8)
_CACHE = 32 * 1024  # bytes


class Plan(NamedTuple):
    passes: Array  # of (address forward and backward, first twiddle, groups, gap, radix, first row)
    twiddles: Array  # as rows of (re, im)


def _radices(length: int, eights: bool = REGISTER_BYTES == 64) -> list[int]:
    """With only 16 registers a pass of 8 spills, so it serves just to avoid a pass of 2."""
    twos = (length & -length).bit_length() - 1
    radices = [8] * (twos // 3 if eights else twos > 1 and twos % 2)
    length //= 8 ** len(radices)
    for radix in chain([4], count(2)):
        while length % radix == 0:
            radices.append(radix)
            length //= radix
        if length == 1:
            break
    return radices


def as_pairs(numbers: Array, dtype: DTypeLike) -> Array:
    return np.stack([numbers.real, numbers.imag], axis=-1).astype(dtype)


def _digit_reversed(radices: list[int]) -> Array:
    order = np.zeros(1, np.int64)
    for radix in reversed(radices):
        order = (np.arange(radix)[:, None] + radix * order).ravel()
    return order


def frequencies(length: int) -> Array:
    """Which frequency each row holds after `forward`."""
    return _digit_reversed(_radices(length))


@cache
def fast_length(at_least: int) -> int:
    """The cheapest length from `at_least` on: few passes count as well as few rows."""
    lengths = [
        length
        for twos in range(at_least.bit_length() + 1)
        for threes in range(4)
        for fives in range(4)
        if (length := 2**twos * 3**threes * 5**fives) >= at_least
    ]
    return min(lengths, key=lambda length: length * (len(_radices(length, eights=True)) + 6))


@inlined
def _twiddle(work: Array, row: int, twiddles: Array, index: int, inverse: bool) -> None:
    cos, sin = twiddles[index, 0], -twiddles[index, 1] if inverse else twiddles[index, 1]
    x, y = load(work, (row, 0)), load(work, (row, lanes(work)))
    store(work, (row, 0), x * cos - y * sin)
    store(work, (row, lanes(work)), x * sin + y * cos)


@inlined
def _any_radix_pass(
    work: Array, twiddles: Array, first: int, groups: int, gap: int, radix: int, inverse: bool
) -> None:
    """As `complex_pass`, by direct sums, for the large primes in a cosine transform."""
    length, width, roots = groups * radix * gap, lanes(work), twiddles[first + groups * radix :]
    re, im = (width, 0) if inverse else (0, width)
    for group in range(groups):
        for start in range(group * radix * gap, (group * radix + 1) * gap):
            for q in range(0 if inverse else radix):
                _twiddle(work, start + q * gap, twiddles, first + group * radix + q, False)
            for k in range(radix):
                real = imaginary = splat(work, 0)
                root = 0
                for q in range(radix):
                    x, y = load(work, (start + q * gap, re)), load(work, (start + q * gap, im))
                    real += x * roots[root, 0] - y * roots[root, 1]
                    imaginary += x * roots[root, 1] + y * roots[root, 0]
                    root += k - (radix if root + k >= radix else 0)
                store(work, (length + k, re), real)
                store(work, (length + k, im), imaginary)
            for k in range(radix):
                if inverse:
                    _twiddle(work, length + k, twiddles, first + group * radix + k, True)
                store(work, (start + k * gap, 0), load(work, (length + k, 0)))
                store(work, (start + k * gap, width), load(work, (length + k, width)))


@cache
def _pass(radix: int, inverse: bool, real: bool) -> Kernel:
    """`radix` 0 stands for any other than those that are unrolled."""

    def from_line(work: Array, twiddles: Array, first: int, gap: int, line: Line) -> None:
        real_pass(work, twiddles, first, gap, line, radix, inverse)

    def unrolled(work: Array, twiddles: Array, first: int, groups: int, gap: int, _: int) -> None:
        complex_pass(work, twiddles, first, groups, gap, radix, inverse)

    def direct(work: Array, twiddles: Array, first: int, groups: int, gap: int, prime: int) -> None:
        _any_radix_pass(work, twiddles, first, groups, gap, prime, inverse)

    return addressed(from_line if real else unrolled if radix else direct)


@cache
def _addresses(radix: int, real: bool, dtype: np.dtype[Any]) -> list[int]:
    word = types.int64
    last = (UniTuple(word, 4),) if real else (word, word)
    kinds = (array_type(dtype, 2),) * 2 + (word, word, *last)
    kind = radix if real or radix in _UNROLLED else 0
    return [address_for(_pass(kind, inverse, real), kinds) for inverse in (False, True)]


def _depth_first(passes: list[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """Once a group fits the first-level cache, finish it before the next is begun."""
    whole = [each for each in passes if each[4] * each[5] * 2 * REGISTER_BYTES > _CACHE]
    rest = passes[len(whole) :]
    parts = rest[0][3] if rest else 0
    for part in range(parts):
        for forward, backward, first, groups, gap, radix, _ in rest:
            own, before = groups // parts, part * groups // parts * radix
            whole.append((forward, backward, first + before, own, gap, radix, before * gap))
    return whole


def make_plan(length: int, dtype: DTypeLike, real: bool = False, shift: float = 0.0) -> Plan:
    """For the frequencies 2 pi (k + shift) / length.

    A `real` plan is for `from_real` and `to_real`. Its length has no prime factor above 5, and
    its lines fill at least half of it.
    """
    radices = _radices(length) or [1] * real
    passes: list[tuple[int, ...]] = []
    twiddles: list[complex] = []
    for n, radix in enumerate(radices):
        lowest = _digit_reversed(radices[:n]) + shift  # the frequency of each group
        groups, gap, is_real = len(lowest), length // (len(lowest) * radix), real and n == 0
        addresses = _addresses(radix, is_real, np.dtype(dtype))
        passes.append((*addresses, len(twiddles), groups, gap, radix, 0))
        powers = np.exp(-2j * np.pi / (groups * radix) * np.outer(lowest, range(radix))).ravel()
        twiddles.extend(powers)
        if is_real:
            twiddles.extend(1j * powers)
        elif radix not in _UNROLLED:
            twiddles.extend(np.exp(-2j * np.pi * np.arange(radix) / radix))
    if set(radices) <= set(_UNROLLED):
        passes = _depth_first(passes)
    return Plan(np.array(passes, np.int64).reshape(-1, 7), as_pairs(np.array(twiddles), dtype))


@inlined
def _run(plan: Plan, work: Array, n: int, way: int) -> None:
    passes = plan.passes
    numbers = passes[n, 2], passes[n, 3], passes[n, 4], passes[n, 5]
    call_at(passes[n, way], (work[passes[n, 6] :], plan.twiddles) + numbers)  # noqa: RUF005


@inlined
def forward(plan: Plan, work: Array) -> None:
    """Transform the first n rows. A prime factor above 5 needs as many spare rows after them."""
    for n in range(len(plan.passes)):
        _run(plan, work, n, 0)


@inlined
def backward(plan: Plan, work: Array) -> None:
    """Undo `forward`, up to a factor n."""
    for n in range(len(plan.passes) - 1, -1, -1):
        _run(plan, work, n, 1)


@inner
def from_real(plan: Plan, work: Array, line: Line, times_i: bool) -> None:
    """As `forward`, of the line followed by zeros."""
    passes = plan.passes
    call_at(passes[0, 0], (work, plan.twiddles, times_i * passes[0, 5], passes[0, 4], line))
    for n in range(1, len(passes)):
        _run(plan, work, n, 0)


@inner
def to_real(plan: Plan, work: Array, line: Line, times_i: bool) -> None:
    """Undo `from_real`, up to a factor n, and write the real part to the line."""
    passes = plan.passes
    for n in range(len(passes) - 1, 0, -1):
        _run(plan, work, n, 1)
    call_at(passes[0, 1], (work, plan.twiddles, times_i * passes[0, 5], passes[0, 4], line))
