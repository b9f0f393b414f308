"""The field at which the film's S state switches, bisected with the minimiser.

A row is one trial, from the state in the strongest field that has held so far. `B_T` is the
field's size, against the magnetisation.
"""

import warnings

import pandas as pd

import gspmag as gs
from experiments import film
from experiments.job import Job, Parameters, main

_START, _START_FIELD = (1, 0.5, 0), (20e-3, 3e-3, 0)  # turns both ends one way, which makes an S
_BETWEEN_LOOKS = 400  # evaluations. A reversal takes thousands, and need not be followed to its end


def _trial(sim: gs.Simulation, p: Parameters, B: float) -> Parameters:
    sim.B = film.along_tilt(0.0 - B, p["tilt_degrees"])
    evaluations = 0
    while evaluations < p["max_evaluations"]:
        with warnings.catch_warnings(action="ignore", category=gs.ConvergenceWarning):
            result = sim.minimize(p["torque"], _BETWEEN_LOOKS)
        evaluations += result.evaluations
        mx, my, _ = sim.m.mean(axis=(0, 1, 2), dtype=float)
        if (switched := bool(mx < p["switched_below"])) or result.converged:
            row = {"B_T": B, "switched": switched, "mx": mx, "my": my, "E_total_J": result.energy}
            print(row, evaluations, flush=True)
            return row | {"evaluations": evaluations}
    raise RuntimeError(f"the film neither rests nor switches in {B:g} T: {result}")


def run(job: Job) -> pd.DataFrame:
    p = job.parameters
    sim = film.simulation(p, job.threads, striped=False)
    sim.m, sim.B = _START, _START_FIELD
    if not sim.minimize(p["torque"], p["max_evaluations"]).converged:
        raise RuntimeError("the start of the S state did not converge")
    rows = [_trial(sim, p, 0.0)]
    if rows[0]["switched"]:
        raise RuntimeError("this film has no S state in zero field")
    held, state, gap, bracketed = 0.0, sim.m, p["first_step"], False
    while not bracketed or gap > p["resolution"]:
        gap /= 2 if bracketed else 1
        sim.m = state
        rows.append(_trial(sim, p, round(held + gap, 12)))
        if rows[-1]["switched"]:
            bracketed = True
        else:
            held, state = rows[-1]["B_T"], sim.m
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(run, with_twin=True)  # the minimiser checks its last torque in double precision
