"""Great circles in every cell at once."""

import numpy as np

from gspmag.linear.landscape import across, along, unit
from gspmag.magnet.grid import Array


def towards(m: Array, other: Array) -> Array:
    """The tilt that leads from m to `other`. Its length is the angle."""
    tilt = across(m, other)
    sine = np.sqrt(along(tilt, tilt))
    return np.asarray(tilt * (np.arctan2(sine, along(m, other)) / np.maximum(sine, 1e-300)))


def turned(m: Array, tilt: Array) -> Array:
    angle = np.sqrt(along(tilt, tilt))
    return unit(np.cos(angle) * m + np.sinc(angle / np.pi) * tilt)


def between(m: Array, other: Array, share: float | Array) -> Array:
    return turned(m, share * towards(m, other))
