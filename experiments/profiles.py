"""The film from its striped start, in no field: the course of its energy, and its centre slice."""

import json

import numpy as np
import pandas as pd

from experiments import film
from experiments.job import Job, main, origin
from gspmag.io.atomic import replacing


def run(job: Job) -> pd.DataFrame:
    p = job.parameters
    sim = film.simulation(p, job.threads, striped=True)
    table = sim.run(p["duration"], p["every"], p["scheme"], p["dt"], checkpoint=job.checkpoint)
    centre = sim.m[:, :, sim.mesh.cells[2] // 2]
    with replacing(job.outputs[1]) as file:
        np.savez_compressed(file, m=centre, parameters=json.dumps(p | origin()))
    return table


if __name__ == "__main__":
    main(run)
