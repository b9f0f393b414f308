"""A path as a string of images (E, Ren and Vanden-Eijnden, J. Chem. Phys. 126, 164103).

Each image slides downhill across the path, whose direction is that to its higher neighbour
(Henkelman and Jonsson, J. Chem. Phys. 113, 9978). Then the images are spaced out again.
"""

from itertools import pairwise

import numpy as np

from gspmag.equation.model import State
from gspmag.linear.landscape import longest
from gspmag.linear.preconditioner import Preconditioner
from gspmag.magnet.grid import Array
from gspmag.paths.slide import Point, point_at, slide
from gspmag.paths.spheres import between, towards

_STEPS = 5  # of an image in one sweep
_UNEVEN = 1.5  # the longest gap over the shortest, at which they are evened out


class String:
    """The ends and the saddles are `pinned`. `rises` say how much higher it may get by an image."""

    def __init__(self, smooth: Preconditioner, state: State) -> None:
        self._smooth, self._landscape = smooth, smooth.landscape
        self.images: list[Array] = list(state["images"])
        self.energies: list[float] = state["energies"]
        self.rises: list[float] = state["rises"]
        self.pinned: list[bool] = state["pinned"]

    @classmethod
    def through(cls, smooth: Preconditioner, images: list[Array]) -> "String":
        energies = [smooth.landscape.energy(m) for m in images]
        pinned = [True, *[False] * (len(images) - 2), True]
        rises = [0.0] * len(images)
        return cls(
            smooth, {"images": images, "energies": energies, "rises": rises, "pinned": pinned}
        )

    def state(self) -> State:
        return {name: getattr(self, name) for name in ("images", "energies", "rises", "pinned")}

    def gaps(self) -> Array:
        return np.array([self._landscape.norm(towards(*pair)) for pair in pairwise(self.images)])

    def insert(self, n: int, point: Point) -> None:
        self.images.insert(n, point.m)
        self.energies.insert(n, point.energy)
        self.rises.insert(n, 0.0)
        self.pinned.insert(n, False)

    def pin(self, n: int, point: Point) -> None:
        self.images[n], self.energies[n] = point.m, point.energy
        self.rises[n], self.pinned[n] = 0.0, True

    def tangent(self, n: int) -> tuple[Array, float]:
        """The path's direction at an image, with the norm 1, and the gap that way."""
        (before, here, after), m = self.energies[n - 1 : n + 2], self.images[n]
        back, forth = -towards(m, self.images[n - 1]), towards(m, self.images[n + 1])
        sloped = before < here < after or before > here > after
        tangent = (forth if after > here else back) if sloped else (back + forth) / 2
        gap = self._landscape.norm(tangent) or 1.0
        return tangent / gap, gap

    def relax(self, n: int, steps: int, goal: float) -> None:
        (tangent, gap), point = self.tangent(n), point_at(self._smooth, self.images[n])
        slope = abs(self._landscape.dot(point.force, tangent))
        # The tangent turns as the image moves. Without the tether the string would kink.
        point = slide(self._smooth, point, tangent, steps, goal, gap / 2, tether=slope / gap)
        self.images[n], self.energies[n] = point.m, point.energy
        self.rises[n] = slope * gap / 2 * self._landscape.joules

    def sweep(self, goal: float) -> float:
        """From the top down. Returns the largest change of an energy."""
        before = np.array(self.energies)
        for first, last in pairwise(np.flatnonzero(self.pinned).tolist()):
            self._space_out(first, last)
        for n in np.argsort(-before, kind="stable"):
            if not self.pinned[n]:
                self.relax(n, _STEPS, goal)
        return float(np.abs(self.energies - before).max())

    def _space_out(self, first: int, last: int) -> None:
        """The largest turn counts too, lest a change in few cells, as in a collapse, be missed."""
        old = self.images[first : last + 1]
        tilts = [towards(*pair) for pair in pairwise(old)]
        sizes = np.array([(self._landscape.norm(tilt), longest(tilt)) for tilt in tilts]) + 1e-300
        gaps = (sizes / sizes.sum(axis=0)).sum(axis=1)
        if gaps.max() <= _UNEVEN * gaps.min():
            return
        marks = np.concatenate([[0], np.cumsum(gaps)])
        places = np.interp(np.linspace(0, marks[-1], len(old))[1:-1], marks, np.arange(len(old)))
        for n, place in enumerate(places, start=first + 1):
            self.images[n] = between(old[int(place)], old[int(place) + 1], place % 1)
