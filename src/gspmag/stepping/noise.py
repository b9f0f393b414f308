"""The draws of a noisy field, and the step that resolves it.

A draw depends only on the seed and on how many steps have used one. So threads, checkpoints and
rejected steps do not change it. The step does not depend on the draws either, which would bias it.
"""

import math

import numpy as np

from gspmag.equation.model import Model
from gspmag.magnet.grid import Array
from gspmag.stepping.limits import runge_kutta_turn

_LARGEST_KICK = 0.05  # radians in a step, as a standard deviation
_LARGEST_TURN = 0.5  # radians of the fastest spin wave. Noise that is held for longer misses it
_SLOW_TURN = 0.1  # radians in the slow field, whose extrapolation magnifies the kicks
_FALSE_DAMPING = 0.005  # the scheme's own, as a share of alpha


def draw(model: Model, t: float, out: Array) -> None:
    """The field for the coming step, times the square root of its length in seconds.

    `t` is the step's middle.
    """
    assert model.equation.noise is not None
    seed, intensity = model.equation.noise[0], model.equation.intensity(t)
    np.random.Generator(np.random.SFC64([seed, model.draws])).standard_normal(
        out=out, dtype=out.dtype
    )
    out *= np.sqrt(intensity).astype(out.dtype)


def resolving_step(loss: float, stiffest: float, slow: float) -> float:
    """In the units of `stepping.limits`."""
    step = min(_LARGEST_TURN, runge_kutta_turn(_FALSE_DAMPING * loss)) / stiffest
    return min(step, _SLOW_TURN / slow) if slow else step


def gentle_step(model: Model, t: float) -> float:
    """In seconds: the longest whose kick is small, at the temperature of that time."""
    kick = model.equation.speed**2 * float(np.max(model.equation.intensity(t)))
    return _LARGEST_KICK**2 / kick if kick else math.inf
