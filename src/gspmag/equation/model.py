"""A magnet at one moment: m, the time, the terms, and the counts of work."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from gspmag.equation.composition import Equation
from gspmag.magnet.body import Body
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.material import Material, sampled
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
    """`m` and the mask `frozen` come in the user's layout, (nx, ny, nz, components)."""

    def __init__(
        self,
        grid: Grid,
        material: Material,
        demag: bool,
        m: Array,
        terms: Iterable[Term] = (),
        frozen: Array | None = None,
    ) -> None:
        self.grid, self.frozen, self._has_demag = grid, frozen, demag
        self.counts = dict.fromkeys(_COUNTS, 0)
        self.zeeman = Zeeman()
        self.t = 0.0
        self.draws = 0  # of noise
        self._convolution: Convolution | None = None
        self._build(material, sampled(material, grid.mesh), checked_terms(terms), m)

    def configure(self, material: Material, terms: Iterable[Term]) -> None:
        """Changes nothing if it raises. Cells whose Ms becomes 0 are emptied."""
        same = material is self.material
        constants = self.body.material if same else sampled(material, self.grid.mesh)
        self._build(material, constants, checked_terms(terms), self.grid.outward(self.m))

    def _build(
        self, material: Material, constants: Material, terms: tuple[Term, ...], m: Array
    ) -> None:
        grid = self.grid.with_layers_along_z(any(term.joins_layers for term in terms))
        new_m = grid.vector_field()
        new_m[...] = grid.inward(m)
        new_m *= grid.inward(np.array(np.greater(constants.Ms, 0)[..., None], ndmin=4))
        if not (present := np.asarray(new_m.any(axis=0))).any():
            raise ValueError("Ms is zero wherever m is not, so the magnet is empty")
        frozen = None if self.frozen is None else grid.inward(self.frozen)[0]
        body = Body(grid, constants, present, frozen)
        equation = Equation(body, in_use(constants, self.zeeman, terms), self.t)

        self.stepper: Any = None  # kept from run to run, until anything is set
        if self._has_demag and (self._convolution is None or grid is not self.grid):
            self._convolution = Convolution(grid, self.counts)
        self.demag = Demag(body, self._convolution) if self._convolution else None
        self.grid, self.body, self.equation = grid, body, equation
        self.material, self.terms, self.m = material, terms, new_m
        self.magnetic_cells = int(np.count_nonzero(present))
        self._pinned = None if frozen is None else np.flatnonzero(frozen & present)
        vars(self).pop("_scratch", None)
        self._was_set()

    def set_m(self, m: Array) -> None:
        """In the grid's layout."""
        if not np.array_equal(m.any(axis=0), self.body.present):
            self._build(self.material, self.body.material, self.terms, self.grid.outward(m))
        else:
            self.m[...] = m
            self._was_set()

    def _was_set(self) -> None:
        self._held = None if self._pinned is None else self.m.reshape(3, -1)[:, self._pinned]
        self.stepper = None
        self.moved(self.t)

    def set_applied_field(self, B: AppliedField) -> None:
        self.zeeman.B = B
        self.stepper = None

    def set_time(self, t: float) -> None:
        self.t, self.stepper = t, None

    def moved(self, t: float, demag_energy: float | None = None) -> None:
        """Whoever changes m says so, and passes the demag energy if that came for free."""
        self.t, self._demag_energy = t, demag_energy
        self.hold_frozen(self.m)

    def hold_frozen(self, m: Array) -> None:
        """Lest round-off add up in the frozen cells."""
        if self._held is not None:
            m.reshape(3, -1)[:, self._pinned] = self._held

    def slow_field(self, m: Array, t: float, out: Array, with_energy: bool = False) -> float | None:
        """Write all that the fused kernels leave out: the stray field and any slow terms."""
        energy = None
        if self.demag:
            self.demag.field(m, t, out)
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

    def mean_m(self) -> list[float]:
        total = self.m.reshape(3, -1).sum(axis=1, dtype=np.float64)
        return [float(value) / self.magnetic_cells for value in total]

    def energies(self) -> dict[str, float]:
        """The total follows the terms that every magnet has."""
        if self._demag_energy is None:
            self._demag_energy = self.demag.energy(self.m, self.t) if self.demag else 0.0
        energies = dict.fromkeys(self.term_names, 0.0) | {"demag": self._demag_energy}
        energies |= self.equation.local_energies(self.t, self.m)
        energies |= {name: term.energy(self.m, self.t) for name, term in self.equation.slow.items()}
        first = {name: energies[name] for name in FIRST_NAMES}
        return first | {"total": sum(energies.values())} | energies

    def stats(self) -> dict[str, float]:
        components = self.counts["demag_components_in"] + self.counts["demag_components_out"]
        evaluations = components / 6 if components % 6 else components // 6
        return {**self.counts, "demag_evaluations": evaluations}

    def state(self) -> State:
        B = None if callable(self.zeeman.B) else self.zeeman.B
        known = {"m": self.m, "t": self.t, "B": B, "demag_energy": self._demag_energy}
        return known | {"draws": self.draws}

    def restore(self, state: State) -> None:
        """With the material and the terms that it had then."""
        self.set_m(state["m"])
        if state["B"] is not None:
            self.set_applied_field(tuple(state["B"]))
        self.draws = state.get("draws", 0)
        self.moved(state["t"], state["demag_energy"])
