"""A user's own term, in numpy."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gspmag.magnet import checks
from gspmag.magnet.body import Body
from gspmag.magnet.grid import Array
from gspmag.terms.term import SlowTerm, WholeField


@dataclass(frozen=True, eq=False)
class Custom(SlowTerm):
    """`field(m, t)` returns A/m, shaped like `sim.m`. `energy(m, t)` returns joules."""

    name: str
    field: Callable[[Array, float], Any]
    energy: Callable[[Array, float], float] | None = None

    def __post_init__(self) -> None:
        if not (isinstance(self.name, str) and self.name.strip()):
            raise TypeError(f"Custom: name must be a text, not {self.name!r}")
        if not callable(self.field) or not (self.energy is None or callable(self.energy)):
            raise TypeError("Custom: field and energy must be functions of m and t")
        for key in ("field", "energy"):
            if function := getattr(self, key):
                checks.takes(f"Custom: {key}", function, "m and the time", "m", "t")

    def on(self, body: Body) -> WholeField:
        return _OnBody(self, body)


class _OnBody:
    def __init__(self, term: Custom, body: Body) -> None:
        self._term, self._grid, self._unit = term, body.grid, body.unit

    def field(self, m: Array, t: float, out: Array) -> None:
        given, name = self._grid.outward(m), f"the field of {self._term.name!r}"
        values = np.asarray(self._term.field(given, t))
        if values.shape not in (given.shape, (3,)):
            raise ValueError(f"{name} has the shape {values.shape}, but must have {given.shape}")
        if not np.isfinite(values).all() and np.isfinite(given).all():
            raise ValueError(f"{name} is not finite at t = {t:g} s")
        out[...] = self._grid.inward(np.broadcast_to(values / self._unit, given.shape))

    def energy(self, m: Array, t: float) -> float:
        if self._term.energy is None:
            return 0.0
        value = self._term.energy(self._grid.outward(m), t)
        return checks.finite(f"the energy of {self._term.name!r}", value)
