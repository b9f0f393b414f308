"""What a run has written since each checkpoint, so that it can be taken back.

An epoch is the time from one checkpoint to the next. Before a file is first touched in one, a line
says how long it was. A file that is replaced is first moved aside.
"""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from gspmag.io.atomic import replacing

Entry = tuple[int, str, int | None]  # the epoch, the file from the folder, and its size before


class Journal:
    def __init__(self, root: Path, own: Path, may_write: Callable[[Path], bool]) -> None:
        self._root, self._own, self._may_write = root, own, may_write
        self._file = own / "journal"
        self.epoch = 0
        self._entries: list[Entry] = []
        with suppress(FileNotFoundError):
            for line in self._file.read_bytes().splitlines():
                with suppress(ValueError, TypeError):  # a kill may have cut the last line
                    epoch, name, size = json.loads(line)
                    self._entries.append(
                        (int(epoch), str(name), size if size is None else int(size))
                    )
        self.known: set[Path] = set()  # all that the run has written
        self.touched: dict[Path, int] = {}  # in this epoch, with its entry's number

    def _path(self, name: str) -> Path:
        return Path(os.path.realpath(self._root / name))

    def _aside(self, number: int) -> Path:
        return self._own / f"before_{number}"

    def before_adding(self, path: Path) -> None:
        if path not in self.touched:
            size = path.stat().st_size if path.exists() else None
            entry = self.epoch, os.path.relpath(path, self._root), size
            with self._file.open("a") as file:
                file.write(json.dumps(entry) + "\n")
            self.touched[path] = len(self._entries)
            self._entries.append(entry)
            self.known.add(path)

    def before_replacing(self, path: Path) -> None:
        self.before_adding(path)
        aside = self._aside(number := self.touched[path])
        if self._entries[number][2] is not None and not aside.exists():
            with suppress(OSError):  # it may lie on another disk
                path.replace(aside)

    def advance(self) -> None:
        """A checkpoint is safely stored."""
        self.epoch += 1
        self.touched.clear()
        for aside in self._own.glob("before_*"):
            aside.unlink()

    def return_to(self, epoch: int) -> None:
        """To its start. The journal may come from a stranger, so its names are checked too."""
        while self._entries and self._entries[-1][0] >= epoch:
            _, name, size = self._entries.pop()
            path = self._path(name)
            # Elsewhere, other runs may have added to the same file. Only a resumed one must cut it.
            if not (self._may_write(path) and (epoch or path.is_relative_to(self._root))):
                continue
            if (aside := self._aside(len(self._entries))).exists() and not aside.is_symlink():
                aside.replace(path)
            if size is None:
                path.unlink(missing_ok=True)
            elif path.is_file() and path.stat().st_size > size:
                os.truncate(path, size)
        with replacing(self._file) as file:
            file.write("".join(json.dumps(entry) + "\n" for entry in self._entries).encode())
        self.known = {self._path(name) for _, name, _ in self._entries}
        self.epoch = epoch - 1
        self.advance()
