"""The draws of a noisy field, and the step that resolves it.

A draw depends only on the seed and on how many steps have used one. So threads, checkpoints and
rejected steps do not change it. The step does not depend on the draws either, which would bias it.
"""

import math

import numpy as np

from gspmag.equation.model import Model
from gspmag.equation.timeline import slack
from gspmag.magnet.grid import Array

_LARGEST_KICK = 0.05  # radians in a step, as a standard deviation
_LARGEST_TURN = 0.5  # radians of the fastest spin wave. Noise that is held for longer misses it
_STRAY_TURN = 0.1  # radians in the stray field, whose extrapolation magnifies the kicks
_FALSE_DAMPING = 0.005  # RK4's own, turn^5 / 144, as a share of alpha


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


def longest_step(model: Model, stiffest: float, alpha: float) -> float:
    """In seconds."""
    equation = model.equation
    assert equation.noise is not None
    turn = min(_LARGEST_TURN, (144 * _FALSE_DAMPING * alpha) ** 0.2) / stiffest
    by_turn = min(turn, _STRAY_TURN if model.demag else math.inf) / equation.speed
    kick = equation.speed**2 * float(np.max(equation.intensity(model.t + slack(model.t))))
    return min(by_turn, _LARGEST_KICK**2 / kick) if kick else by_turn
