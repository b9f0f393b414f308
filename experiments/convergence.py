"""Every scheme against rk45 on the full equation: exchange, anisotropy, applied and stray field."""

import numpy as np
import pandas as pd

import gspmag as gs
from experiments import film
from experiments.job import Job, main

_B = (-20e-3, 30e-3, 10e-3)
_REFERENCE_TOL = 1e-11


def smooth_start(mesh: gs.Mesh) -> np.ndarray:
    """Far from rest, with no symmetry, and flat at the faces as the boundary condition asks."""
    x, y, z = (np.cos(np.pi * s / edge) for s, edge in zip(mesh.centres(), mesh.size, strict=True))
    return np.stack([1 + 0.3 * y, 0.5 + 0.6 * x, 0.3 + 0.3 * x * y + 0.05 * z], axis=-1)


def run(job: Job) -> pd.DataFrame:
    p, rows = job.parameters, []
    mesh = gs.Mesh(p["cells"], p["cell_size"])

    def final_state(alpha: float, scheme: str, **step: float) -> np.ndarray:
        sim = gs.Simulation(mesh, film.material(p | {"alpha": alpha}), smooth_start(mesh), _B)
        sim.run(p["duration"], None, scheme, step.get("dt"), step.get("tol"))
        return sim.m

    for alpha in p["alphas"]:
        reference = final_state(alpha, p["reference_scheme"], tol=_REFERENCE_TOL)
        for scheme in p["schemes"]:
            for steps in p["steps"]:
                dt = p["duration"] / steps
                error = np.abs(final_state(alpha, scheme, dt=dt) - reference).max()
                rows.append(
                    {"scheme": scheme, "alpha": alpha, "steps": steps, "dt": dt, "error": error}
                )
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(run)
