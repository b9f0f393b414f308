"""The trials of `switching` for one set of constants, on coarser and finer grids."""

import pandas as pd

from experiments import s_state
from experiments.job import Job, as_columns, main


def run(job: Job) -> pd.DataFrame:
    p, tables = job.parameters, []
    for cells in p["grids"]:
        cell_size = [edge / count for edge, count in zip(p["size"], cells, strict=True)]
        grid = {"cells": cells, "cell_size": cell_size}
        tables.append(s_state.follow(p | grid, job.threads).trials.assign(**as_columns(grid)))
    return pd.concat(tables)


if __name__ == "__main__":
    main(run, in_rows=["grids"], with_twin=True)
