"""A magnet at one moment: m, the time, the terms, and the counts of work."""

import copy
import operator
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import Any

import numpy as np

from gspmag.equation import dials
from gspmag.equation.composition import Equation
from gspmag.magnet.body import Body
from gspmag.magnet.by_cell import at_start
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.magnetisation import unit_vectors
from gspmag.magnet.material import MU0, Material, sampled
from gspmag.magnet.outline import Outline
from gspmag.terms.demag import Demag
from gspmag.terms.selection import FIRST_NAMES, checked_terms, in_use
from gspmag.terms.stray.convolution import Convolution
from gspmag.terms.term import Term
from gspmag.terms.zeeman import AppliedField, Zeeman

State = dict[str, Any]  # nested: arrays, and whatever JSON holds

_COUNTS = (
    "steps",
    "substeps",
    "rejected_steps",
    "heat_solves",
    "demag_components_in",
    "demag_components_out",
)


class Model:
    """`m` and the outline's masks come in the user's layout, (nx, ny, nz, components).

    `material` and `outline` are as they were given. `masks` is the outline on the mesh.
    """

    body: Body
    equation: Equation
    terms: tuple[Term, ...]
    m: Array
    _demag_energy: float | None

    def __init__(
        self, grid: Grid, material: Material, m: Any, terms: Iterable[Term], outline: Outline
    ) -> None:
        self.grid = grid
        self.counts = dict.fromkeys(_COUNTS, 0)
        self.zeeman = Zeeman()
        self.t = 0.0
        self.draws = 0  # of noise
        self.precession = True
        self.history: State | None = None  # that a stepper has left to the next
        self.track: Any = None  # of a moving window
        self._convolution: Convolution | None = None
        self.material: Any = None
        self.outline: Any = None
        self.configure(material, terms, outline, m)

    def configure(
        self,
        material: Material,
        terms: Iterable[Term],
        outline: Outline | None = None,
        m: Any = None,
    ) -> None:
        """Changes nothing if it raises. Cells outside the shape, or with no Ms, are emptied."""
        mesh, outline, terms = self.grid.mesh, outline or self.outline, checked_terms(terms)
        masks = self.masks if outline is self.outline else outline.sampled(mesh)
        start = None if m is None else unit_vectors(m, mesh, masks.shape)
        constants = self.body.material if material is self.material else sampled(material, mesh)
        if self.material is None:
            self._build(constants, terms, masks, start, ())
        elif start is None and outline is self.outline:
            self._change(constants, terms)
        else:
            self._build(constants, terms, masks, start, self.body.dials)
        self.material = material
        self.outline = outline if outline is self.outline else masks.keeping_functions(outline)

    def _change(self, constants: Material, terms: tuple[Term, ...]) -> None:
        """With m and the outline as they are."""
        body, changed = self.body, dials.changed(self.body.material, constants)
        wanted = dials.among({*body.dials, *changed}, constants, terms)
        is_alike = len(terms) == len(self.terms) and all(map(operator.is_, terms, self.terms))
        if is_alike and changed and changed <= wanted.keys() == body.dials.keys():
            body.material = constants
            body.dials.update(wanted)
            self._field_changed()
            return
        keeps_stray_field = "Ms" not in changed and not self.equation.slow
        grid, history, energy = self.grid, self._handover(), self._demag_energy
        self._build(constants, terms, self.masks, None, wanted)
        if keeps_stray_field and self.grid is grid and not self.equation.slow:
            self.history, self._demag_energy = history, energy

    def _build(
        self,
        constants: Material,
        terms: tuple[Term, ...],
        masks: Outline,
        m: Array | None,
        dial_names: Collection[str],
    ) -> None:
        grid = self.grid.with_layers_along_z(any(term.joins_layers for term in terms))
        fill, frozen, demag = (
            grid.inward(mask)[0] if isinstance(mask, np.ndarray) else None
            for mask in (masks.shape, masks.frozen, masks.demag)
        )
        new_m = grid.vector_field()
        new_m[...] = grid.inward(self.grid.outward(self.m) if m is None else m)
        new_m *= True if fill is None else fill > 0
        if not new_m.any():
            raise ValueError("m is zero in every cell of the shape, so the magnet is empty")
        new_m *= grid.inward(np.array(np.greater(at_start(constants.Ms), 0)[..., None], ndmin=4))
        if not (present := np.asarray(new_m.any(axis=0))).any():
            raise ValueError("Ms is zero wherever m is not, so the magnet is empty")
        body = Body(grid, constants, present, frozen, fill, masks.smooth_bonds, self.precession)
        body.dials = dials.among(dial_names, constants, terms)
        equation = Equation(body, in_use(constants, self.zeeman, terms), self.t)
        equation.signals(self.t)  # finds a constant out of its range

        self.stepper: Any = None  # kept from run to run, until anything is set
        self.way: Any = None  # the interval within which `step` has left that stepper
        if grid is not self.grid:
            self._convolution = None
        self.demag: Demag | None = None
        if masks.demag is not False:
            self._convolution = self._convolution or Convolution(grid, self.counts)
            self.demag = Demag(body, self._convolution, demag)
        self.grid, self.body, self.equation = grid, body, equation
        self.masks: Outline = masks
        self.terms, self.m = terms, new_m
        self.magnetic_cells = int(np.count_nonzero(present))
        self.pinned = None if frozen is None else np.flatnonzero(frozen & present)
        vars(self).pop("_scratch", None)
        self._was_set()

    @property
    def frozen(self) -> Array | None:
        mask: Array | None = self.masks.frozen
        return mask

    def in_double(self) -> "Model":
        """The same magnet now, in double precision and free to change. Its work counts here."""
        other = copy.copy(self)
        other.zeeman = copy.copy(self.zeeman)
        m = self.grid.outward(self.m)
        if self.grid.dtype != np.float64:
            other.grid, other._convolution = self.grid.in_double(), None
            m = unit_vectors(m, self.grid.mesh)
        other._build(self.body.material, self.terms, self.masks, m, ())
        return other

    def set_precession(self, on: bool) -> None:
        if on != self.precession:
            self.precession = on
            self._rebuild(None, self.body.dials)

    def _rebuild(self, m: Array | None, dial_names: Collection[str]) -> None:
        self._build(self.body.material, self.terms, self.masks, m, dial_names)

    def set_m(self, m: Array) -> None:
        """In the grid's layout."""
        if not np.array_equal(m.any(axis=0), self.body.present):
            self._rebuild(self.grid.outward(m), self.body.dials)
        else:
            self.m[...] = m
            self._was_set()

    def _was_set(self) -> None:
        self.held = None if self.pinned is None else self.m.reshape(3, -1)[:, self.pinned]
        self.stepper = None
        self.moved(self.t)

    def set_applied_field(self, B: AppliedField) -> None:
        self.zeeman.B = B
        self._field_changed()

    def _handover(self) -> State | None:
        return self.history if self.stepper is None else self.stepper[1].handover()

    def _field_changed(self) -> None:
        """But not the slow field, so the next stepper can go on from its history."""
        self.history, self.stepper = self._handover(), None

    def set_time(self, t: float) -> None:
        self.t, self.stepper, self.history = t, None, None
        if "Ms" in self.equation.varying:
            self.moved(t)

    def moved(self, t: float, demag_energy: float | None = None) -> None:
        """Whoever changes m says so, and passes the demag energy if that came for free."""
        self.t, self._demag_energy, self.history = t, demag_energy, None
        self.hold_frozen(self.m)

    def hold_frozen(self, m: Array) -> None:
        """Lest round-off add up in the frozen cells."""
        if self.held is not None:
            m.reshape(3, -1)[:, self.pinned] = self.held

    def slow_field(self, m: Array, t: float, out: Array, with_energy: bool = False) -> float | None:
        """Write all that the fused kernels leave out: the stray field and any slow terms."""
        energy = None
        if self.demag:
            self.demag.field(m, t, out, everywhere=False)
            energy = self.demag.energy_in(m, out) if with_energy else None
        else:
            out[...] = 0
        for term in self.equation.slow.values():
            term.field(m, t, self._scratch)
            out += self._scratch
        return energy

    @cached_property
    def _scratch(self) -> Array:
        return self.grid.vector_field()

    @property
    def term_names(self) -> list[str]:
        return list(dict.fromkeys((*FIRST_NAMES, *self.equation.terms)))

    def field(self, name: str) -> Array:
        """One term's, in the body's unit. Noise has none between two steps."""
        out = self.grid.vector_field()
        if name in self.equation.local:
            self.equation.local_field(name, self.t, self.m, out)
            out *= self.body.present if self.equation.local[name] is not self.zeeman else True
        elif source := self.demag if name == "demag" else self.equation.slow.get(name):
            source.field(self.m, self.t, out)
        return out

    def energy_density(self, name: str) -> Array:
        """One term's by cell, in J/m^3 of the whole cell."""
        if name in self.equation.local:
            self.equation.local_density(name, self.t, self.m, out := self.grid.vector_field())
            return np.array(out[0], float)
        if name == "demag":
            scale = -MU0 * self.body.unit**2 / 2 * self.body.at(self.t).weight
            return np.asarray(scale * np.einsum("i...,i...", self.m, self.field(name), dtype=float))
        if name in self.equation.slow and self.equation.slow[name].energy(self.m, self.t):
            raise ValueError(f"the term {name!r} gives its energy as a whole, and no density")
        return np.zeros(self.grid.shape)

    def mean_m(self) -> list[float]:
        if np.ndim(self.body.fill):
            fill = self.body.fill * self.body.present
            return [float((part * fill).sum() / fill.sum()) for part in self.m]
        total = self.m.reshape(3, -1).sum(axis=1, dtype=np.float64)
        return [float(value) / self.magnetic_cells for value in total]

    def energies(self) -> dict[str, float]:
        """The total follows the terms that every magnet has."""
        if self._demag_energy is None:
            self._demag_energy = 0.0
            if self.demag:
                self.demag.field(self.m, self.t, self._scratch, everywhere=False)
                self._demag_energy = self.demag.energy_in(self.m, self._scratch)
        energies = dict.fromkeys(self.term_names, 0.0) | {"demag": self._demag_energy}
        energies |= self.equation.local_energies(self.t, self.m)
        energies |= {name: term.energy(self.m, self.t) for name, term in self.equation.slow.items()}
        first = {name: energies[name] for name in FIRST_NAMES}
        return first | {"total": sum(energies.values())} | energies

    def energy_of(self, m: Array) -> float:
        """The total, if the magnet had this m."""
        other = copy.copy(self)
        other.m, other._demag_energy = m, None
        return other.energies()["total"]

    def stats(self) -> dict[str, float]:
        components = self.counts["demag_components_in"] + self.counts["demag_components_out"]
        evaluations = components / 6 if components % 6 else components // 6
        return {**self.counts, "demag_evaluations": evaluations}

    def state(self) -> State:
        B = None if callable(self.zeeman.B) else self.zeeman.B
        known = {"m": self.m, "t": self.t, "B": B, "demag_energy": self._demag_energy}
        return known | {
            "draws": self.draws,
            "dials": list(self.body.dials),
            "history": self.history,
        }

    def restore(self, state: State) -> None:
        """With the material and the terms that it had then."""
        if (dial_names := state.get("dials", [])) != list(self.body.dials):
            self._rebuild(None, dial_names)
        self.set_m(state["m"])
        if state["B"] is not None:
            self.set_applied_field(tuple(state["B"]))
        self.draws = state.get("draws", 0)
        self.moved(state["t"], state["demag_energy"])
        self.history = state.get("history")
