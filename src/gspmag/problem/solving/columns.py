"""The columns that a problem's table has beside the solver's: by region, and of the signals."""

from typing import Any

import numpy as np

from gspmag.analysis.topology import topological_charge
from gspmag.equation.model import Model
from gspmag.problem.building.load import Problem
from gspmag.problem.building.plan import Planned, signal_column
from gspmag.stages import MEAN
from gspmag.stages.stability import curvature_columns
from gspmag.stages.track import Track


def _by_region(problem: Problem, model: Model) -> dict[str, float]:
    """Blank for a region that a moving window has left behind."""
    mesh, m, fill = problem.mesh, model.grid.outward(model.m), model.masks.shape
    with_charge = problem.file.output.topological_charge
    columns: dict[str, float] = {}
    charges = {"topological_charge": topological_charge(mesh, m)} if with_charge else {}
    for name, first_mask in problem.layout.regions.items():
        mask = Track.of(model).carried(first_mask, mesh) & m.any(axis=-1)
        mean, charge = [np.nan] * 3, np.nan
        if mask.any():
            weights = None if fill is None else fill[mask][:, 0]
            mean = np.average(m[mask].astype(float), axis=0, weights=weights).tolist()
            charge = topological_charge(mesh, m * mask[..., None]) if with_charge else charge
        columns |= {f"{part}_{name}": value for part, value in zip(MEAN, mean, strict=True)}
        charges |= {f"topological_charge_{name}": charge} if with_charge else {}
    return columns | charges


def further_columns(problem: Problem, planned: Planned, model: Model) -> dict[str, Any]:
    wanted = problem.layout.regions or problem.file.output.topological_charge
    columns: dict[str, Any] = _by_region(problem, model) if wanted else {}
    columns |= {signal_column(key): signal(model.t) for key, signal in planned.signals.items()}
    if planned.curvature:
        columns |= curvature_columns(model)
    return columns
