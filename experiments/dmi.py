"""The standard problem for the DMI (Cortes-Ortuno et al., New J. Phys. 20, 113015), at rest."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline

import gspmag as gs
from experiments.job import Job, main
from gspmag import shapes

_FILM: dict[str, Any] = {"Ms": 8.6e5, "A": 1.3e-11, "alpha": 1, "Ku": 4e5, "easy_axis": (0, 0, 1)}
_FILM_D = 3e-3
_IRON_GERMANIDE = gs.Material(Ms=3.84e5, A=8.78e-12, alpha=1, D_bulk=1.58e-3)
_CYLINDER = (183e-9, 183e-9, 21e-9)
_START_RADIUS = 20e-9
Row = tuple[str, str, float]


def _at_rest(sim: gs.Simulation) -> np.ndarray:
    if not (result := sim.minimize()).converged:
        raise RuntimeError(f"no convergence on {sim.mesh}: {result}")
    print(sim.mesh, result, flush=True)
    return sim.m


def _from_axis(mesh: gs.Mesh) -> tuple[np.ndarray, np.ndarray]:
    x, y, _ = mesh.centres()
    return x - mesh.size[0] / 2, y - mesh.size[1] / 2


def _radius(mesh: gs.Mesh, m: np.ndarray, layer: int) -> float:
    """Where mz first changes sign along x, in the row of cells on or just above the axis."""
    row = mesh.cells[1] // 2
    x = _from_axis(mesh)[0][:, row, layer]
    roots = CubicSpline(x, m[:, row, layer, 2]).roots(extrapolate=False)
    return float(min(roots[roots > 0], default=np.nan))


def _chain() -> Iterator[Row]:
    mesh = gs.Mesh((100, 1, 1), (1e-9,) * 3)
    for case, constant, axis in (("interfacial", "D_interface", 0), ("bulk", "D_bulk", 1)):
        material = gs.Material(**_FILM | {constant: _FILM_D})
        m = _at_rest(gs.Simulation(mesh, material, (0.1, 0, 1), demag=False, threads=1))
        yield f"1D, {case}", f"m{'xy'[axis]} at the end", m[0, 0, 0, axis]


def _disc() -> Iterator[Row]:
    mesh = gs.Mesh((50, 50, 1), (2e-9,) * 3)
    start = np.where(np.hypot(*_from_axis(mesh))[..., None] < 25e-9, (0, 0, -1), (0, 0, 1))
    material, shape = gs.Material(**_FILM, D_interface=_FILM_D), shapes.disk(mesh)
    m = _at_rest(gs.Simulation(mesh, material, start, demag=False, threads=1, shape=shape))
    yield "2D", "radius", _radius(mesh, m, 0)


def _cylinder(cells: list[int], threads: int) -> Iterator[Row]:
    mesh = gs.Mesh(tuple(cells), tuple(np.divide(_CYLINDER, cells)))  # type: ignore[arg-type]
    x, y = _from_axis(mesh)
    polar, around = np.pi * np.exp(-np.hypot(x, y) / _START_RADIUS), np.arctan2(y, x)
    bloch = [-np.sin(polar) * np.sin(around), np.sin(polar) * np.cos(around), np.cos(polar)]
    start, shape = np.stack(bloch, axis=-1), shapes.disk(mesh)
    m = _at_rest(
        gs.Simulation(mesh, _IRON_GERMANIDE, start, (0, 0, 0.4), False, threads, shape=shape)
    )
    yield "3D, outer layer", "radius", _radius(mesh, m, 0)
    yield "3D, middle layer", "radius", _radius(mesh, m, cells[2] // 2)


def run(job: Job) -> pd.DataFrame:
    rows = [*_chain(), *_disc(), *_cylinder(job.parameters["cylinder_cells"], job.threads)]
    return pd.DataFrame(rows, columns=["case", "quantity", "value"])


if __name__ == "__main__":
    main(run)
