"""A mumax3 script as the source of a sweep's points."""

import re
from collections.abc import Callable, Iterator
from contextlib import chdir, suppress
from pathlib import Path
from typing import Any

from gspmag.errors import InputError
from gspmag.mumax import command
from gspmag.mumax.output.folder import LOG, TABLE
from gspmag.problem.reading import settings
from gspmag.sweep.points import Checked, Row

_RESULTS = "out"  # within a point's folder, since a script has a log.txt of its own


def _number(text: str) -> float:
    return int(text) if re.fullmatch(r"[+-]?\d+", text) else float(text)


def _value(text: str) -> Any:
    """A number or a vector where it is written as one, and otherwise its text."""
    with suppress(ValueError):
        if vector := re.fullmatch(r"vector\s*\((.*),(.*),(.*)\)", text, re.IGNORECASE):
            return [_number(part.strip()) for part in vector.groups()]
        return _number(text)
    return text[1:-1] if re.fullmatch(r'"[^"]*"', text) else text


def _column(title: str) -> str:
    """As in our own tables: "t (s)" is t_s, and "Msat (A/m)" is Msat_A_per_m."""
    name, _, unit = title.strip().removesuffix(")").rpartition(" (")
    return f"{name}_{unit.replace('/', '_per_')}" if unit else name


def _is_open(text: str) -> bool:
    bare = re.sub(r'"[^"]*"', "", text)
    return bare.count("(") > bare.count(")")


class Script:
    def __init__(self, path: Path, changes: list[str]) -> None:
        self.path, self._changes = path, changes
        self._text: str | None = None  # read once, for all points

    def identity(self, key: str) -> object:
        return key.lower()

    def split(self, values: str) -> list[str]:
        """Not at the commas between a function's arguments."""
        found: list[str] = []
        for part in settings.split(values):
            found.append(f"{found.pop()}, {part}" if found and _is_open(found[-1]) else part)
        if not all(found):
            raise ValueError("a value is missing")
        return found

    def check(self, typed: dict[str, str]) -> Checked:
        own = [f"{name}={text}" for name, text in typed.items()]
        try:
            key, memory, self._text = command.describe(self.path, self._changes + own, self._text)
        except InputError as error:
            varied = "|".join(map(re.escape, own))
            raise InputError(re.sub(f"--set (?={varied})", "--vary ", str(error))) from None
        record = {"script": self._text, "overrides": self._changes + own, "key": key}
        values = {name: _value(text) for name, text in typed.items()}
        return Checked(key, values, memory, record | {"working_folder": str(Path.cwd())})

    def results(self, folder: Path) -> Path:
        return folder / _RESULTS

    def has_its_files(self, results: Path) -> bool:
        return (results / LOG).exists()

    def rows(self, results: Path) -> Iterator[Row]:
        """With all the script's own columns, and without the lines of text that it printed."""
        if not (results / TABLE).exists():
            return
        with (results / TABLE).open(encoding="utf-8") as file:
            names = [_column(title) for title in file.readline().removeprefix("#").split("\t")]
            for line in file:
                cells = line.rstrip().split("\t")
                if len(cells) == len(names) and not isinstance(_value(cells[0]), str):
                    yield dict(zip(names, cells, strict=True))


def solve(
    folder: Path,
    record: dict[str, Any],
    threads: int,
    say: Callable[[str], None],
    warned: list[str],
) -> None:
    path, out = Path(record["problem"]), folder.absolute() / _RESULTS
    text, overrides = record["script"], record["overrides"]
    with chdir(record["working_folder"]):  # where a script looks for its files
        if command.describe(path, overrides, text).key != record["key"]:
            raise InputError("a file that the script reads has changed since the sweep began")
        command.run(
            path,
            out,
            threads=threads,
            checkpoint_every=record["options"]["checkpoint_every"],
            force=command.is_finished(out) and not (out / LOG).exists(),
            pictures=False,
            overrides=overrides,
            say=say,
            text=text,
            warned=warned,
        )
