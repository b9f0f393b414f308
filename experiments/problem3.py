"""muMAG standard problem 3: the edge of a cube at which flower and vortex have equal energy.

Near that edge the symmetric flower is a saddle, and twists (Hertel and Kronmueller, JMMM 238,
185, 2002). The minimiser finds the twisted one. The problem asks for the symmetric flower, which
damped dynamics from the uniform state keep, since only round-off could twist it. Both are given.
"""

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline

import gspmag as gs
from experiments.job import Job, main
from gspmag import states

_MS, _A = 8e5, 1.3e-11
_KM = gs.MU0 * _MS**2 / 2
_MATERIAL = gs.Material(_MS, _A, alpha=1, Ku=0.1 * _KM, easy_axis=(0, 0, 1))
_EDGES = (8.2, 8.45, 8.7)  # in exchange lengths
_RELAXATION = 300e-12  # seconds


def _state(cells: int, edge: float, name: str, job: Job) -> dict[str, float]:
    mesh = gs.Mesh((cells,) * 3, (edge * _MATERIAL.exchange_length / cells,) * 3)
    m = states.vortex(mesh, axis="x") if name == "vortex" else (0, 0, 1)
    sim = gs.Simulation(mesh, _MATERIAL, m, threads=job.threads)
    if name == "flower":
        sim.run(_RELAXATION, scheme=job.parameters["scheme"])
    elif not sim.minimize(torque=1e-7 * _MS).converged:
        raise RuntimeError(f"the {name} did not converge on {mesh}")
    energy = sim.energies()["total"] / (_KM * np.prod(mesh.size))
    mx, _, mz = sim.m.mean(axis=(0, 1, 2))
    return {"energy_per_Km": energy, "mx": mx, "mz": mz}


def run(job: Job) -> pd.DataFrame:
    tables = []
    for cells in job.parameters["grids"]:
        rows = [
            {"cells": cells, "state": name, "edge": edge, **_state(cells, edge, name, job)}
            for name in ("flower", "minimised flower", "vortex")
            for edge in _EDGES
        ]
        table = pd.DataFrame(rows)
        energy = table.pivot(index="edge", columns="state", values="energy_per_Km")
        for name in ("flower", "minimised flower"):
            roots = CubicSpline(_EDGES, energy[name] - energy["vortex"]).roots()
            table.loc[table.state == name, "crossing"] = min(
                roots, key=lambda r: abs(r - _EDGES[1])
            )
        tables.append(table)
    return pd.concat(tables)


if __name__ == "__main__":
    main(run)
