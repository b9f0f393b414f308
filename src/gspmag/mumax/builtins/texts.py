"""Printing, checks on results, and the wall clock."""

import time
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from gspmag.mumax.builtins.declaring import LinesName, Topic
from gspmag.mumax.language import printing
from gspmag.mumax.language.values import Vector
from gspmag.mumax.quantities import Quantity
from gspmag.mumax.world import World

topic = Topic("Texts and checks")

LONGEST_TEXT = 10_000_000  # characters


def _limited(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"a text may have at most {LONGEST_TEXT:,} characters")
    return text


def line_of(w: World, values: tuple[Any, ...]) -> str:
    """A quantity stands for its mean."""
    means = [printing.line(v.mean(w)) if isinstance(v, Quantity) else v for v in values]
    return printing.line(means)


@topic.function("Print")
def print_(w: World, *values: Any) -> None:
    """Writes a line to the screen and the log. A quantity gives its mean."""
    if not w.is_rehearsal:
        w.folder.print(line_of(w, values))


@topic.function("Fprintln")
def fprintln(w: World, file: LinesName, *values: Any) -> None:
    """Adds a line to a file in the output folder."""
    path = w.folder.for_lines(file)
    if not w.is_rehearsal:
        w.folder.append(path, line_of(w, values))


@topic.function("sprint")
def sprint(*values: Any) -> str:
    """The values as one text."""
    return _limited(printing.joined(values))


@topic.function("sprintf")
def sprintf(layout: str, *values: Any) -> str:
    """The values in a layout of Go's, such as "m%03d"."""
    return _limited(printing.formatted(layout, values))


@topic.function("Expect")
def expect(w: World, label: str, have: float, want: float, within: float) -> None:
    """Ends the run with an error unless the two numbers agree."""
    if w.is_rehearsal:
        return
    if not (have == want or abs(have - want) <= within):
        found = printing.line([label, ":", " have: ", have, " want: ", want, "±", within])
        raise ValueError(f"Expect failed: {found}")
    w.folder.print(printing.line([label, ":", have, "OK"]))


@topic.function("ExpectV")
def expect_vector(w: World, label: str, have: Vector, want: Vector, within: float) -> None:
    """The same for each component of two vectors."""
    for index in range(3):
        expect(w, f"{label}[{index}]", have[index], want[index], within)


@topic.function("ExpectB")
def expect_truth(w: World, label: str, have: bool, want: bool) -> None:
    """The same for two conditions."""
    expect(w, label, have, want, 0)


@dataclass(frozen=True)
class Moment:
    """A time of day."""

    nanoseconds: int

    @property
    def local(self) -> datetime:
        return datetime.fromtimestamp(self.nanoseconds // 1000 / 1e6).astimezone()

    def __str__(self) -> str:
        return f"{self.local:%Y-%m-%d %H:%M:%S.%f %z %Z}"


@dataclass(frozen=True)
class Duration:
    """A span of wall time."""

    nanoseconds: int

    def __str__(self) -> str:
        return f"{printing.number(self.nanoseconds / 1e9)}s"


@topic.function("now")
def now() -> Moment:
    """The time of day."""
    return Moment(time.time_ns())


@topic.function("since")
def since(moment: Moment) -> Duration:
    """The wall time since then."""
    return between(now(), moment)


@topic.method("Sub")
def between(moment: Moment, earlier: Moment) -> Duration:
    """The wall time between the two."""
    return Duration(moment.nanoseconds - earlier.nanoseconds)


def _count(name: str, doc: str, owner: type, kind: type, of: Any) -> None:
    def method(value: Any) -> Any:
        return kind(of(value))

    method.__doc__, method.__annotations__ = doc, {"value": owner, "return": kind}
    topic.method(name)(method)


_count("Unix", "Seconds since 1970.", Moment, int, lambda m: m.nanoseconds // 10**9)
_count("UnixMilli", "Milliseconds since 1970.", Moment, int, lambda m: m.nanoseconds // 10**6)
_count("UnixNano", "Nanoseconds since 1970.", Moment, int, lambda m: m.nanoseconds)
_count("Nanosecond", "Within its second.", Moment, int, lambda m: m.nanoseconds % 10**9)
_count("Second", "Within its minute.", Moment, int, lambda m: m.local.second)
_count("Minute", "Within its hour.", Moment, int, lambda m: m.local.minute)
_count("Hour", "Within its day.", Moment, int, lambda m: m.local.hour)
_count("Nanoseconds", "In nanoseconds.", Duration, int, lambda d: d.nanoseconds)
_count("Microseconds", "In microseconds.", Duration, int, lambda d: d.nanoseconds // 10**3)
_count("Milliseconds", "In milliseconds.", Duration, int, lambda d: d.nanoseconds // 10**6)
_count("Seconds", "In seconds.", Duration, float, lambda d: d.nanoseconds / 1e9)
_count("Minutes", "In minutes.", Duration, float, lambda d: d.nanoseconds / 60e9)
_count("Hours", "In hours.", Duration, float, lambda d: d.nanoseconds / 3600e9)
