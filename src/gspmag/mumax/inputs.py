"""A parameter or an excitation: values by region, expressions in t, and masks that add to them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import gspmag as gs
from gspmag.mumax.frame import Array
from gspmag.mumax.language.values import CLOCK, Frozen, Live

REGIONS = 256


class Signal:
    """A frozen expression as a function of the time.

    What it asks of the magnet, or draws at random, is held from one call of `sample` to the next.
    """

    def __init__(self, name: str, live: Live) -> None:
        self._name, self._live = name, live
        self.samples = bool(live.expression.sampled)
        self.sample()

    def sample(self) -> None:
        self._slots: Frozen = self._live.with_samples()
        self._last: tuple[float, Any] = math.nan, None

    def __call__(self, t: float) -> Any:
        if t != self._last[0]:
            self._last = t, self._at(t)
        return self._last[1]

    def _at(self, t: float) -> Any:
        # Our steps land on round times, at which sin(x) / x is 0 / 0. Those of mumax3 miss them.
        for time in (t, t + max(1e-9 * abs(t), 1e-24)):
            self._slots[CLOCK] = float(time)
            value = self._live.expression.run(self._slots)
            if math.isfinite(sum(value) if isinstance(value, tuple) else value):
                return value
        raise ValueError(f"{self._name} is not finite at t = {t:g} s")


def _part(signal: Signal, index: int) -> Callable[[float], float]:
    return lambda t: signal(t)[index]


@dataclass(frozen=True)
class Course:
    """base + the sum of pattern * signal(t). Each is shaped (nx, ny, nz, n), or (n,) if uniform."""

    base: Array
    parts: tuple[tuple[Array, Callable[[float], float]], ...] = ()

    def __add__(self, other: "Course") -> "Course":
        return Course(self.base + other.base, self.parts + other.parts)

    def __bool__(self) -> bool:
        return bool(self.parts or self.base.any())

    def map(self, linear: Callable[[Array], Array]) -> "Course":
        parts = ((linear(pattern), signal) for pattern, signal in self.parts)
        return Course(linear(self.base), tuple(part for part in parts if part[0].any()))

    def times(self, factor: Any) -> "Course":
        return self.map(lambda values: values * factor)

    def at(self, t: float) -> Array:
        return sum((pattern * signal(t) for pattern, signal in self.parts), self.base)

    @property
    def is_uniform(self) -> bool:
        return self.base.ndim == 1 and all(pattern.ndim == 1 for pattern, _ in self.parts)

    @property
    def support(self) -> Array:
        """Where it is not always 0."""
        sizes = sum((abs(pattern) for pattern, _ in self.parts), abs(self.base))
        return np.asarray(sizes.any(axis=-1, keepdims=True))

    def filled(self, value: Any) -> "Course":
        """With that value where it is always 0."""
        return self if (support := self.support).all() else self + Course(~support * value)

    def constant(self) -> Any:
        """As the solver takes it."""
        parts = [(_plain(pattern), signal) for pattern, signal in self.parts]
        return gs.Varying(_plain(self.base), *parts) if parts else _plain(self.base)


def _plain(values: Array) -> Any:
    if values.ndim > 1:
        return values[..., 0] if values.shape[-1] == 1 else values
    return float(values[0]) if len(values) == 1 else tuple(values.tolist())


@dataclass
class Input:
    """`table` has a row for each region, unless `lives` has a frozen expression for that."""

    name: str
    table: Array
    lives: dict[int, Live] = field(default_factory=dict)
    masks: list[tuple[Array, Live | float]] = field(default_factory=list)

    def set(self, regions: range, live: Live) -> bool:
        """Returns whether anything has changed."""
        if live.timed:
            self.lives |= dict.fromkeys(regions, live.frozen())
            return True
        value, rows = np.array(live(), ndmin=1), slice(regions.start, regions.stop)
        if not np.isfinite(value).all():
            raise ValueError(f"{self.name} must be finite, not {value.squeeze()}")
        was_live = [self.lives.pop(region) for region in regions if region in self.lives]
        changes = bool(was_live or (self.table[rows] != value).any())
        self.table[rows] = value
        return changes

    def by_region(self, signal: Callable[[str, Live], Signal], used: Array) -> Course:
        """Shaped (regions, n), and 0 in the regions that are not `used`."""
        base, parts = self.table * used[:, None], []
        alike: dict[Any, list[int]] = {}
        for region, live in sorted(self.lives.items()):
            if used[region]:
                alike.setdefault(live.identity(), []).append(region)
        for regions in alike.values():
            live, count = self.lives[regions[0]], base.shape[1]
            function = signal(self.name, live)
            for index in range(count):
                if live.part_is_timed(index) or live.expression.sampled:
                    pattern = np.zeros_like(base)
                    pattern[regions, index], base[regions, index] = 1, 0
                    parts.append((pattern, function if count == 1 else _part(function, index)))
                else:
                    base[regions, index] = live.expression.parts[index].run(live.slots)
        return Course(base, tuple(parts))

    def of_masks(self, signal: Callable[[str, Live], Signal]) -> Course:
        """Their factors take the variables' values of now."""
        total = Course(np.zeros(self.table.shape[1]))
        for mask, factor in self.masks:
            if isinstance(factor, Live):
                total += Course(np.zeros(1), ((mask, signal(self.name, factor.frozen())),))
            else:
                total += Course(mask * factor)
        return total
