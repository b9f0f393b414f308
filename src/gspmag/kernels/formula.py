"""Formulas for one register of cells, written as plain arithmetic and recorded as a graph.

A number or an array that meets a `Node` becomes a constant: a number stays a scalar, and an array
is read cell by cell. Zeros and ones fold away, so what is not in use costs nothing. `kernels.lines`
turns a graph into machine code.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

Value = Any  # a number, an array by cell, or a Node


def _is(value: Value, number: float) -> bool:
    if isinstance(value, np.ndarray):
        return bool((value == number).all())
    return not isinstance(value, Node) and value == number


class Node:
    """`operation` on `arguments`, which are nodes, constants or, for a leaf, its address."""

    __slots__ = ("arguments", "operation")

    def __init__(self, operation: str, *arguments: Any) -> None:
        self.operation, self.arguments = operation, arguments

    def __array_ufunc__(self, function: Any, method: str, *values: Value, **options: Any) -> Value:
        """So that array * node is ours, and a formula reads alike for constants that vary."""
        name = function.__name__ if method == "__call__" and not options else ""
        if name in _OPERATORS:
            if values[0] is self:
                return getattr(self, f"__{_OPERATORS[name]}__")(values[1])
            return getattr(self, f"__r{_OPERATORS[name]}__")(values[0])
        if name in _FUNCTIONS:
            return _FUNCTIONS[name](*values)
        raise TypeError(
            f"a formula cannot take numpy's {function.__name__} of m, or of a constant that varies "
            "in time"
        )

    def __abs__(self) -> Value:
        return Node("fabs", self)

    def __add__(self, other: Value) -> Value:
        return self if _is(other, 0) else Node("fadd", self, other)

    def __sub__(self, other: Value) -> Value:
        return self if _is(other, 0) else Node("fsub", self, other)

    def __rsub__(self, other: Value) -> Value:
        return -self if _is(other, 0) else Node("fsub", other, self)

    def __neg__(self) -> Value:
        return Node("fneg", self)

    def __mul__(self, other: Value) -> Value:
        if isinstance(other, Vec):
            return NotImplemented
        if _is(other, 0):
            return 0.0
        return self if _is(other, 1) else -self if _is(other, -1) else Node("fmul", self, other)

    def __truediv__(self, other: Value) -> Value:
        return self if _is(other, 1) else Node("fdiv", self, other)

    def __rtruediv__(self, other: Value) -> Value:
        return 0.0 if _is(other, 0) else Node("fdiv", other, self)

    def __pow__(self, power: int) -> Value:
        if power < 1 or power != int(power):
            raise ValueError(f"a formula takes only whole, positive powers, not {power}")
        if power == 1:
            return self
        half = self ** (power // 2)
        return half * half * (self if power % 2 else 1)

    def __bool__(self) -> bool:
        raise TypeError("a formula cannot branch on the value in a cell")

    __radd__, __rmul__ = __add__, __mul__


def sqrt(value: Value) -> Value:
    return Node("sqrt", value) if isinstance(value, Node) else np.sqrt(value)


def at_least(value: Value, floor: Value) -> Node:
    """A NaN stays one."""
    return Node("at_least", value, floor)


def maximum(first: Value, second: Value) -> Value:
    if isinstance(first, Node) or isinstance(second, Node):
        return at_least(first, second)
    return np.maximum(first, second)


def where_positive(test: Value, value: Value, otherwise: Value = 0.0) -> Value:
    if any(isinstance(part, Node) for part in (test, value, otherwise)):
        return Node("where_positive", test, value, otherwise)
    chosen: Any = np.where(test > 0, value, otherwise)
    return chosen[()]


_OPERATORS = {"add": "add", "subtract": "sub", "multiply": "mul", "divide": "truediv"}
_FUNCTIONS: dict[str, Any] = {"sqrt": sqrt, "maximum": maximum, "absolute": abs}


def rolled(constant: Value, shift: int, axis: int) -> Value:
    """With all its arrays by cell rolled. The same object if it has none."""
    if not isinstance(constant, Node):
        return np.roll(constant, shift, axis) if np.ndim(constant) else constant
    arguments = [rolled(argument, shift, axis) for argument in constant.arguments]
    unchanged = all(new is old for new, old in zip(arguments, constant.arguments, strict=True))
    return constant if unchanged else Node(constant.operation, *arguments)


def chained(total: Value, value: Value) -> Value:
    """total + value, a summand at a time, so that each product fuses with its addition."""
    if isinstance(value, Node) and value.operation == "fadd":
        return chained(chained(total, value.arguments[0]), value.arguments[1])
    return total + value


def line(group: int, index: int, shift: int = 0) -> Node:
    """A register of the `index`th line after a group's address, `shift` cells further on."""
    return Node("line", group, index, shift)


def only_inside(values: Any) -> Node:
    """An array by cell that reads as 0 past the end of a line, where others repeat their last."""
    return Node("only_inside", values)


def scalar(index: int) -> Node:
    """A number that may change from call to call."""
    return Node("scalar", index)


@dataclass(frozen=True, eq=False)
class Vec:
    """Three values. `a @ b` is the dot product, and `a.cross(b)` the cross product."""

    x: Value
    y: Value
    z: Value

    __array_ufunc__ = None

    def __iter__(self) -> Iterator[Value]:
        return iter((self.x, self.y, self.z))

    def __add__(self, other: "Vec") -> "Vec":
        return Vec(*(a + b for a, b in zip(self, other, strict=True)))

    def __sub__(self, other: "Vec") -> "Vec":
        return Vec(*(a - b for a, b in zip(self, other, strict=True)))

    def __neg__(self) -> "Vec":
        return Vec(-self.x, -self.y, -self.z)

    def __mul__(self, factor: Value) -> "Vec":
        return Vec(*(factor * a for a in self))

    def __truediv__(self, divisor: Value) -> "Vec":
        return self * (1 / divisor)

    def __matmul__(self, other: "Vec") -> Value:
        return sum(a * b for a, b in zip(self, other, strict=True))

    def cross(self, other: "Vec") -> "Vec":
        (x, y, z), (u, v, w) = self, other
        return Vec(y * w - z * v, z * u - x * w, x * v - y * u)

    __rmul__ = __mul__


ZERO = Vec(0.0, 0.0, 0.0)


def lines(group: int, first: int = 0, shift: int = 0) -> Vec:
    """Three lines in a row, as a vector."""
    return Vec(*(line(group, first + i, shift) for i in range(3)))
