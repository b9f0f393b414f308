"""The public face of the solver."""

from __future__ import annotations

import copy
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from gspmag.equation.model import Model, State
from gspmag.errors import InputWarning
from gspmag.kernels.team import usable_cores
from gspmag.kernels.waiting import WAITING
from gspmag.magnet import checks, memory
from gspmag.magnet.doubts import warn_of_slips
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.magnetisation import Magnetisation, unit_vectors
from gspmag.magnet.material import Material
from gspmag.magnet.mesh import Mesh
from gspmag.magnet.outline import Outline
from gspmag.simulation.resting import Resting
from gspmag.simulation.watching import Watching
from gspmag.stages.driver import restore_history, restore_state, whole_state
from gspmag.terms.selection import TermList
from gspmag.terms.term import Cell, Term
from gspmag.terms.zeeman import AppliedField

if TYPE_CHECKING:
    import os

    import xarray

_AS_IT_IS: Any = object()
PRECISIONS: dict[str, np.dtype[Any]] = {
    "double": np.dtype(np.float64),
    "single": np.dtype(np.float32),
}


class Simulation(Watching, Resting):
    """A magnet on a mesh, in SI units.

    `m` is a vector, an array of shape (nx, ny, nz, 3) or a function of the cell centres' x, y, z.
    It is normalised, and a zero vector marks an empty cell. `B` is in tesla: a vector, or a
    function of the time in seconds. `threads` defaults to the cores at hand, and does not change
    the results. With `progress`, work of more than two seconds shows a bar, and compiling says so.
    Cells outside the mask `shape` stay empty, whatever is assigned to `m`, and those in the mask
    `frozen` do not move. A shape may hold fractions, which weight the bonds too unless
    `smooth_bonds` is False. `demag` may be a mask of the cells that have a stray field. `terms` are
    further ones from `gspmag.terms`.
    """

    def __init__(
        self,
        mesh: Mesh,
        material: Material,
        m: Magnetisation = (1, 0, 0),
        B: Sequence[float] | Callable[[float], Sequence[float]] = (0, 0, 0),
        demag: Any = True,
        threads: int | None = None,
        precision: str = "double",
        *,
        progress: bool = True,
        shape: Any = None,
        frozen: Any = None,
        terms: Iterable[Term] = (),
        smooth_bonds: bool = True,
    ) -> None:
        _require("mesh", mesh, Mesh)
        _require("material", material, Material)
        self._threads = usable_cores() if threads is None else checks.count("threads", threads)
        self._precision, self._progress = precision, progress
        self.memory_needed(mesh, callable(demag) or bool(np.any(demag)), precision)
        grid = Grid(mesh, PRECISIONS[precision], self._threads)
        with WAITING.told(bool(progress)):
            self._model = Model(
                grid, material, m, terms, Outline(shape, frozen, demag, smooth_bonds)
            )
        self._unfinished = None
        self._doubted: set[str] = set()
        warn_of_slips(vars(mesh), "mesh.")
        warn_of_slips(vars(self._model.body.material), "material.")
        self._warn_of_terms()
        warn_of_slips({"B": self._set_B(B)})

    __slots__ = ("__weakref__", "_doubted", "_precision", "_threads")

    @staticmethod
    def memory_needed(mesh: Mesh, demag: bool = True, precision: str = "double") -> float:
        """An estimate of the peak in bytes. Raises MemoryError if that is more than is free."""
        if not isinstance(precision, str) or precision not in PRECISIONS:
            raise ValueError(f"precision must be 'double' or 'single', not {precision!r}")
        memory.check(mesh, PRECISIONS[precision].itemsize, demag)
        return memory.BASE + memory.estimate(mesh, PRECISIONS[precision].itemsize, demag)

    def _warn_of_terms(self, stacklevel: int = 3) -> None:
        cell = Cell(self._model.body)
        for name, term in self._model.equation.terms.items():
            for doubt in term.doubts(cell):
                if (message := f"{name}: {doubt}") not in self._doubted:
                    self._doubted.add(message)
                    warnings.warn(message, InputWarning, stacklevel=stacklevel)

    def __getstate__(self) -> dict[str, Any]:
        """A copy is built anew and resumed, since arrays lose their views and their alignment."""
        arguments = {
            "mesh": self.mesh,
            "material": self.material,
            "threads": self._threads,
            "precision": self._precision,
            "progress": self._progress,
            "terms": self._model.terms,
            "m": self.m,
            **vars(self._model.outline),
        }
        own: State = {"arguments": arguments, "B": self.B, "unfinished": self._unfinished}
        own |= {"precession": self.precession, "window": self._model.track}
        return whole_state(self._model) | own | {"of_subclass": getattr(self, "__dict__", {})}

    def __setstate__(self, state: dict[str, Any]) -> None:
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # said before
            Simulation.__init__(self, **state["arguments"])
        self._model.set_precession(state["precession"])
        self._model.track = state["window"]
        self._model.restore(state["model"])
        self._model.set_applied_field(state["B"])
        restore_history(self._model, state)
        self._unfinished = state["unfinished"]
        getattr(self, "__dict__", {}).update(state["of_subclass"])

    def get_state(self) -> State:
        """A copy of all that changes as it runs, as nested arrays and values that JSON holds."""
        return copy.deepcopy(whole_state(self._model))

    def set_state(self, state: State) -> None:
        """From `get_state` of a simulation that was set up alike. It goes on bit for bit."""
        stored, own = np.shape(state["model"]["m"]), self._model.m.shape
        if stored != own:
            raise ValueError(f"state belongs to another mesh: its m is {stored}, and not {own}")
        restore_state(self._model, copy.deepcopy(state))

    def configure(
        self,
        *,
        material: Material = _AS_IT_IS,
        terms: Iterable[Term] = _AS_IT_IS,
        shape: Any = _AS_IT_IS,
        frozen: Any = _AS_IT_IS,
        demag: Any = _AS_IT_IS,
        m: Magnetisation | None = None,
    ) -> None:
        """Change several of these at once. If it raises, nothing has changed."""
        self._configure(material, terms, m, shape=shape, frozen=frozen, demag=demag)

    def _configure(
        self, material: Any = _AS_IT_IS, terms: Any = _AS_IT_IS, m: Any = None, **masks: Any
    ) -> None:
        model, before = self._model, self.material
        material = before if material is _AS_IT_IS else material
        _require("material", material, Material)
        changed = {name: mask for name, mask in masks.items() if mask is not _AS_IT_IS}
        outline = replace(model.outline, **changed) if changed else None
        with WAITING.told(bool(self._progress)):
            model.configure(material, model.terms if terms is _AS_IT_IS else terms, outline, m)
        if material is not before:
            warn_of_slips(vars(model.body.material), "material.", stacklevel=4)
        self._warn_of_terms(stacklevel=4)

    @property
    def mesh(self) -> Mesh:
        return self._model.grid.mesh

    @property
    def material(self) -> Material:
        return self._model.material

    @material.setter
    def material(self, value: Material) -> None:
        self._configure(material=value)

    @property
    def terms(self) -> list[Term]:
        """A copy of the list. To change it, assign to `sim.terms` as a whole."""
        return TermList(self._model.terms)

    @terms.setter
    def terms(self, value: Iterable[Term]) -> None:
        self._configure(terms=value)

    @property
    def shape(self) -> Array | None:
        """A copy of the mask or the fractions, of shape (nx, ny, nz), or None."""
        return _by_cell(self._model.masks.shape)

    @shape.setter
    def shape(self, value: Any) -> None:
        self._configure(shape=value)

    @property
    def frozen(self) -> Array | None:
        return _by_cell(self._model.masks.frozen)

    @frozen.setter
    def frozen(self, value: Any) -> None:
        self._configure(frozen=value)

    @property
    def precession(self) -> bool:
        """If False, runs follow dm/dt = -g m x (m x B), whatever alpha is."""
        return self._model.precession

    @precession.setter
    def precession(self, value: bool) -> None:
        self._model.set_precession(checks.flag("precession", value))

    @property
    def threads(self) -> int:
        return self._threads

    @property
    def precision(self) -> str:
        return self._precision

    @property
    def t(self) -> float:
        """The simulated time in seconds. It carries on from run to run."""
        return self._model.t

    @t.setter
    def t(self, value: float) -> None:
        self._model.set_time(checks.finite("t", value))

    @property
    def m(self) -> Array:
        """A copy, of shape (nx, ny, nz, 3). To change the state, assign to `sim.m` as a whole."""
        return self._model.grid.outward(self._model.m)

    @m.setter
    def m(self, value: Magnetisation) -> None:
        model, before = self._model, self._model.magnetic_cells
        model.set_m(model.grid.inward(unit_vectors(value, self.mesh, model.masks.shape)))
        if (filled := model.magnetic_cells - before) > 0 and np.asarray(value).ndim == 1:
            message = (
                f"m: a uniform vector has filled {filled} cells that were empty. To keep them "
                "empty, multiply it by a mask, or pass Simulation(shape=mask)"
            )
            warnings.warn(message, InputWarning, stacklevel=2)

    @property
    def B(self) -> AppliedField:
        """The applied field in tesla, as it was set."""
        return self._model.zeeman.B

    @B.setter
    def B(self, value: Sequence[float] | Callable[[float], Sequence[float]]) -> None:
        warn_of_slips({"B": self._set_B(value)})

    def _set_B(self, B: Sequence[float] | Callable[[float], Sequence[float]]) -> checks.Vector3:
        """Returns its value now."""
        if callable(B):
            checks.takes("B", B, "the time", "t")
        now = checks.vector(f"B({self.t:g} s)", B(self.t)) if callable(B) else checks.vector("B", B)
        self._model.set_applied_field(B if callable(B) else now)
        return now

    @property
    def stats(self) -> dict[str, float]:
        """Counts of all work so far. Three components in and three out are one demag evaluation."""
        return self._model.stats()

    def mean_m(self) -> Array:
        """Over the magnetic cells, as in a table."""
        return np.array(self._model.mean_m())

    def energies(self) -> dict[str, float]:
        """exchange, anisotropy, demag, zeeman and total, then the further terms, in joules."""
        return self._model.energies()

    def field(self, term: str = "total") -> Array:
        """One term of the effective field, or their total, in A/m and shaped like `m`."""
        model = self._model
        if term not in (names := [*model.term_names, "total"]):
            raise ValueError(f"term must be one of {', '.join(names)}, not {term!r}")
        total = model.grid.vector_field()
        for name in model.term_names if term == "total" else [term]:
            total += model.field(name)
        return model.grid.outward(total * model.body.unit)

    def to_xarray(self) -> xarray.DataArray:
        """m with its coordinates in metres. Needs the extra `xarray`."""
        from gspmag.io.export import to_xarray

        return to_xarray(self.mesh, self.m, {"t_s": self.t, "Ms_A_per_m": self._model.body.unit})

    def write_vtk(self, path: str | os.PathLike[str]) -> None:
        """Write m as a .vti file for ParaView. Needs the extra `vtk`."""
        from gspmag.io.export import write_vtk

        write_vtk(path, self.mesh, self.m)


def _by_cell(mask: Array | None) -> Array | None:
    return None if mask is None else mask[..., 0].copy()


def _require(name: str, value: Any, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be a gspmag.{kind.__name__}, not {value!r}")
