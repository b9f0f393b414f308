"""The slow field's last few values, and the polynomial through them.

All is said by weights for a stack of fields: a ring of the values with one free slot, then any
noise, and last the field that the substeps took for the step's end, in tesla.
"""

import math

import numpy as np

from gspmag.equation.model import State
from gspmag.magnet.grid import Array

POINTS = 5
RING = POINTS + 1
_GAUSS = (0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18)  # exact to degree 5


class History:
    def __init__(self, has_noise: bool, tesla: float) -> None:
        self.slots, self._has_noise, self._tesla = RING + has_noise + 1, has_noise, tesla
        self.newest = 0
        self.ages = [0.0]  # of the values, in seconds, the newest first

    @property
    def free(self) -> int:
        return (self.newest + 1) % RING

    def weights(self, ahead: float, dt: float) -> list[float]:
        """Lagrange's, at `ahead` seconds into a step of dt, for all but the last slot."""
        weights = [0.0] * RING
        for index, age in enumerate(self.ages):
            weight = 1.0
            for other in self.ages:
                if other != age:
                    weight *= (ahead + other) / (other - age)
            weights[self.newest - index] = weight
        return weights + [1 / math.sqrt(dt)] * self._has_noise

    def gap(self, dt: float) -> Array:
        """Of the computed field in the free slot, less the extrapolated one."""
        weights = np.zeros(self.slots)
        weights[self.free], weights[RING:-1], weights[-1] = 1, 1 / math.sqrt(dt), -1 / self._tesla
        return weights

    def mean_share(self, dt: float) -> float:
        """The gap's mean over the step, as a share of its last value: 95/288 for equal steps.

        It grows as the product of (t + age) over the ages.
        """
        return sum(
            w * math.prod((s * dt + age) / (dt + age) for age in self.ages) for s, w in _GAUSS
        )

    def add(self, dt: float) -> None:
        """The free slot holds the field after dt."""
        self.newest = self.free
        self.ages = [0.0, *(age + dt for age in self.ages)][:POINTS]

    def forget(self) -> None:
        self.ages = [0.0]

    def state(self) -> State:
        return {"newest": self.newest, "ages": self.ages}

    def restore(self, state: State) -> None:
        self.newest, self.ages = state["newest"], state["ages"]
