"""Functions of the time in seconds, for the `signal` of a term.

Each lists as `edges` the times at which it jumps or has a kink. The steppers land on those.
"""

import math
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from gspmag.errors import InputError
from gspmag.io import text, traces
from gspmag.magnet import checks

__all__ = ["Pulse", "Ramp", "Samples", "Sinc", "Sine"]


def _check(signal: object, **wanted: Any) -> None:
    for name, check in wanted.items():
        object.__setattr__(signal, name, check(name, getattr(signal, name)))


@dataclass(frozen=True)
class Pulse:
    """1 for `duration` from `start`, and otherwise 0. Each flank takes `rise`, at the same area."""

    duration: float
    start: float = 0.0
    rise: float = 0.0

    def __post_init__(self) -> None:
        _check(self, duration=checks.positive, start=checks.finite, rise=checks.not_negative)
        if self.rise > self.duration:
            raise ValueError(f"rise must be no longer than duration, {self.duration:g} s")
        if self.duration < max(1e-11 * abs(self.start), 1e-20):
            raise ValueError(f"a duration of {self.duration:g} s is lost in the clock's round-off")

    @property
    def edges(self) -> list[float]:
        end = self.start + self.duration
        return sorted({self.start, self.start + self.rise, end, end + self.rise})

    def __call__(self, t: float) -> float:
        end = self.start + self.duration
        if self.rise == 0:
            return float(self.start <= t < end)
        return max(0.0, min(1.0, (t - self.start) / self.rise, 1 - (t - end) / self.rise))


@dataclass(frozen=True)
class Ramp:
    """0 until `start`, then a straight line that reaches 1 after `duration`, and stays there."""

    duration: float
    start: float = 0.0

    def __post_init__(self) -> None:
        _check(self, duration=checks.positive, start=checks.finite)

    @property
    def edges(self) -> list[float]:
        return [self.start, self.start + self.duration]

    def __call__(self, t: float) -> float:
        return max(0.0, min(1.0, (t - self.start) / self.duration))


@dataclass(frozen=True)
class Sine:
    """sin(2 pi frequency (t - start) + phase), and 0 before `start`. In Hz and radians."""

    frequency: float
    phase: float = 0.0
    start: float = 0.0

    def __post_init__(self) -> None:
        _check(self, frequency=checks.positive, phase=checks.finite, start=checks.finite)

    @property
    def edges(self) -> list[float]:
        return [self.start]

    def __call__(self, t: float) -> float:
        angle = 2 * math.pi * self.frequency * (t - self.start) + self.phase
        return math.sin(angle) if t >= self.start else 0.0


@dataclass(frozen=True)
class Sinc:
    """sin(x) / x with x = 2 pi frequency (t - centre): equal power at all up to `frequency`."""

    frequency: float
    centre: float

    def __post_init__(self) -> None:
        _check(self, frequency=checks.positive, centre=checks.finite)

    @property
    def edges(self) -> list[float]:
        """It is smooth, but a long step could leap over its middle."""
        return [self.centre]

    def __call__(self, t: float) -> float:
        x = 2 * math.pi * self.frequency * (t - self.centre)
        return math.sin(x) / x if x else 1.0


@dataclass(frozen=True, eq=False)
class Samples:
    """Straight lines between `values` at rising `times`. Outside them the nearest holds."""

    times: Any
    values: Any

    def __post_init__(self) -> None:
        times, values = np.array(self.times, float), np.array(self.values, float)
        if times.ndim != 1 or times.shape != values.shape or len(times) < 2:
            raise ValueError("there must be two times or more, and as many values")
        if not np.isfinite([times, values]).all():
            raise ValueError("times and values must be finite")
        if len(falls := np.flatnonzero(np.diff(times) <= 0)):
            raise ValueError(f"the times must rise, but do not after {times[falls[0]]:g} s")
        object.__setattr__(self, "times", times)
        object.__setattr__(self, "values", values)

    @classmethod
    def from_csv(cls, path: str | os.PathLike[str], column: int | str | None = None) -> Self:
        """Times are in seconds, unless a header such as `t (ns)` or a row of units says otherwise.

        Among several values `column` chooses, by its name or its number from 1.
        """
        data = Path(path).read_bytes()
        try:
            if (kind := text.kind_of_file(data)) and kind != "a table":
                raise ValueError(f"this is no CSV, but {kind}")
            return cls(*traces.parse(text.decode(data), column))
        except ValueError as error:
            raise InputError(f"{path}: {error}") from None

    @property
    def edges(self) -> Any:
        return self.times

    def __call__(self, t: float) -> float:
        after = int(self.times.searchsorted(t))
        near = slice(max(after - 1, 0), after + 1)  # np.interp takes time for all that it is given
        return float(np.interp(t, self.times[near], self.values[near]))


def missed(signal: object, start: float, end: float = math.inf) -> str:
    """How a signal fails to act, if it is first used from `start` until `end`. Else empty."""
    if not isinstance(signal, Pulse | Ramp | Sine | Sinc | Samples):
        return ""
    first, last = float(signal.edges[0]), float(signal.edges[-1])
    slack = 1e-9 * abs(start)  # the clock's round-off
    if isinstance(signal, Sinc) and last < start - slack:
        fault = f"has its centre at t = {last * 1e9:g} ns, so only its tail acts"
    elif isinstance(signal, Pulse | Ramp | Samples) and last <= start + slack:
        fault = f"is over at t = {last * 1e9:g} ns"
    elif first > end * (1 + 1e-9) and not isinstance(signal, Samples):
        event = "has its centre" if isinstance(signal, Sinc) else "starts"
        return f"the signal {event} at t = {first * 1e9:g} ns, after the end at {end * 1e9:g} ns"
    else:
        return ""
    return (
        f"the signal {fault}: the clock is at {start * 1e9:g} ns when it is first used. "
        "Give its times on that clock, or set t = 0 there"
    )


class Newcomers:
    """Notices a signal that joins a magnet which has run without it, and comes too late.

    The first run is never doubted, since it may carry on from a stored state.
    """

    def __init__(self) -> None:
        self._known: set[object] | None = None

    def doubts(self, signals: Iterable[tuple[str, object]], t: float) -> list[str]:
        """At the start of each run, with all its signals and the names of what they drive."""
        doubts, present = [], set()
        for name, signal in signals:
            if isinstance(signal, Pulse | Ramp | Sinc | Samples):
                present.add(timing := (type(signal), signal.edges[0], signal.edges[-1]))
                is_new = self._known is not None and timing not in self._known
                if is_new and (fault := missed(signal, t)):
                    doubts.append(f"{name}: {fault}")
        self._known = (self._known or set()) | present
        return doubts
