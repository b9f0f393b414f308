"""Which terms a magnet has, and their names."""

from collections.abc import Iterable
from itertools import count
from typing import Any, NoReturn

import numpy as np

from gspmag.magnet.material import Material
from gspmag.terms import OF_MATERIAL
from gspmag.terms.anisotropy import Anisotropy
from gspmag.terms.exchange import Exchange
from gspmag.terms.linear import parts
from gspmag.terms.term import Term
from gspmag.terms.zeeman import Zeeman

FIRST_NAMES = ("exchange", "anisotropy", "demag", "zeeman")  # in every table, in this order


class TermList(list[Term]):
    """A simulation's terms. A change in place would not reach it, so that is refused."""

    def _refuse(self, *arguments: Any) -> NoReturn:
        raise TypeError("sim.terms cannot change in place. Assign it, as in sim.terms += [term]")

    append = extend = insert = remove = pop = clear = __setitem__ = __delitem__ = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (tuple(self),)


def checked_terms(terms: Any) -> tuple[Term, ...]:
    if not isinstance(terms, Iterable) or isinstance(terms, str):
        raise TypeError(f"terms must be a list of gspmag.terms, not {terms!r}")
    listed = tuple(terms)
    for term in listed:
        if not isinstance(term, Term):
            raise TypeError(f"terms must hold only gspmag.terms, not {term!r}")
        if not (isinstance(term.name, str) and term.name.strip()):
            raise TypeError(f"{type(term).__name__}: name must be a text, not {term.name!r}")
    return listed


def in_use(material: Material, zeeman: Zeeman, terms: Iterable[Term]) -> dict[str, Term]:
    """A name that is taken gets a number: field, field_2, field_3."""
    implied = [
        kind()
        for kind in OF_MATERIAL
        if any(np.any(part) for name in kind.of_material for part in parts(getattr(material, name)))
    ]
    named: dict[str, Term] = {}
    every = Exchange(), Anisotropy(), zeeman, *implied, *terms
    for term in every:
        name, taken = term.name, {*named, "demag", "total"}
        if name in taken:
            taken.update(other.name for other in every)
            name = next(free for n in count(2) if (free := f"{term.name}_{n}") not in taken)
        named[name] = term
    return named
