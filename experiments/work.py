"""The work in one step on the film: counted solves and transforms, and the time on one thread."""

import time

import numpy as np
import pandas as pd

from experiments import film
from experiments.job import Job, main

_COUNTED = ("heat_solves", "demag_components_in", "demag_components_out")


def run(job: Job) -> pd.DataFrame:
    p, rows = job.parameters, []
    sim = film.simulation(p, threads=1, striped=True)

    def measure(scheme: str, steps: int) -> np.ndarray:
        before, began = sim.stats, time.perf_counter()
        sim.run(steps * p["dt"], scheme=scheme, dt=p["dt"])
        elapsed = time.perf_counter() - began
        return np.array([elapsed, *(sim.stats[name] - before[name] for name in _COUNTED)])

    for turn in range(p["rounds"]):
        for scheme in np.roll(p["schemes"], turn).tolist():
            measure(scheme, 2)  # sets the scheme up
            # The difference of two runs leaves out the energies of a run's last row.
            per_step = (measure(scheme, p["film_steps"] + 1) - measure(scheme, 1)) / p["film_steps"]
            values = dict(zip(("step_s", *_COUNTED), per_step, strict=True))
            rows.append({"scheme": scheme, "round": turn, **values})
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(run)
