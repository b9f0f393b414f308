"""The ferromagnetic resonance problem of Baker et al. (JMMM 421, 428, 2017): a ringdown."""

import numpy as np
import pandas as pd

import gspmag as gs
from experiments.job import Job, main

_B = 80e3 * gs.MU0


def tilted() -> gs.Simulation:
    """At rest in the first field, which has just turned to the second."""
    mesh = gs.Mesh((24, 24, 2), (5e-9, 5e-9, 5e-9))
    material = gs.Material(Ms=8e5, A=1.3e-11, alpha=0.008, gamma=2.210173e5)
    before = np.array([0.81345856, 0.58162287, 0])
    sim = gs.Simulation(mesh, material, before, (_B * before).tolist(), threads=1)
    if not sim.minimize().converged:
        raise RuntimeError("the start of the resonance problem did not converge")
    sim.B = (_B * 0.81923192, _B * 0.57346234, 0)
    return sim


def run(job: Job) -> pd.DataFrame:
    p = job.parameters
    table = tilted().run(p["duration"], p["every"], p["scheme"])
    return table[["t_s", "mx", "my", "mz"]].copy()


if __name__ == "__main__":
    main(run)
