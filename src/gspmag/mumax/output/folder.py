"""The output folder of a script: whose results it holds, its log, and the writing of its files."""

import json
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gspmag import __version__
from gspmag.errors import InputError, InputWarning
from gspmag.io.atomic import replacing
from gspmag.mumax.output.journal import Journal
from gspmag.mumax.output.places import CHECKPOINT, OWN_FOLDER, RECORD, Places, digest

VERSION = 1  # of run.json and the journal
LOG, TABLE = "log.txt", "table.txt"
_ADVICE = "Choose another --out, or add --force to replace them"


def record_in(folder: Path) -> dict[str, Any]:
    """Empty if it has none that can be read."""
    try:
        record = json.loads((folder / RECORD).read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


class Folder:
    """With `force`, a file that is not this run's may be replaced."""

    def __init__(
        self,
        places: Places,
        key: str,
        force: bool,
        show: Callable[[str], None],
        warned: Sequence[str],
    ) -> None:
        self._places, self._key, self._force, self._show = places, key, force, show
        self.for_saving, self.for_lines = places.for_saving, places.for_lines
        self.path, own = places.root, places.root / OWN_FOLDER
        self.checkpoint, self.rest_checkpoint = self.path / CHECKPOINT, own / "rest.npz"
        for path in (*self.path.glob(".*"), *own.glob("*"), *own.glob(".*")):
            if path.is_symlink() and (
                path == own or path.suffix == ".partial" or path.parent == own
            ):
                raise InputError(f"{path}: is a link, which could lead out of the folder")
        self._journal = Journal(self.path, own, places.may_write)
        try:
            self._log, self.table = places.for_lines(LOG), places.for_lines(TABLE)
        except ValueError as error:  # one is a link
            raise InputError(f"{places.out}: {error}") from None
        self._inputs: dict[str, str] = {}  # the digests of the files that were read
        self.before_printing: Callable[[], None] = lambda: None
        self._warned, self._warned_before = warned, list[str]()

    def status(self) -> str | None:
        """That of an earlier run of this script. Refuses the results of any other."""
        out, record = self._places.out, record_in(self.path)
        if not any(
            p.exists() for p in (self._log, self.table, self.checkpoint, self.path / RECORD)
        ):
            return None
        if not isinstance(version := record.get("format_version"), int):
            raise InputError(
                f"{out}: holds results, but no readable {RECORD} says whose. {_ADVICE}"
            )
        if version > VERSION and record.get("kind") == "script":
            raise InputError(f"{out}: holds the results of a newer gspmag. {_ADVICE}")
        if record.get("key") != self._key:
            raise InputError(f"{out}: holds the results of a different script. {_ADVICE}")
        self._inputs, self._warned_before = record.get("inputs", {}), record.get("warnings", [])
        for name, before in self._inputs.items():
            if (path := self._places.found(name)) and digest(path) != before:
                raise InputError(f"{out}: holds results from before {name} changed. {_ADVICE}")
        return str(record.get("status"))

    def forget(self) -> None:
        """So that the run starts anew."""
        for path in (self.checkpoint, self.rest_checkpoint, self._log, self.table):
            path.unlink(missing_ok=True)
        self._inputs, self._warned_before = {}, []

    def write_record(self, status: str) -> None:
        record = {"format_version": VERSION, "kind": "script", "gspmag": __version__}
        record |= {"key": self._key, "status": status, "inputs": self._inputs}
        record["warnings"] = list(dict.fromkeys([*self._warned_before, *self._warned]))
        with replacing(self.path / RECORD) as file:
            file.write(json.dumps(record, indent=2).encode() + b"\n")

    def return_to(self, epoch: int) -> None:
        """Takes back all that was written after that checkpoint, or for 0 all."""
        (self.path / OWN_FOLDER).mkdir(exist_ok=True)
        self._journal.return_to(epoch)
        self.write_record("running")
        if not epoch:
            self.log(f"//gspmag {__version__}, running {self._places.script.name}")

    @contextmanager
    def new_epoch(self) -> Iterator[int]:
        """Round the saving of a checkpoint, which must not reach the disk before the files."""
        for path in self._journal.touched:
            with path.open("ab") as file:
                os.fsync(file.fileno())
        self.write_record("running")
        yield self._journal.epoch + 1
        self._journal.advance()

    def fail(self, reason: str) -> None:
        if self._journal.known:  # the run has begun
            self.note(reason.replace("\n", "\n//"))
            self.write_record("failed")

    def finish(self) -> None:
        self.write_record("finished")
        self.checkpoint.unlink(missing_ok=True)
        self.rest_checkpoint.unlink(missing_ok=True)
        self._journal.advance()

    def input(self, name: str) -> Path:
        path = self._places.input(name)
        if name not in self._inputs and not self._places.may_be_written(name):
            self._inputs[name] = digest(path)
        return path

    def _is_strange(self, path: Path) -> bool:
        return path not in self._journal.known and path.is_relative_to(self.path) and path.exists()

    def _claim(self, path: Path, replaces: bool) -> None:
        if self._is_strange(path):
            if self._force:
                path.unlink()
            elif replaces:
                raise ValueError(f"{path}: is not from this run. Add --force to replace it")
        path.parent.mkdir(parents=True, exist_ok=True)

    def for_picture(self, name: str) -> Path | None:
        """For a picture of our own, unless that name is taken."""
        path = self.for_saving(name)
        if path in self._journal.known or (path.exists() and not self._force):
            return None
        self._claim(path, replaces=True)
        self._journal.before_replacing(path)
        return path

    def write(self, path: Path, content: bytes) -> None:
        self._claim(path, replaces=True)
        self._journal.before_replacing(path)
        path.write_bytes(content)

    def append(self, path: Path, line: str) -> None:
        if path not in self._journal.touched:
            self._claim(path, replaces=False)
            self._journal.before_adding(path)
        with path.open("ab") as file:
            file.write(f"{line}\n".encode(errors="replace"))

    def log(self, line: str) -> None:
        self.append(self._log, line)

    def print(self, line: str) -> None:
        """With no control characters on the screen, where they could steer the terminal."""
        self.log(f"//{line}")
        self.before_printing()
        self._show("//" + "".join(c if c.isprintable() or c in "\t\n" else " " for c in line))

    def note(self, text: str, warn: bool = False) -> None:
        self.log(f"//{text}")
        if warn:
            self.before_printing()
            warnings.warn(text, InputWarning, stacklevel=1)
