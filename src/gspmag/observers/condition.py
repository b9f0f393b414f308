"""A condition as text, such as "mz < 0 or abs(wall_speed) >= 50 m/s". It is never run as Python."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass

_SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_COMPARISON = re.compile(
    r"(?:abs\s*\(\s*(?P<within>[^\s()<>]+)\s*\)|(?P<name>[^\s()<>]+))\s*(?P<sign>[<>]=?)\s*"
    r"(?P<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(?P<unit>[^\s\d.<>=][^\s<>=]*)?"
)
_POWERS = {"z": -21, "a": -18, "f": -15, "p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3}
_POWERS |= {"": 0, "k": 3, "M": 6, "G": 9}


@dataclass(frozen=True)
class Comparison:
    name: str
    sign: str
    number: float
    unit: str  # as it was written
    absolute: bool

    def limit(self, unit: str | None) -> float:
        """In SI, for a quantity of that `unit`, if it is known."""
        if not self.unit:
            return self.number
        if unit == "rad" and self.unit in ("deg", "°"):
            return math.radians(self.number)
        for prefix, power in _POWERS.items() if unit else ():
            if self.unit == f"{prefix}{unit}":
                return float(f"{self.number * 10.0**power:.15g}")
        wanted = f"is in {unit}" if unit and unit != "1" else "takes a bare number"
        raise ValueError(f"until: {self.name} {wanted}, not {self.unit}")

    def holds(self, value: float, unit: str | None) -> bool:
        return bool(_SIGNS[self.sign](abs(value) if self.absolute else value, self.limit(unit)))


def _comparison(text: str) -> Comparison:
    if not (found := _COMPARISON.fullmatch(text.strip().replace("−", "-"))):
        raise ValueError(
            f"until: {text.strip()!r} is not a name, one of < <= > >=, and a number, as in "
            "'mz < 0' or 'abs(wall_speed) > 50 m/s'. Join several by 'and' or 'or'"
        )
    name, number = found["within"] or found["name"], float(found["number"])
    return Comparison(name, found["sign"], number, found["unit"] or "", bool(found["within"]))


class Condition:
    """`and` binds more tightly than `or`."""

    def __init__(self, text: str) -> None:
        self.cases = [
            [_comparison(part) for part in re.split(r"\sand\s", case)]
            for case in re.split(r"\sor\s", text)
        ]
        self.comparisons = [comparison for case in self.cases for comparison in case]

    def holds(self, test: Callable[[Comparison], bool]) -> bool:
        return any(all(map(test, case)) for case in self.cases)
