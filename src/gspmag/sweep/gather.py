"""The table and the picture of a sweep, from the folders of its points."""

import csv
import io
import json
import re
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gspmag.errors import InputError
from gspmag.io.atomic import replacing
from gspmag.io.quoting import as_cell
from gspmag.sweep.points import LOG, Point, Row, Sweep

_MOST_NAMED = 20  # points in a message
_OWN = "t_s", "status", "folder"  # columns, whose names a script may give to its variables


def _status(point: Point) -> str:
    if point.is_finished():
        return "finished"
    log = point.log.read_text("utf-8", "replace") if point.log.is_file() else ""
    if not (errors := re.findall(r"^(?:error: |(?=[\w.]*Error\b))(.*)", log, re.MULTILINE)):
        return "unfinished"
    path = point.source.path
    cause = errors[-1].removeprefix(f"{path.absolute()}: ").replace(str(path.absolute()), path.name)
    return f"failed: {cause}"


def _value_columns(point: Point) -> dict[str, Any]:
    """A vector has a column for each component."""
    columns: dict[str, Any] = {}
    for key, value in point.values.items():
        if (
            isinstance(value, list | tuple)
            and len(value) == 3
            and isinstance(value[0], float | int)
        ):
            columns |= {f"{key}.{axis}": entry for axis, entry in zip("xyz", value, strict=True)}
        else:
            columns[key] = json.dumps(value) if isinstance(value, list | tuple | dict) else value
    return {f"{key} (varied)" if key in _OWN else key: value for key, value in columns.items()}


def _apart(row: Row, taken: set[str]) -> Row:
    """A script's own column may have the name of a varied variable."""
    return {f"{name} (table)" if name in taken else name: value for name, value in row.items()}


def table(sweep: Sweep, all_rows: bool) -> tuple[list[str], dict[Path, Row]]:
    """Writes sweep.csv. Returns each point's status, and the last row of those that have one."""
    statuses = [_status(point) for point in sweep.points]
    last = {
        point.folder: row
        for point, status in zip(sweep.points, statuses, strict=True)
        for row in deque(point.rows() if status == "finished" else (), maxlen=1)
    }
    values = [_value_columns(point) for point in sweep.points]
    taken = {"status", "folder"}.union(*values)
    ends = [_apart(row, taken) for row in last.values()]
    names = [*dict.fromkeys(name for row in [*values, *ends] for name in row), "status", "folder"]
    with replacing(sweep.out / "sweep.csv") as file:
        text = io.TextIOWrapper(file, "utf-8", newline="")
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(map(as_cell, names))
        for point, own, status in zip(sweep.points, values, statuses, strict=True):
            own |= {"status": status, "folder": point.results.relative_to(sweep.out).as_posix()}
            end = last.get(point.folder, {})
            for row in point.rows() if all_rows and end else [end]:
                cells = own | _apart(row, taken)
                writer.writerow(as_cell(cells.get(name, "")) for name in names)
        text.detach()
    return statuses, last


def _name_some(lines: list[str], say: Callable[[str], None]) -> None:
    for line in lines[:_MOST_NAMED]:
        say(line)
    if len(lines) > _MOST_NAMED:
        say(f"... and {len(lines) - _MOST_NAMED} more")


def results(sweep: Sweep, column: str | None, all_rows: bool, say: Callable[[str], None]) -> None:
    """Raises InputError, after all is written, unless every point has finished."""
    from gspmag.sweep import picture

    statuses, last = table(sweep, all_rows)
    finished = [p for p, status in zip(sweep.points, statuses, strict=True) if status == "finished"]
    warned: dict[str, list[Point]] = {}
    for point in finished:
        for warning in point.outcome().get("warnings", ()):
            warned.setdefault(warning, []).append(point)
    _name_some(
        [f"warning: at {len(at)} point(s), such as {at[0]}: {text}" for text, at in warned.items()],
        say,
    )
    failures = [
        f"{point}: {status} (see {point.log if point.log.exists() else sweep.out / LOG})"
        for point, status in zip(sweep.points, statuses, strict=True)
        if status != "finished"
    ]
    _name_some(failures, say)
    (sweep.out / "sweep.png").unlink(missing_ok=True)
    if last:
        histories = {str(point): point.rows() for point in finished if point.folder in last}
        picture.draw(sweep, last, histories, column)
    say(f"The results are in {sweep.out / 'sweep.csv'}" + " and sweep.png" * bool(last))
    if failures:
        raise InputError(
            f"{len(failures)} of {len(statuses)} points have not finished. "
            "The same command carries on with them"
        )
