"""Whether the Gauss-Seidel schemes gain energy on a box, a ring and a bilayer, in no field."""

from itertools import product

import numpy as np
import pandas as pd

import gspmag as gs
from experiments import magnets
from experiments.job import Job, main

_NOISE = 1e-3  # so that every mode is present


def run(job: Job) -> pd.DataFrame:
    p, rows = job.parameters, []
    for name, scheme, cell, alpha, dt in product(
        magnets.NAMES, p["schemes"], p["cell_sizes"], p["alphas"], p["dts"]
    ):
        case = {"magnet": name, "scheme": scheme, "cell_size": cell, "alpha": alpha, "dt": dt}
        sim = magnets.simulation(name, p | case, _NOISE)
        try:
            energy = sim.run(p["steps"] * dt, scheme=scheme, dt=dt).E_total_J
            ratio = energy.iloc[-1] / energy.iloc[0]
        except gs.SimulationError:
            ratio = np.inf
        rows.append(case | {"energy_ratio": ratio})
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(run)
