"""The lowest eigenvalues of the stiffness, which are the energy's least curvatures."""

import math

import numpy as np

from gspmag.equation.model import State
from gspmag.linear.rounds import Rounds
from gspmag.linear.stiffness import Stiffness
from gspmag.magnet.grid import Array

_GUARDS = 1  # further vectors, so that a close pair does not slow the last one
_TINY = 64  # numbers in a vector. Up to here all of K takes fewer evaluations than iterating
_STIR = 0.01  # of noise in a given start, whose symmetry might otherwise hide a lower direction
_ROUND_OFF = 1e-8  # of a curvature, as a share of the stiffest field
_PER_TORQUE, _MOST_DOUBT = 30, 1e-5  # by how much a torque that is left can shift a curvature


def doubt(stiffness: Stiffness) -> float:
    """A curvature below this cannot be told from 0."""
    return stiffness.noise + min(_PER_TORQUE * stiffness.torque, _MOST_DOUBT)


def is_downhill(stiffness: Stiffness, curvature: float) -> bool:
    """Whether it is negative beyond round-off, and beyond what the torque leaves open."""
    return bool(curvature < -doubt(stiffness) - _ROUND_OFF * stiffness.landscape.stiffest)


class Curvatures:
    """The lowest `count`, or all if there are fewer. `start` holds tilts to begin with.

    It ends once each residual is below `accuracy` times the curvature, or `floor` times the scale
    of the low curvatures. A curvature's error is about its residual's square, over the gap.
    """

    def __init__(
        self,
        stiffness: Stiffness,
        count: int = 1,
        start: Array | None = None,
        accuracy: float = 1e-5,
        floor: float = 1e-6,
    ) -> None:
        self.stiffness, self._count = stiffness, min(count, stiffness.size)
        self._accuracy, self._floor = accuracy, max(floor * stiffness.soft, 10 * stiffness.noise)
        self._rounds, self._start = Rounds(), start
        self._values, self._block = np.zeros(0), np.zeros((stiffness.size, 0))
        self._excess = math.inf  # the worst residual, over its goal
        self.outcome = ""

    @property
    def values(self) -> Array:
        return self._values[: self._count]

    @property
    def vectors(self) -> Array:
        return self._block[:, : self._count]

    def tilts(self) -> Array:
        """The guards' too, for the next start. Each has the norm 1."""
        return np.array([self.stiffness.tilt(vector) for vector in self._block.T])

    def fraction(self) -> float:
        return min(max(1 + math.log(max(self._excess, 1), self._accuracy), 0.0), 1.0)

    def finish(self) -> "Curvatures":
        while not self.outcome:
            self.advance()
        return self

    def _first_block(self, width: int) -> Array:
        block = self.stiffness.random(width, seed=1)
        for n, tilt in enumerate(() if self._start is None else self._start[:width]):
            block[:, n] = _STIR * block[:, n] + self.stiffness.vector(tilt)
        return np.asarray(np.linalg.qr(block)[0])

    def _goals(self, values: Array) -> Array:
        return np.asarray(np.maximum(self._accuracy * np.abs(values[: self._count]), self._floor))

    def advance(self) -> None:
        K, width = self.stiffness, self._count + _GUARDS
        if K.size <= max(_TINY, 8 * width):
            values, vectors = np.linalg.eigh(K.within(np.eye(K.size)))
            self._values, self._block, self._excess = values[:width], vectors[:, :width], 0.0
        else:
            begun = self._rounds.count > 0
            block = self._block if begun else self._first_block(width)
            tol = self._goals(self._values).min() / 2 if begun else self._floor
            self._values, self._block, residuals = self._rounds.run(
                K, None, K.precondition, np.array(block, order="C"), tol
            )
            self._excess = float(np.max(residuals[: self._count] / self._goals(self._values)))
        if self._excess <= 1:
            self.outcome = "converged"
        elif self._rounds.exhausted:
            self.outcome = "the eigensolver reached its limit of iterations"

    def state(self) -> State:
        found = {"values": self._values, "block": self._block, "excess": self._excess}
        return found | {"rounds": self._rounds.count, "outcome": self.outcome}

    def restore(self, state: State) -> None:
        self._values, self._block, self._excess = state["values"], state["block"], state["excess"]
        self._rounds.count, self.outcome = state["rounds"], state["outcome"]
