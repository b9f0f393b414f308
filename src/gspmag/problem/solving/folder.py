"""The output folder of `gspmag run`: whose results it holds, and its files."""

import csv
import io
import json
import re
from pathlib import Path
from typing import Any

from gspmag.errors import InputError
from gspmag.io.atomic import replacing

VERSION = 1  # of run.json and table.csv together
PICTURES = ("mean_m", "energies", "loop", "m_final", "regions")
_ENERGIES = [f"E_{name}_J" for name in ("exchange", "anisotropy", "demag", "zeeman", "total")]
_COLUMNS = ["t_s", "mx", "my", "mz", *_ENERGIES, "Bx_T", "By_T", "Bz_T", "stage", "do", "converged"]
_LEFT_OUT = "steps", "torque_A_per_m"
_SNAPSHOT = re.compile(r"stage(\d+)_row(\d+)\.ovf")


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.record = path / "run.json"
        self.checkpoint = path / "checkpoint.npz"
        self.table = path / "table.csv"
        self.table_so_far = path / "table_so_far.csv"
        self.final_state = path / "m_final.ovf"
        self.spectrum = path / "spectrum.csv"

    def picture(self, name: str) -> Path:
        return self.path / f"{name}.png"

    def snapshot(self, stage: int, row: int) -> Path:
        (self.path / "snapshots").mkdir(exist_ok=True)
        return self.path / "snapshots" / f"stage{stage}_row{row:07d}.ovf"

    def snapshots(self, stage: int) -> dict[int, Path]:
        """Those of one stage, by their row in it."""
        found = {path: _SNAPSHOT.fullmatch(path.name) for path in self.path.glob("snapshots/*")}
        return dict(sorted((int(m[2]), p) for p, m in found.items() if m and int(m[1]) == stage))

    def results(self) -> list[Path]:
        """The files here that a run writes. Nothing else is ever touched."""
        fixed = [self.checkpoint, self.table, self.table_so_far, self.final_state]
        snapshots = [p for p in self.path.glob("snapshots/*") if _SNAPSHOT.fullmatch(p.name)]
        paths = [*fixed, *map(self.picture, PICTURES), *snapshots, self.record]
        return [path for path in paths if path.exists()]

    def status(self, key: str) -> str | None:
        """That of an earlier run of this problem. Refuses the results of any other."""
        if not self.results():
            return None
        advice = "Choose another --out, or add --force to replace them"
        try:
            record = json.loads(self.record.read_bytes())
            version, same, status = int(record["format_version"]), record["key"], record["status"]
        except (FileNotFoundError, ValueError, LookupError, TypeError):
            raise InputError(
                f"{self.path}: holds results, but no readable run.json says whose. {advice}"
            ) from None
        if version > VERSION:
            raise InputError(f"{self.path}: holds the results of a newer gspmag. {advice}")
        if same != key:
            raise InputError(f"{self.path}: holds the results of a different problem. {advice}")
        return str(status)

    def write_record(self, record: dict[str, Any]) -> None:
        with replacing(self.record) as file:
            file.write(json.dumps({"format_version": VERSION, **record}, indent=2).encode() + b"\n")


def write_table(path: Path, rows: list[dict[str, Any]]) -> None:
    """A column that only some stages have is blank in the others."""
    present = dict.fromkeys(name for names in dict.fromkeys(map(tuple, rows)) for name in names)
    columns = [*_COLUMNS, *(name for name in present if name not in (*_COLUMNS, *_LEFT_OUT))]
    content = io.StringIO()
    writer = csv.DictWriter(content, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    with replacing(path) as file:
        file.write(content.getvalue().encode())
