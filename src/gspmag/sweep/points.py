"""The points of a sweep: all checked first, and each stored in a folder of its own.

A folder is named by its problem's key. So a point that was solved is found again, however its
values are written and whatever else is varied, and no other problem ever takes its place.
"""

import json
import math
import warnings
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from gspmag.errors import InputError, InputWarning
from gspmag.io.atomic import replacing
from gspmag.problem.building import doubts
from gspmag.problem.building.load import load
from gspmag.problem.reading import settings
from gspmag.problem.reading.document import Document
from gspmag.problem.solving.folder import Folder

VERSION = 1  # of sweep.json, sweep.csv and point.json together
LOG = "snakemake.log"
MOST_POINTS = 10_000


@dataclass(frozen=True)
class Point:
    typed: dict[str, str]  # by the varied key
    values: dict[str, Any]  # the same in SI
    document: Document
    folder: Path
    memory: float  # bytes

    @property
    def log(self) -> Path:
        return self.folder / "log.txt"

    def __str__(self) -> str:
        return _label(self.typed)

    def is_finished(self) -> bool:
        folder = Folder(self.folder)
        try:
            status = json.loads(folder.record.read_bytes())["status"]
        except (OSError, ValueError, LookupError, TypeError):
            return False
        return status == "finished" and folder.table.exists() and folder.final_state.exists()


@dataclass(frozen=True)
class Sweep:
    out: Path
    varied: dict[str, list[str]]
    points: list[Point]


def _label(typed: dict[str, str]) -> str:
    return ", ".join(f"{key}={text}" for key, text in typed.items())


def _varied(options: list[str]) -> dict[str, list[str]]:
    varied: dict[str, list[str]] = {}
    for option in options:
        try:
            key, text = settings.key_and_text(option)
            if settings.parts_of(key) in map(settings.parts_of, varied):
                raise ValueError("this key is varied twice")
            varied[key] = settings.split(text)
        except ValueError as error:
            raise InputError(f"--vary {option:.60}: {error}") from None
    if (count := math.prod(map(len, varied.values()))) > MOST_POINTS:
        raise InputError(f"--vary gives {count:,} points, but the limit is {MOST_POINTS:,}")
    return varied


def checked(document: Document, options: list[str], out: Path) -> Sweep:
    varied, points = _varied(options), []
    for texts in product(*varied.values()):
        typed = dict(zip(varied, texts, strict=True))
        try:
            own = document.changed([f"{key}={text}" for key, text in typed.items()], "--vary")
            problem = load(own)
        except InputError as error:
            raise InputError(
                f"at the point {_label(typed)}, so none was solved:\n{error}"
            ) from None
        for doubt in doubts.before_running(problem):
            warnings.warn(doubt, InputWarning, stacklevel=1)
        resolved = problem.resolved()
        values = {key: settings.get(resolved, key) for key in typed}
        folder = out / "points" / problem.key()[:16]
        points.append(Point(typed, values, own, folder, problem.memory()))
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
    source = str(sweep.points[0].document.path.absolute())
    _store(record, {"problem": source, "varied": sweep.varied})
    pending = {point.folder: point for point in sweep.points if not point.is_finished()}
    for folder, point in pending.items():
        folder.mkdir(parents=True, exist_ok=True)
        problem = {"problem": source, "tables": point.document.tables}
        _store(folder / "point.json", {"point": point.typed, "options": options, **problem})
        point.log.unlink(missing_ok=True)
    return list(pending.values())


def stored(folder: Path) -> tuple[Document, dict[str, Any]]:
    """A point's problem, and the options to solve it with."""
    record = _record(folder / "point.json")
    return Document(Path(record["problem"]), record["tables"]), record["options"]
