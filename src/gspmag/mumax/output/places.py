"""Which file a name in a script stands for, and whether the script may touch it."""

import hashlib
import os
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

RECORD, CHECKPOINT, OWN_FOLDER = "run.json", "checkpoint.npz", ".gspmag"
_RESERVED = RECORD, CHECKPOINT, OWN_FOLDER, ".lock", f".{RECORD}.partial", f".{CHECKPOINT}.partial"


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _real(path: str | Path) -> Path:
    """With no links, which could lead anywhere."""
    return Path(os.path.realpath(path))


def _refuse_address(name: str) -> None:
    if re.match(r"\s*[a-z][a-z0-9+.-]+://|\\\\", name, re.IGNORECASE):
        raise ValueError(f"{name}: a script may not use the network. Give it a local file")


@dataclass(frozen=True)
class Places:
    """A script writes only within `out` and `allowed`."""

    script: Path
    out: Path
    allowed: Path | None = None

    @cached_property
    def root(self) -> Path:
        return _real(self.out)

    def may_write(self, path: Path) -> bool:
        """`path` has no links."""
        if path.is_relative_to(self.root):
            return (
                path != self.root and path.relative_to(self.root).parts[0].lower() not in _RESERVED
            )
        return self.allowed is not None and path.is_relative_to(_real(self.allowed))

    def _confined(self, name: str, path: Path) -> Path:
        _refuse_address(name)
        if self.may_write(real := _real(path)) and real != _real(self.script):
            return real
        if real.is_relative_to(self.root) or real == _real(self.script):
            raise ValueError(f'"{name}" cannot be written to: choose another name')
        raise ValueError(
            f"{name} lies outside the output folder. If you trust the script, add "
            f"--allow-writes {real.parent}"
        )

    def _own(self, name: str) -> str | None:
        """Its name within the output folder, if it starts with that folder's usual name."""
        for folder in (self.out, self.script.with_suffix(".out"), f"{self.script.stem}.out"):
            if Path(name).is_relative_to(folder) and Path(folder) != Path():
                return str(Path(name).relative_to(folder))
        return None

    def for_saving(self, name: str) -> Path:
        """As in mumax3, even a name that starts with / counts from the output folder."""
        return self._confined(name, self.root / (self._own(name) or name.lstrip("/")))

    def for_lines(self, name: str) -> Path:
        return self._confined(name, self.root / name)

    def _candidates(self, name: str) -> list[Path]:
        _refuse_address(name)
        own = [self.root / inner] if (inner := self._own(name)) else []
        return [*own, Path(name), self.script.parent / name]

    def may_be_written(self, name: str) -> bool:
        """Whether the script itself can make this input."""
        return any(self.may_write(_real(path)) for path in self._candidates(name))

    def found(self, name: str) -> Path | None:
        """From the working folder as in mumax3, or else beside the script. Never a device."""
        return next((path for path in self._candidates(name) if path.is_file()), None)

    def input(self, name: str) -> Path:
        if (path := self.found(name)) is None:
            raise ValueError(f"{name}: there is no such file, here or beside the script")
        return path
