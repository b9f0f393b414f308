"""The start of the profile runs in single and in double precision."""

import pandas as pd

from experiments import film
from experiments.job import Job, main


def run(job: Job) -> pd.DataFrame:
    p, tables = job.parameters, []
    for alpha in p["alphas"]:
        for precision in ("single", "double"):
            case = {"alpha": alpha, "precision": precision}
            sim = film.simulation(p | case, job.threads, striped=True)
            tables.append(sim.run(p["duration"], p["every"], p["scheme"], p["dt"]).assign(**case))
    return pd.concat(tables)


if __name__ == "__main__":
    main(run)
