"""One measurement of gspmag, in a process of its own. Takes TASK MAGNET ARGUMENTS, as JSON."""

import json
import resource
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import gspmag as gs
from benchmarks.cases import MS, PROBLEM4_FIELD, TORQUE, A, Magnet
from benchmarks.magnets import simulation

Figures = dict[str, Any]
Work = Callable[[gs.Simulation], Any]
BRIEF = 2e-12  # seconds: enough steps to reach every kernel and array of a run


def _peak_MB() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux getrusage would count the parent's peak as well
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def _measured(
    magnet: Magnet, threads: int, work: Work, rehearsal: Work, start: str | None = None
) -> Figures:
    """The set-up includes loading the solver and its kernels, by a rehearsal on a small mesh."""
    began = time.perf_counter()
    rehearsal(simulation(magnet.small(), threads))
    sim = simulation(magnet, threads, start=start)
    first_energy = sim.energies()["total"]
    ready = time.perf_counter()
    work(sim)
    seconds = time.perf_counter() - ready
    figures = {
        "seconds": seconds,
        "setup_s": ready - began,
        "evaluations": sim.stats["demag_evaluations"] - 1,
    }
    energy, m = sim.energies()["total"], sim.m
    moments = m.any(axis=-1) * sim.material.Ms  # OOMMF's mean is weighted by them
    mean = np.average(m, axis=(0, 1, 2), weights=moments)
    figures |= {"energy": energy, "energy_change": energy - first_energy}
    return figures | dict(zip(("mx", "my", "mz"), mean, strict=True))


def run(magnet: Magnet, threads: int, duration: float, start: str | None = None) -> Figures:
    brief = min(duration, BRIEF)
    return _measured(magnet, threads, lambda s: s.run(duration), lambda s: s.run(brief), start)


def stability(magnet: Magnet, threads: int, duration: float) -> Figures:
    sim, began = simulation(magnet, threads), time.perf_counter()
    energy = sim.run(duration, every=duration / 200).E_total_J
    return {"seconds": time.perf_counter() - began, "rises": int((~(energy.diff()[1:] < 0)).sum())}


def _minimise(sim: gs.Simulation, torque: float) -> None:
    if not sim.minimize(torque).converged:
        raise RuntimeError("the minimisation did not converge")


def minimise(magnet: Magnet, threads: int, torque: float) -> Figures:
    work = partial(_minimise, torque=torque)
    return _measured(magnet, threads, work, work)


def memory(magnet: Magnet, threads: int, task: str) -> Figures:
    """Apart from the timing, whose rehearsal leaves some 10 MB behind in the heap."""
    work: Work = partial(_minimise, torque=TORQUE) if task == "minimise" else lambda s: s.run(BRIEF)
    work(simulation(magnet._replace(cells=(4, 4, 1), under=None), threads))
    code_MB = _peak_MB()
    sim = simulation(magnet, threads)
    sim.energies()
    work(sim)
    return {"peak_MB": _peak_MB(), "arrays_MB": _peak_MB() - code_MB}


def step_of_b(magnet: Magnet, threads: int, steps: int) -> Figures:
    """Seconds for a step in each precision, with its share of the energies at the run's end."""
    figures = {}
    for precision in ("double", "single"):
        sim = simulation(magnet, threads, precision)
        sim.run(2e-12, scheme="b", dt=1e-12)
        began = time.perf_counter()
        sim.run(steps * 1e-12, scheme="b", dt=1e-12)
        figures[precision] = (time.perf_counter() - began) / steps
    return figures


def substeps(magnet: Magnet, threads: int) -> Figures:
    """Seconds for a substep, in turns. The second film has lower layers of another material."""
    plain = simulation(magnet, threads)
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
    sim = simulation(magnet, threads)
    sim.m, sim.B = gs.read_ovf(start)[1], PROBLEM4_FIELD
    means = sim.run(1e-9, every=5e-12)[["mx", "my", "mz"]]
    return {"evaluations": sim.stats["demag_evaluations"], "means": means.to_numpy().tolist()}


if __name__ == "__main__":
    task, magnet, arguments = sys.argv[1], *map(json.loads, sys.argv[2:])
    print(json.dumps(globals()[task](Magnet(*magnet), *arguments)))
