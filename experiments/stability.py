"""Whether a scheme gains energy, over dt, cell size and damping. In no field it never should.

Each run starts from a smooth state with a little seeded noise, so that every mode is present.
"""

import warnings
from itertools import product

import numpy as np
import pandas as pd

import gspmag as gs
from experiments import film
from experiments.convergence import smooth_start
from experiments.job import Job, main

_NOISE = 1e-3
_RK4_LIMIT = 2 * np.sqrt(2)  # dt times the highest frequency


def run(job: Job) -> pd.DataFrame:
    p, rows = job.parameters, []
    noise = _NOISE * np.random.default_rng(0).standard_normal((*p["cells"], 3))
    for alpha, cell, dt in product(p["alphas"], p["cell_sizes"], p["dts"]):
        mesh, material = gs.Mesh(p["cells"], (cell,) * 3), film.material(p | {"alpha": alpha})
        sim = gs.Simulation(mesh, material, smooth_start(mesh) + noise, threads=1, progress=False)
        try:
            energy = sim.run(p["steps"] * dt, scheme=p["scheme"], dt=dt).E_total_J
            ratio = energy.iloc[-1] / energy.iloc[0]
        except gs.SimulationError:
            ratio = np.inf
        stiffness = sum(4 * np.cos(np.pi / (2 * n)) ** 2 for n in p["cells"])
        frequency = p["gamma"] * p["Ms"] * (1 + stiffness * (material.exchange_length / cell) ** 2)
        limit = _RK4_LIMIT / (frequency * np.hypot(1, alpha))
        case = {"alpha": alpha, "cell_size": cell, "dt": dt}
        rows.append(case | {"energy_ratio": ratio, "explicit_limit_s": limit})
    return pd.DataFrame(rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore", gs.InputWarning)  # of the gains that it looks for
    main(run)
