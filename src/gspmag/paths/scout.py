"""Looks between a string's images for a higher top, as where a wall meets a narrow defect.

Where cells turn far from one image to the next, m is dragged along their chord in short steps,
and slides downhill across it. Each peak that may be above the string's top is then climbed.
"""

from collections.abc import Iterator
from itertools import chain

from gspmag.equation.model import State
from gspmag.linear.landscape import across, longest
from gspmag.linear.stiffness import Stiffness
from gspmag.magnet.grid import Array
from gspmag.paths.climb import Climb
from gspmag.paths.slide import Point, point_at, slide
from gspmag.paths.spheres import towards, turned
from gspmag.paths.string import String

_WIDE, _STRIDE = 1.5, 0.5  # radians in any cell: a gap that can hide a top, and one step over it
_SLIDING_STEPS, _POLISHING_STEPS = 8, 60
_LEAST_GAIN = 0.1  # of a step's way along the chord, which the sliding must leave
_NO_WAY = 1e-12  # of the chord


class Scout:
    """`top` is the energy to beat. `found` is the highest saddle above it, and the gap it is in."""

    def __init__(self, first: Stiffness, goal: float, string: String, state: State) -> None:
        self._first, self._goal, self._images = first, goal, string.images
        self._smooth, self._landscape = first.preconditioner, first.landscape
        self._top, self._gap = state["top"], state.get("gap", 0)
        self._peaks: list[State] = state.get("peaks", [])  # the most hopeful last
        self._climb = Climb(first, goal, state["climb"]) if state.get("climb") else None
        self.found: State | None = state.get("found")
        self.outcome = ""

    def state(self) -> State:
        course = {"top": self._top, "gap": self._gap, "peaks": self._peaks, "found": self.found}
        return course | {"climb": self._climb and self._climb.state()}

    def advance(self) -> None:
        if self._gap < len(self._images) - 1:
            self._cross(self._gap)
            self._gap += 1
        elif self._climb:
            self._climb.advance()
            if self._climb.outcome:
                self._arrive(self._climb)
        elif self._peaks and self._peaks[-1]["hope"] > self._top:
            self._climb = Climb(self._first, self._goal, self._peaks[-1])
        else:
            self.outcome = "converged"

    def _dragged(self, start: Array, end: Array) -> Iterator[Point]:
        dot, chord, m = self._landscape.dot, end - start, start
        while True:
            lead = across(m, chord)
            lead /= max(longest(lead) / _STRIDE, longest(chord))  # no cell turns past the chord
            if not _NO_WAY * dot(chord, chord) < (way := dot(lead, chord)) < dot(end - m, chord):
                return
            ahead = point_at(self._smooth, turned(m, lead))
            point = slide(self._smooth, ahead, chord, _SLIDING_STEPS, self._goal)
            point = point if dot(point.m - m, chord) > _LEAST_GAIN * way else ahead
            m = point.m
            yield point

    def _cross(self, gap: int) -> None:
        start, end = self._images[gap : gap + 2]
        if longest(towards(start, end)) < _WIDE:
            return
        before = here = point_at(self._smooth, start)
        for after in chain(self._dragged(start, end), [point_at(self._smooth, end)]):
            if before.energy < here.energy >= after.energy:
                # A parabola's top is at most an eighth of the larger drop above the middle one.
                rise = (here.energy - min(before.energy, after.energy)) / 6
                self._note(gap, here, end - start, rise)
            before, here = here, after

    def _note(self, gap: int, peak: Point, chord: Array, rise: float) -> None:
        if peak.energy + rise > self._top:
            peak = slide(self._smooth, peak, chord, _POLISHING_STEPS, self._goal)
        if (hope := peak.energy + rise) > self._top:
            self._peaks.append({"hope": hope, "gap": gap, "m": peak.m, "guide": chord})
            self._peaks.sort(key=lambda noted: noted["hope"])

    def _arrive(self, climb: Climb) -> None:
        gap, energy, self._climb = self._peaks.pop()["gap"], self._landscape.energy(climb.m), None
        if climb.outcome != "converged":
            self.outcome = f"{climb.outcome}, between two images. Give more images"
        elif energy > self._top:
            self._top, self.found = energy, {"gap": gap, "m": climb.m}
