"""A script as it is read and checked, before anything is solved or written."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from gspmag.errors import InputError
from gspmag.io.text import decode, kind_of_file
from gspmag.mumax.builtins import LIBRARY
from gspmag.mumax.builtins.declaring import InputName, LinesName, OutputName
from gspmag.mumax.language.parsing import MOST_CHARACTERS, Source
from gspmag.mumax.language.program import Program
from gspmag.mumax.output.places import Places, digest
from gspmag.mumax.world import World

_WIDEST_CHARACTER = 4  # bytes


def _read(path: Path) -> str:
    with path.open("rb") as file:
        data = file.read(_WIDEST_CHARACTER * MOST_CHARACTERS + 1)
    if kind := kind_of_file(data):
        raise InputError(f"{path}: this is {kind}, and no script")
    return decode(data)


class Script:
    """`key` stands for its statements and the files that they name, and not for its comments."""

    def __init__(self, places: Places, overrides: Sequence[str], text: str | None = None) -> None:
        self.places, self._overrides = places, overrides
        self.text = _read(places.script) if text is None else text
        program = self.compiled(World())
        inputs = self._named_inputs(program)
        self.key = hashlib.sha256("\n".join([program.text, *inputs]).encode()).hexdigest()

    def compiled(self, w: World) -> Program:
        source = Source(str(self.places.script), self.text)
        return Program(source, LIBRARY, w, self._included, self._overrides)

    def _included(self, name: str) -> Source:
        return Source(name, _read(self.places.input(name)))

    def _named_inputs(self, program: Program) -> list[str]:
        """Their digests. Also refuses the names that may not be written to."""
        digests = []
        for kind, name, source, node in program.texts:
            try:
                if kind is OutputName:
                    self.places.for_saving(name)
                elif kind is LinesName:
                    self.places.for_lines(name)
                elif kind is InputName and not self.places.may_be_written(name):
                    digests.append(digest(path) if (path := self.places.found(name)) else "")
            except (ValueError, OSError) as error:
                raise source.error(node, str(error)) from None
        return digests
