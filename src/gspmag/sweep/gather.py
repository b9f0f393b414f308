"""The table and the picture of a sweep, from the folders of its points."""

import csv
import io
import json
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from gspmag.errors import InputError
from gspmag.io.atomic import replacing
from gspmag.problem.solving.folder import Folder
from gspmag.sweep.points import LOG, Point, Sweep

_MOST_NAMED = 20  # points in a message


def rows_of(point: Point) -> Iterator[dict[str, str]]:
    """As text, so that no digit changes."""
    with Folder(point.folder).table.open(newline="", encoding="utf-8") as file:
        yield from csv.DictReader(file)


def _status(point: Point) -> str:
    if point.is_finished():
        return "finished"
    log = point.log.read_text("utf-8", "replace") if point.log.is_file() else ""
    last = log.strip().rpartition("\n")[2]
    if last.startswith("error: ") or "Error" in last.partition(":")[0]:
        return "failed: " + last.removeprefix("error: ").removeprefix(
            f"{point.document.path.absolute()}: "
        )
    return "unfinished"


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
    return columns


def _write_table(sweep: Sweep, statuses: list[str], last: list[Any], all_rows: bool) -> None:
    values = [_value_columns(point) for point in sweep.points]
    names = dict.fromkeys(name for row in [*values, *last] for name in row)
    with replacing(sweep.out / "sweep.csv") as file:
        text = io.TextIOWrapper(file, "utf-8", newline="")
        writer = csv.DictWriter(text, [*names, "status", "folder"], lineterminator="\n")
        writer.writeheader()
        for point, own, status, row in zip(sweep.points, values, statuses, last, strict=True):
            own |= {"status": status, "folder": point.folder.relative_to(sweep.out).as_posix()}
            writer.writerows(own | each for each in (rows_of(point) if all_rows and row else [row]))
        text.detach()


def _name_some(lines: list[str], say: Callable[[str], None]) -> None:
    for line in lines[:_MOST_NAMED]:
        say(line)
    if len(lines) > _MOST_NAMED:
        say(f"... and {len(lines) - _MOST_NAMED} more")


def results(sweep: Sweep, column: str | None, all_rows: bool, say: Callable[[str], None]) -> None:
    """Raises InputError, after all is written, unless every point has finished."""
    from gspmag.sweep import picture

    statuses = [_status(point) for point in sweep.points]
    finished = [p for p, status in zip(sweep.points, statuses, strict=True) if status == "finished"]
    last = {point.folder: deque(rows_of(point), maxlen=1)[0] for point in finished}
    _write_table(sweep, statuses, [last.get(p.folder, {}) for p in sweep.points], all_rows)
    warned: dict[str, list[Point]] = {}
    for point in finished:
        for warning in json.loads(Folder(point.folder).record.read_bytes())["warnings"]:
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
    if finished:
        histories = {str(point): rows_of(point) for point in finished}
        picture.draw(sweep, last, histories, column)
    say(f"The results are in {sweep.out / 'sweep.csv'}" + " and sweep.png" * bool(finished))
    if failures:
        raise InputError(
            f"{len(failures)} of {len(statuses)} points have not finished. "
            "The same command carries on with them"
        )
