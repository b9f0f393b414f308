"""Complex FFTs in place, one independent transform in each lane of a register.

A library call transforms a whole array, and so sends it through memory once per axis. These
transforms work on a buffer that stays in the first-level cache, between the steps before and
after them. Row j of the buffer holds the real parts of element j, then the imaginary parts.
The spectrum is left in digit-reversed order, which costs a convolution nothing.
"""

from functools import cache
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np
from numba.core import types
from numpy.typing import DTypeLike, NDArray

from gspmag.kernels.butterflies import radix_pass
from gspmag.kernels.calls import address_for, array_type, call_at
from gspmag.kernels.jit import Kernel, addressed, inlined
from gspmag.kernels.simd import lanes, load, splat, store

Array = NDArray[Any]

_UNROLLED = (2, 3, 4, 5, 8)


class Plan(NamedTuple):
    passes: Array  # for each: its addresses forward and backward, its span and its radix
    roots: Array  # exp(-2 pi i k / n), as rows of (re, im)


def _radices(length: int) -> list[int]:
    radices = []
    for radix in chain((8, 4), count(2)):
        while length % radix == 0:
            radices.append(radix)
            length //= radix
        if length == 1:
            break
    return radices


def as_pairs(numbers: Array, dtype: DTypeLike) -> Array:
    return np.stack([numbers.real, numbers.imag], axis=-1).astype(dtype)


def frequencies(length: int) -> Array:
    """Which frequency each row holds after `forward`."""
    order = np.zeros(1, np.int64)
    for radix in reversed(_radices(length)):
        order = (np.arange(radix)[:, None] + radix * order).ravel()
    return order


def fast_length(at_least: int) -> int:
    """The cheapest length from `at_least` on: few passes count as well as few rows."""
    lengths = [
        length
        for twos in range(at_least.bit_length() + 1)
        for threes in range(4)
        for fives in range(4)
        if (length := 2**twos * 3**threes * 5**fives) >= at_least
    ]
    return min(lengths, key=lambda length: length * (len(_radices(length)) + 6))


@inlined
def _any_radix_pass(work: Array, roots: Array, span: int, radix: int, inverse: bool) -> None:
    """As `radix_pass`, by direct sums, for the large primes in a cosine transform."""
    length, width = len(roots), lanes(work)
    gap, groups = span // radix, length // span
    re, im = (width, 0) if inverse else (0, width)
    for group in range(groups):
        for j in range(gap):
            first = group * span + j
            for k in range(radix):
                real = imaginary = splat(work, 0)
                root = 0 if inverse else j * k * groups
                root_step = (k * gap + (j if inverse else 0)) * groups
                for q in range(radix):
                    x, y = load(work, (first + q * gap, re)), load(work, (first + q * gap, im))
                    real += x * roots[root, 0] - y * roots[root, 1]
                    imaginary += x * roots[root, 1] + y * roots[root, 0]
                    root += root_step - (length if root + root_step >= length else 0)
                store(work, (length + k, re), real)
                store(work, (length + k, im), imaginary)
            for k in range(radix):
                store(work, (first + k * gap, 0), load(work, (length + k, 0)))
                store(work, (first + k * gap, width), load(work, (length + k, width)))


@cache
def _pass(radix: int, inverse: bool) -> Kernel:
    """`radix` 0 stands for any other than those that are unrolled."""

    def unrolled(work: Array, roots: Array, span: int, _: int) -> None:
        radix_pass(work, roots, len(roots), span, radix, inverse)

    def any_radix(work: Array, roots: Array, span: int, prime: int) -> None:
        _any_radix_pass(work, roots, span, prime, inverse)

    return addressed(unrolled if radix else any_radix)


def make_plan(length: int, dtype: DTypeLike) -> Plan:
    roots = as_pairs(np.exp(-2j * np.pi * np.arange(length) / length), dtype)
    kinds = (array_type(roots.dtype, 2),) * 2 + (types.int64,) * 2
    passes, span = [], length
    for radix in _radices(length):
        ways = (_pass(radix if radix in _UNROLLED else 0, inverse) for inverse in (False, True))
        passes.append((*(address_for(way, kinds) for way in ways), span, radix))
        span //= radix
    return Plan(np.array(passes, np.int64).reshape(-1, 4), roots)


@inlined
def forward(plan: Plan, work: Array) -> None:
    """Transform the first n rows. A prime factor above 5 needs as many spare rows after them."""
    passes = plan.passes
    for n in range(len(passes)):
        call_at(passes[n, 0], (work, plan.roots, passes[n, 2], passes[n, 3]))


@inlined
def backward(plan: Plan, work: Array) -> None:
    """Undo `forward`, up to a factor n."""
    passes = plan.passes
    for n in range(len(passes) - 1, -1, -1):
        call_at(passes[n, 1], (work, plan.roots, passes[n, 2], passes[n, 3]))
