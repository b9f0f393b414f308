"""The kinds of value that the language itself knows. The built-in names add their own."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

Slots = Any  # the variables' values by number: the script's list, or a `Frozen` copy
Run = Callable[[Slots], Any]
CLOCK = 0  # the slot of the time. While that is None, the host is asked


class Numbers(tuple[float, ...]):
    """A list of numbers."""

    __slots__ = ()


class Vector(Numbers):
    """A vector."""

    __slots__ = ()


class Triple(tuple[int, ...]):
    """Three whole numbers."""

    __slots__ = ()


class Made:
    """Made by a built-in name. A checkpoint stores its `recipe`: that name and its arguments."""

    recipe: tuple[str, tuple[Any, ...]] | None = None
    weight = 1  # how many parts its evaluation visits


class Curve(Made):
    """A function of one number."""

    def __init__(self, at: Callable[[float], float]) -> None:
        self.at = at


@dataclass(frozen=True, eq=False)
class Expression:
    """Checked, and compiled to closures. All below `constant` serves a `Live`."""

    kind: Any  # None if it has no value
    run: Run
    constant: bool = False
    reads: frozenset[int] = frozenset()
    fixed: dict[int, Run] = field(default_factory=dict)  # the host's variables
    sampled: dict[int, Run] = field(default_factory=dict)  # calls that ask the host
    parts: tuple["Expression", ...] = ()  # of a vector that is written out


class Frozen(dict[int, Any]):
    def __missing__(self, slot: int) -> None:
        return None


@dataclass(frozen=True, eq=False)
class Live:
    """An argument that is evaluated later, and again and again. `number` is its place."""

    number: int
    expression: Expression
    slots: Slots

    @classmethod
    def of(cls, value: Any) -> "Live":
        """One that never changes, and so is never kept."""
        return cls(-1, Expression(type(value), lambda v: value), None)

    def __call__(self) -> Any:
        return self.expression.run(self.slots)

    @property
    def timed(self) -> bool:
        return CLOCK in self.expression.reads

    def part_is_timed(self, index: int) -> bool:
        parts = self.expression.parts
        return CLOCK in parts[index].reads if parts else self.timed

    def frozen(self) -> "Live":
        """With every variable but the time held at its present value."""
        values = Frozen({slot: self.slots[slot] for slot in sorted(self.expression.reads)})
        values.update({slot: run(self.slots) for slot, run in self.expression.fixed.items()})
        return Live(self.number, self.expression, values)

    def identity(self) -> tuple[Any, ...]:
        """Equal for frozen ones that always give the same."""
        return self.number, *self.slots.values()

    def with_samples(self) -> Slots:
        """Slots of its own, in which the calls that ask the host have their answers of now."""
        samples = {slot: run(self.slots) for slot, run in self.expression.sampled.items()}
        return Frozen(self.slots | samples)


class LiveNumber(Live):
    """A number."""

    gives: Any = float


class LiveVector(Live):
    """A vector."""

    gives: Any = Vector


class LiveCondition(Live):
    """A condition."""

    gives: Any = bool


def described(kind: Any) -> str:
    """For messages and the manual: a class's docstring starts with what it is."""
    plain = {int: "a whole number", float: "a number", bool: "true or false", str: "a text"}
    if kind in plain or kind is None:
        return plain.get(kind, "nothing")
    text = (kind.__doc__ or kind.__name__).split(".")[0]
    return text[0].lower() + text[1:]


def whole(value: float) -> int:
    if not (abs(value) < 2**63 and value == int(value)):
        raise ValueError(
            f"{value!r} is not a whole number. A variable that starts as one, as in x := 1, stays "
            "one: write x := 1.0"
        )
    return int(value)


def divide(a: float, b: float) -> float:
    """With infinities and NaN in place of an error."""
    return a / b if b else a * math.copysign(math.inf, b)
