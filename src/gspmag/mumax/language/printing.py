"""Values as text, the way Go's fmt writes them, since people's file names and tables hang on it."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from gspmag.mumax.language.values import described

_VERB = re.compile(r"%([-+# 0]*)(\d{0,3})(?:\.(\d{0,3}))?(.?)", re.DOTALL)
_TYPES = {int: "int", float: "float64", str: "string", bool: "bool"}


def number(value: Any) -> str:
    """With the fewest digits that give it back, in its own precision."""
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else "+Inf" if value > 0 else "-Inf"
    text = np.format_float_scientific(value, trim="-")
    if -4 <= int(text.partition("e")[2]) < 6:
        return np.format_float_positional(value, trim="-")
    return text


def plain(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return number(value)
    if isinstance(value, tuple):
        return f"[{' '.join(map(plain, value))}]"
    if type(value).__str__ is object.__str__ and not isinstance(value, int):
        return f"<{described(type(value))}>"
    return str(value)


def line(values: Sequence[Any]) -> str:
    return " ".join(map(plain, values))


def joined(values: Sequence[Any]) -> str:
    """With a space only between two values of which neither is a text."""
    texts = [True, *(isinstance(value, str) for value in values)]
    return "".join(" " * (not any(texts[i : i + 2])) + plain(v) for i, v in enumerate(values))


def _tagged(value: Any) -> str:
    return f"{_TYPES.get(type(value), type(value).__name__)}={plain(value)}"


def _field(value: Any, flags: str, width: str, digits: str | None, verb: str) -> str:
    if isinstance(value, tuple):
        return f"[{' '.join(_field(each, flags, width, digits, verb) for each in value)}]"
    kind, precision = type(value), "" if digits is None else f".{digits or 0}"
    if kind is int and verb in "dvxXo":
        return f"%{flags}{width}{precision}{verb.replace('v', 'd')}" % value
    if kind is float and verb in "eEfFgGv":
        if math.isfinite(value) and (precision or verb in "eEfF"):
            return f"%{flags}{width}{precision}{verb.replace('v', 'g')}" % value
        text = "+" * ("+" in flags and 0 <= value < math.inf) + number(value)
    elif verb == "v" or (kind, verb) == (bool, "t") or (verb in "sq" and kind not in (int, float)):
        text = plain(value)[: None if digits is None else int(digits or 0)]
        text = f'"{text}"' if verb == "q" else text
    else:
        return f"%!{verb}({_tagged(value)})"
    pad = str.ljust if "-" in flags else str.zfill if "0" in flags else str.rjust
    return pad(text, int(width or 0))


def formatted(layout: str, values: Sequence[Any]) -> str:
    left = list(values)

    def fill(match: re.Match[str]) -> str:
        if (verb := match[4]) in ("%", ""):
            return verb or "%!(NOVERB)"
        return _field(left.pop(0), *match.groups()) if left else f"%!{verb}(MISSING)"

    text = _VERB.sub(fill, layout)
    return text + (f"%!(EXTRA {', '.join(map(_tagged, left))})" if left else "")
