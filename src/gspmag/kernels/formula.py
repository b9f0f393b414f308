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
    __array_ufunc__ = None  # so that numpy leaves array * node to us

    def __init__(self, operation: str, *arguments: Any) -> None:
        self.operation, self.arguments = operation, arguments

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


def at_least(value: Node, floor: float) -> Node:
    """A NaN stays one."""
    return Node("at_least", value, floor)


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
