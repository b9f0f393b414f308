"""Finds the table and the states in an output folder: ours, mumax3's or OOMMF's."""

import re
from pathlib import Path

from gspmag.errors import InputError


def _in_order(path: Path) -> list[str | int]:
    """m10 comes after m9."""
    return [int(part) if n % 2 else part for n, part in enumerate(re.split(r"(\d+)", path.name))]


def states_in(folder: Path) -> list[Path]:
    """Other programs keep fields beside m: then only m counts."""
    if (folder / "snapshots").is_dir():
        folder = folder / "snapshots"
    names = r"stage\d+_row\d+\.ovf", r".*\.omf", r"m\d+\.ovf", r"m_full\d+\.ovf", r".*\.o[vhbe]f"
    for name in names:
        wanted = re.compile(rf"{name}(\.gz)?", re.IGNORECASE)
        if files := [p for p in folder.iterdir() if wanted.fullmatch(p.name) and p.name[0] != "."]:
            return sorted(files, key=_in_order)
    return []


def foreign_tables(folder: Path) -> list[Path]:
    """mumax3's, or else OOMMF's."""
    return [*folder.glob("table.txt")] or sorted(folder.glob("[!.]*.odt"))


def table_in(folder: Path) -> Path:
    tables = [*folder.glob("table.csv")] or foreign_tables(folder)
    if len(tables) > 1:
        raise InputError(f"{folder}: holds several tables. Name one, such as {tables[0]}")
    if not tables:
        unfinished = ", since its run has not finished" * (folder / "checkpoint.npz").exists()
        raise InputError(f"{folder}: holds no table.csv, table.txt or .odt{unfinished}")
    return tables[0]
