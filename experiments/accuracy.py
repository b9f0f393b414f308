"""One scheme's error against the manufactured solutions, as dt or dx shrinks."""

import pandas as pd

from experiments.job import Job, main
from experiments.manufactured import ExampleRun, resolutions


def run(job: Job) -> pd.DataFrame:
    rows = []
    for study in job.parameters["studies"].values():
        for cells, steps in resolutions(study):
            example = ExampleRun(study, job.parameters["scheme"], cells, steps)
            example.advance(steps)
            errors = {"error": example.error(), "rms_error": example.rms_error()}
            rows.append(example.description | errors)
            print(rows[-1], flush=True)
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(run, in_rows=["studies"])
