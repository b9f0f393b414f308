"""The Gauss-Seidel schemes against rk45 on a box, a ring and a bilayer, as dt shrinks."""

from itertools import product

import numpy as np
import pandas as pd

from experiments import magnets
from experiments.job import Job, main

_REFERENCE_TOL = 1e-9


def run(job: Job) -> pd.DataFrame:
    p, rows = job.parameters, []

    def final_state(name: str, alpha: float, scheme: str, **step: float) -> np.ndarray:
        sim = magnets.simulation(name, p | {"alpha": alpha})
        sim.run(p["duration"], None, scheme, step.get("dt"), step.get("tol"))
        return sim.m

    for name, alpha in product(magnets.NAMES, p["alphas"]):
        reference = final_state(name, alpha, p["reference_scheme"], tol=_REFERENCE_TOL)
        for scheme, steps in product(p["schemes"], p["steps"]):
            dt = p["duration"] / steps
            error = np.abs(final_state(name, alpha, scheme, dt=dt) - reference).max()
            case = {"magnet": name, "scheme": scheme, "alpha": alpha, "steps": steps, "dt": dt}
            rows.append(case | {"error": error})
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(run)
