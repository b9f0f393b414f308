"""Where a scheme tries its steps: on the model or on its twin, as its `Gear` says."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from gspmag.equation.model import Model, State
from gspmag.equation.twin.changes import FieldNearRest
from gspmag.equation.twin.gear import NEAR_REST, ON_MODEL, ON_TWIN, Gear
from gspmag.equation.twin.single import Twin, round_off
from gspmag.kernels.jit import kernel
from gspmag.magnet.grid import Array
from gspmag.magnet.vectors import copy


@kernel
def _widen(x: Array, y: Array, z: Array, wide_x: Array, wide_y: Array, wide_z: Array) -> None:
    for n in range(len(x)):
        a, b, c = np.float64(x[n]), np.float64(y[n]), np.float64(z[n])
        scale = 1 / np.sqrt(max(a * a + b * b + c * c, 1e-30))
        wide_x[n], wide_y[n], wide_z[n] = a * scale, b * scale, c * scale


class Workspace:
    """`m` is the model's, and `fields` is a stack of `count` vector fields for the scheme to keep.

    These arrays, `equation` and `round_off` are valid until the next `take` or `restore`.
    """

    def __init__(self, model: Model, count: int) -> None:
        self._model, self._count = model, count
        has_steady_field = bool(model.demag) and "Ms" not in model.equation.varying
        self.gear = Gear(Twin.suits(model), has_steady_field)
        self._near_rest: FieldNearRest | None = None
        self._work_on(model)

    def _work_on(self, magnet: Model | Twin) -> None:
        model, grid = self._model, magnet.grid
        self._magnet, self._on_twin = magnet, magnet is not model
        self.equation, self.round_off = magnet.equation, round_off(grid)
        self.fields = grid.zeros(self._count, *model.m.shape)
        self.states = list(grid.zeros(3, *model.m.shape))  # for m and its trials
        self.m = self.states[-1] if self._on_twin else model.m
        if self._on_twin:
            copy(grid, self.m, model.m)

    def _shift(self, way: int) -> None:
        self.gear.way, self.gear.drift = way, math.inf
        self._near_rest = FieldNearRest(self._model) if way == NEAR_REST else None

    def take(self, way: int, kept: Iterable[int]) -> None:
        """One that the gear has named. Only the `kept` fields are sure to keep their values."""
        self._shift(way)
        if (way == ON_TWIN) != self._on_twin:
            before = self.fields
            self._work_on(Twin.of(self._model) if way == ON_TWIN else self._model)
            for slot in kept:
                copy(self._model.grid, self.fields[slot], before[slot])

    def trial(self, besides: Array) -> Array:
        """Room for the m that follows `besides`. It is good until the call after the next."""
        return next(state for state in self.states if state is not besides and state is not self.m)

    def slow_field(self, m: Array, t: float, out: Array, new_anchor: bool = False) -> None:
        """The gear says when it is time for a `new_anchor`."""
        if not self._near_rest:
            self._magnet.slow_field(m, t, out)
        elif new_anchor:
            copy(self._model.grid, out, self._near_rest.anchor_at(m))
        else:
            self._near_rest.field(m, out)

    def demag_energy(self, m: Array, near: Array, field: Array) -> float | None:
        """From the last slow field, which is that of `near`. It misses only (m - near)^2."""
        if (demag := self._model.demag) is None:
            return None
        energy = 2 * demag.energy_in(m, field) - demag.energy_in(near, field)
        return energy + self._near_rest.lost_energy(near, field) if self._near_rest else energy

    def accept(self, m: Array, t: float, demag_energy: Callable[[], float | None]) -> None:
        """The model takes a trial, and its demag energy if that is as exact as the model's own."""
        model = self._model
        model.hold_frozen(m)
        if self._on_twin:
            model.grid.team.share_cells(_widen, (*m.reshape(3, -1), *model.m.reshape(3, -1)))
            model.moved(t)
            self.m = m
        else:
            copy(model.grid, model.m, m)
            model.moved(t, demag_energy())

    def state(self) -> State:
        """Beside the fields. The model's m was normalised, so the twin's is not its rounding."""
        rest, drift = self._near_rest, self.gear.drift
        anchor = {"m": rest.anchor, "reach": drift} if rest and drift < math.inf else None
        return {"anchor": anchor, "twin_m": self.m if self._on_twin else None}

    def restore(self, fields: Array, state: State) -> None:
        """The first of `fields`, as they were stored. Their precision tells where the steps ran."""
        model, anchor = self._model, state.get("anchor")
        self._work_on(model if fields.dtype == model.grid.dtype else Twin.of(model))
        self._shift(ON_TWIN if self._on_twin else NEAR_REST if anchor else ON_MODEL)
        self.fields[: len(fields)] = fields
        if state.get("twin_m") is not None:
            self.m[...] = state["twin_m"]
        if anchor and self._near_rest:
            self._near_rest.anchor_at(anchor["m"])
            self.gear.drift = anchor["reach"]
