"""One run in time, from a folder or a table: ours, mumax3's or OOMMF's."""

import json
import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from gspmag.analysis.sampling import FEWEST
from gspmag.errors import InputError, InputWarning
from gspmag.io import folders
from gspmag.io.atomic import replacing
from gspmag.io.ovf import read_field, read_time
from gspmag.io.tables import read_table
from gspmag.problem.solving.folder import Folder


def _one_series(t: Any, what: str) -> Any:
    """The indices of the longest stretch at one spacing. A script may hold several, and rests."""
    kept = np.flatnonzero(np.diff(t, append=np.inf) != 0)  # of rows at one time the last
    gaps, best, first = np.diff(t[kept]), slice(0, 1), 0
    for index, gap in enumerate(gaps):
        usual = (t[kept[index]] - t[kept[first]]) / (index - first) if index > first else gap
        if not abs(gap - usual) < 0.4 * usual:
            first = index + (not gap > 0)
        if index + 2 - first >= best.stop - best.start:
            best = slice(first, index + 2)
    series = kept[best]
    if FEWEST <= len(series) < len(kept) - 2:
        warnings.warn(
            f"only the {what} from {t[series[0]] * 1e9:.6g} to {t[series[-1]] * 1e9:.6g} ns count: "
            "they are the longest series at equal steps",
            InputWarning,
            stacklevel=1,
        )
    return series if len(series) >= FEWEST else kept


def _frequencies(value: Any) -> Iterator[float]:
    """Of the signals anywhere within a table of a problem file."""
    if isinstance(value, dict) and value.get("on") is False:
        return
    if isinstance(value, dict) and value.get("kind") in ("sine", "sinc"):
        yield value["frequency"]
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _frequencies(part)


class Record:
    def __init__(self, source: Path, stage: int | None) -> None:
        self.folder = Folder(source if source.is_dir() else source.parent)
        self.source = folders.table_in(source) if source.is_dir() else source
        table, self._foreign = read_table(self.source)
        self._stage = stage
        try:
            self.table = self._one_run(table)
        except ValueError as error:
            raise InputError(f"{self.source}: {error}") from None

    def _one_run(self, table: Any) -> Any:
        if self._foreign or not {"do", "stage"} <= set(table):
            if self._stage:
                raise ValueError("--stage is for the tables of gspmag run")
            if self._foreign and "t_s" in table:
                table = table.dropna(subset="t_s")
                return table.iloc[_one_series(table.t_s.to_numpy(), "rows")]
            return table
        runs = [int(number) for number in table.stage[table.do == "run"].unique()]
        if not runs or (self._stage and self._stage not in runs):
            raise ValueError(f"a spectrum needs a stage that runs in time, and those are {runs}")
        self._stage = self._stage or runs[-1]
        return table[table.stage == self._stage]

    @property
    def _is_our_folder(self) -> bool:
        return bool(self._stage) and self.source == self.folder.table

    def signal_frequencies(self) -> dict[str, float]:
        """By the key of each term and constant that has one in this stage."""
        tables: dict[str, Any] = {}
        with suppress(OSError, ValueError, LookupError, TypeError):
            problem = json.loads(self.folder.record.read_bytes())["problem"]
            for part in [problem, *problem["stage"][: self._stage]] if self._is_our_folder else ():
                for kind in ("term", "material"):
                    tables |= {f"{kind}.{key}": own for key, own in (part.get(kind) or {}).items()}
        highest = {key: max(_frequencies(own), default=0) for key, own in tables.items()}
        return {key: frequency for key, frequency in highest.items() if frequency}

    def snapshots(self) -> tuple[list[Path], Any]:
        """The files of m, and their times. Raises ValueError if they are too few."""
        if self._foreign:
            return snapshots_in(self.folder.path)
        files = self.folder.snapshots(self._stage or 0) if self._is_our_folder else {}
        _require(len(files), "snapshot_every")
        if max(files) >= len(self.table):
            raise ValueError("the snapshots are not those of this table")
        return list(files.values()), self.table.t_s.to_numpy()[list(files)]


def _require(count: int, source: str) -> None:
    if count < FEWEST:
        raise ValueError(f"that needs {FEWEST} snapshots or more, from {source}, not {count}")


def snapshots_in(folder: Path) -> tuple[list[Path], Any]:
    """Another program's files of m, and the times that their headers give."""
    files = folders.states_in(folder)
    times = [read_time(file) for file in files]
    timed = [(file, t) for file, t in zip(files, times, strict=True) if t is not None]
    _require(len(timed), "AutoSave or mmArchive, with the time in their headers")
    t = np.array([t for _, t in timed])
    series = _one_series(t, "snapshots")
    return [timed[index][0] for index in series], t[series]


def unit_states(files: list[Path]) -> Iterator[Any]:
    """One at a time. OOMMF saves M in A/m."""
    for file in files:
        values = read_field(file).values
        length = np.linalg.norm(values, axis=-1, keepdims=True)
        is_M = values.shape[-1] == 3 and length.max() > 100
        yield values / np.where(length > 0, length, 1) if is_M else values


def write_csv(path: Path, header: str, rows: list[str], earlier_header: str | None = None) -> None:
    """Never over a file that is not one of this kind."""
    present = path.read_bytes().partition(b"\n")[0].decode("latin-1") if path.exists() else header
    if present not in (header, earlier_header):
        raise InputError(f"{path}: exists, and is no {path.stem} of ours. Choose another --out")
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as file:
        file.write("".join(f"{line}\n" for line in (header, *rows)).encode())
