"""The random numbers of Go's math/rand, from which scripts draw their grains and start states.

The generator is Mitchell and Reeds's, x[n] = x[n - 607] + x[n - 273] mod 2^64. Normal and
exponential numbers come from the ziggurats of Marsaglia and Tsang (J. Stat. Softw. 5, 8). The
constants of the seeding are those of Go's standard library (BSD licence, the Go Authors).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.uint64]
_LONG, _SHORT = 607, 273
_PRIME, _MULTIPLIER = 2**31 - 1, 48271
_WARM_UP = 7_800_000_000_000
_BY_AGE = (_LONG - _SHORT - 1 - np.arange(_LONG)) % _LONG  # where Go keeps each word at the start


@cache
def _powers() -> Words:
    return np.array([pow(_MULTIPLIER, 21 + n, _PRIME) for n in range(3 * _LONG)], np.uint64)


def _spread(seed: int, shift: int) -> Words:
    """Each word packs three numbers of Lehmer's generator."""
    a, b, c = (_powers() * np.uint64(seed % _PRIME or 89482311) % _PRIME).reshape(-1, 3).T
    return a << 2 * shift ^ b << shift ^ c


def _continued(history: Words, count: int) -> Words:
    words = np.concatenate([history, np.empty(count, np.uint64)])
    for start in range(_LONG, len(words), _SHORT):
        new = words[start : start + _SHORT]
        np.add(words[start - _LONG :][: len(new)], words[start - _SHORT :][: len(new)], out=new)
    return words


@cache
def _scrambler() -> Words:
    """The state after the warm-up, from that power of x modulo the recurrence's polynomial."""
    power = np.ones(1, np.uint64)
    for bit in f"{_WARM_UP:b}":
        power = np.concatenate([np.zeros(int(bit), np.uint64), np.convolve(power, power)])
        while len(power) > _LONG:
            cut = max(_LONG, len(power) - _SHORT)
            power, top = power[:cut], power[cut:]
            for lag in (_LONG, _SHORT):
                power[cut - lag :][: len(top)] += top
    words = _continued(_spread(1, 10)[_BY_AGE], _LONG - 1)
    state = np.empty(_LONG, np.uint64)
    state[(_BY_AGE - _WARM_UP) % _LONG] = np.convolve(words, power[::-1], "valid")
    return state


class _Ziggurat:
    """`layers` of equal `area` under `density`; the lowest holds the tail beyond `edge`."""

    def __init__(
        self, layers: int, edge: float, area: float, scale: int, density: Any, inverse: Any
    ) -> None:
        widths = [edge]
        for _ in range(layers - 2):
            widths.insert(0, inverse(area / widths[0] + density(widths[0])))
        widths.insert(0, area / density(edge))
        inner = [edge, 0, *widths[1:-1]]
        self.edge, self.density = edge, density
        self.limits = [int(a / b * scale) for a, b in zip(inner, widths, strict=True)]
        self.steps = np.array([width / scale for width in widths], np.float32).tolist()
        self.heights = np.array([1, *map(density, widths[1:])], np.float32)


@cache
def _ziggurats() -> tuple[_Ziggurat, _Ziggurat]:
    bell = lambda x: math.exp(-x * x / 2), lambda y: math.sqrt(-2 * math.log(y))
    decay = lambda x: math.exp(-x), lambda y: -math.log(y)
    return (
        _Ziggurat(128, 3.442619855899, 9.91256303526217e-3, 2**31, *bell),
        _Ziggurat(256, 7.697117470131487, 3.949659822581572e-3, 2**32, *decay),
    )


@dataclass(eq=False)
class Draws:
    """`words` are the last 607, of which the first `used` have been given out."""

    seed: int
    words: Words | None = None
    used: int = _LONG

    def _take(self, count: int) -> Words:
        """Numbers of 63 bits."""
        if self.words is None:
            self.words = (_spread(self.seed, 20) ^ _scrambler())[_BY_AGE]
        words, start = self.words, self.used
        if start + count > _LONG:
            words = _continued(words, max(start + count - _LONG, _SHORT))
        self.words, self.used = words[-_LONG:], start + count - (len(words) - _LONG)
        return words[start : start + count] & np.uint64(2**63 - 1)

    def whole(self) -> int:
        return int(self._take(1)[0])

    def uniform(self) -> float:
        return self.whole() / 2**63

    def uniforms(self, count: int) -> NDArray[np.float64]:
        return self._take(count) / 2**63

    def below(self, limit: int) -> int:
        if not 0 < limit < 2**31:
            raise ValueError(f"cannot choose one of {limit}")
        while (value := self.whole() >> 32) >= 2**31 - 2**31 % limit:
            pass
        return value % limit

    def order(self, count: int) -> list[int]:
        """A permutation, by the inside-out shuffle of Fisher and Yates."""
        places = list(range(count))
        for last in range(count):
            other = self.below(last + 1)
            places[last], places[other] = places[other], last
        return places

    def _climb(self, table: _Ziggurat, signed: bool, tail: Callable[[], float]) -> float:
        while True:
            word = self.whole() >> 31
            word -= 2**32 * (signed and word >= 2**31)
            layer = word % len(table.limits)
            x = word * table.steps[layer]
            if abs(word) < table.limits[layer]:
                return x
            if layer == 0:
                return math.copysign(table.edge + tail(), word)
            low, high = table.heights[layer], table.heights[layer - 1]
            if low + np.float32(self.uniform()) * (high - low) < np.float32(table.density(x)):
                return x

    def normal(self) -> float:
        table = _ziggurats()[0]

        def tail() -> float:
            while True:
                x = -math.log(self.uniform()) / table.edge
                if -2 * math.log(self.uniform()) >= x * x:
                    return x

        return self._climb(table, True, tail)

    def exponential(self) -> float:
        return self._climb(_ziggurats()[1], False, lambda: -math.log(self.uniform()))

    def directions(self, count: int) -> NDArray[np.float64]:
        """Unit vectors, evenly over the sphere."""
        turns, heights = self.uniforms(2 * count).reshape(-1, 2).T
        angle, z = 2 * math.pi * turns, 2 * heights - 1
        radius = np.sqrt(1 - z * z)
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)
