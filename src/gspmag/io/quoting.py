"""Users' text, such as a swept value or a file's name, made safe to stand in a table or picture."""

import re
from typing import Any

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)


def as_cell(value: Any) -> Any:
    """For a CSV. An apostrophe goes before text that a spreadsheet would take for a formula."""
    if not isinstance(value, str) or _NUMBER.fullmatch(value):
        return value
    return f"'{value}" if re.match(r"[\t\r]|\s*[=+@-]", value) else value


def as_label(text: object) -> str:
    """For matplotlib, which typesets what stands between two $, and hides a label after a _."""
    plain = "".join(c if c.isprintable() else " " for c in str(text)).replace("$", r"\$")
    return "\N{ZERO WIDTH SPACE}" * plain.startswith("_") + plain
