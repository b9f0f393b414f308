"""What the commands tell a person on the way."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import typer

from gspmag.errors import ConvergenceWarning, InputWarning


def say(message: str) -> None:
    typer.echo(message, err=True)


@contextmanager
def plain_warnings(source: Path) -> Iterator[list[str]]:
    """Our own get a line each, at once, and are kept for run.json. Others pass as they are."""
    seen: list[str] = []
    others, usual = set(), warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
        if issubclass(category, InputWarning | ConvergenceWarning):
            if str(message) not in seen:
                seen.append(str(message))
                say(f"warning: {source}: {message}")
        elif str(message) not in others:
            others.add(str(message))
            usual(message, category, *rest, **named)

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield seen
