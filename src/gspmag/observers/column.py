"""Further columns of the table."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from gspmag.analysis.walls import NotFound
from gspmag.magnet import checks
from gspmag.observers import measuring
from gspmag.observers.measuring import Given, Reading
from gspmag.observers.quantities import find
from gspmag.stages.watch import Observer


def checked_name(name: Any) -> str:
    if not isinstance(name, str) or not name.strip():
        raise TypeError(f"a name must be a text that is not empty, not {name!r}")
    return name


class Column(Observer):
    """A quantity in the table: a name, or a function of the simulation. A field gives its mean.

    `region` is a dict of masks by name, or one mask together with a `name`. With an `every` of its
    own, in seconds, the table has rows at those times too, and the column is blank in the others.
    """

    makes_rows = True

    def __init__(
        self,
        quantity: Given,
        every: float | None = None,
        region: Any = None,
        name: str | None = None,
    ) -> None:
        self.quantity = measuring.checked(quantity)
        self.every = None if every is None else checks.positive("every", every)
        self.name = None if name is None else checked_name(name)
        if isinstance(region, Mapping):
            self._regions = {f"_{key}": mask for key, mask in region.items()}
        elif region is not None and name is None:
            raise ValueError("a Column in a region needs a name: give region={'left': mask}")
        else:
            self._regions = {"": region}
        if name is None and measuring.name_of(quantity).startswith("<"):
            raise ValueError("a Column of a lambda needs a name: Column(function, name='...')")
        self.is_standard = isinstance(quantity, str) and name is None and region is None

    def description(self) -> Any:
        regions = {end: measuring.described_region(mask) for end, mask in self._regions.items()}
        return measuring.name_of(self.quantity), self.name, regions

    def check(self, term_names: Iterable[str]) -> None:
        self._readings: list[tuple[list[str], Reading]] = []
        if not isinstance(self.quantity, str):
            return
        known = find(self.quantity, term_names)
        stems = list(known.parts) if known.parts and known.part is None else [known.name]
        if self.name:
            stems = [f"{self.name}_{stem[-1]}" for stem in stems] if stems[1:] else [self.name]
        for end, region in self._regions.items():
            labels = [stem + end if self.name else known.with_unit(stem + end) for stem in stems]
            self._readings.append((labels, Reading(known, region)))

    def begin(self) -> None:
        super().begin()
        for _, reading in self._readings:
            reading.begin(self.model)

    def unit_of(self, label: str) -> str | None:
        return next((r.known.unit for labels, r in self._readings if label in labels), None)

    def columns(self) -> dict[str, float]:
        found: dict[str, float] = {}
        for labels, reading in self._readings:
            try:
                found |= zip(labels, reading.values(self.model), strict=True)
            except NotFound as reason:
                self.warn_once(f"{reason}. The column {labels[0]} is blank while that is so")
                found |= dict.fromkeys(labels, math.nan)
        for end, region in self._regions.items() if callable(self.quantity) else ():
            name = (self.name or measuring.name_of(self.quantity)) + end
            sample = measuring.sample_on_track(self.model, region)
            try:
                found |= measuring.numbers_of(self.quantity, name, sample, self.simulation)  # type: ignore[arg-type]
            except NotFound as reason:
                self.warn_once(f"{reason}. The column {name} is blank while that is so")
        return found

    @property
    def follows_steps(self) -> bool:
        """Lest a position cross a periodic edge unseen."""
        return any(reading.wraps_on(self.model.grid.mesh) for _, reading in self._readings)

    def after_step(self, before: float) -> None:
        mesh = self.model.grid.mesh
        shortest = min(mesh.size["xy".index(axis)] for axis in mesh.periodic.replace("z", ""))
        if measuring.is_time_to_look(4 * shortest, before, self.model.t):
            for _, reading in self._readings:
                with suppress(NotFound):
                    reading.values(self.model)
