"""The field at which a state vanishes, approached from the stable side only.

Near that field s0 the least curvature k obeys s = s0 - a k - b k^2: a = 0 at a fold, and b hardly
counts where a symmetry breaks. So a parabola s(k) through the last three states gives s0 in both
cases. The minimiser never has to leave a saddle, so round-off has no say.
"""

import math
from dataclasses import asdict, dataclass, field

import numpy as np

from gspmag.equation.model import State
from gspmag.linear.curvature import Curvatures
from gspmag.linear.landscape import longest, unit
from gspmag.linear.rest import require_rest, require_stable, settle
from gspmag.linear.stiffness import Stiffness
from gspmag.magnet.grid import Array

_TURN, _LEASH = 0.25, 0.5  # radians in any cell: the aim for one step, and what counts as a jump
_STILL = 0.01  # radians: a jump that is smaller goes unnoticed
_FREE, _HELD = 1e-4, 1e-2  # of the low curvatures: a mode is free below one, until above the other
_MOST_FREE, _MOST_TRIALS = 12, 500


@dataclass
class _Course:
    """Fields are along the direction, in the body's unit."""

    fields: list[float] = field(default_factory=list)  # in which the state has held
    spectra: list[list[float]] = field(default_factory=list)  # its lowest curvatures there
    free: int = 0  # how many of those belong to free motion, as a skyrmion's do
    step: float = 0.0
    trials: int = 0
    end: float = math.inf
    error: float = math.inf
    kind: str = "none"


class Vanishing:
    """`direction` has the length 1. `limit` is in tesla, and `tol` a share of the field."""

    def __init__(
        self, stiffness: Stiffness, direction: Array, limit: float | None, tol: float
    ) -> None:
        require_rest(stiffness)
        self._first, self.landscape, self._tol = stiffness, stiffness.landscape, tol
        model, tesla = self.landscape.model, self.landscape.tesla
        B = np.array(model.zeeman.tesla(model.t))
        self._direction, self._start = direction, float(B @ direction) / tesla
        self._across = B - (B @ direction) * direction
        if limit is not None and limit <= self._start * tesla:
            raise ValueError(
                f"limit must be above {self._start * tesla:g} T, the field along direction now"
            )
        # A field that is stronger than all other terms together leaves only one state.
        self._limit = 2 * self.landscape.stiffest if limit is None else limit / tesla
        self.course, self.m, self._before = _Course(), stiffness.m, stiffness.m
        self._tilts: Array | None = None
        self.outcome = ""

    def applied(self, strength: float) -> Array:
        """B in tesla."""
        along = np.where(self._direction, strength * self.landscape.tesla, 0) * self._direction
        return np.asarray(self._across + along)

    def curvatures(self) -> Array:
        """The least in each field that has held, free motion apart."""
        return np.array(self.course.spectra)[:, self.course.free]

    def _resolution(self) -> float:
        last = self.course.fields[-1]
        return self._tol * max(abs(last), last - self._start, _FREE * self._first.soft)

    def fraction(self) -> float:
        course = self.course
        if len(course.fields) < 2 or not course.fields[-1] < course.end < math.inf:
            return 0.0
        left = (course.end - course.fields[-1]) / (course.end - self._start)
        return min(math.log(left, self._tol), 1.0)

    def _lowest(self, stiffness: Stiffness, count: int) -> Curvatures:
        lowest = Curvatures(stiffness, count, self._tilts, accuracy=3e-3).finish()
        if lowest.outcome != "converged":
            self.outcome = lowest.outcome
        return lowest

    def advance(self) -> None:
        course = self.course
        if not course.fields:
            self._begin()
            return
        course.trials += 1
        if not self._holds(min(course.fields[-1] + course.step, self._limit)):
            if course.step <= self._resolution():
                course.end, course.error = course.fields[-1] + course.step / 2, course.step / 2
                self._finish("jump")
            course.step /= 3
        elif course.fields[-1] >= self._limit:
            course.end, course.error = math.inf, 0.0
            self._finish("none")
        else:
            self._plan()
        if course.trials >= _MOST_TRIALS and not self.outcome:
            self.outcome = f"the state still holds after {_MOST_TRIALS} steps of the field"

    def _finish(self, kind: str) -> None:
        self.course.kind, self.outcome = kind, self.outcome or "converged"

    def _begin(self) -> None:
        course, K, count = self.course, self._first, 0
        while count < min(course.free + 1, K.size, _MOST_FREE):
            lowest = self._lowest(K, count := course.free + 2)
            require_stable(K, lowest.values[0])
            self._tilts = lowest.tilts()
            course.free = int(np.count_nonzero(lowest.values < _FREE * K.soft))
        course.free = min(course.free, len(lowest.values) - 1)
        course.fields, course.spectra = [self._start], [lowest.values.tolist()]
        course.step = max(lowest.values[course.free] / 4, _FREE * K.soft)

    def _torque_for(self, curvature: float) -> float:
        """A torque shifts the field, which at a fold is about curvature^2 / soft from its end."""
        soft = self._first.soft
        torque = 1e-3 * min(curvature**2 / soft, self.course.step, 1e-2 * soft)
        return max(torque, 1e-14 * self.landscape.stiffest)

    def _settled(self, guess: Array, strength: float, torque: float) -> Array | None:
        """None if m runs away."""
        self.landscape.apply_field(self.applied(strength))
        m, ending = settle(self.landscape, guess, torque, self.course.free > 0, _LEASH)
        if "limit" in ending:
            self.outcome = f"the minimiser {ending}"
        return None if ending == "left" else m

    def _returns(self, m: Array) -> bool:
        """Whether the last field brings m back. If not, it has jumped to a state nearby."""
        if (turn := longest(m - self.m)) < _STILL:
            return True
        back = self._settled(m, self.course.fields[-1], self._torque_for(self.curvatures()[-1]))
        return back is not None and longest(back - self.m) < turn / 2

    def _holds(self, strength: float) -> bool:
        """Try to follow the state into this field."""
        course, soft = self.course, self._first.soft
        course.step, guess = strength - course.fields[-1], self.m
        if len(course.fields) > 1:
            share = course.step / (course.fields[-1] - course.fields[-2])
            guess = unit(self.m + share * (self.m - self._before))
        torque, needed = math.inf, self._torque_for(self.curvatures()[-1])
        while torque > 100 * needed:  # lest the slow place just beyond a fold pass for a state
            torque = needed
            if (m := self._settled(guess, strength, torque)) is None:
                return False
            lowest = self._lowest(self._first.at(m), len(course.spectra[0]))
            if lowest.values[course.free] <= 0 or lowest.values[0] < -_HELD * soft:
                return False
            guess, needed = m, self._torque_for(lowest.values[course.free])
        if not (course.free or self._returns(guess)):
            return False
        self.m, self._before, self._tilts = guess, self.m, lowest.tilts()
        course.fields.append(strength)
        course.spectra.append(lowest.values.tolist())
        course.free = min(course.free, int(np.count_nonzero(lowest.values < _HELD * soft)))
        return True

    def _plan(self) -> None:
        """Choose a step that stops short of the end, or finish."""
        course = self.course
        before, now = (np.array(values[course.free :]) for values in course.spectra[-2:])
        falling = now < before
        # A fold's law gives the nearest end that two states allow.
        ahead = course.step * now[falling] ** 2 / (before**2 - now**2)[falling]
        safe = 0.7 * float(ahead.min(initial=math.inf))
        s, k = np.array(course.fields[-3:]), self.curvatures()[-3:]
        earlier, course.end, course.error = course.end, math.inf, math.inf
        if len(k) == 3 and k[0] > k[1] > k[2]:
            left = float(np.polyfit(k / k[0], s - s[-1], 2)[-1])
            if left > 0:
                course.end = course.fields[-1] + left
                course.error = max(abs(course.end - earlier), left / 20)
                if max(left, course.error) <= self._resolution():
                    power = math.log(k[1] / k[2], (course.end - s[1]) / left)
                    self._finish("fold" if power < 0.75 else "symmetry")
                    course.error = max(left, course.error)  # all that was not seen
                safe = min(max(safe, left - 2 * course.error), 0.85 * left)
        turn = longest(self.m - self._before)
        course.step = min(safe, course.step * _TURN / max(turn, _TURN / 2))

    def state(self) -> State:
        fields = {"m": self.m, "before": self._before, "tilts": self._tilts}
        return fields | {"course": asdict(self.course)}

    def restore(self, state: State) -> None:
        self.m, self._before, self._tilts = state["m"], state["before"], state["tilts"]
        self.course = _Course(**state["course"])
