"""One way from start to end: it relaxes a string, and climbs each top that may be highest."""

import math
from dataclasses import asdict, dataclass

import numpy as np

from gspmag.equation.model import State
from gspmag.linear.stiffness import Stiffness
from gspmag.paths.climb import Climb
from gspmag.paths.scout import Scout
from gspmag.paths.slide import point_at, slide
from gspmag.paths.spheres import between, towards
from gspmag.paths.string import String

_SETTLED = 2e-3  # the change of an energy in one sweep, as a share of the path's height
_MOST_SWEEPS = 40  # in a row. The climb needs only a rough string
_HORIZON = 15  # sweeps, within which a top must promise to get below a rival's
_TIE, _HIGHER = 1e-7, 1e-4  # shares of the height: of equal rivals, and of a top worth scouting for
_BEATEN = "another path is lower"
_POLISHING_STEPS = 100
_HALVINGS = 14


@dataclass
class _Course:
    sweeps: int = 0  # in a row
    settled: bool = False
    climbs: int = 0
    climber: int = 0  # the image
    scouted: bool = False


class Route:
    """Gives up once it cannot get below the energy `rival`. `goal` is the saddle's torque."""

    def __init__(self, first: Stiffness, goal: float, rival: float, state: State) -> None:
        self._first, self._goal, self._rival = first, goal, rival
        self._smooth, self._landscape = first.preconditioner, first.landscape
        self.string = String(self._smooth, state["string"])
        self._course = _Course(**state.get("course", {}))
        self._climb = Climb(first, goal, state["climb"]) if state.get("climb") else None
        self._scout = self._new_scout(state["scout"]) if state.get("scout") else None
        whole = self._landscape.joules * self._landscape.weight.sum()
        self._noise = whole * 1e-14 * self._landscape.stiffest  # of an energy
        self.outcome = ""

    def state(self) -> State:
        climb, scout = (part and part.state() for part in (self._climb, self._scout))
        course = {"string": self.string.state(), "course": asdict(self._course)}
        return course | {"climb": climb, "scout": scout}

    def _new_scout(self, state: State) -> Scout:
        return Scout(self._first, self._goal, self.string, state)

    def fraction(self) -> float:
        return 0.7 if self._course.climbs else 0.7 * (1 - 0.9**self._course.sweeps)

    @property
    def _height(self) -> float:
        """Above the lower end."""
        energies = self.string.energies
        return max(energies) - min(energies[0], energies[-1]) + self._noise

    def advance(self) -> None:
        if self._climb:
            self._climb.advance()
            if self._climb.outcome:
                self._arrive(self._climb)
        elif self._scout:
            self._scout.advance()
            if self._scout.outcome:
                self._hear(self._scout)
        elif self._course.settled:
            self._choose_climber()
        else:
            self._sweep()

    def _sweep(self) -> None:
        course, string = self._course, self.string
        top = max(string.energies)
        change = string.sweep(max(self._goal, 1e-5 * self._first.soft))
        course.sweeps += 1
        course.settled = change <= _SETTLED * self._height or course.sweeps >= _MOST_SWEEPS
        excess, fall = max(string.energies) - self._rival, abs(top - max(string.energies))
        if course.sweeps >= 5 and excess > max(_HORIZON * fall, 0.05 * self._height):
            self.outcome = _BEATEN

    def _choose_climber(self) -> None:
        course, string = self._course, self.string
        energies, pinned = np.array(string.energies), np.array(string.pinned)
        top = energies[pinned].max()
        peaks = (energies >= np.roll(energies, 1)) & (energies >= np.roll(energies, -1))
        hidden = np.where(peaks, np.array(string.rises) - _SETTLED * self._height, 0).clip(0)
        hopes = np.where(pinned, -math.inf, energies + hidden)
        n = int(hopes.argmax())
        if course.climbs > len(energies) + 2:
            self.outcome = "the path's top does not stay on a saddle"
        elif hopes[n] > top:
            string.relax(n, _POLISHING_STEPS, self._goal)
            if string.energies[n] + hidden[n] > top:
                self._start_climb(n)
            else:
                string.rises[n] = 0.0
        elif (end := int(energies.argmax())) in (0, len(energies) - 1):
            self._look_beside(end)
        else:
            self._conclude()

    def _conclude(self) -> None:
        """No image is left to climb. What lies between them can only raise the top."""
        top = max(self.string.energies)
        if top > self._rival - _TIE * self._height:
            self.outcome = _BEATEN
        elif self._course.scouted:
            self.outcome = "converged"
        else:
            self._scout = self._new_scout({"top": top + _HIGHER * self._height})

    def _hear(self, scout: Scout) -> None:
        self._scout, self._course.scouted = None, True
        if scout.found:
            n, saddle = scout.found["gap"] + 1, point_at(self._smooth, scout.found["m"])
            self.string.insert(n, saddle)
            self.string.pin(n, saddle)
        if scout.outcome != "converged":
            self.outcome = scout.outcome

    def _start_climb(self, n: int) -> None:
        start = {"m": self.string.images[n], "guide": self.string.tangent(n)[0]}
        self._course.climber, self._climb = n, Climb(self._first, self._goal, start)
        self._course.climbs += 1

    def _look_beside(self, end: int) -> None:
        """An end is the highest image. A low barrier may hide between it and the next."""
        string, smooth = self.string, self._smooth
        m, far = string.images[end], string.images[end - 1 if end else 1]
        for _ in range(_HALVINGS):
            half = between(m, far, 0.5)
            normal = towards(half, m)
            reach = self._landscape.norm(normal) / 2
            point = slide(smooth, point_at(smooth, half), normal, 30, self._goal, reach)
            if point.energy > string.energies[end] + self._noise:
                string.insert(end or 1, point)
                self._start_climb(end or 1)
                return
            far = point.m
        self._conclude()  # with no barrier beside this end: it lies in a flat valley

    def _arrive(self, climb: Climb) -> None:
        course, string, self._climb = self._course, self.string, None
        n = course.climber
        string.pin(n, point_at(self._smooth, climb.m))
        course.sweeps, course.settled = 0, False
        if climb.outcome != "converged":
            self.outcome = climb.outcome
