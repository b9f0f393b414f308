"""The slow field's last few values, and the polynomial through them.

Through the last five it is p5, and through all six p6. A step takes p5 - (p6 - p5) / 2. That has
p5's order, and magnifies an alternating error by 15 instead of 31, so longer steps are stable.

All is said by weights for a stack of fields: a ring of the values, then any noise, and last the
field that the substeps took for the step's end, in tesla. A new value takes the oldest one's slot.
"""

import math
from typing import Any

from gspmag.equation.model import State

POINTS = 5
RING = POINTS + 1
_SIXTH = -0.5  # the share of p6 - p5
_GAUSS = (0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18)  # exact to degree 5


class History:
    """`stepping.loop` compiles its methods too."""

    def __init__(self, has_noise: bool, tesla: float) -> None:
        self.slots, self._tesla = RING + has_noise + 1, tesla
        self.newest, self.known = 0, 1
        self.ages = [0.0] * RING  # of the known values, in seconds, the newest first

    def free(self) -> int:
        return (self.newest + 1) % RING

    def order(self) -> int:
        """Of the gap's effect on a step."""
        return min(self.known, POINTS) + 1

    def gap_scale(self) -> float:
        """The gap, over that of p5."""
        return 1 - _SIXTH if self.known == RING else 1.0

    def weigh(self, ahead: float, dt: float, out: Any) -> None:
        """The weights at `ahead` seconds into a step of dt, for all but the last slot."""
        ages, points = self.ages, min(self.known, POINTS)
        for index in range(RING):
            age, weight = ages[index], 1.0 if index < self.known else 0.0
            for other in range(points if weight else 0):  # Lagrange's
                if other != index:
                    weight *= (ahead + ages[other]) / (ages[other] - age)
            if index == POINTS:
                weight *= _SIXTH
            elif self.known == RING:
                weight *= 1 + _SIXTH * (ahead + age) / (ages[POINTS] - age)
            out[(self.newest - index) % RING] = weight
        if self.slots > RING + 1:
            out[RING] = 1 / math.sqrt(dt)

    def weigh_gap(self, dt: float, scale: float, out: Any) -> None:
        """For `scale` times the computed field in the free slot, less the extrapolated one."""
        for slot in range(RING):
            out[slot] = 0.0
        out[self.free()], out[RING] = scale, scale / math.sqrt(dt)
        out[self.slots - 1] = -scale / self._tesla

    def mean_share(self, dt: float) -> float:
        """The gap's mean over the step, as a share of its last value: 95/288 for equal steps.

        It grows as the product of (t + age) over the ages.
        """
        mean = 0.0
        for place, part in _GAUSS:
            for index in range(min(self.known, POINTS)):
                part *= (place * dt + self.ages[index]) / (dt + self.ages[index])
            mean += part
        return mean

    def add(self, dt: float) -> None:
        """The free slot holds the field after dt."""
        self.newest, self.known = self.free(), min(self.known + 1, RING)
        for index in range(RING - 1, 0, -1):
            self.ages[index] = self.ages[index - 1] + dt

    def keep(self, count: int) -> None:
        """At most so many values, the newest."""
        self.known = min(self.known, count)

    def slots_in_use(self) -> list[int]:
        return [(self.newest - index) % RING for index in range(self.known)]

    def state(self) -> State:
        return {"newest": self.newest, "ages": self.ages[: self.known]}

    def restore(self, state: State) -> None:
        self.newest, self.known = state["newest"], len(state["ages"])
        self.ages[: self.known] = state["ages"]
