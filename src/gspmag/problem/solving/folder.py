"""The output folder of `gspmag run`: whose results it holds, and its files."""

import csv
import io
import json
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from gspmag.errors import InputError
from gspmag.io.atomic import replacing
from gspmag.io.quoting import as_cell

VERSION = 1  # of run.json and table.csv together
PICTURES = ("mean_m", "energies", "loop", "m_final", "regions", "columns")
_ENERGIES = [f"E_{name}_J" for name in ("exchange", "anisotropy", "demag", "zeeman", "total")]
_COLUMNS = ["t_s", "mx", "my", "mz", *_ENERGIES, "Bx_T", "By_T", "Bz_T", "stage", "do", "converged"]
_LEFT_OUT = "steps", "torque_A_per_m"
_LATER = "topological_charge_", "moment_"  # they follow all that the second release wrote
_SNAPSHOT = re.compile(r"stage(\d+)_row(\d+)\.ovf")
FINDING_STAGES = "modes", "barrier", "vanishing_field"
_FINDING = re.compile(rf"stage\d+_({'|'.join(FINDING_STAGES)})\.(csv|png)")
_FIELDS = [r"modes/mode\d+_(real|imag)", r"barrier/(image\d+|saddle)", "vanishing_field/last_state"]
_OF_A_STAGE = re.compile(rf"stage\d+_({'|'.join(_FIELDS)}|(?P<name>.+)/(?P=name)_\d{{7}})\.ovf")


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

    def finding(self, stage: int, name: str, ending: str) -> Path:
        """The table or the picture of a stage's modes, barrier or vanishing field."""
        return self.path / f"stage{stage}_{name}.{ending}"

    def field(self, stage: int, group: str, name: str) -> Path:
        (folder := self.path / f"stage{stage}_{group}").mkdir(exist_ok=True)
        return folder / f"{name}.ovf"

    def snapshots(self, stage: int) -> dict[int, Path]:
        """Those of one stage, by their row in it."""
        found = {path: _SNAPSHOT.fullmatch(path.name) for path in self.path.glob("snapshots/*")}
        return dict(sorted((int(m[2]), p) for p, m in found.items() if m and int(m[1]) == stage))

    def results(self) -> list[Path]:
        """The files here that a run writes. Nothing else is ever touched."""
        fixed = [self.checkpoint, self.table, self.table_so_far, self.final_state]
        snapshots = [p for p in self.path.glob("snapshots/*") if _SNAPSHOT.fullmatch(p.name)]
        findings = [p for p in self.path.glob("stage*") if _FINDING.fullmatch(p.name)]
        within = self.path.glob("stage*/*.ovf")
        fields = [p for p in within if _OF_A_STAGE.fullmatch(f"{p.parent.name}/{p.name}")]
        paths = [*fixed, *map(self.picture, PICTURES), *snapshots, *findings, *fields, self.record]
        return [path for path in paths if path.exists()]

    def clear(self) -> None:
        for path in self.results():
            path.unlink()
            if path.parent != self.path and not any(path.parent.iterdir()):
                with suppress(OSError):  # it may be a link
                    path.parent.rmdir()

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


def _cell(value: Any) -> Any:
    return "" if value != value else as_cell(value)  # NaN is a blank


def write_csv(path: Path, columns: Iterable[str], rows: Iterable[Iterable[Any]]) -> None:
    content = io.StringIO()
    csv.writer(content, lineterminator="\n").writerows(map(_cell, row) for row in (columns, *rows))
    with replacing(path) as file:
        file.write(content.getvalue().encode())


def write_table(path: Path, rows: list[dict[str, Any]]) -> None:
    """A column that only some stages have is blank in the others."""
    present = dict.fromkeys(name for names in dict.fromkeys(map(tuple, rows)) for name in names)
    further = [name for name in present if name not in (*_COLUMNS, *_LEFT_OUT)]
    columns = [*_COLUMNS, *sorted(further, key=lambda name: name.startswith(_LATER))]
    write_csv(path, columns, ([row.get(name) for name in columns] for row in rows))
