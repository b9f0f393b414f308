"""Free spins at room temperature: their mean along a field, with its sampling error."""

from itertools import product

import numpy as np
import pandas as pd

import gspmag as gs
from experiments.job import Job, main
from gspmag import terms

_SAMPLES = 40


def run(job: Job) -> pd.DataFrame:
    p, rows = job.parameters, []
    mesh, material = gs.Mesh(p["cells"], (10e-9,) * 3), gs.Material(Ms=1e6, A=0, alpha=1)
    for seed, (scheme, B) in enumerate(product(p["schemes"], p["fields"])):
        heat = [terms.Temperature(300, seed)]
        sim = gs.Simulation(mesh, material, (0, 0, 1), (0, 0, B), False, 1, terms=heat)
        sim.run(p["settling"], scheme=scheme)
        by_spin = np.zeros(mesh.cells)
        for _ in range(_SAMPLES):
            sim.run(p["duration"] / _SAMPLES, scheme=scheme)
            by_spin += sim.m[..., 2] / _SAMPLES
        # A spin's samples are correlated, but the spins are independent.
        error = by_spin.std(ddof=1) / np.sqrt(by_spin.size)
        row = {"case": f"{B * 1e3:g} mT, {scheme}", "quantity": "mean mz", "value": by_spin.mean()}
        rows.append(row | {"sampling_error": error, "B_T": B, "scheme": scheme, "seed": seed})
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(run)
