"""muMAG standard problem 4: a permalloy bar reverses in either of two fields."""

import pandas as pd

import gspmag as gs
from experiments.job import Job, main

SIZE = (500e-9, 125e-9, 3e-9)
CELLS = (100, 25, 1)
PERMALLOY = gs.Material(Ms=8e5, A=1.3e-11, alpha=0.02)
FIELDS = {1: (-24.6e-3, 4.3e-3, 0), 2: (-35.5e-3, -6.3e-3, 0)}


def s_state(cells: tuple[int, int, int] = CELLS) -> gs.Simulation:
    mesh = gs.Mesh(cells, (SIZE[0] / cells[0], SIZE[1] / cells[1], SIZE[2] / cells[2]))
    sim = gs.Simulation(mesh, PERMALLOY, m=(1, 0.25, 0.1), threads=1)
    if not sim.minimize().converged:
        raise RuntimeError("the start of standard problem 4 did not converge")
    return sim


def run(job: Job) -> pd.DataFrame:
    p, start, tables = job.parameters, s_state(), []
    for number, B in FIELDS.items():
        for scheme in p["schemes"]:
            sim = gs.Simulation(start.mesh, PERMALLOY, start.m, B, threads=1)
            table = sim.run(p["duration"], p["every"], scheme)
            work = sim.stats["demag_evaluations"]
            tables.append(table.assign(field=number, scheme=scheme, demag_evaluations=work))
    return pd.concat(tables).assign(start_evaluations=start.stats["demag_evaluations"])


if __name__ == "__main__":
    main(run)
