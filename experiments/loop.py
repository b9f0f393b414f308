"""The film's hysteresis loop, down and up again. The rising fields mirror the falling ones."""

import pandas as pd

from experiments import film
from experiments.job import Job, main


def run(job: Job) -> pd.DataFrame:
    falling = film.falling_fields(job.parameters)
    rising = [0.0 - B for B in falling[1:]]
    return film.sweep(job.parameters, falling + rising, job.threads, job.checkpoint)


if __name__ == "__main__":
    # The minimiser's two settings are empty for a scheme, but format 1 has their columns.
    main(run, last=["torque", "max_evaluations", "inner_start", "tilt_degrees"])
