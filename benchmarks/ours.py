"""One measurement of gspmag, in a process of its own. Takes TASK MAGNET ARGUMENTS, as JSON."""

import json
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import gspmag as gs
from benchmarks.cases import GAMMA, MS, PROBLEM4_FIELD, A, Magnet

Figures = dict[str, Any]


def _simulation(magnet: Magnet, threads: int, precision: str = "double") -> gs.Simulation:
    mesh = gs.Mesh(magnet.cells, magnet.cell_size)
    material = gs.Material(MS, A, magnet.alpha, magnet.Ku, gamma=GAMMA)
    m: Any = magnet.m or gs.states.stripes(mesh)
    return gs.Simulation(mesh, material, m, magnet.B, True, threads, precision, progress=False)


def _peak_MB() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux getrusage would count the parent's peak as well
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def _measured(magnet: Magnet, threads: int, work: Callable[[gs.Simulation], Any]) -> Figures:
    """The set-up includes loading the solver and its compiled kernels."""
    began = time.perf_counter()
    work(_simulation(magnet._replace(cells=(4, 4, 1)), threads))
    code_MB = _peak_MB()
    sim = _simulation(magnet, threads)
    sim.energies()
    ready = time.perf_counter()
    work(sim)
    seconds = time.perf_counter() - ready
    return {
        "seconds": seconds,
        "setup_s": ready - began,
        "peak_MB": _peak_MB(),
        "arrays_MB": _peak_MB() - code_MB,
        "evaluations": sim.stats["demag_evaluations"] - 1,
        "energy": sim.energies()["total"],
        **dict(zip(("mx", "my", "mz"), sim.m.mean(axis=(0, 1, 2)), strict=True)),
    }


def run(magnet: Magnet, threads: int, duration: float) -> Figures:
    return _measured(magnet, threads, lambda sim: sim.run(duration))


def stability(magnet: Magnet, threads: int, duration: float) -> Figures:
    sim, began = _simulation(magnet, threads), time.perf_counter()
    energy = sim.run(duration, every=duration / 200).E_total_J
    return {"seconds": time.perf_counter() - began, "rises": int((~(energy.diff()[1:] < 0)).sum())}


def minimise(magnet: Magnet, threads: int, torque: float) -> Figures:
    def work(sim: gs.Simulation) -> None:
        if not sim.minimize(torque).converged:
            raise RuntimeError("the minimisation did not converge")

    return _measured(magnet, threads, work)


def step_of_b(magnet: Magnet, threads: int, steps: int) -> Figures:
    """Seconds for a step in each precision, with its share of the energies at the run's end."""
    figures = {}
    for precision in ("double", "single"):
        sim = _simulation(magnet, threads, precision)
        sim.run(2e-12, scheme="b", dt=1e-12)
        began = time.perf_counter()
        sim.run(steps * 1e-12, scheme="b", dt=1e-12)
        figures[precision] = (time.perf_counter() - began) / steps
    return figures


def substeps(magnet: Magnet, threads: int) -> Figures:
    """Seconds for a substep, in turns. The second film has lower layers of another material."""
    plain = _simulation(magnet, threads)
    lower = plain.mesh.centres()[2] < plain.mesh.size[2] / 2
    constants = (6e5, MS), (1e-11, A), (0.02, magnet.alpha), (1e4, magnet.Ku), (1e-3, 2e-4)
    Ms, stiffness, alpha, Ku, D = (np.where(lower, *pair) for pair in constants)
    material = gs.Material(Ms, stiffness, alpha, Ku, D_interface=D)
    stack = gs.Simulation(plain.mesh, material, plain.m, threads=threads)
    times: dict[str, list[float]] = {"one material": [], "two materials": []}
    steppers = []
    for sim in (plain, stack):
        sim.run(1e-12)  # fills the history
        steppers.append(sim._model.stepper[1])
    for _ in range(50):
        for stepper, own in zip(steppers, times.values(), strict=True):
            began = time.perf_counter()
            stepper._local_steps(1e-14)  # short enough for one
            own.append(time.perf_counter() - began)
    return {name: float(np.median(own)) for name, own in times.items()}


def problem4(magnet: Magnet, threads: int, start: str) -> Figures:
    sim = _simulation(magnet, threads)
    sim.m, sim.B = gs.read_ovf(start)[1], PROBLEM4_FIELD
    means = sim.run(1e-9, every=5e-12)[["mx", "my", "mz"]]
    return {"evaluations": sim.stats["demag_evaluations"], "means": means.to_numpy().tolist()}


if __name__ == "__main__":
    task, magnet, arguments = sys.argv[1], *map(json.loads, sys.argv[2:])
    print(json.dumps(globals()[task](Magnet(*magnet), *arguments)))
