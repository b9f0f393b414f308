"""The public face of the solver."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gspmag.io.checkpoint import Checkpoint
from gspmag.kernels.team import usable_cores
from gspmag.magnet import checks, memory
from gspmag.magnet.grid import Array, Grid
from gspmag.magnet.magnetisation import Magnetisation, unit_vectors
from gspmag.magnet.material import Material
from gspmag.magnet.mesh import Mesh
from gspmag.minimiser.descent import Limits
from gspmag.stages import Stage
from gspmag.stages.choice import Choice
from gspmag.stages.driver import Driver, problem_key
from gspmag.stages.hysteresis import Hysteresis, choose_method
from gspmag.stages.minimize import Minimize, MinimizeResult
from gspmag.stages.run import Run
from gspmag.stages.settle import SteadyState
from gspmag.stepping.model import Model
from gspmag.terms.zeeman import AppliedField

if TYPE_CHECKING:
    import os

    import pandas as pd
    import xarray

PRECISIONS: dict[str, np.dtype[Any]] = {
    "double": np.dtype(np.float64),
    "single": np.dtype(np.float32),
}


class Simulation:
    """A magnet of one material on a mesh, in SI units.

    `m` is a vector, an array of shape (nx, ny, nz, 3) or a function of the cell centres' x, y, z.
    It is normalised, and a zero vector marks an empty cell. `B` is in tesla: a vector, or a
    function of the time in seconds. `threads` defaults to the cores at hand, and does not change
    the results. With `progress`, work that takes more than two seconds shows a bar.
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
    ) -> None:
        for name, value, kind in (("mesh", mesh, Mesh), ("material", material, Material)):
            if not isinstance(value, kind):
                raise TypeError(f"{name} must be a gspmag.{kind.__name__}, not {value!r}")
        if demag not in (True, False):
            raise TypeError(f"demag must be True or False, not {demag!r}")
        if not isinstance(precision, str) or precision not in PRECISIONS:
            raise ValueError(f"precision must be 'double' or 'single', not {precision!r}")
        self._threads = usable_cores() if threads is None else checks.count("threads", threads)
        self._precision, self._progress = precision, progress
        memory.check(mesh, PRECISIONS[precision].itemsize, demag)
        start = unit_vectors(m, mesh)
        grid = Grid(mesh, PRECISIONS[precision], self._threads)
        self._model = Model(grid, material, demag)
        self._model.set_m(grid.inward(start))
        self.B = B

    __slots__ = ("__weakref__", "_model", "_precision", "_progress", "_threads")

    @property
    def mesh(self) -> Mesh:
        return self._model.grid.mesh

    @property
    def material(self) -> Material:
        return self._model.material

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

    @property
    def m(self) -> Array:
        """A copy, of shape (nx, ny, nz, 3). To change the state, assign to `sim.m` as a whole."""
        return self._model.grid.outward(self._model.m)

    @m.setter
    def m(self, value: Magnetisation) -> None:
        self._model.set_m(self._model.grid.inward(unit_vectors(value, self.mesh)))

    @property
    def B(self) -> AppliedField:
        """The applied field in tesla, as it was set."""
        return self._model.zeeman.B

    @B.setter
    def B(self, value: Sequence[float] | Callable[[float], Sequence[float]]) -> None:
        if callable(value):
            checks.vector(f"B({self.t:g} s)", value(self.t))
        self._model.set_applied_field(value if callable(value) else checks.vector("B", value))

    @property
    def stats(self) -> dict[str, float]:
        """Counts of all work so far. Three components in and three out are one demag evaluation."""
        return self._model.stats()

    def energies(self) -> dict[str, float]:
        """exchange, anisotropy, demag, zeeman and total, in joules."""
        return self._model.energies()

    def field(self, term: str = "total") -> Array:
        """One term of the effective field, or their total, in A/m and shaped like `m`."""
        model = self._model
        if term not in (names := [*model.terms, "total"]):
            raise ValueError(f"term must be one of {', '.join(names)}, not {term!r}")
        total, part = model.grid.vector_field(), model.grid.vector_field()
        for name, source in model.terms.items():
            if source is not None and term in (name, "total"):
                source.field(model.m, model.t, part)
                total += part
        return model.grid.outward(total * self.material.Ms)

    def run(
        self,
        duration: float,
        every: float | None = None,
        scheme: str | None = None,
        dt: float | None = None,
        tol: float | None = None,
        *,
        checkpoint: Checkpoint | None = None,
    ) -> pd.DataFrame:
        """Advance by `duration` seconds. Rows fall at the start and each multiple of `every`.

        Without `every` there is a row at the start and one at the end. The Gauss-Seidel schemes
        need `dt`, which is shortened if it does not divide `every`. For the error-controlled
        ones, the default among them, `tol` is the error per step in m and `dt` the longest step.
        """
        stage = Run(duration, every, Choice.checked(scheme, dt, tol))
        self._drive(stage, checkpoint)
        return _table(stage)

    def minimize(
        self,
        torque: float | None = None,
        max_evaluations: int | None = None,
        *,
        checkpoint: Checkpoint | None = None,
    ) -> MinimizeResult:
        """Descend to the nearest minimum of the energy, until |m x H| <= `torque` in A/m.

        The default is 1e-3 A/m, or what round-off allows if that is more. On the way m gets a
        seeded nudge of at most 0.01 rad, so that it cannot stay on a saddle. Warns if it fails.
        """
        stage = Minimize(Limits.checked(torque, max_evaluations))
        self._drive(stage, checkpoint)
        return stage.result()

    def hysteresis(
        self,
        fields: Iterable[Sequence[float]],
        scheme: str | None = None,
        dt: float | None = None,
        *,
        tol: float | None = None,
        steady: SteadyState | None = None,
        torque: float | None = None,
        max_evaluations: int | None = None,
        checkpoint: Checkpoint | None = None,
    ) -> pd.DataFrame:
        """Relax in each of the `fields` in turn, in tesla, and return a row for each.

        It minimises, with `torque` and `max_evaluations` as in `minimize`. Given a `scheme` it
        runs in time, with no nudge, until `steady` holds. Warns if a row has not converged.
        """
        stage = Hysteresis(fields, choose_method(scheme, dt, tol, steady, torque, max_evaluations))
        self._drive(stage, checkpoint)
        return _table(stage)

    def to_xarray(self) -> xarray.DataArray:
        """m with its coordinates in metres. Needs the extra `xarray`."""
        from gspmag.io.export import to_xarray

        return to_xarray(self.mesh, self.m, {"t_s": self.t, "Ms_A_per_m": self.material.Ms})

    def write_vtk(self, path: str | os.PathLike[str]) -> None:
        """Write m as a .vti file for ParaView. Needs the extra `vtk`."""
        from gspmag.io.export import write_vtk

        write_vtk(path, self.mesh, self.m)

    def _drive(self, stage: Stage, checkpoint: Checkpoint | None) -> None:
        if not isinstance(checkpoint, Checkpoint | None):
            raise TypeError(f"checkpoint must be a gspmag.Checkpoint, not {checkpoint!r}")
        key = problem_key(self._model, stage, checkpoint.tag) if checkpoint else ""
        Driver(self._model, [(stage, None)], checkpoint, key).run(self._progress)


def _table(stage: Stage) -> Any:
    import pandas as pd

    return pd.DataFrame(stage.columns())
