"""The quantities by name. A family such as E_{term} has a member for each term of the magnet."""

import difflib
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

from gspmag.observers.sample import Sample

Compute = Callable[..., Any]


@dataclass(frozen=True)
class Quantity:
    """`parts` name the components of a vector, or of a vector field's mean."""

    name: str
    compute: Compute
    unit: str = "1"
    parts: tuple[str, ...] = ()
    is_field: bool = False
    wraps: bool = False  # a position, which a periodic edge folds back into the box
    part: int | None = None  # that it stands for alone

    def reduced(self, sample: Sample) -> Any:
        """A number or a vector: a field gives its mean. All parts, whatever `part` is."""
        value = self.compute(sample)
        return sample.mean(value) if self.is_field else value

    @property
    def by_cell(self) -> bool:
        return self.is_field and self.part is None

    def with_unit(self, stem: str) -> str:
        """As a column's name."""
        unit = self.unit.replace("1/", "per_").replace("/", "_per_").replace("^", "")
        return stem if unit == "1" else f"{stem}_{unit}"

    def of_term(self, term: str) -> "Quantity":
        name, *parts = (text.format(term=term) for text in (self.name, *self.parts))
        compute = partial(self.compute, term=term)
        return replace(self, name=name, parts=tuple(parts), compute=compute)


QUANTITIES: list[Quantity] = []


def quantity(unit: str = "1", parts: str = "", **kind: bool) -> Callable[[Compute], Compute]:
    """Registers a function of a `Sample` under its name. If that holds TERM, it takes a term."""

    def register(compute: Compute) -> Compute:
        name, *names = f"{compute.__name__} {parts}".replace("TERM", "{term}").split()
        QUANTITIES.append(Quantity(name, compute, unit, tuple(names), **kind))
        return compute

    return register


def _members(terms: Iterable[str]) -> Iterator[Quantity]:
    """The whole ones come first, since a term's name may end like a part's."""
    fixed = [entry for entry in QUANTITIES if "{" not in entry.name]
    families = [entry for entry in QUANTITIES if "{" in entry.name]
    wholes = fixed + [family.of_term(term) for term in (*terms, "total") for family in families]
    yield from wholes
    for whole in wholes:
        yield from (replace(whole, name=name, part=n) for n, name in enumerate(whole.parts))


def find(name: str, term_names: Iterable[str] | None = None) -> Quantity:
    """By its name, or by its column's. Without `term_names`, any term is taken to exist."""
    if term_names is None:
        family = re.fullmatch(r"(?:E|H|torque|energy_density)_(.+?)(_[xyz])?(_J|_A_per_m)?", name)
        term_names = [family[1]] if family else []
    return _found(name, tuple(term_names))


@lru_cache(256)
def _found(name: str, term_names: tuple[str, ...]) -> Quantity:
    known = list(_members(term_names))
    for entry in known:
        if name in (entry.name, entry.with_unit(entry.name)):
            return entry
    similar = difflib.get_close_matches(name, [entry.name for entry in known], cutoff=0.5)
    advice = f"Did you mean {' or '.join(similar)}?" if similar else "See docs/observers.md"
    raise ValueError(f"there is no quantity {name!r}. {advice}")
