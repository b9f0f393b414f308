"""The draws of a noisy field, and the step that resolves it.

A draw depends only on the seed and on how many steps have used one. So threads, checkpoints and
rejected steps do not change it. The step does not depend on the draws either, which would bias it.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from gspmag.equation.model import Model
from gspmag.kernels.mirror import portable
from gspmag.magnet.grid import Array
from gspmag.stepping.limits import runge_kutta_turn

_LARGEST_KICK = 0.05  # radians in a step, as a standard deviation
_LARGEST_TURN = 0.5  # radians of the fastest spin wave. Noise that is held for longer misses it
_SLOW_TURN = 0.1  # radians in the slow field, whose extrapolation magnifies the kicks
_FALSE_DAMPING = 0.005  # the scheme's own, as a share of alpha
_BLOCK = 2**15  # numbers in one draw. A small magnet would spend its time on seeding


@lru_cache(1)
def _normals(seed: int, block: int, size: int, dtype: Any) -> Array:
    generator = np.random.Generator(np.random.SFC64([seed, block]))
    return generator.standard_normal((max(1, _BLOCK // size), size), dtype)


def coming_draws(model: Model) -> Array:
    """Standard normal numbers: a row for the next step, and one for each of some that follow."""
    assert model.equation.noise is not None
    size = model.m.size
    block, used = divmod(model.draws, max(1, _BLOCK // size))
    make = _normals if size < _BLOCK else _normals.__wrapped__  # a large one is not kept
    return make(model.equation.noise[0], block, size, model.m.dtype)[used:]


def amplitude(model: Model, t: float) -> Array:
    """By cell: the field's standard deviation, times the square root of the step in seconds."""
    return np.asarray(np.sqrt(model.equation.intensity(t)), model.m.dtype)


def draw(model: Model, t: float, out: Array) -> None:
    """The field for the coming step, whose middle is t, in the scale of `amplitude`."""
    np.multiply(coming_draws(model)[0].reshape(out.shape), amplitude(model, t), out=out)


@portable
def resolving_step(loss: float, stiffest: float, slow: float) -> float:
    """In the units of `stepping.limits`."""
    step = min(_LARGEST_TURN, runge_kutta_turn(_FALSE_DAMPING * loss)) / stiffest
    return min(step, _SLOW_TURN / slow) if slow else step


def gentle_step(model: Model, t: float) -> float:
    """In seconds: the longest whose kick is small, at the temperature of that time."""
    kick = model.equation.speed**2 * float(np.max(model.equation.intensity(t)))
    return _LARGEST_KICK**2 / kick if kick else math.inf
