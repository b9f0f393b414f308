"""The film's hysteresis loop, down and up again. A scheme runs it as printed, undisturbed."""

import pandas as pd

from experiments import film
from experiments.job import Job, main


def run(job: Job) -> pd.DataFrame:
    falling = film.falling_fields(job.parameters)
    return film.sweep(job.parameters, falling + falling[-2::-1], job.threads, job.checkpoint)


if __name__ == "__main__":
    main(run)
