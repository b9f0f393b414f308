"""The loop's falling branch as printed, with the field exactly along x, through its switch."""

import pandas as pd

from experiments import film
from experiments.job import Job, main


def run(job: Job) -> pd.DataFrame:
    p = job.parameters
    fields = [B for B in film.falling_fields(p) if p["last_field"] <= B]
    return film.sweep(p, fields, job.threads, job.checkpoint)


if __name__ == "__main__":
    main(run)
