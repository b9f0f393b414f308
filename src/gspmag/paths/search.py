"""The search for a barrier: both ends are brought to rest, and the lowest of some routes wins."""

import math
import warnings
from functools import cached_property, partial

import numpy as np

from gspmag.equation.model import State
from gspmag.errors import InputWarning
from gspmag.linear.curvature import Curvatures, is_downhill
from gspmag.linear.landscape import across, along, longest, unit
from gspmag.linear.rest import settle, unrest
from gspmag.linear.stiffness import Stiffness
from gspmag.magnet.grid import Array
from gspmag.minimiser.target import DEFAULT_TORQUE
from gspmag.paths.guesses import ASKEW, Guess, guesses, halfway, through
from gspmag.paths.route import Route
from gspmag.paths.spheres import towards
from gspmag.paths.string import String

_SAME = 1e-3  # radians between two states that count as one
_ANOTHER_STATE = 0.75  # radians in the mean, by which a rough end may turn as it relaxes
_STIR = 0.02  # radians, which take a first path off any symmetry
_PROBE, _MISMATCH = 1e-4, 1e-6  # radians, and the share by which energy and field may disagree


def _require_energy(stiffness: Stiffness) -> None:
    """The path is found by the field and measured by the energy, so the two must agree."""
    landscape, random = stiffness.landscape, np.random.default_rng(0)
    m = unit(stiffness.m / 2 + ASKEW[:, None] + 0.1 * random.standard_normal(stiffness.m.shape))
    tilt = across(m, random.standard_normal((3, 1)) + 0.3 * random.standard_normal(m.shape))
    below, above = (landscape.energy(unit(m + sign * _PROBE * tilt)) for sign in (-1, 1))
    force, slope = landscape.force(m), (above - below) / (2 * _PROBE * landscape.joules)
    allowed = (_MISMATCH * longest(force) + stiffness.noise) * landscape.weight.sum()
    if abs(slope + landscape.dot(force, tilt)) > allowed:
        raise ValueError(
            "a barrier needs every term's energy, but the field is not the gradient of the total. "
            "Give each term of your own an energy, and check its sign and its factor"
        )


class BarrierSearch:
    """`via` are states that the path must start out through. Then it tries no other."""

    def __init__(self, stiffness: Stiffness, end: Array, via: list[Array], images: int) -> None:
        _require_energy(stiffness)
        self._first, self.landscape = stiffness, stiffness.landscape
        self._given_end, self._via, self._images = end, via, images
        torque = min(DEFAULT_TORQUE / self.landscape.body.unit, 1e-6 * stiffness.soft)
        self._goal = max(torque, 1e-14 * self.landscape.stiffest)
        self._ends: list[Array] = []
        self._nucleus = self._tried = 0
        self._route: Route | None = None
        self._best: State | None = None  # its string and its outcome
        self.outcome = ""

    @cached_property
    def _guesses(self) -> list[Guess]:
        start, end = self._ends
        if not self._via:
            return guesses(self.landscape, start, end, self._nucleus)
        states = [start]
        for state in (*self._via, end):
            states += [halfway(states[-1], state, np.zeros(3)), state]
        return [partial(through, states)]

    def best(self) -> String:
        assert self._best
        return String(self._first.preconditioner, self._best["string"])

    def _rival(self) -> float:
        found = self._best is not None and self._best["outcome"] == "converged"
        return max(self.best().energies) if found else math.inf

    def fraction(self) -> float:
        if not (self._route or self._tried):
            return 0.0
        return (self._tried + (self._route.fraction() if self._route else 0)) / len(self._guesses)

    def advance(self) -> None:
        if len(self._ends) < 2:
            self._settle_end()
        elif self._route is None:
            self._route = self._new_route({"string": self._first_string().state()})
        else:
            self._route.advance()
            if self._route.outcome:
                self._compare(self._route)

    def _new_route(self, state: State) -> Route:
        return Route(self._first, self._goal, self._rival(), state)

    def _settle_end(self) -> None:
        landscape, is_start = self.landscape, not self._ends
        given = self._first.m if is_start else self._given_end
        m, ending = settle(landscape, given, self._goal, nudge=False)
        lowest = Curvatures(self._first.at(m), accuracy=1e-2).finish()
        on_saddle = is_downhill(lowest.stiffness, lowest.values[0])
        if on_saddle:
            m, ending = settle(landscape, m, self._goal, nudge=True)
        name = "the start" if is_start else "end"
        if "limit" in ending:
            raise ValueError(f"{name} does not come to rest: the minimiser {ending}")
        if is_start:
            softest = lowest.tilts()[0]
            self._nucleus = int(along(softest, softest).argmax())
        elif longest(m - self._ends[0]) < _SAME:
            raise ValueError(
                "end is the same state as the start, once both are at rest, so no barrier lies "
                "between them. Give an end near another minimum, if this field leaves one"
            )
        self._ends.append(m)
        turn = landscape.norm(towards(given, m)) / math.sqrt(landscape.weight.sum())
        if on_saddle or (unrest(self._first) if is_start else turn > _ANOTHER_STATE):
            message = (
                f"barrier: {name} is not a minimum, so the path has the nearest minimum in its "
                f"place, which is {turn:.2g} rad away in the mean"
            )
            warnings.warn(message, InputWarning, stacklevel=8)

    def _first_string(self) -> String:
        guess, (start, end) = self._guesses[self._tried], self._ends
        noise = np.random.default_rng(0).standard_normal(start.shape)
        stir = self._first.preconditioner(self._first.preconditioner(noise))
        stir *= _STIR * min(longest(start - end), 1) / longest(stir)
        inner = []
        for share in np.linspace(0, 1, self._images)[1:-1]:
            m = guess(share)
            inner.append(unit(m + math.sin(math.pi * share) * across(m, stir)))
        return String.through(self._first.preconditioner, [start, *inner, end])

    def _compare(self, route: Route) -> None:
        def rank(found: State) -> tuple[bool, float]:
            return found["outcome"] != "converged", max(found["string"]["energies"])

        found: State = {"string": route.string.state(), "outcome": route.outcome}
        self._best = min(self._best or found, found, key=rank)
        self._route, self._tried = None, self._tried + 1
        if self._tried == len(self._guesses):
            self.outcome = self._best["outcome"]

    def state(self) -> State:
        course = {"ends": self._ends, "nucleus": self._nucleus, "tried": self._tried}
        return course | {"best": self._best, "route": self._route and self._route.state()}

    def restore(self, state: State) -> None:
        self._ends, self._nucleus, self._tried = state["ends"], state["nucleus"], state["tried"]
        self._best = state["best"]
        self._route = state["route"] and self._new_route(state["route"])
        if self._route or self._tried:
            _ = self._guesses  # now, while work is not counted
