"""The tables of a problem file as they were typed, with any changes from the command line."""

import copy
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from pydantic import ValidationError

from gspmag.errors import InputError
from gspmag.io import text
from gspmag.problem.reading import schema, settings
from gspmag.problem.reading.strict import explain

_STRING_OR_COMMENT = (
    r'''"""(?:\\.|[^\\])*?"""|\'\'\'.*?\'\'\'|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|\#[^\n]*'''
)
_ODD_BLANK = re.compile(rf"({_STRING_OR_COMMENT})|[^\S\n\t ]|[\u200b\ufeff]", re.DOTALL)


def _parse(data: bytes) -> dict[str, Any]:
    """Between keys and values any kind of blank counts as a plain one."""
    if kind := text.kind_of_file(data):
        raise ValueError(f"this is no problem file in TOML, but {kind}")
    content = text.decode(data)
    try:
        return tomllib.loads(_ODD_BLANK.sub(lambda found: found[1] or " ", content))
    except (ValueError, RecursionError) as error:
        hint = 'A value with a unit needs straight quotes, as in "5 nm"'
        if odd := sorted(set(content) & set("“”‘’")):
            hint = f"It holds {', '.join(map(ascii, odd))}: use straight quotes"
        if re.search("[\x00-\x08\x0e-\x1f]", content):
            hint = "It is no plain text, or its encoding cannot be read. Save it as UTF-8"
        elif doubt := text.doubt_about_encoding(data):
            hint += f". Also, {doubt}"
        raise ValueError(f"this is not valid TOML: {error}. {hint}") from None


@dataclass(frozen=True)
class Document:
    path: Path
    tables: dict[str, Any]
    doubt_about_encoding: str = ""

    @classmethod
    def read(cls, path: Path, changes: Iterable[str] = ()) -> Self:
        data = path.read_bytes()
        try:
            tables = _parse(data)
        except ValueError as error:
            raise InputError(f"{path}: {error}") from None
        return cls(path, tables, text.doubt_about_encoding(data)).changed(changes, "--set")

    def changed(self, changes: Iterable[str], option: str) -> Self:
        """Each change is KEY=VALUE, as it was given to `option`."""
        tables = copy.deepcopy(self.tables)
        for change in changes:
            try:
                key, typed = settings.key_and_text(change)
                settings.put(tables, key, settings.value_of(typed))
            except ValueError as error:
                raise InputError(f"{self.path}: {option} {change:.80}: {error}") from None
        return type(self)(self.path, tables, self.doubt_about_encoding)

    def validated(self) -> schema.ProblemFile:
        try:
            return schema.ProblemFile.model_validate(self.tables)
        except ValidationError as error:
            lines = list(explain(error))
            if self.doubt_about_encoding and not "".join(lines).isascii():
                lines.append(self.doubt_about_encoding)
            raise InputError("\n".join(f"{self.path}: {line}" for line in lines)) from None
