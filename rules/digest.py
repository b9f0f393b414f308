"""Digests of the code behind a job, so that reruns follow content and not modification times."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]


def _files_of(module: str) -> Iterator[Path]:
    """A module of this repository, and the packages above it."""
    parts = module.split(".")
    base = ROOT / "src" if parts[0] == "gspmag" else ROOT
    for depth in range(1, len(parts) + 1):
        stem = base.joinpath(*parts[:depth])
        yield from (p for p in (stem / "__init__.py", stem.with_suffix(".py")) if p.is_file())


@cache
def _imports(path: Path) -> list[str]:
    """Those at the top level. What a function imports, such as an export, is no numerics."""
    names = []
    for node in ast.parse(path.read_bytes(), str(path)).body:
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    return names


def sources(modules: Iterable[str]) -> list[Path]:
    found: set[Path] = set()
    waiting = list(modules)
    while waiting:
        for path in set(_files_of(waiting.pop())) - found:
            found.add(path)
            waiting += _imports(path)
    return sorted(found)


def digest(modules: Iterable[str], files: Iterable[Path] = ()) -> str:
    total = hashlib.sha256()
    for path in [*sources(modules), *sorted(files)]:
        total.update(path.relative_to(ROOT).as_posix().encode() + path.read_bytes())
    return total.hexdigest()[:16]


def _named_schemes(value: Any, key: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _named_schemes(item, name)
    elif key.endswith(("scheme", "schemes")):
        yield from [value] if isinstance(value, str) else value


def experiment_digest(name: str, parameters: dict[str, Any]) -> str:
    """The script, the solver, and of the schemes only those that the job names."""
    schemes = [f"gspmag.schemes.{s.replace('-', '_')}" for s in _named_schemes(parameters)]
    return digest([f"experiments.{name}", "gspmag.simulation", *schemes])
