"""The problem file as the place of a mistake, and as the base of the files that it names."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from gspmag.errors import InputError
from gspmag.problem.reading.strict import nearest

T = TypeVar("T")


class Source:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.inputs: dict[str, Path] = {}  # by the key that names each

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if str(error).startswith(f"{self.path}: "):  # a key within this one has the blame
                raise
            raise InputError(f"{self.path}: {key}: {error}") from None
        except OSError as error:
            raise InputError(f"{self.path}: {key}: {error.filename}: {error.strerror}") from None
        except (ValueError, TypeError, MemoryError) as error:
            raise InputError(f"{self.path}: {key}: {error}") from None
        except OverflowError:
            raise InputError(f"{self.path}: {key}: a value is far too large") from None

    def beside(self, key: str, name: str) -> Path:
        """A file that the table `key` names, also in the way that Windows writes paths."""
        found = self.path.parent / Path(name).expanduser()
        if not found.exists():
            found = self.path.parent / Path(name.replace("\\", "/")).expanduser()
        self.inputs[f"{key}.file"] = found
        return found


def look_up(kind: str, name: str, known: Mapping[str, T]) -> T:
    if name not in known:
        hint = f"; the nearest is '{nearest(name, known)}'" if known else ""
        raise ValueError(f"there is no [{kind}.{name}]{hint}")
    return known[name]
