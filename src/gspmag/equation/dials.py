"""Constants that reach the formulas as numbers of each call, so that setting one rebuilds nothing.

A formula folds its constants into its code's operands. One becomes a dial once it has been set.
"""

from collections.abc import Collection, Iterable

from gspmag.magnet import by_cell
from gspmag.magnet.material import Material
from gspmag.terms.term import Term

# Ms, A and alpha also shape the units, the heat solver and the step control.
_MAY_TURN = ("Ku", "Ku2", "Kc1", "Kc2", "Kc3", "D_interface", "D_bulk")


def changed(before: Material, after: Material) -> set[str]:
    """Both are sampled."""
    return {key for key, old in vars(before).items() if not by_cell.same(old, getattr(after, key))}


def among(names: Collection[str], material: Material, terms: Iterable[Term]) -> dict[str, float]:
    """Those that can be dials, with their values. At 0 most leave the equation instead."""
    if not all(type(term).__module__.startswith("gspmag.") for term in terms):
        return {}  # a user's formula may take the constant for a number
    values = {name: getattr(material, name) for name in _MAY_TURN if name in names}
    return {n: v for n, v in values.items() if isinstance(v, float) and (v or n == "Ku")}
