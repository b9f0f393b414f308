"""A problem file as the source of a sweep's points."""

import csv
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from gspmag.errors import InputWarning
from gspmag.problem.building import doubts
from gspmag.problem.building.load import load
from gspmag.problem.reading import settings
from gspmag.problem.reading.document import Document
from gspmag.problem.solving.folder import Folder
from gspmag.sweep.points import Checked, Row


class ProblemFile:
    def __init__(self, path: Path, changes: list[str]) -> None:
        self.path, self._document = path, Document.read(path, changes)

    def identity(self, key: str) -> object:
        return settings.parts_of(key)

    def split(self, values: str) -> list[str]:
        return settings.split(values)

    def check(self, typed: dict[str, str]) -> Checked:
        own = self._document.changed([f"{key}={text}" for key, text in typed.items()], "--vary")
        problem = load(own)
        for doubt in doubts.before_running(problem):
            warnings.warn(doubt, InputWarning, stacklevel=1)
        resolved = problem.resolved()
        values = {key: settings.get(resolved, key) for key in typed}
        return Checked(problem.key(), values, problem.memory(), {"tables": own.tables})

    def results(self, folder: Path) -> Path:
        return folder

    def has_its_files(self, results: Path) -> bool:
        return Folder(results).table.exists() and Folder(results).final_state.exists()

    def rows(self, results: Path) -> Iterator[Row]:
        with Folder(results).table.open(newline="", encoding="utf-8") as file:
            yield from csv.DictReader(file)


def solve(
    folder: Path,
    record: dict[str, Any],
    threads: int,
    say: Callable[[str], None],
    warned: list[str],
) -> None:
    from gspmag.problem.solving.solve import Options, solve

    problem = load(Document(Path(record["problem"]), record["tables"]))
    warned.extend(doubts.before_running(problem))
    options = Options(threads=threads, pictures=False, **record["options"])
    solve(problem, folder, options, say, warned)
