"""A box that follows a wall or a skyrmion along an endless track."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from gspmag.analysis.walls import NotFound, Wall
from gspmag.equation.model import State
from gspmag.magnet import checks
from gspmag.observers import measuring
from gspmag.observers.sample import Sample
from gspmag.stages.track import Rule, Track, checked_entering
from gspmag.stages.watch import Observer

_LEEWAY = 1 / 32  # of the box. Each shift costs the stepper its history, so they are kept few


class Window(Observer):
    """Keeps what it follows in the box's middle, along `axis`. A skyrmion may also have "xy".

    By default that is the wall's own axis, or for a skyrmion the longer of x and y. It looks within
    `region`. The other arguments are those of `Simulation.shift`.
    """

    stages = ("run",)
    is_standard = True

    def __init__(
        self,
        follow: str = "wall",
        axis: str | None = None,
        region: Any = None,
        entering: Sequence[float] | None = None,
        beyond: str | None = None,
        stay: Iterable[str] = (),
    ) -> None:
        allowed = {"wall": ("x", "y", "z"), "skyrmion": ("x", "y", "xy")}
        if not isinstance(follow, str) or follow not in allowed:
            raise ValueError(f"follow must be 'wall' or 'skyrmion', not {follow!r}")
        if axis not in (None, *allowed[follow]):
            raise ValueError(f"axis must be one of {', '.join(allowed[follow])}, not {axis!r}")
        self.follow, self.axis, self._region = follow, axis, region
        self._entering, self._rule = checked_entering(entering), Rule.checked(beyond, stay)
        if "m" in self._rule.stay:
            raise ValueError("a Window cannot follow anything if m stays with the box")

    def description(self) -> Any:
        region = measuring.described_region(self._region)
        return self.follow, self.axis, region, self._entering, self._rule

    def check(self, term_names: Iterable[str]) -> None:
        self._rule.check_names(term_names)

    def _sample(self) -> Sample:
        return measuring.sample_on_track(self.model, self._region)

    def _places(self) -> list[float]:
        """In the box, along each of its axes."""
        at = self._sample()
        if self.follow == "wall":
            return [Wall(at.mesh, at.m, at.weight, self._axes[0]).position]
        return [at.skyrmion.position[axis] for axis in self._axes]

    def begin(self) -> None:
        super().begin()
        size = self.model.grid.mesh.size
        try:
            if self.axis:
                self._axes = [checks.axis("axis", letter) for letter in self.axis]
            elif self.follow == "wall":
                self._axes = [self._sample().wall.axis]
            else:
                self._axes = [int(size[1] > size[0])]
            self._places()
        except NotFound as reason:
            raise ValueError(f"the Window has nothing to follow, since {reason}") from None

    def columns(self) -> dict[str, float]:
        origin = Sample(self.model).origin
        return {f"window_{'xyz'[axis]}_m": origin.item(axis) for axis in self._axes}

    @property
    def follows_steps(self) -> bool:
        return True

    def after_step(self, before: float) -> None:
        model, mesh = self.model, self.model.grid.mesh
        if not measuring.is_time_to_look(min(mesh.size[a] for a in self._axes), before, model.t):
            return
        try:
            places = self._places()
        except NotFound as reason:
            self.warn_once(f"{reason}. The window stands still while that is so")
            return
        cells = np.zeros(3, int)
        for axis, place in zip(self._axes, places, strict=True):
            off_centre = place / mesh.cell_size[axis] - mesh.cells[axis] / 2
            if abs(off_centre) >= max(1, _LEEWAY * mesh.cells[axis]):
                cells[axis] = round(off_centre)
        if cells.any():
            Track.of(model).shift(model, cells.tolist(), self._entering, self._rule)

    def state(self) -> State:
        return {"axes": self._axes}

    def restore(self, state: State) -> None:
        self._axes = state["axes"]
