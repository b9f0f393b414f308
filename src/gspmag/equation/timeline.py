"""The signals of an equation over time, with the edges at which they jump or have a kink."""

import math
from bisect import bisect_right
from itertools import pairwise

import numpy as np

from gspmag.equation.composition import Equation
from gspmag.kernels.mirror import portable

_SHORTEST = 1e-22  # seconds


@portable
def slack(t: float) -> float:
    """Times that differ by less than this are one time, reached by two roundings."""
    return max(1e-13 * abs(t), _SHORTEST)


class Timeline:
    """Valid until B is set. It stands in one piece between two edges at a time."""

    def __init__(self, equation: Equation, t: float) -> None:
        self._equation, functions = equation, equation.functions_of_time
        self.varies = bool(functions)
        self._steady = None if self.varies else equation.signals(t)
        edges = {float(edge) for function in functions for edge in getattr(function, "edges", ())}
        self._edges = [-math.inf, *sorted(filter(math.isfinite, edges)), math.inf]
        self._index = 0
        self.move_to(t)

    def move_to(self, t: float) -> bool:
        """Into the piece that follows t. Returns whether that is another."""
        before, self._index = self._index, bisect_right(self._edges, t + slack(t))
        return self._index != before

    @property
    def next_edge(self) -> float:
        return self._edges[self._index]

    def signals(self, t: float) -> list[float]:
        """At the ends of the piece, their limits from within it."""
        if self._steady is not None:
            return self._steady
        return self._equation.signals(self.inside(t))

    def inside(self, t: float) -> float:
        """The nearest time within the piece."""
        first, last = self._edges[self._index - 1 : self._index + 1]
        return min(max(t, math.nextafter(first, last)), math.nextafter(last, first))

    def before(self, t: float) -> list[float]:
        """At the start of the piece, their limits from the one before it."""
        edge = self._edges[self._index - 1]
        return self._equation.signals(
            math.nextafter(edge, -math.inf) if t <= edge + slack(t) else t
        )

    def for_step(self, t: float, dt: float) -> list[float]:
        """For a step of the first order: those at its start, or their mean if it holds an edge."""
        self.move_to(t)
        if self.next_edge >= t + dt - slack(t + dt):
            return self.signals(t)
        cuts = [t, *self._edges[self._index : bisect_right(self._edges, t + dt)], t + dt]
        values = [self._equation.signals((a + b) / 2) for a, b in pairwise(cuts)]
        return list(np.average(values, axis=0, weights=np.diff(cuts)))
