"""The frequency at which an infinite permalloy film precesses in a field in its plane."""

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline

import gspmag as gs
from experiments.job import Job, main


def run(job: Job) -> pd.DataFrame:
    p, mesh = job.parameters, gs.Mesh((4, 4, 2), (5e-9,) * 3, periodic="xy")
    sim = gs.Simulation(mesh, gs.Material(8e5, 1.3e-11, 0), (1, 1e-3, 0), (0.1, 0, 0), threads=1)
    table = sim.run(p["duration"], p["every"], p["scheme"])
    zeros = CubicSpline(table.t_s, table.my).roots(extrapolate=False)
    frequency = 1 / (2 * np.diff(zeros).mean())
    return pd.DataFrame([{"case": "film", "quantity": "frequency", "value": frequency}])


if __name__ == "__main__":
    main(run)
