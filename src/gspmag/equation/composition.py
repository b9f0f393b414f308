"""The terms in use on one body, composed into the formulas that the schemes compile.

    dm/dt = -m x h - alpha m x (m x h),    h = slow field + the local terms' fields

Fields that cross this module's border are in the body's unit, and times in seconds.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from gspmag.kernels.formula import ZERO, Value, Vec, chained, scalar
from gspmag.kernels.stencil import GIVEN, Stencil, Walk
from gspmag.magnet.body import Body
from gspmag.magnet.grid import Array
from gspmag.magnet.material import MU0
from gspmag.terms.term import Cell, LocalTerm, Noise, SlowTerm, Term

OWN_SCALARS = 2  # that a formula may use for itself, before the signals


class Equation:
    def __init__(self, body: Body, terms: dict[str, Term], t: float) -> None:
        self.body, self.terms, grid = body, terms, body.grid
        self.tesla = MU0 * body.unit
        self.local = {name: term for name, term in terms.items() if isinstance(term, LocalTerm)}
        self.slow = {
            name: term.on(body) for name, term in terms.items() if isinstance(term, SlowTerm)
        }
        self.walk = Walk(grid.shape, grid.wraps, grid.dtype, grid.team)
        self._kept: dict[Any, Any] = {}

        self._slots: dict[str, slice] = {}
        count = 0
        for name, term in self.local.items():
            self._slots[name] = slice(count, count := count + len(term.signals(t)))
        self.scalars = OWN_SCALARS + count
        self._torque_fields = self.fields(self.local, torque_only=True)  # finds bad constants now
        cell = Cell(body)
        self._sizes = {
            n: float(np.max(t.stiffness(cell))) / self.tesla for n, t in self.local.items()
        }
        self.diffusion = {name: term.diffusion(cell) for name, term in self.local.items()}
        # In the square of a length: the largest weight of the Laplacian in h.
        self.largest_diffusion = float(np.max(sum(self.diffusion.values()))) / self.tesla
        self.speed = math.hypot(1, body.least_alpha) / body.time_unit  # of m in a unit field

        sources = [term for term in terms.values() if isinstance(term, Noise)]
        intensity = sum(term.intensity(cell) for term in sources) / self.tesla**2
        self.noise = (sources[0].seed, intensity) if np.any(intensity) else None

    def keep(self, key: Any, make: Callable[[], Any]) -> Any:
        """For what is compiled from these formulas, and outlasts a stepper."""
        if key not in self._kept:
            self._kept[key] = make()
        return self._kept[key]

    def cell(self, name: str, torque_only: bool = False) -> Cell:
        places = range(OWN_SCALARS, self.scalars)[self._slots[name]]
        return Cell(self.body, [scalar(place) for place in places], torque_only)

    def fields(self, names: Iterable[str], torque_only: bool = False) -> Vec:
        """The sum of some local terms, in tesla."""
        return sum((self.local[n].field(self.cell(n, torque_only)) for n in names), ZERO)

    def _torque(self, slow: Vec) -> Vec:
        return Vec(*map(chained, slow, self._torque_fields)).cross(Cell.m)

    def rate(self, slow: Vec) -> Vec:
        """dm/dt in the body's unit of time, given the slow field in tesla."""
        body, torque = self.body, self._torque(slow)
        precession, damping = (body.in_cells(body.pace * a / self.tesla) for a in (1, body.alpha))
        return precession * torque + damping * Cell.m.cross(torque)

    def stencil(self, results: dict[int, Value], **reductions: Any) -> Stencil:
        return Stencil(self.walk, self.scalars, results, **reductions)

    @cached_property
    def _rate(self) -> Stencil:
        rate = self.rate(GIVEN * self.tesla)
        return self.stencil(dict(enumerate(rate)), peak=rate @ rate)

    @cached_property
    def _force(self) -> Stencil:
        body = self.body
        across = Cell.m.cross(self._torque(GIVEN * self.tesla))
        across *= body.in_cells(body.mobility / self.tesla)
        return self.stencil(dict(enumerate(across * (body.Ms / body.unit))), peak=across @ across)

    @cached_property
    def _energies(self) -> Stencil:
        presence = self.body.in_cells(self.body.presence, always=True)
        densities = [presence * term.energy(self.cell(name)) for name, term in self.local.items()]
        return self.stencil({}, sums=densities)

    def signals(self, t: float) -> list[float]:
        return [value for term in self.local.values() for value in term.signals(t)]

    def field_size(self, signals: Sequence[float], names: Iterable[str] | None = None) -> float:
        """A bound on the field of the terms that have these signals."""
        return sum(
            self._sizes[name] * math.hypot(*signals[self._slots[name]])
            for name in (self.local if names is None else names)
        )

    def stiffest(self, signals: Sequence[float], names: Iterable[str] | None = None) -> float:
        """A bound on the fastest precession, as a field. The stray field counts as 1."""
        names = list(self.local if names is None else names)
        steady = [n for n in names if self._slots[n].start == self._slots[n].stop]
        return 1 + self.field_size(signals, names) + sum(self._sizes[name] for name in steady)

    def _apply(self, stencil: Stencil, signals: Sequence[float], *fields: Array) -> float:
        """`fields` are m, the given and the result."""
        parts = (tuple(field.reshape(3, -1)) for field in fields)
        return math.sqrt(stencil.run((0, 0, *signals), *parts))

    def to_rate(self, signals: Sequence[float], m: Array, field: Array) -> float:
        """Replace the slow field of m by the rate of m. Returns the largest rate."""
        return self._apply(self._rate, signals, m, field, field)

    def to_force(self, signals: Sequence[float], m: Array, field: Array, out: Array) -> float:
        """Minus the energy's gradient, given the slow field. Returns the largest |m x h|."""
        return self._apply(self._force, signals, m, field, out)

    def local_field(self, name: str, t: float, m: Array, out: Array) -> None:
        def make() -> Stencil:
            return self.stencil(dict(enumerate(self.fields([name]) / self.tesla)))

        self._apply(self.keep(("field", name), make), self.signals(t), m, out, out)

    def local_energies(self, t: float, m: Array) -> dict[str, float]:
        self._energies.run((0, 0, *self.signals(t)), tuple(m.reshape(3, -1)))
        volume = self.body.grid.mesh.cell_volume
        totals = zip(self.local, self._energies.sums(), strict=True)
        return {name: total * volume + 0.0 for name, total in totals}
