"""The points of a sweep: all checked first, and each stored in a folder of its own.

A folder is named by its problem's key. So a point that was solved is found again, however its
values are written and whatever else is varied, and no other problem ever takes its place.
"""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from gspmag.errors import InputError
from gspmag.io.atomic import replacing

VERSION = 2  # of sweep.json, sweep.csv and point.json together. Scripts came with 2
LOG = "snakemake.log"
MOST_POINTS = 10_000

Row = dict[str, str]  # as text, so that no digit changes


class Checked(NamedTuple):
    key: str
    values: dict[str, Any]  # in SI, by the varied key
    memory: float  # bytes
    record: dict[str, Any]  # all that a job needs to solve it


class Source(Protocol):
    """What is varied: a problem file or a script."""

    path: Path

    def identity(self, key: str) -> object:
        """Equal for two spellings of one key."""

    def split(self, values: str) -> list[str]: ...

    def check(self, typed: dict[str, str]) -> Checked: ...

    def results(self, folder: Path) -> Path:
        """The output folder of the point that is stored there."""

    def has_its_files(self, results: Path) -> bool: ...

    def rows(self, results: Path) -> Iterator[Row]: ...


@dataclass(frozen=True)
class Point:
    source: Source
    typed: dict[str, str]  # by the varied key
    values: dict[str, Any]
    memory: float
    record: dict[str, Any]
    folder: Path

    @property
    def log(self) -> Path:
        return self.folder / "log.txt"

    @property
    def results(self) -> Path:
        return self.source.results(self.folder)

    def __str__(self) -> str:
        return _label(self.typed)

    def outcome(self) -> dict[str, Any]:
        """Its run.json, if it has a readable one."""
        try:
            return dict(json.loads((self.results / "run.json").read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}

    def is_finished(self) -> bool:
        finished = self.outcome().get("status") == "finished"
        return finished and self.source.has_its_files(self.results)

    def rows(self) -> Iterator[Row]:
        return self.source.rows(self.results)


@dataclass(frozen=True)
class Sweep:
    out: Path
    varied: dict[str, list[str]]
    points: list[Point]


def _label(typed: dict[str, str]) -> str:
    return ", ".join(f"{key}={text}" for key, text in typed.items())


def _varied(source: Source, options: list[str]) -> dict[str, list[str]]:
    varied: dict[str, list[str]] = {}
    for option in options:
        key, equals, text = (part.strip() for part in option.partition("="))
        try:
            if not (key and equals):
                raise ValueError("it must be KEY=VALUE,VALUE,...")
            if source.identity(key) in map(source.identity, varied):
                raise ValueError("this key is varied twice")
            varied[key] = source.split(text)
        except ValueError as error:
            raise InputError(f"--vary {option:.60}: {error}") from None
    if (count := math.prod(map(len, varied.values()))) > MOST_POINTS:
        raise InputError(f"--vary gives {count:,} points, but the limit is {MOST_POINTS:,}")
    return varied


def checked(source: Source, options: list[str], out: Path) -> Sweep:
    varied, points = _varied(source, options), []
    for texts in product(*varied.values()):
        typed = dict(zip(varied, texts, strict=True))
        try:
            key, values, memory, record = source.check(typed)
        except InputError as error:
            raise InputError(
                f"at the point {_label(typed)}, so none was solved:\n{error}"
            ) from None
        points.append(Point(source, typed, values, memory, record, out / "points" / key[:16]))
    return Sweep(out, varied, points)


def _store(path: Path, record: dict[str, Any]) -> None:
    with replacing(path) as file:
        file.write(json.dumps({"format_version": VERSION, **record}, indent=2).encode() + b"\n")


def _record(path: Path) -> dict[str, Any]:
    try:
        record: dict[str, Any] = json.loads(path.read_bytes())
        version = int(record["format_version"])
    except (ValueError, LookupError, TypeError):
        raise InputError(f"{path}: this is no record of a sweep. Choose another --out") from None
    if version > VERSION:
        raise InputError(f"{path}: was written by a newer gspmag. Upgrade this one")
    return record


def prepare(sweep: Sweep, options: dict[str, Any]) -> list[Point]:
    """Store what has to be solved, so that the problem file may change while its jobs wait."""
    record = sweep.out / "sweep.json"
    if record.exists():
        _record(record)
    elif foreign := [name for name in ("sweep.csv", "sweep.png") if (sweep.out / name).exists()]:
        raise InputError(f"{sweep.out}: holds a {foreign[0]} of its own. Choose another --out")
    source = str(sweep.points[0].source.path.absolute())
    _store(record, {"problem": source, "varied": sweep.varied})
    pending = {point.folder: point for point in sweep.points if not point.is_finished()}
    for folder, point in pending.items():
        folder.mkdir(parents=True, exist_ok=True)
        problem = {"problem": source, **point.record}
        _store(folder / "point.json", {"point": point.typed, "options": options, **problem})
        point.log.unlink(missing_ok=True)
    return list(pending.values())


def stored(folder: Path) -> dict[str, Any]:
    """A point's problem, and the options to solve it with."""
    return _record(folder / "point.json")
