"""The field that frees a wall from the border of two materials (Heistracher et al., JMMM 548).

A case names the constants in which the chain's left half is the softer one.
"""

import numpy as np
import pandas as pd

import gspmag as gs
from experiments.job import Job, Parameters, main
from gspmag import states

_RIGHT = {"A": 1e-11, "K": 1e6, "Ms": 1 / gs.MU0}
_LEFT_OVER_RIGHT = {"A": 0.25, "K": 0.1, "Ms": 0.25}
_START_FIELD = 0.3  # tesla. In a weak field the wall leaves through the soft half


def _freeing_field(softer: list[str], p: Parameters) -> float:
    mesh = gs.Mesh((80, 1, 1), (1e-9,) * 3)
    left = mesh.centres()[0] < mesh.size[0] / 2
    A, K, Ms = (
        value * np.where(left & (name in softer), _LEFT_OVER_RIGHT[name], 1)
        for name, value in _RIGHT.items()
    )
    sim = gs.Simulation(mesh, gs.Material(Ms, A, 1, K), demag=False, threads=1)
    held, state, gap, bracketed = _START_FIELD, states.two_domains(mesh), p["first_step"], False
    while not bracketed or gap > p["resolution"]:
        gap /= 2 if bracketed else 1
        sim.m, sim.B = state, (held + gap, 0, 0)
        if not sim.minimize().converged:
            raise RuntimeError(f"no convergence in {held + gap:g} T, with softer {softer}")
        if sim.m[-1, 0, 0, 0] > 0:
            bracketed = True
        elif sim.m[0, 0, 0, 0] < 0:
            raise RuntimeError(f"the wall is lost in {held + gap:g} T, with softer {softer}")
        else:
            held, state = held + gap, sim.m
    return held + gap / 2


def run(job: Job) -> pd.DataFrame:
    p = job.parameters
    rows = [(", ".join(softer), "field", _freeing_field(softer, p)) for softer in p["softer"]]
    return pd.DataFrame(rows, columns=["case", "quantity", "value"])


if __name__ == "__main__":
    main(run, in_rows=["softer"])
