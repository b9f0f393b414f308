"""TOML as editors save it."""

import re
import tomllib
from typing import Any

from gspmag.io import text

_STRING_OR_COMMENT = (
    r'''"""(?:\\.|[^\\])*?"""|\'\'\'.*?\'\'\'|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|\#[^\n]*'''
)
_ODD_BLANK = re.compile(rf"({_STRING_OR_COMMENT})|[^\S\n\t ]|[\u200b\ufeff]", re.DOTALL)


def parse(data: bytes) -> dict[str, Any]:
    """Between keys and values any kind of blank counts as a plain one. Raises ValueError."""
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
