"""A script's own fields as a term of the solver: a compiled formula wherever that can be."""

import copy
from collections.abc import Callable
from typing import Any

import numpy as np

import gspmag as gs
from gspmag.mumax.frame import Array
from gspmag.mumax.inputs import Course
from gspmag.mumax.quantities import Parts, Quantity, View, displaced
from gspmag.mumax.world import World

NAME = "custom"


def total(view: View, quantities: list[Quantity], components: int) -> Parts:
    each = [quantity.parts(view) for quantity in quantities]
    return [sum((parts[i] for parts in each), 0.0) for i in range(components)]


class _Survey(View):
    """Collects the constants of a formula, in the order in which it will ask for them."""

    def __init__(self, world: World, signal: Any) -> None:
        super().__init__(world)
        self._signal = signal
        self.constants: list[Any] = []
        self.is_local, self.joins_layers = True, False

    def m(self) -> Parts:
        x, y, z = map(abs, self.offset)
        self.is_local &= x + y + z <= 1 or x + y == 0
        self.joins_layers |= z > 1
        return self.fixed(lambda w: 1.0), 1.0, 1.0

    def given(self, course: Callable[[World, Any], Course]) -> Parts:
        cells = self.world.frame.cells
        found = course(self.world, self._signal).map(lambda v: displaced(v, self.offset, cells))
        self.constants.append(found.constant())
        return [1.0] * found.base.shape[-1]

    def measured(self, measure: Callable[[World], Any], components: int) -> Parts:
        self.is_local = False
        return [1.0] * components


class _InCell(View):
    def __init__(self, world: World, cell: Any, constants: dict[str, Any]) -> None:
        super().__init__(world)
        self._cell, self._constants = cell, iter(constants.values())

    def m(self) -> Parts:
        inside = next(self._constants)  # a shifted quantity does not wrap round a periodic edge
        return [inside * part for part in self._cell.shifted(*(-n for n in self.offset))]

    def given(self, course: Callable[[World, Any], Course]) -> Parts:
        value = next(self._constants)
        return list(value) if hasattr(value, "cross") else [value]


def _in_numpy(w: World) -> Any:
    """A second magnet, without this term, answers for each m that the solver tries."""
    fields, probe = list(w.custom_fields), copy.copy(w)
    probe.custom_fields, probe.stale, probe.answers = [], set(), {}
    probe.solver = type(w.solver)(probe, w.solver.threads, progress=False)

    def field(m: Array, t: float) -> Array:
        probe.t, probe.m = t, m
        probe.changed("t")
        parts = total(View(probe), fields, 3)
        return np.stack([np.broadcast_to(part, m.shape[:3]) for part in parts], axis=-1) / gs.MU0

    return gs.terms.Custom(NAME, field)


def term(w: World, signal: Any) -> Any:
    survey, fields = _Survey(w, signal), list(w.custom_fields)
    total(survey, fields, 3)
    if not survey.is_local:
        w.note("A custom field reaches beyond the nearest cells, so it is not compiled, and slower")
        return _in_numpy(w)
    return gs.terms.Formula(
        NAME,
        lambda cell, **constants: total(_InCell(w, cell, constants), fields, 3),
        constants={f"c{index}": value for index, value in enumerate(survey.constants)},
        joins_layers=survey.joins_layers,
    )
