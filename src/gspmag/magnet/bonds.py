"""Exchange and DMI on the bonds between regions."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gspmag.magnet import checks

Array = NDArray[Any]
ByPair = float | Mapping[tuple[int, int], float] | None

RULES = ("A", "A_scale", "D", "D_scale")


def _labels(regions: Any) -> Any:
    if callable(regions):
        return regions
    values = np.array(regions)
    if values.shape[3:] not in ((), (1,)) or values.ndim < 3:
        raise ValueError(f"Bonds: regions must have the shape (nx, ny, nz), not {values.shape}")
    if values.dtype.kind not in "biuf" or not (np.isfinite(values) & (values % 1 == 0)).all():
        raise ValueError("Bonds: regions must hold whole numbers, or True and False")
    labels = values.reshape(values.shape[:3]).astype(np.int64)
    labels.flags.writeable = False
    return labels


def _by_pair(name: str, value: Any) -> ByPair:
    if not isinstance(value, Mapping):
        return None if value is None else checks.finite(name, value)
    pairs: dict[tuple[int, int], float] = {}
    for pair, number in value.items():
        if np.shape(pair) != (2,) or not all(isinstance(n, Integral | np.bool_) for n in pair):
            raise ValueError(f"{name}: each key must be two labels, such as (0, 1), not {pair!r}")
        key, number = (int(min(pair)), int(max(pair))), checks.finite(f"{name}[{pair}]", number)
        if pairs.setdefault(key, number) != number:
            raise ValueError(f"{name} gives the bond between {key[0]} and {key[1]} two values")
    return pairs


def _on_bonds(rule: ByPair, here: Array, there: Array) -> Array:
    """The rule's number for each bond, and NaN where it has none."""
    if not isinstance(rule, Mapping):
        return np.where(here != there, np.nan if rule is None else rule, np.nan)
    # A complex number holds a pair exactly, and sorts like one.
    pairs = np.minimum(here, there) + 1j * np.maximum(here, there)
    keys = np.array([*(complex(*pair) for pair in sorted(rule)), np.inf])
    numbers = np.array([*(rule[pair] for pair in sorted(rule)), np.nan])
    places = keys.searchsorted(pairs)
    return np.where(keys[places] == pairs, numbers[places], np.nan)


@dataclass(frozen=True, eq=False)
class Bonds:
    """Changes the bonds between cells of different `regions`, which are whole numbers by cell.

    `regions` may be a function of x, y and z.
    `A` in J/m and `D` in J/m^2 set a bond. `A_scale` and `D_scale` multiply the harmonic mean that
    it would have. Each is a number, for all bonds between unequal labels, or a dict such as
    {(0, 1): number}. Any sign is allowed.
    """

    regions: Any
    A: ByPair = None
    A_scale: ByPair = None
    D: ByPair = None
    D_scale: ByPair = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "regions", _labels(self.regions))
        for name in RULES:
            object.__setattr__(self, name, _by_pair(f"Bonds: {name}", getattr(self, name)))
        if all(getattr(self, name) is None for name in RULES):
            raise ValueError(f"Bonds needs one of {', '.join(RULES)}")
        for name in "AD":
            value, scale = getattr(self, name), getattr(self, f"{name}_scale")
            if isinstance(value, dict) and isinstance(scale, dict):
                clash = bool(value.keys() & scale.keys())
            else:
                clash = isinstance(value, float) and isinstance(scale, float)
            if clash:
                raise ValueError(f"Bonds: {name} and {name}_scale both decide the same bonds")

    def changes(self, letter: str) -> bool:
        return getattr(self, letter) is not None or getattr(self, f"{letter}_scale") is not None

    def applied(
        self, letter: str, here: Array, there: Array, scale: Any, added: Any
    ) -> tuple[Array, Array]:
        """A bond is scale times the harmonic mean, plus added. Returns both after these rules.

        `here` and `there` are the labels at its ends. A pair's own rule beats that for all.
        """
        rules = [(getattr(self, letter), True), (getattr(self, f"{letter}_scale"), False)]
        for rule, sets in sorted(rules, key=lambda entry: isinstance(entry[0], dict)):
            number = _on_bonds(rule, here, there)
            scale = np.where(np.isnan(number), scale, 0.0 if sets else number)
            added = np.where(np.isnan(number), added, number if sets else 0.0)
        return scale, added


def checked_bonds(name: str, value: Any) -> tuple[Bonds, ...]:
    listed = tuple(value) if isinstance(value, list | tuple) else (value,)
    if not all(isinstance(entry, Bonds) for entry in listed):
        raise TypeError(f"{name} must be a gspmag.Bonds, or a list of them, not {value!r}")
    return listed
