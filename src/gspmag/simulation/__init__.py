"""The public face of the solver."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gspmag.equation.model import Model
from gspmag.errors import InputWarning
from gspmag.io.checkpoint import Checkpoint
from gspmag.kernels.team import usable_cores
from gspmag.kernels.waiting import WAITING
from gspmag.magnet import checks, memory
from gspmag.magnet.doubts import warn_of_slips
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.magnetisation import Magnetisation, cell_mask, unit_vectors
from gspmag.magnet.material import Material
from gspmag.magnet.mesh import Mesh
from gspmag.minimiser.descent import Limits
from gspmag.simulation.resting import Resting
from gspmag.simulation.watching import Watching
from gspmag.stages.calls import Call
from gspmag.stages.choice import Choice
from gspmag.stages.driver import Driver, restore_history, whole_state
from gspmag.stages.hysteresis import Hysteresis, choose_method
from gspmag.stages.minimize import Minimize, MinimizeResult
from gspmag.stages.run import Run
from gspmag.stages.settle import SteadyState
from gspmag.terms.selection import TermList
from gspmag.terms.term import Term
from gspmag.terms.zeeman import AppliedField

if TYPE_CHECKING:
    import os

    import pandas as pd
    import xarray
    from numpy.typing import ArrayLike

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
    `frozen` do not move. `terms` are further ones from `gspmag.terms`.
    """

    def __init__(
        self,
        mesh: Mesh,
        material: Material,
        m: Magnetisation = (1, 0, 0),
        B: Sequence[float] | Callable[[float], Sequence[float]] = (0, 0, 0),
        demag: bool = True,
        threads: int | None = None,
        precision: str = "double",
        *,
        progress: bool = True,
        shape: ArrayLike | None = None,
        frozen: ArrayLike | None = None,
        terms: Iterable[Term] = (),
    ) -> None:
        _require("mesh", mesh, Mesh)
        _require("material", material, Material)
        demag = checks.flag("demag", demag)
        if not isinstance(precision, str) or precision not in PRECISIONS:
            raise ValueError(f"precision must be 'double' or 'single', not {precision!r}")
        self._threads = usable_cores() if threads is None else checks.count("threads", threads)
        self._precision, self._progress = precision, progress
        WAITING.may_speak = bool(progress)
        memory.check(mesh, PRECISIONS[precision].itemsize, demag)
        self._shape = None if shape is None else cell_mask("shape", shape, mesh)
        if self._shape is not None and not self._shape.any():
            raise ValueError("shape holds no cell, so the magnet is empty")
        start = unit_vectors(m, mesh, self._shape)
        warn_of_slips(vars(mesh), "mesh.")
        held = None if frozen is None else cell_mask("frozen", frozen, mesh)
        grid = Grid(mesh, PRECISIONS[precision], self._threads)
        self._model = Model(grid, material, demag, start, terms, held)
        warn_of_slips(vars(self._model.body.material), "material.")
        self._unfinished = None
        warn_of_slips({"B": self._set_B(B)})

    __slots__ = ("__weakref__", "_precision", "_shape", "_threads")

    def __getstate__(self) -> dict[str, Any]:
        """A copy is built anew and resumed, since arrays lose their views and their alignment."""
        arguments = {
            "mesh": self.mesh,
            "material": self.material,
            "demag": self._model.demag is not None,
            "threads": self._threads,
            "precision": self._precision,
            "progress": self._progress,
            "shape": self._shape,
            "frozen": self._model.frozen,
            "terms": self._model.terms,
            "m": self.m,
        }
        own = {"arguments": arguments, "B": self.B, "unfinished": self._unfinished}
        return whole_state(self._model) | own | {"of_subclass": getattr(self, "__dict__", {})}

    def __setstate__(self, state: dict[str, Any]) -> None:
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # said before
            Simulation.__init__(self, **state["arguments"])
        self._model.restore(state["model"])
        self._model.set_applied_field(state["B"])
        restore_history(self._model, state)
        self._unfinished = state["unfinished"]
        getattr(self, "__dict__", {}).update(state["of_subclass"])

    @property
    def mesh(self) -> Mesh:
        return self._model.grid.mesh

    @property
    def material(self) -> Material:
        return self._model.material

    @material.setter
    def material(self, value: Material) -> None:
        _require("material", value, Material)
        self._model.configure(value, self.terms)
        warn_of_slips(vars(self._model.body.material), "material.")

    @property
    def terms(self) -> list[Term]:
        """A copy of the list. To change it, assign to `sim.terms` as a whole."""
        return TermList(self._model.terms)

    @terms.setter
    def terms(self, value: Iterable[Term]) -> None:
        self._model.configure(self.material, value)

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
        model.set_m(model.grid.inward(unit_vectors(value, self.mesh, self._shape)))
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
        now = checks.vector(f"B({self.t:g} s)", B(self.t)) if callable(B) else checks.vector("B", B)
        self._model.set_applied_field(B if callable(B) else now)
        return now

    @property
    def stats(self) -> dict[str, float]:
        """Counts of all work so far. Three components in and three out are one demag evaluation."""
        return self._model.stats()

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


def _require(name: str, value: Any, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be a gspmag.{kind.__name__}, not {value!r}")
