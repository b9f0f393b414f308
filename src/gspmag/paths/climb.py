"""From near a saddle onto it, by following an eigenvector (Munro and Wales, PRB 59, 3969).

Each step goes uphill along one low direction of the stiffness, by Newton's rule, and then downhill
across it. Where the torque has gone, a second way down is taken if there is one.
"""

import math
from dataclasses import asdict, dataclass

import numpy as np

from gspmag.equation.model import State
from gspmag.linear.curvature import Curvatures, is_downhill
from gspmag.linear.landscape import across, longest
from gspmag.linear.stiffness import Stiffness
from gspmag.magnet.grid import Array
from gspmag.paths.slide import point_at, slide
from gspmag.paths.spheres import turned

_LARGEST_TURN, _PUSH = 0.25, 0.1  # radians in any cell
_SLIDING_STEPS = 40
_MOST_STEPS = 100
_LEAST_OVERLAP = 0.3  # with the way so far, for a direction to be the path's


@dataclass
class _Course:
    steps: int = 0
    trust: float = _LARGEST_TURN
    slope: float = 0.0


class Climb:
    """`guide` is the path's direction at m, and later the way down. `goal` is a torque."""

    def __init__(self, first: Stiffness, goal: float, state: State) -> None:
        self._first, self._goal = first, goal
        self.m, self.guide, self._tilts = state["m"], state["guide"], state.get("tilts")
        self.course = _Course(**state.get("course", {}))
        self.outcome = ""

    def state(self) -> State:
        fields = {"m": self.m, "guide": self.guide, "tilts": self._tilts}
        return fields | {"course": asdict(self.course)}

    def advance(self) -> None:
        K, course = self._first.at(self.m), self.course
        floor = min(max(K.torque / K.soft, 1e-6), 1e-3)
        lowest = Curvatures(K, 2, self._tilts, accuracy=0.02, floor=floor).finish()
        self._tilts = tilts = lowest.tilts()
        guide = across(self.m, self.guide)
        guide /= K.landscape.norm(guide) or 1.0
        overlaps = np.array([K.landscape.dot(guide, tilt) for tilt in tilts[:2]])
        chosen = int(np.abs(overlaps).argmax())
        if is_downhill(K, lowest.values[0]) and not is_downhill(K, lowest.values[1]):
            chosen = (
                0 if abs(overlaps[0]) > _LEAST_OVERLAP / 3 or K.torque <= self._goal else chosen
            )
        curvature = float(lowest.values[chosen])
        if abs(overlaps[chosen]) > _LEAST_OVERLAP or is_downhill(K, curvature):
            guide = math.copysign(1, overlaps[chosen]) * tilts[chosen]
        elif K.torque > self._goal:
            curvature = float(K.within(K.vector(guide)[:, None])[0, 0])
        self.guide, course.steps = guide, course.steps + 1

        if K.torque > self._goal:
            self._step(K, curvature)
        elif is_downhill(K, lowest.values[1]):
            self._move(_PUSH * tilts[1 - chosen] / longest(tilts[1 - chosen]), self._goal)
        elif is_downhill(K, -lowest.values[0]):  # a minimum, whose mirror image would be downhill
            self.outcome = "the climb ended in a minimum"
        else:
            self.outcome = lowest.outcome
        if course.steps >= _MOST_STEPS and not self.outcome:
            torque = K.torque * K.landscape.body.unit
            self.outcome = f"the top still has a torque of {torque:.3g} A/m"

    def _step(self, K: Stiffness, curvature: float) -> None:
        course, slope = self.course, -K.landscape.dot(K.force, self.guide)
        overshot = slope * course.slope < 0 and abs(slope) > abs(course.slope) / 2
        course.trust = course.trust / 2 if overshot else min(1.3 * course.trust, _LARGEST_TURN)
        course.slope, size = slope, longest(self.guide)
        pull = abs(slope) * size  # the torque along the guide
        turn = pull / max(abs(curvature), K.noise) if pull > self._goal / 2 else 0.0
        if overshot:
            course.trust = min(course.trust, turn / 2) or course.trust
        step = math.copysign(min(turn, course.trust) / size, slope)
        self._move(step * self.guide, max(self._goal / 2, pull / 100))

    def _move(self, tilt: Array, goal: float) -> None:
        smooth = self._first.preconditioner
        start = point_at(smooth, turned(self.m, tilt))
        reach = 4 * _LARGEST_TURN / longest(self.guide)
        self.m = slide(smooth, start, self.guide, _SLIDING_STEPS, goal, reach).m
