"""muMAG standard problem 2: remanence and coercivity of a 5d x d x 0.1d bar, field along [111]."""

import numpy as np
import pandas as pd

import gspmag as gs
from experiments.job import Job, main

_MATERIAL = gs.Material(Ms=8e5, A=1.3e-11, alpha=1)  # only d / l_ex matters
_DOWN_TO_ZERO = (1, 0.5, 0.2, 0.1, 0.06, 0.04, 0.02, 0.01, 0)  # H / Ms
_FIRST_COARSE_FIELDS = (0.01, 0.02, 0.03)  # against the magnetisation, well short of reversal
_REFINEMENTS = 2  # each divides the field step by 5


def _relax(sim: gs.Simulation, h: float) -> np.ndarray:
    sim.B = np.full(3, h * gs.MU0 * _MATERIAL.Ms / np.sqrt(3)).tolist()
    if not sim.minimize(torque=1e-7 * _MATERIAL.Ms).converged:
        raise RuntimeError(f"no convergence at H / Ms = {h} on {sim.mesh}")
    return sim.m.mean(axis=(0, 1, 2))


def _coercivity(sim: gs.Simulation, step: float) -> float:
    """Where mx + my + mz changes sign. The last step before that is taken again, more finely."""
    for h in _FIRST_COARSE_FIELDS:
        along = _relax(sim, -h).sum()
    for refinement in range(_REFINEMENTS + 1):
        step /= 5 if refinement else 1
        while True:
            state, following = sim.m, _relax(sim, -(h + step)).sum()
            if following <= 0:
                break
            h, along = h + step, following
        sim.m = state
    return float(h + step * along / (along - following))


def run(job: Job) -> pd.DataFrame:
    rows = []
    for case in job.parameters["cases"]:
        size = np.array([5, 1, 0.1]) * case["d"]
        cells = np.maximum(1, np.round(size / case["cell"])).astype(int)
        mesh = gs.Mesh(tuple(cells), tuple(size / cells * _MATERIAL.exchange_length))
        sim = gs.Simulation(mesh, _MATERIAL, m=(1, 1, 1), threads=job.threads)
        for h in _DOWN_TO_ZERO:
            mx, my, _ = _relax(sim, h)
        coercivity = _coercivity(sim, job.parameters["field_step"])
        grid = " x ".join(map(str, cells))
        rows.append(case | {"cells": grid, "mx": mx, "my": my, "Hc_per_Ms": coercivity})
        print(rows[-1], sim.stats, flush=True)
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(run, in_rows=["cases"])
