"""Checks of arguments. Each error names the argument."""

import inspect
import math
from numbers import Integral, Real
from typing import Any

Vector3 = tuple[float, float, float]


def finite(name: str, value: Any) -> float:
    if type(value) is float and math.isfinite(value):
        return value
    if getattr(value, "shape", None) == ():
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {value}")
    return float(value)


def signal_at(name: str, signal: Any, t: float) -> float:
    """Asked for several times a step, so the message is made only if it is needed."""
    if isinstance(value := signal(t), float) and math.isfinite(value):
        return float(value)
    return finite(f"{name}: signal({t:g} s)", value)


def positive(name: str, value: Any) -> float:
    number = finite(name, value)
    if number <= 0:
        raise ValueError(f"{name} must be positive, not {number:g}")
    return number


def not_negative(name: str, value: Any) -> float:
    number = finite(name, value)
    if number < 0:
        raise ValueError(f"{name} must not be negative, but is {number:g}")
    return number


def count(name: str, value: Any) -> int:
    number = positive(name, value)
    if not isinstance(value, Integral) and not number.is_integer():
        raise ValueError(f"{name} must be a whole number, not {value}")
    return int(value)


def flag(name: str, value: Any) -> bool:
    if getattr(value, "ndim", 0) or value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def pair(name: str, values: Any) -> tuple[float, float]:
    try:
        first, second = values
    except (TypeError, ValueError):
        raise ValueError(f"{name} must have two entries, not {values!r}") from None
    return finite(name, first), finite(name, second)


def three(name: str, values: Any) -> tuple[Any, Any, Any]:
    try:
        x, y, z = values
    except (TypeError, ValueError):
        raise ValueError(f"{name} must have three entries (x, y, z), not {values!r}") from None
    return x, y, z


def vector(name: str, values: Any) -> Vector3:
    x, y, z = three(name, values)
    return finite(name, x), finite(name, y), finite(name, z)


def takes(name: str, function: Any, meaning: str, *arguments: str) -> None:
    """Refuses a function that cannot be called with so many arguments."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # a built-in one may not tell
        return
    try:
        signature.bind(*arguments)
    except TypeError:
        raise TypeError(
            f"{name} must be a function of {meaning}, as in lambda {', '.join(arguments)}: ..., "
            f"but this one takes ({', '.join(signature.parameters)})"
        ) from None


def axis(name: str, value: Any) -> int:
    if value not in ("x", "y", "z"):
        raise ValueError(f"{name} must be 'x', 'y' or 'z', not {value!r}")
    return "xyz".index(value)
