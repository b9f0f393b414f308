"""Finds all that a magnet holds by cell, and gives it as it looks from further along the track."""

import copy
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from gspmag.magnet import checks
from gspmag.magnet.bonds import Bonds
from gspmag.magnet.grid import Array
from gspmag.magnet.magnetisation import sample_numbers, sample_vectors
from gspmag.magnet.material import Material
from gspmag.magnet.mesh import Mesh
from gspmag.magnet.outline import Outline
from gspmag.magnet.varying import Varying
from gspmag.terms import OpenEnds
from gspmag.terms.term import Term

Path = tuple[str | int, ...]  # such as ("material", "Ku", 0)
Change = Callable[[Path, Any], Any]


class Parts(NamedTuple):
    material: Material
    terms: tuple[Term, ...]
    outline: Outline


def is_by_cell(value: Any) -> bool:
    return callable(value) or (isinstance(value, np.ndarray) and value.ndim >= 3)


def _with(whole: Any, values: dict[str, Any]) -> Any:
    """Without a second check, which would normalise an axis again and so change its last bit."""
    if all(value is getattr(whole, key) for key, value in values.items()):
        return whole
    other = copy.copy(whole)
    for key in vars(whole):
        if isinstance(getattr(type(whole), key, None), cached_property):
            del vars(other)[key]
    vars(other).update(values)
    return other


def _changed(value: Any, path: Path, change: Change) -> Any:
    """The very same object where nothing changes."""
    if isinstance(value, Varying):
        numbers = count()
        other = value.mapped(lambda part: change((*path, next(numbers)), part))
        same = all(a[0] is b[0] for a, b in zip(value.parts, other.parts, strict=True))
        return value if same and other.base is value.base else other
    if isinstance(value, Bonds):
        return _with(value, {"regions": change(path, value.regions)})
    if isinstance(value, tuple):
        parts = tuple(_changed(part, (*path, n), change) for n, part in enumerate(value))
        return value if all(a is b for a, b in zip(parts, value, strict=True)) else parts
    return change(path, value)


def changed_parts(parts: Parts, change: Change) -> Parts:
    """With `change` applied to each constant and mask."""

    def of(whole: Any, keys: Sequence[str], *path: str | int) -> Any:
        return _with(whole, {k: _changed(getattr(whole, k), (*path, k), change) for k in keys})

    terms, seen = [], Counter[str]()
    for term in parts.terms:
        seen[term.name] += 1
        name = f"{term.name}_{seen[term.name]}" if seen[term.name] > 1 else term.name
        keys = [] if isinstance(term, OpenEnds) else list(term.checks)  # its ends are the box's
        terms.append(of(term, keys, "terms", name))
    material = of(parts.material, [entry.name for entry in fields(Material)], "material")
    same = all(a is b for a, b in zip(terms, parts.terms, strict=True))
    outline = of(parts.outline, ("shape", "frozen", "demag"))
    return Parts(material, parts.terms if same else tuple(terms), outline)


def on_mesh(name: str, function: Callable[..., Any], mesh: Mesh, by: Any = (0, 0, 0)) -> Array:
    """A function that gives numbers or vectors, in the box that lies `by` cells further on."""
    checks.takes(name, function, "the position", "x", "y", "z")
    dx, dy, dz = np.multiply(by, mesh.cell_size).tolist()

    def moved(x: Any, y: Any, z: Any) -> Any:
        return function(x + dx, y + dy, z + dz)

    try:
        first = moved(*np.multiply(mesh.cell_size, 0.5))
    except (TypeError, ValueError, IndexError, AttributeError):  # it may take only arrays
        first = moved(*mesh.centres())
    is_vector = len(first) == 3 if isinstance(first, tuple | list) else np.ndim(first) in (1, 4)
    return np.asarray((sample_vectors if is_vector else sample_numbers)(name, moved, mesh))


def slid(values: Array, by: Sequence[int], repeats: Sequence[bool]) -> Array:
    """Beyond its ends an array repeats, or else goes on as its last slice."""
    for axis in np.flatnonzero(by).tolist():
        places = np.arange(values.shape[axis]) + by[axis]
        values = np.asarray(values).take(places, axis, mode="wrap" if repeats[axis] else "clip")
    return values


@dataclass(frozen=True, eq=False)
class Tabulated:
    """Stands for a user's function in the present box, where it is sampled and checked as that."""

    values: Array
    cell_size: tuple[float, float, float]

    def __call__(self, x: Any, y: Any, z: Any) -> Any:
        places = zip((x, y, z), self.cell_size, self.values.shape, strict=False)
        return self.values[tuple(np.clip(s // d, 0, n - 1).astype(int) for s, d, n in places)]
