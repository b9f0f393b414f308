"""The barriers of a grain and of a wire, and the field that switches a grain."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import gspmag as gs
from experiments.compared import Compared, beside_references
from experiments.job import Job, main

_MS, _A, _KU = 8e5, 1e-11, 4e5
_ANISOTROPY_FIELD = 2 * _KU / _MS  # tesla
_GRAIN = gs.Mesh((1, 1, 1), (5e-9,) * 3)


def _magnet(mesh: gs.Mesh, across: float = 0) -> gs.Simulation:
    """At rest, in a field across its easy axis x, in units of the anisotropy field."""
    m, B = (np.sqrt(1 - across**2), across, 0), (0, across * _ANISOTROPY_FIELD, 0)
    return gs.Simulation(mesh, gs.Material(_MS, _A, 0.1, _KU), m, B, demag=False, threads=1)


def _barrier(sim: gs.Simulation) -> float:
    path = sim.barrier(sim.m * (-1, 1, 1))
    if not path.converged:
        raise RuntimeError("the search for a barrier did not converge")
    return path.forward


def _grain(h: float) -> Iterator[Compared]:
    yield "barrier", _barrier(_magnet(_GRAIN, h)), _KU * _GRAIN.cell_volume * (1 - h) ** 2


def _wire(cells: int) -> Iterator[Compared]:
    """A wall passes through it."""
    sim = _magnet(gs.Mesh((cells, 1, 1), (1e-9, 2e-9, 2e-9)))
    yield "barrier", _barrier(sim), 4 * np.sqrt(_A * _KU) * 2e-9**2


def _switch(degrees: float) -> Iterator[Compared]:
    """Stoner and Wohlfarth's astroid."""
    along, across = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    found = _magnet(_GRAIN).vanishing_field((-along, across, 0))
    astroid = (along ** (2 / 3) + across ** (2 / 3)) ** -1.5
    yield "vanishing field", found.field, _ANISOTROPY_FIELD * astroid


def run(job: Job) -> pd.DataFrame:
    p = job.parameters
    return beside_references(
        {f"grain, h = {h:g}": _grain(h) for h in p["reduced_fields"]}
        | {"wire": _wire(p["wire_cells"])}
        | {f"grain at {angle:g}°": _switch(angle) for angle in p["angles_degrees"]}
    )


if __name__ == "__main__":
    main(run, in_rows=["reduced_fields", "angles_degrees"])
