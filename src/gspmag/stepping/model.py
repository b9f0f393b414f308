"""A magnet at one moment: m, the time, the field terms, and the counts of work."""

from functools import cached_property
from typing import Any

import numpy as np

from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.material import Material
from gspmag.terms import Term
from gspmag.terms.anisotropy import Anisotropy
from gspmag.terms.demag import Demag
from gspmag.terms.exchange import Exchange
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


def further_terms(grid: Grid, material: Material) -> dict[str, Term]:
    """Terms beyond the four built in. Every scheme and the minimiser take those listed here."""
    return {}


class Model:
    def __init__(self, grid: Grid, material: Material, demag: bool) -> None:
        self.grid, self.material = grid, material
        self.counts = dict.fromkeys(_COUNTS, 0)
        self.exchange = Exchange(grid, material)
        self.anisotropy = Anisotropy(grid, material)
        self.zeeman = Zeeman(grid, material)
        self.demag = Demag(grid, material, self.counts) if demag else None
        self.further = further_terms(grid, material)
        # The Gilbert form is the Landau-Lifshitz form with time divided by 1 + alpha^2.
        self.time_unit = (1 + material.alpha**2) / (material.gamma * material.Ms)
        self.m = grid.vector_field()
        self.magnetic_cells = 0
        self.t = 0.0
        self.stepper: Any = None  # kept from run to run, until m or B is set
        self._demag_energy: float | None = None

    @property
    def terms(self) -> dict[str, Term | None]:
        built_in: dict[str, Term | None] = {
            "exchange": self.exchange,
            "anisotropy": self.anisotropy,
            "demag": self.demag,
            "zeeman": self.zeeman,
        }
        return built_in | self.further

    def set_m(self, m: Array) -> None:
        self.m[...] = m
        self.magnetic_cells = int(np.count_nonzero(self.m.any(axis=0)))
        self.stepper = None
        self.moved(self.t)

    def set_applied_field(self, B: AppliedField) -> None:
        self.zeeman.B = B
        self.stepper = None

    def moved(self, t: float, demag_energy: float | None = None) -> None:
        """Whoever changes m says so, and passes the demag energy if that came for free."""
        self.t, self._demag_energy = t, demag_energy

    def slow_field(self, m: Array, t: float, out: Array, with_energy: bool = False) -> float | None:
        """Write all that the fused kernels leave out: the stray field and any further terms."""
        energy = None
        if self.demag:
            self.demag.field(m, t, out)
            energy = self.demag.energy_in(m, out) if with_energy else None
        else:
            out[...] = 0
        for term in self.further.values():
            term.field(m, t, self._scratch)
            out += self._scratch
        return energy

    @cached_property
    def _scratch(self) -> Array:
        return self.grid.vector_field()

    def mean_m(self) -> list[float]:
        total = self.m.reshape(3, -1).sum(axis=1, dtype=np.float64)
        return [float(value) / self.magnetic_cells for value in total]

    def energies(self) -> dict[str, float]:
        if self._demag_energy is None:
            self._demag_energy = self.demag.energy(self.m, self.t) if self.demag else 0.0
        energies = {
            name: self._demag_energy
            if term is self.demag or not term
            else term.energy(self.m, self.t)
            for name, term in self.terms.items()
        }
        return energies | {"total": sum(energies.values())}

    def stats(self) -> dict[str, float]:
        components = self.counts["demag_components_in"] + self.counts["demag_components_out"]
        evaluations = components / 6 if components % 6 else components // 6
        return {**self.counts, "demag_evaluations": evaluations}

    def state(self) -> State:
        B = None if callable(self.zeeman.B) else self.zeeman.B
        return {"m": self.m, "t": self.t, "B": B, "demag_energy": self._demag_energy}

    def restore(self, state: State) -> None:
        self.set_m(state["m"])
        if state["B"] is not None:
            self.set_applied_field(tuple(state["B"]))
        self.moved(state["t"], state["demag_energy"])
