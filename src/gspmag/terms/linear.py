"""For terms that are linear in a constant, whether or not that varies in time."""

from collections.abc import Callable
from typing import Any

import numpy as np

from gspmag.magnet.body import Body
from gspmag.magnet.grid import Array
from gspmag.magnet.varying import Varying


def mapped(constant: Any, linear: Callable[[Any], Any], **traits: Any) -> Any:
    """What a linear function makes of a sampled constant. It follows the same signals."""
    return constant.mapped(linear, **traits) if isinstance(constant, Varying) else linear(constant)


def parts(constant: Any) -> list[Any]:
    if isinstance(constant, Varying):
        return [constant.base, *(pattern for pattern, _ in constant.parts)]
    return [constant]


def largest(body: Body, number: Any) -> Array:
    """The size of a sampled constant in each magnetic cell, for signals of up to 1."""
    sizes: Array = body.present * sum(np.abs(body.spread(part)) for part in parts(number))
    return sizes
