"""Complex FFTs in place, one independent transform in each lane of a register.

A library call transforms a whole array, and so sends it through memory once per axis. These
transforms work on a buffer that stays in the first-level cache, between the steps before and
after them. Row j of the buffer holds the real parts of element j, then the imaginary parts.
The spectrum is left in digit-reversed order, which costs a convolution nothing.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from gspmag.kernels.butterflies import radix_pass
from gspmag.kernels.jit import kernel
from gspmag.kernels.simd import lanes, load, splat, store

Array = NDArray[Any]


class Plan(NamedTuple):
    radices: Array
    roots: Array  # exp(-2 pi i k / n), as rows of (re, im)


def _radices(length: int) -> list[int]:
    radices = []
    for radix in (8, 4, *range(2, length + 1)):
        while length % radix == 0:
            radices.append(radix)
            length //= radix
        if length == 1:
            break
    return radices


def as_pairs(numbers: Array, dtype: DTypeLike) -> Array:
    return np.stack([numbers.real, numbers.imag], axis=-1).astype(dtype)


def make_plan(length: int, dtype: DTypeLike) -> Plan:
    roots = np.exp(-2j * np.pi * np.arange(length) / length)
    return Plan(np.array(_radices(length), np.int64), as_pairs(roots, dtype))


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


@kernel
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


@kernel
def forward(plan: Plan, work: Array) -> None:
    """Transform the first n rows. A prime factor above 5 needs as many spare rows after them."""
    length = span = len(plan.roots)
    for radix in plan.radices:
        if radix == 8:
            radix_pass(work, plan.roots, length, span, 8, False)
        elif radix == 4:
            radix_pass(work, plan.roots, length, span, 4, False)
        elif radix == 2:
            radix_pass(work, plan.roots, length, span, 2, False)
        elif radix == 3:
            radix_pass(work, plan.roots, length, span, 3, False)
        elif radix == 5:
            radix_pass(work, plan.roots, length, span, 5, False)
        else:
            _any_radix_pass(work, plan.roots, span, radix, np.bool_(False))
        span //= radix


@kernel
def backward(plan: Plan, work: Array) -> None:
    """Undo `forward`, up to a factor n."""
    length, span = len(plan.roots), 1
    for index in range(len(plan.radices) - 1, -1, -1):
        radix = plan.radices[index]
        span *= radix
        if radix == 8:
            radix_pass(work, plan.roots, length, span, 8, True)
        elif radix == 4:
            radix_pass(work, plan.roots, length, span, 4, True)
        elif radix == 2:
            radix_pass(work, plan.roots, length, span, 2, True)
        elif radix == 3:
            radix_pass(work, plan.roots, length, span, 3, True)
        elif radix == 5:
            radix_pass(work, plan.roots, length, span, 5, True)
        else:
            _any_radix_pass(work, plan.roots, span, radix, np.bool_(True))
