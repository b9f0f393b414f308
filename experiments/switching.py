"""The field at which the film's S state switches, on the loop's grid, and the mode that goes soft.

A row is one trial, from the state in the strongest field that has held so far. `B_T` is the
field's size, against the magnetisation. A trial with a negative curvature rests on a saddle.
"""

import json

import numpy as np
import pandas as pd

from experiments import s_state
from experiments.job import Job, main, origin
from gspmag.io.atomic import replacing


def run(job: Job) -> pd.DataFrame:
    trials, m, mode = s_state.follow(job.parameters, job.threads)
    centre = m[:, :, m.shape[2] // 2]
    pictures = {"angle": np.arctan2(centre[..., 1], centre[..., 0]), "tilt": s_state.tilt_map(mode)}
    with replacing(job.outputs[1]) as file:
        rounded: dict = {name: values.astype(np.float16) for name, values in pictures.items()}
        np.savez_compressed(file, **rounded, parameters=json.dumps(job.parameters | origin()))
    return trials


if __name__ == "__main__":
    # The minimiser checks its last torque in double precision.
    main(run, last=s_state.FOLD_COLUMNS, with_twin=True)
