"""One scheme's error against the manufactured solutions, as dt or dx shrinks."""

import numpy as np
import pandas as pd

from experiments.job import Job, Parameters, main
from experiments.manufactured import ExampleRun, resolutions


def measure(study: Parameters, scheme: str, cells: list[int], steps: int) -> Parameters:
    example = ExampleRun(study, scheme, cells, steps)
    example.advance(steps)
    differences = example.differences()
    if study.get("extrapolated"):  # to dt = 0, by Richardson's rule for the first order
        half = steps // 2
        coarse = ExampleRun(study, scheme, cells, half)
        coarse.advance(half)
        differences = (steps * differences - half * coarse.differences()) / (steps - half)
    errors = {"error": np.abs(differences).max(), "rms_error": np.sqrt(np.mean(differences**2))}
    return example.description | errors | {"extrapolated": bool(study.get("extrapolated"))}


def run(job: Job) -> pd.DataFrame:
    rows = []
    for study in job.parameters["studies"].values():
        for cells, steps in resolutions(study):
            rows.append(measure(study, job.parameters["scheme"], cells, steps))
            print(rows[-1], flush=True)
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(run, in_rows=["studies"], last=["extrapolated"])
