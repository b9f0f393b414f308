"""A quantity as a user gives it, by name or as a function, and within a region."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from gspmag.analysis.walls import NotFound
from gspmag.equation.model import Model
from gspmag.magnet import checks
from gspmag.magnet.description import described
from gspmag.magnet.grid import Array
from gspmag.magnet.mesh import Mesh
from gspmag.observers.quantities import find
from gspmag.observers.registry import Quantity
from gspmag.observers.sample import Sample
from gspmag.stages.carrying import on_mesh
from gspmag.stages.track import Track

Given = str | Callable[[Any], Any]

FASTEST = 2000.0  # m/s. A wall or a skyrmion is looked for as often as this speed asks
_LOOKS_PER_BOX = 16


def checked(quantity: Any) -> Given:
    if isinstance(quantity, str):
        find(quantity)
    elif not callable(quantity) or isinstance(quantity, type):
        raise TypeError(
            f"a quantity is a name or a function of the simulation, not {quantity!r}. "
            "An observer is one of gspmag.observers, such as Column('wall_position')"
        )
    else:
        checks.takes(name_of(quantity), quantity, "the simulation", "sim")
    return quantity


def name_of(quantity: Given) -> str:
    return quantity if isinstance(quantity, str) else getattr(quantity, "__name__", "<function>")


def described_region(region: Any) -> Any:
    if region is None:
        return None
    return name_of(region) if callable(region) else described(np.asarray(region) != 0)


def mask(region: Any, mesh: Mesh) -> Array | None:
    """A cell of a smooth shape belongs if at least half of it does."""
    if region is None:
        return None
    values = np.asarray(on_mesh("region", region, mesh) if callable(region) else region)
    if values.dtype.kind not in "biuf" or values.shape not in (mesh.cells, (*mesh.cells, 1)):
        shown = f"an array of the shape {values.shape}" if values.ndim else repr(region)
        raise ValueError(f"region must be a mask of the shape {mesh.cells}, not {shown}")
    if not ((values >= 0) & (values <= 1)).all():
        raise ValueError("region must be a mask, such as labels == 2, but holds other numbers")
    return values.reshape(mesh.cells) >= 0.5


def sample_on_track(model: Model, region: Any) -> Sample:
    """In a region that was given for the first box."""
    if region is None:
        return Sample(model)
    mesh = model.grid.mesh
    carried = Track.of(model).carried(region if callable(region) else mask(region, mesh), mesh)
    return Sample(model, mask(carried, mesh))


def is_time_to_look(length: float, before: float, now: float) -> bool:
    """For something that moves along a box of this length, after a step from `before`."""
    gap = length / (_LOOKS_PER_BOX * FASTEST)
    return before // gap != now // gap


def _real(name: str, value: Any) -> Array:
    try:
        return np.asarray(value).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        raise TypeError(f"{name} must return real numbers, not {value!r}") from None


def _is_field(value: Any, sample: Sample) -> bool:
    return np.shape(value)[:3] == sample.mesh.cells


def _called(function: Callable[[Any], Any], sample: Sample, simulation: Any) -> Any:
    value = function(simulation)
    if sample.region is not None and not _is_field(value, sample):
        raise ValueError(f"{name_of(function)} returns no value by cell, so a region cannot apply")
    return value


def measure(quantity: Given, sample: Sample, simulation: Any) -> Any:
    """A number, a vector, or a field that is 0 outside the region."""
    if isinstance(quantity, str):
        known = find(quantity, sample.model.term_names)
        if not known.by_cell:
            value = np.array(known.reduced(sample), float)
            return value if known.part is None and known.parts else value.item(known.part or 0)
        value = np.array(known.compute(sample), float, order="C")
    else:
        value = _called(quantity, sample, simulation)
    if sample.region is None:
        return value
    return np.where(sample.region.T, np.transpose(value), 0).T


def numbers_of(
    function: Callable[[Any], Any], name: str, sample: Sample, simulation: Any
) -> dict[str, float]:
    """What a user's function gives, as columns."""
    value = _called(function, sample, simulation)
    if isinstance(value, Mapping):
        ends, values = [f"_{key}" for key in value], _real(name, list(value.values()))
    else:
        values = _real(name, value)
        values = np.asarray(sample.mean(values)) if _is_field(values, sample) else values
        parts: Iterable[Any] = "xyz"[: values.size] if values.size <= 3 else range(values.size)
        ends = [f"_{part}" for part in parts] if values.size > 1 else [""]
    if values.ndim > 1 or not values.size:
        raise ValueError(
            f"{name} must return a number, a vector, a dict of numbers or a value for each cell, "
            f"not the shape {values.shape}"
        )
    return {name + end: part for end, part in zip(ends, values.ravel().tolist(), strict=True)}


class Reading:
    """A built-in quantity during a stage. A position goes on past a periodic edge."""

    def __init__(self, known: Quantity, region: Any) -> None:
        self.known, self._region = known, region
        self._key = f"{known.compute.__name__} {described_region(region)}" if known.wraps else ""

    def wraps_on(self, mesh: Mesh) -> bool:
        return self.known.wraps and any(axis in mesh.periodic for axis in "xy")

    def begin(self, model: Model) -> None:
        """A path from an earlier stage goes on only if it has not jumped since."""
        seen, mesh = Track.of(model).seen, model.grid.mesh
        if (last := seen.get(self._key)) is not None:
            with suppress(NotFound):
                self.values(model)
            if (np.abs(np.subtract(seen[self._key], last)) > mesh.cell_size[:2]).any():
                del seen[self._key]

    def values(self, model: Model) -> list[float]:
        """Its one number, or its parts."""
        values = np.array(self.known.reduced(sample_on_track(model, self._region)), float, ndmin=1)
        mesh = model.grid.mesh
        if self.wraps_on(mesh):
            seen = Track.of(model).seen
            laps = np.round((np.array(seen.get(self._key, values)) - values) / mesh.size[:2])
            values += laps * mesh.size[:2] * [axis in mesh.periodic for axis in "xy"]
            seen[self._key] = values.tolist()
        return values.tolist() if self.known.part is None else [values.item(self.known.part)]
