"""A constant that follows signals in time."""

import copy
from collections.abc import Callable
from typing import Any

from gspmag.magnet import checks

Function = Callable[[float], float]


class Varying:
    """base + the sum of pattern * signal(t), over the `parts`, which are pairs (pattern, signal).

    It stands for any constant of a material or a term. The base and each pattern is what that
    constant could be: a number, a vector, an array by cell or a function of x, y and z. A pattern
    that is 0 outside a region confines the change to it. An axis is normalised at each time.
    """

    # These come from the constant that it stands for.
    name = "Varying"
    limit: Callable[[str, Any], Any] | None = None  # a check that its least value must pass
    is_vector = is_direction = False

    def __init__(self, base: Any, *parts: tuple[Any, Function]) -> None:
        for part in parts or [None]:
            if not (isinstance(part, tuple | list) and len(part) == 2 and callable(part[1])):
                raise TypeError(
                    "Varying takes a base, and then pairs (pattern, signal), where the signal is "
                    f"a function of the time, not {part!r}"
                )
            checks.takes("Varying: a signal", part[1], "the time", "t")
        if any(isinstance(value, Varying) for value in (base, *(part[0] for part in parts))):
            raise TypeError("Varying: the base and the patterns must not vary in time themselves")
        self.base, self.parts = base, tuple((pattern, signal) for pattern, signal in parts)

    def __repr__(self) -> str:
        return f"Varying({', '.join(map(repr, (self.base, *self.parts)))})"

    def mapped(self, change: Callable[[Any], Any], **traits: Any) -> "Varying":
        """With `change` applied to the base and to each pattern."""
        other = copy.copy(self)
        other.base = change(self.base)
        other.parts = tuple((change(pattern), signal) for pattern, signal in self.parts)
        vars(other).update(traits)
        return other

    def combined(self, clock: Callable[[Function], Any]) -> Any:
        """For a base and patterns that add up. `clock` gives each signal's value."""
        return sum((pattern * clock(signal) for pattern, signal in self.parts), self.base)


def clock_at(t: float) -> Callable[[Function], float]:
    return lambda signal: checks.signal_at("Varying", signal, t)
