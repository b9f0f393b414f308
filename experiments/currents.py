"""Two magnets driven by a current: the vortex of muMAG problem 5, and a spin valve's free layer."""

import dataclasses

import numpy as np
import pandas as pd

import gspmag as gs
from experiments.job import Job, main
from gspmag import states, terms

_PERMALLOY = gs.Material(Ms=8e5, A=1.3e-11, alpha=0.01)
_MUMAX_GAMMA = 1.7595e11 * gs.MU0  # behind the published value of problem 5


def _vortex() -> gs.Simulation:
    mesh = gs.Mesh((32, 32, 4), (100e-9 / 32, 100e-9 / 32, 10e-9 / 4))
    material = dataclasses.replace(_PERMALLOY, alpha=0.1, gamma=_MUMAX_GAMMA)
    sim = gs.Simulation(mesh, material, states.vortex(mesh), threads=1)
    if not sim.minimize().converged:
        raise RuntimeError("the start of standard problem 5 did not converge")
    sim.terms = [terms.ZhangLi((1e12, 0, 0), P=1, xi=0.05)]
    return sim


def _valve() -> gs.Simulation:
    mesh, angle = gs.Mesh((64, 32, 1), (2.5e-9, 2.5e-9, 5e-9)), np.radians(20)
    J, p = -6e-3 / (mesh.size[0] * mesh.size[1]), (np.cos(angle), np.sin(angle), 0)
    torque = terms.Slonczewski(J, p, P=0.5669, Lambda=2, eps_prime=1)
    return gs.Simulation(mesh, _PERMALLOY, (1, 0.1, 0), threads=1, terms=[torque])


def run(job: Job) -> pd.DataFrame:
    p, rows = job.parameters, []
    for case, sim in (("problem 5", _vortex()), ("spin valve", _valve())):
        end = sim.run(p["duration"], scheme=p["scheme"]).iloc[-1]
        rows += [(case, f"mean {name}", end[name]) for name in ("mx", "my", "mz")]
    return pd.DataFrame(rows, columns=["case", "quantity", "value"])


if __name__ == "__main__":
    main(run)
