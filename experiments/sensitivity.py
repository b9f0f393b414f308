"""The falling branch of the loop on a coarser film, with one thing changed at a time."""

import pandas as pd

from experiments import film
from experiments.job import Job, as_columns, main, origin


def run(job: Job) -> pd.DataFrame:
    tables = []
    for variant, changes in job.parameters["variants"].items():
        p = job.parameters["base"] | changes
        table = film.sweep(p, film.falling_fields(p), job.threads, checkpoint=None)
        tables.append(table.assign(variant=variant, **as_columns(p)))
    return pd.concat(tables)


if __name__ == "__main__":
    as_in_format_1 = [
        "torque",
        "max_evaluations",
        "scheme",
        "convention",
        "tilt_degrees",
        *origin(),
    ]
    main(run, in_rows=["base", "variants"], last=[*as_in_format_1, "inner_start"])
