"""Numbers as plain text, for sentences and tables. The report typesets them."""

import math
from collections.abc import Iterable
from typing import Any


def digits(value: Any, layout: str = ".3g") -> str:
    if isinstance(value, str):
        return value
    if value is None or math.isnan(value):
        return ""
    text = format(value, layout)
    return text.lstrip("-") if float(text.rstrip("%")) == 0 else text


def significant(value: float, count: int = 3) -> str:
    """With no exponent, and with the zeros that count."""
    if not math.isfinite(value) or value == 0:
        return digits(value)
    exponent = int(f"{value:.{count - 1}e}".partition("e")[2])
    return f"{round(value, count - 1 - exponent):.{max(0, count - 1 - exponent)}f}"


def span(values: Iterable[float], layout: str = ".2f") -> str:
    numbers = list(values)
    if not numbers or any(map(math.isnan, numbers)):
        return "undefined"
    low, high = digits(min(numbers), layout), digits(max(numbers), layout)
    return low if low == high else f"{low.rstrip('%')} to {high}"


def listed(items: Iterable[Any], layout: str = "g") -> str:
    *most, last = [digits(item, layout) for item in items] or ["none"]
    return f"{', '.join(most)} and {last}" if most else last


def bound(values: Iterable[float]) -> str:
    """The largest size among them, rounded up to one digit, to follow "at most"."""
    largest = max(map(abs, values))
    if not math.isfinite(largest) or largest == 0:
        return f"{largest:g}"
    exponent = math.floor(math.log10(largest))
    return significant(math.ceil(largest / 10**exponent) * 10.0**exponent, 1)
