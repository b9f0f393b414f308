"""A signal with a `frequency` bounds the step, since samples far apart would see another tone."""

import math

from gspmag.equation.composition import Equation

_LARGEST_PHASE = 1.0  # radians in a step


def longest_step(equation: Equation, t: float = math.inf) -> float:
    """In seconds, for the signals that have reached their `start` at t."""
    begun = (f for f in equation.functions_of_time if getattr(f, "start", -math.inf) <= t)
    highest = max((float(getattr(signal, "frequency", 0)) for signal in begun), default=0.0)
    return _LARGEST_PHASE / (2 * math.pi * highest) if highest > 0 else math.inf
