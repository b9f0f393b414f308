"""A small film with the paper's cells and step, lying in the x-y plane and standing in x-z.

The two are the same magnet, and differ only in the order in which a sweep meets their axes.
"""

import warnings
from itertools import product
from operator import itemgetter

import numpy as np
import pandas as pd

import gspmag as gs
from experiments import film
from experiments.job import Job, main

_NOISE = 1e-3  # so that every mode is present
_AXES = {"lying": [0, 1, 2], "standing": [0, 2, 1]}


def run(job: Job) -> pd.DataFrame:
    p, tables = job.parameters, []
    diagonal = (1, 1, 0) + _NOISE * np.random.default_rng(0).standard_normal((*p["cells"], 3))
    for scheme, (pose, axes) in product(p["schemes"], _AXES.items()):
        mesh = gs.Mesh(*(itemgetter(*axes)(p[name]) for name in ("cells", "cell_size")))
        # A quarter turn about x, for a mirror image would precess the other way.
        m = diagonal if pose == "lying" else np.rot90(diagonal, axes=(1, 2))[..., axes] * (1, -1, 1)
        sim = gs.Simulation(mesh, film.material(p), m, threads=1, progress=False)
        with warnings.catch_warnings(action="ignore", category=gs.InputWarning):  # of the gain
            table = sim.run(p["duration"], p["every"], scheme, p["dt"])
        tables.append(table[["t_s", "E_total_J"]].assign(scheme=scheme, pose=pose))
    return pd.concat(tables)


if __name__ == "__main__":
    main(run, in_rows=["schemes"])
