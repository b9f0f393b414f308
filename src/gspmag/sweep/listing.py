"""The points that a sweep's folder holds, for the commands that look at results."""

import csv
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from gspmag.errors import InputError


class Listed(NamedTuple):
    label: str  # such as material.alpha=0.1
    values: dict[str, str]  # the varied columns of sweep.csv
    folder: Path
    finished: bool


def points_in(folder: Path) -> list[Listed]:
    """In the order of sweep.csv. None if this is no sweep's folder."""
    if not (folder / "sweep.json").is_file():
        return []
    try:
        with (folder / "sweep.csv").open(newline="", encoding="utf-8-sig") as file:
            rows = {row["folder"]: row for row in csv.DictReader(file)}
    except (FileNotFoundError, KeyError, ValueError, csv.Error):
        raise InputError(
            f"{folder}: this sweep has no sweep.csv as it writes one. Run it to its end, "
            f"or name one of its points, which are in {folder / 'points'}"
        ) from None
    points = []
    for name, row in rows.items():
        values = dict(takewhile(lambda cell: cell[0] not in ("t_s", "status"), row.items()))
        label = ", ".join(f"{key}={value}" for key, value in values.items())
        points.append(Listed(label, values, folder / name, row["status"] == "finished"))
    return points
