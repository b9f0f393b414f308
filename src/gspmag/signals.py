"""Functions of the time in seconds, for the `signal` of a term.

Each lists as `edges` the times at which it jumps or has a kink. The steppers land on those.
"""

import math
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from gspmag.errors import InputError
from gspmag.io import text
from gspmag.magnet import checks

__all__ = ["Pulse", "Ramp", "Samples", "Sinc", "Sine"]

_SECONDS = {"s": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9, "ps": 1e-12}
_SECONDS |= {"fs": 1e-15, "sec": 1, "seconds": 1}
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A")  # which is no comment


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


def _seconds_in(header: str) -> float:
    """From a name such as t_ns, t (ns), t [ns] or t/ns."""
    name = re.sub(r"^t(ime)?|[\W_]", "", header.lower()) or "s"
    if name not in _SECONDS:
        raise ValueError(f"the unit in {header!r:.40} is none of {', '.join(_SECONDS)}")
    return _SECONDS[name]


def _two_columns(content: str) -> Any:
    lines = [(n, line.strip()) for n, line in enumerate(content.split("\n"), start=1)]
    lines = [(n, line) for n, line in lines if line.strip(',;"\t ')]
    data = [line for _, line in lines if line[0] != "#"] or [""]
    separator = next((mark for mark in ";\t," if mark in data[-1]), None)
    rows: list[tuple[float, float]] = []
    unit = 1.0
    for number, line in lines:
        cells = [cell.strip().strip('"') for cell in line.lstrip("#").split(separator)]
        if not rows and len(cells) > 1 and re.match(r"t(ime)?(?![a-z])", cells[0], re.IGNORECASE):
            unit = _seconds_in(cells[0] if separator else " ".join(cells[:-1]))
        elif line[0] != "#" or _SPREADSHEET_ERROR.match(line):
            try:
                t, value = (float(c.replace(",", ".").replace("−", "-")) for c in cells if c)
            except ValueError:
                raise ValueError(
                    f"line {number} must hold a time and a value, or first a header such as "
                    f"'t (ns), value', not {line!r:.40}"
                ) from None
            rows.append((t * unit, value))
    return np.reshape(rows, (-1, 2)).T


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
    def from_csv(cls, path: str | os.PathLike[str]) -> Self:
        """Two columns. Times are in seconds, unless a header such as `t (ns)` names their unit."""
        try:
            return cls(*_two_columns(text.decode(Path(path).read_bytes())))
        except ValueError as error:
            raise InputError(f"{path}: {error}") from None

    @property
    def edges(self) -> Any:
        return self.times

    def __call__(self, t: float) -> float:
        after = int(self.times.searchsorted(t))
        near = slice(max(after - 1, 0), after + 1)  # np.interp takes time for all that it is given
        return float(np.interp(t, self.times[near], self.values[near]))
