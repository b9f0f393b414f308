"""The slow field's last few values, and the polynomial through them.

Through the last five it is p5, and through all six p6. A step takes p5 - (p6 - p5) / 2. That has
p5's order, and magnifies an alternating error by 15 instead of 31, so longer steps are stable.

All is said by weights for a stack of fields: a ring of the values, then any noise, and last the
field that the substeps took for the step's end, in tesla. A new value takes the oldest one's slot.
"""

import math

import numpy as np

from gspmag.equation.model import State
from gspmag.magnet.grid import Array

POINTS = 5
RING = POINTS + 1
_SIXTH = -0.5  # the share of p6 - p5
_GAUSS = (0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18)  # exact to degree 5


class History:
    def __init__(self, has_noise: bool, tesla: float) -> None:
        self.slots, self._has_noise, self._tesla = RING + has_noise + 1, has_noise, tesla
        self.newest = 0
        self.ages = [0.0]  # of the values, in seconds, the newest first

    @property
    def free(self) -> int:
        return (self.newest + 1) % RING

    @property
    def order(self) -> int:
        """Of the gap's effect on a step."""
        return min(len(self.ages), POINTS) + 1

    @property
    def gap_scale(self) -> float:
        """The gap, over that of p5."""
        return 1 - _SIXTH if len(self.ages) == RING else 1.0

    def weights(self, ahead: float, dt: float) -> list[float]:
        """At `ahead` seconds into a step of dt, for all but the last slot."""
        weights = [0.0] * RING
        for index, age in enumerate(self.ages):
            weight = 1.0
            for other in self.ages[:POINTS]:  # Lagrange's
                if other != age:
                    weight *= (ahead + other) / (other - age)
            if index == POINTS:
                weight *= _SIXTH
            elif len(self.ages) == RING:
                weight *= 1 + _SIXTH * (ahead + age) / (self.ages[POINTS] - age)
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
        ages = self.ages[:POINTS]
        return sum(w * math.prod((s * dt + age) / (dt + age) for age in ages) for s, w in _GAUSS)

    def add(self, dt: float) -> None:
        """The free slot holds the field after dt."""
        self.newest = self.free
        self.ages = [0.0, *(age + dt for age in self.ages)][:RING]

    def drop_oldest(self) -> None:
        """The free slot was written in vain."""
        self.ages = self.ages[:POINTS]

    def forget(self) -> None:
        self.ages = [0.0]

    def state(self) -> State:
        return {"newest": self.newest, "ages": self.ages}

    def restore(self, state: State) -> None:
        self.newest, self.ages = state["newest"], state["ages"]
