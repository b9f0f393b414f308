"""Error against cost on standard problem 4, field 1, for every scheme, on one thread."""

import time

import pandas as pd

import gspmag as gs
from experiments import problem4
from experiments.job import Job, main
from gspmag import schemes

_EVERY = 10e-12
_REFERENCE_TOL = 1e-8
_LONG_RUN = 3.0  # seconds: such a run evens out the machine's noise by itself
_MEAN = ["mx", "my", "mz"]


def run(job: Job) -> pd.DataFrame:
    p, rows = job.parameters, []
    start = problem4.s_state(tuple(p["cells"]))

    def solve(scheme: str, duration: float, dt: float | None, tol: float | None) -> tuple:
        sim = gs.Simulation(start.mesh, start.material, start.m, problem4.FIELDS[1], threads=1)
        began = time.perf_counter()
        mean = sim.run(duration, _EVERY, scheme, dt, tol)[_MEAN]
        return mean, time.perf_counter() - began, sim.stats["demag_evaluations"]

    reference, _, _ = solve("rk45", p["duration"], None, _REFERENCE_TOL)
    settings = [
        (scheme, dt, tol)
        for scheme in p["schemes"]
        for dt, tol in (
            [(dt, None) for dt in p["dts"]]
            if schemes.is_gauss_seidel(scheme)
            else [(None, tol) for tol in p["tols"]]
        )
    ]
    for scheme, (dt, tol) in {scheme: step for scheme, *step in settings}.items():
        solve(scheme, 1e-13, dt, tol)  # compiles
    solve("multirate", 3000 * 1e-16, 1e-16, None)  # so many steps compile their loop too
    for repeat in range(p["repeats"]):
        for scheme, dt, tol in list(settings):
            mean, seconds, evaluations = solve(scheme, p["duration"], dt, tol)
            if seconds > _LONG_RUN:
                settings.remove((scheme, dt, tol))
            rows.append(
                {
                    "scheme": scheme,
                    "dt": dt,
                    "tol": tol,
                    "repeat": repeat,
                    "error": (mean - reference).abs().to_numpy().max(),
                    "run_s": seconds,
                    "demag_evaluations": evaluations,
                    "cell_size": start.mesh.cell_size[0],
                }
            )
    return pd.DataFrame(rows)


if __name__ == "__main__":
    main(run)
