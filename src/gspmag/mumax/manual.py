"""The manual's list of names, from their doc lines: python -m gspmag.mumax.manual docs/mumax3.md"""

import sys
from collections.abc import Iterator
from pathlib import Path

from gspmag.mumax.builtins import LIBRARY, TOPICS
from gspmag.mumax.language.library import Function, Variable
from gspmag.mumax.language.values import described

HEADING = "## The names\n"


def _usage(entry: Function | Variable, is_method: bool) -> str:
    if isinstance(entry, Variable):
        return f"`{entry.name}{' =' * bool(entry.set)}`"
    arguments = [*entry.arguments, *["..."] * entry.variadic][is_method:]
    call = f"{entry.name}({', '.join(arguments)})"
    if not is_method:
        return f"`{call}`"
    return f"`.{call}` of {described(next(iter(entry.arguments.values()))).split(',')[0]}"


def _rows(topic: str) -> Iterator[str]:
    methods = [method for owned in LIBRARY.methods.values() for method in owned.values()]
    for entries, is_method in ((LIBRARY.names.values(), False), (methods, True)):
        for entry in entries:
            if entry.topic == topic:
                yield f"| {_usage(entry, is_method)} | {entry.doc} |"


def listing() -> str:
    lines = [
        HEADING,
        "A name with `=` can be assigned. This list is made from the doc lines in",
        "`src/gspmag/mumax/builtins/`, by `python -m gspmag.mumax.manual docs/mumax3.md`.",
    ]
    for topic in TOPICS:
        lines += ["", f"### {topic}", "", "| name | is or does |", "| --- | --- |", *_rows(topic)]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    page = Path(sys.argv[1])
    page.write_text(page.read_text("utf-8").partition(HEADING)[0] + listing(), "utf-8")
