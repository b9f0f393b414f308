"""CPU times of one study, on one thread. The schemes take turns, so that drift hits all alike.

A row is one turn. `share` is the part of a whole run that it covers.
"""

import time

import numpy as np
import pandas as pd

from experiments.compiled_system import empty_laps
from experiments.job import Job, main
from experiments.manufactured import ExampleRun, resolutions


def _lap_cost() -> float:
    count, best = 20_000, np.inf
    for _ in range(10):
        began = time.perf_counter()
        empty_laps(np.zeros(4, np.int64), np.zeros(3, np.int64), count)
        best = min(best, (time.perf_counter() - began) / count)
    return best


def run(job: Job) -> pd.DataFrame:
    p, rows, compile_s = job.parameters, [], {}
    for scheme in p["schemes"]:
        began = time.perf_counter()
        ExampleRun(p, scheme, *next(resolutions(p))).advance(1)
        compile_s[scheme] = time.perf_counter() - began
    lap_cost = _lap_cost()

    for cells, steps in resolutions(p):
        split = steps > p["split_above"]
        parts = np.diff(np.linspace(0, steps, p["rounds"] + 1).astype(int))
        examples: dict[str, ExampleRun] = {}
        for turn in range(p["rounds"]):
            length = int(parts[turn]) if split else steps
            for scheme in np.roll(p["schemes"], turn).tolist():
                if turn == 0 or not split:
                    examples[scheme] = ExampleRun(p, scheme, cells, steps)
                seconds = examples[scheme].advance(length, lap_cost)
                extras = {"round": turn, "share": length / steps, "compile_s": compile_s[scheme]}
                rows.append(examples[scheme].description | seconds | extras)
    return pd.DataFrame(rows).assign(clock_reading_s=lap_cost)


if __name__ == "__main__":
    main(run)
