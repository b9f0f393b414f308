"""One measurement of gspmag, in a process of its own. Takes TASK MAGNET ARGUMENTS, as JSON."""

import dataclasses
import json
import math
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


def _load_the_loop() -> None:
    """A process compiles or loads the loop of many steps only once it has taken many."""
    simulation(Magnet((1, 1, 1), m=(1, 0, 0)), 1).run(3000 * 1e-15, dt=1e-15)


def _timed(sim: gs.Simulation, work: Work) -> Figures:
    first_energy, evaluations = sim.energies()["total"], sim.stats["demag_evaluations"]
    began = time.perf_counter()
    work(sim)
    figures = {"seconds": time.perf_counter() - began}
    figures["evaluations"] = sim.stats["demag_evaluations"] - evaluations
    energy, m = sim.energies()["total"], sim.m
    moments = m.any(axis=-1) * sim.material.Ms  # OOMMF's mean is weighted by them
    mean = np.average(m, axis=(0, 1, 2), weights=moments)
    figures |= {"energy": energy, "energy_change": energy - first_energy}
    return figures | dict(zip(("mx", "my", "mz"), mean, strict=True))


def _measured(
    magnet: Magnet, threads: int, work: Work, rehearsal: Work, start: str | None = None
) -> Figures:
    """The set-up includes loading the solver and its kernels, by a rehearsal on a small mesh."""
    began = time.perf_counter()
    rehearsal(simulation(magnet.small(), threads))
    sim = simulation(magnet, threads, start=start)
    sim.energies()
    return {"setup_s": time.perf_counter() - began, **_timed(sim, work)}


def _under_way(sim: gs.Simulation, duration: float) -> Figures:
    """A quarter of the duration goes before, in which kernels load and the step settles."""
    _load_the_loop()
    sim.run(duration / 4)
    return _timed(sim, lambda s: s.run(duration))


def steady(magnet: Magnet, threads: int, duration: float) -> Figures:
    return _under_way(simulation(magnet, threads), duration) | {"peak_MB": _peak_MB()}


def ring_down(magnet: Magnet, threads: int, duration: float) -> Figures:
    """From rest, after the field has turned by 1e-3 rad."""
    sim, (x, y, z) = simulation(magnet, threads), magnet.B
    _minimise(sim, TORQUE)
    sim.B = x - 1e-3 * y, y + 1e-3 * x, z
    return _under_way(sim, duration)


def short_calls(magnet: Magnet, threads: int, duration: float) -> Figures:
    def work(sim: gs.Simulation, calls: int) -> None:
        for n in range(1, calls + 1):
            sim.B = magnet.B[0], 1e-4 * n, 0
            sim.material = dataclasses.replace(sim.material, Ku=100.0 * n)
            sim.run(1e-12)

    work(sim := simulation(magnet, threads), 5)
    return _timed(sim, partial(work, calls=round(duration / 1e-12)))


def grains(magnet: Magnet, threads: int, duration: float) -> Figures:
    """Seconds for a step with two grains and with a thousand, each with its own constants."""
    _load_the_loop()
    plain, figures = simulation(magnet, threads), {}
    mesh = plain.mesh
    for name, labels in {
        "two materials": (mesh.centres()[0] < mesh.size[0] / 2).astype(int),
        "a thousand grains": gs.grains.voronoi(mesh, mesh.size[0] / math.sqrt(1000)),
    }.items():
        material = gs.Material(
            gs.grains.spread(labels, MS, 0.02 * MS, seed=1),
            A,
            magnet.alpha,
            gs.grains.spread(labels, magnet.Ku, 0.1 * magnet.Ku, seed=2),
            gs.grains.axes(labels, seed=3),
            bonds=gs.Bonds(labels, A_scale=0.9),
        )
        sim = gs.Simulation(mesh, material, plain.m, threads=threads, progress=False)
        sim.run(duration / 4)
        steps = sim.stats["steps"]
        seconds = _timed(sim, lambda s: s.run(duration))["seconds"]
        figures[name] = seconds / (sim.stats["steps"] - steps)
    return figures


def run(magnet: Magnet, threads: int, duration: float, start: str | None = None) -> Figures:
    def rehearsal(sim: gs.Simulation) -> None:
        _load_the_loop()
        sim.run(min(duration, BRIEF))

    return _measured(magnet, threads, lambda s: s.run(duration), rehearsal, start)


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


def problem4(magnet: Magnet, threads: int, start: str) -> Figures:
    sim = simulation(magnet, threads)
    sim.m, sim.B = gs.read_ovf(start)[1], PROBLEM4_FIELD
    means = sim.run(1e-9, every=5e-12)[["mx", "my", "mz"]]
    return {"evaluations": sim.stats["demag_evaluations"], "means": means.to_numpy().tolist()}


if __name__ == "__main__":
    task, magnet, arguments = sys.argv[1], *map(json.loads, sys.argv[2:])
    print(json.dumps(globals()[task](Magnet(*magnet), *arguments)))
