"""The terms in use on one body, composed into the formulas that the schemes compile.

    dm/dt = -m x h - alpha m x (m x h),    h = slow field + the local terms' fields

Fields that cross this module's border are in the body's unit, and times in seconds.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np

from gspmag.equation.varying import VaryingConstants
from gspmag.kernels.formula import ZERO, Node, Value, Vec, chained, scalar
from gspmag.kernels.stencil import GIVEN, Stencil, Walk
from gspmag.magnet.body import Body
from gspmag.magnet.grid import Array
from gspmag.magnet.material import MU0
from gspmag.magnet.varying import Varying
from gspmag.terms.temperature import joint_seed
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
        self._signalling = [n for n, slot in self._slots.items() if slot.stop > slot.start]
        self._constants = VaryingConstants(body, terms.values())
        self.varying, self.constants_signals = self._constants.names, self._constants.signals
        self._of_constants = slice(count, count + len(self._constants.signals) + len(body.dials))
        self.scalars = OWN_SCALARS + self._of_constants.stop
        places = self._constants.places
        self._live = body.following(lambda f: scalar(OWN_SCALARS + count + places[id(f)]))
        first_dial = self.scalars - len(body.dials)
        self._live.dials = {name: scalar(n) for n, name in enumerate(body.dials, first_dial)}

        self._torque_fields = self.fields(self.local, torque_only=True)  # finds bad constants now
        bounds = {name: term.stiffness(Cell(self._live)) for name, term in self.local.items()}
        self.unmeasured = [name for name, bound in bounds.items() if bound is None]
        self._bounds = {name: bound for name, bound in bounds.items() if isinstance(bound, Node)}
        self._sizes = {
            name: 0.0 if bound is None else float(np.max(bound)) / self.tesla
            for name, bound in bounds.items()
            if name not in self._bounds
        }
        self._sized_for: list[float] | None = None
        cell = Cell(body)
        self.diffusion = {name: term.diffusion(cell) for name, term in self.local.items()}
        # In the square of a length: the largest weight of the Laplacian in h.
        self.largest_diffusion = float(np.max(sum(self.diffusion.values()))) / self.tesla
        steady = body.precession and "alpha" not in self.varying
        self.speed = math.hypot(1, steady * body.least_alpha) / body.time_unit  # in a unit field

        self._sources = [term for term in terms.values() if isinstance(term, Noise)]
        intensity = self._intensity(body)
        given = [value for term in self._sources for value in term.constants_given()]
        heats = any(isinstance(value, Varying) for value in given)
        may_begin = given and (heats or "alpha" in self.varying)
        # Then only the size of the local fields changes what step is allowed.
        self.has_steady_limits = not heats and self.varying.isdisjoint(("Ms", "A", "alpha"))
        has_noise = np.any(intensity) or may_begin
        self.noise = (joint_seed(self._sources, body), intensity) if has_noise else None

    @property
    def functions_of_time(self) -> list[Any]:
        """The terms' signals, B if it is a function, and the signals of the constants."""
        own = (term.function_of_time for term in self.local.values())
        return [function for function in own if function is not None] + self._constants.signals

    def _intensity(self, body: Body) -> Value:
        return sum(term.intensity(Cell(body)) for term in self._sources) / self.tesla**2

    def intensity(self, t: float) -> Value:
        """Of the noise: its variance times the step in seconds."""
        assert self.noise
        if self.has_steady_limits:
            return self.noise[1]
        return np.maximum(self._intensity(self.body.at(t)), 0)

    def keep(self, key: Any, make: Callable[[], Any]) -> Any:
        """For what is compiled from these formulas, and outlasts a stepper."""
        if key not in self._kept:
            self._kept[key] = make()
        return self._kept[key]

    def cell(self, name: str, torque_only: bool = False) -> Cell:
        places = range(OWN_SCALARS, self.scalars)[self._slots[name]]
        return Cell(self._live, [scalar(place) for place in places], torque_only)

    def fields(self, names: Iterable[str], torque_only: bool = False) -> Vec:
        """The sum of some local terms, in tesla."""
        return sum((self.local[n].field(self.cell(n, torque_only)) for n in names), ZERO)

    def _torque(self, slow: Vec) -> Vec:
        return Vec(*map(chained, slow, self._torque_fields)).cross(Cell.m)

    def rate(self, slow: Vec) -> Vec:
        """dm/dt in the body's unit of time, given the slow field in tesla."""
        body, torque = self._live, self._torque(slow)
        shares = body.precession, body.alpha
        precession, damping = (body.in_cells(body.pace * a / self.tesla) for a in shares)
        return precession * torque + damping * Cell.m.cross(torque)

    def stencil(self, results: dict[int, Value], **reductions: Any) -> Stencil:
        return Stencil(self.walk, self.scalars, results, **reductions)

    @cached_property
    def _rate(self) -> Stencil:
        rate = self.rate(GIVEN * self.tesla)
        return self.stencil(dict(enumerate(rate)), peak=rate @ rate)

    @cached_property
    def _force(self) -> Stencil:
        body = self._live
        across = Cell.m.cross(self._torque(GIVEN * self.tesla))
        across *= body.in_cells(body.mobility / self.tesla)
        return self.stencil(dict(enumerate(across * body.weight)), peak=across @ across)

    @cached_property
    def _energies(self) -> Stencil:
        # Either end of a bond can count all of it, unless the two weigh it differently.
        uneven = np.ndim(self.body.fill) > 0 and not self.body.smooth_bonds
        return self.stencil({}, sums=[self._density(name, uneven) for name in self.local])

    def _density(self, name: str, shared: bool) -> Value:
        body, term, cell = self.body, self.local[name], self.cell(name)
        density = term.density(cell) if shared else term.energy(cell)
        return body.in_cells(body.presence * body.fill, always=True) * density

    def signals(self, t: float) -> list[float]:
        own = [value for name in self._signalling for value in self.local[name].signals(t)]
        if self.varying:
            own += self._constants.values(t)
        return [*own, *self.body.dials.values()]

    def _sizes_at(self, signals: Sequence[float]) -> dict[str, float]:
        """Each term's stiffness for a signal of 1, with the constants as these signals set them."""
        if self._bounds and (wanted := list(signals[self._of_constants])) != self._sized_for:
            unread = (self.walk.scratch.ravel(),) * 3
            for name, bound in self._bounds.items():
                stencil = self.keep(("bound", name), partial(self.stencil, {}, peak=abs(bound)))
                self._sizes[name] = stencil.run((0, 0, *signals), unread) / self.tesla
            self._sized_for = wanted
        return self._sizes

    def _signalled(self, signals: Sequence[float], names: Iterable[str]) -> float:
        """A bound on the field of the terms that have these signals."""
        return sum(self._sizes[name] * math.hypot(*signals[self._slots[name]]) for name in names)

    def stiffest(self, signals: Sequence[float], names: Iterable[str] | None = None) -> float:
        """A bound on the fastest precession, as a field. The stray field counts as 1."""
        names, sizes = list(self.local if names is None else names), self._sizes_at(signals)
        steady = [n for n in names if self._slots[n].start == self._slots[n].stop]
        return 1 + self._signalled(signals, names) + sum(sizes[name] for name in steady)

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

    def local_density(self, name: str, t: float, m: Array, out: Array) -> None:
        """Of the energy, in J/m^3 of the whole cell, into the first component of `out`."""
        stencil = self.keep(("density", name), lambda: self.stencil({0: self._density(name, True)}))
        self._apply(stencil, self.signals(t), m, out, out)

    def local_energies(self, t: float, m: Array) -> dict[str, float]:
        self._energies.run((0, 0, *self.signals(t)), tuple(m.reshape(3, -1)))
        volume = self.body.grid.mesh.cell_volume
        totals = zip(self.local, self._energies.sums(), strict=True)
        return {name: total * volume + 0.0 for name, total in totals}
