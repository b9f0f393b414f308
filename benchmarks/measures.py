"""Each measure runs the programs one after the other, and yields a row for each."""

import json
import math
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

import gspmag as gs
from benchmarks import launch, magnets, oommf
from benchmarks.cases import (
    CASES,
    FILM,
    MOTIONS,
    MS,
    PROBLEM4,
    PROBLEM4_FIELD,
    TEN_FILMS,
    THERMAL,
    THERMAL_STEPS,
    TORQUE,
    WARM_FILM,
    A,
    Magnet,
)
from gspmag.cli.solving import EXAMPLES
from paper import published

Rows = Iterator[dict[str, Any]]
THREADS = 2
_MEAN = ["mx", "my", "mz"]
_INSTANT = 1e-16  # seconds: a first stage of about OOMMF's first step, which ends its set-up


def _oommf_run(magnet: Magnet, duration: float, threads: int, start: Path | None = None) -> Rows:
    if oommf.available():
        table = oommf.run(magnet, [_INSTANT, duration - _INSTANT], threads, start)
        yield {"program": "OOMMF", **oommf.between_stages(table)}


def run(name: str, threads: int = THREADS, before: Path | None = None) -> Rows:
    case = CASES[name]
    yield launch.ours("run", case.magnet, threads, case.duration)
    if before:
        yield launch.ours("run", case.magnet, threads, case.duration, before=before)
    yield from _oommf_run(case.magnet, case.duration, threads)


def motion(name: str) -> Rows:
    magnet, duration, texture = MOTIONS[name]
    with tempfile.TemporaryDirectory() as folder:
        start = Path(folder, "start.ovf") if texture else None
        if start:
            gs.write_ovf(start, *magnets.relaxed(magnet, texture))
        yield launch.ours("run", magnet, THREADS, duration, start and str(start))
        yield from _oommf_run(magnet, duration, THREADS, start)


def thermal(name: str) -> Rows:
    """OOMMF takes only the first of its fixed steps, and its time is scaled to our duration.

    The draws differ, so the check is the change of energy over those steps.
    """
    (magnet, duration, _), evolver = WARM_FILM, THERMAL[name]
    part = THERMAL_STEPS * evolver.step
    change = launch.ours("run", magnet, THREADS, part)["energy_change"]
    yield launch.ours("run", magnet, THREADS, duration) | {"energy_change": change}
    if oommf.available():
        table = oommf.run(magnet._replace(evolver=evolver), [evolver.step, part], THREADS)
        figures = oommf.between_stages(table)
        scaled = {key: figures[key] * duration / part for key in ("seconds", "evaluations")}
        yield {"program": "OOMMF", **figures, **scaled}


def minimise(name: str) -> Rows:
    magnet = CASES[name].near_saturation()
    yield launch.ours("minimise", magnet, THREADS, TORQUE)
    if oommf.available():
        yield {"program": "OOMMF", **oommf.between_stages(oommf.minimise(magnet, TORQUE, THREADS))}


def step(name: str, threads: int) -> Rows:
    """A step of Scheme B beside one field evaluation of OOMMF."""
    magnet = CASES[name].magnet
    times = launch.ours("step_of_b", magnet, threads, 20)
    for precision in ("double", "single"):
        yield {"program": f"gspmag, {precision}", "seconds": times[precision]}
    if oommf.available():
        figures = oommf.between_stages(oommf.run(magnet, [_INSTANT, 2e-13], threads))
        yield {"program": "OOMMF", "seconds": figures["seconds"] / figures["evaluations"]}


def magnum(name: str) -> Rows:
    """A step of Scheme B beside one field evaluation of magnum.np, where that is installed."""
    if find_spec("magnumnp"):
        magnet = CASES[name].magnet
        yield {
            "program": "gspmag",
            "seconds": launch.ours("step_of_b", magnet, THREADS, 20)["double"],
        }
        output, _ = launch.process("benchmarks.magnum", json.dumps(magnet), THREADS)
        yield {"program": "magnum.np", **json.loads(output.splitlines()[-1])}


def convolution(name: str) -> Rows:
    """Why gspmag has an FFT of its own."""
    output, _ = launch.process("benchmarks.library_fft", json.dumps(CASES[name].magnet), THREADS)
    for program, seconds in json.loads(output).items():
        yield {"program": program, "seconds": seconds}


def stack() -> Rows:
    """What constants by cell and a further term add to a substep on the film."""
    times = launch.ours("substeps", FILM, THREADS)
    for program in ("one material", "two materials"):
        yield {"program": program, "seconds": times[program]}


def _from_file(start: Path) -> Path:
    """The example, with the start read from a file in place of its first stage."""
    head, _, timed = EXAMPLES["sp4"].read_text("utf-8").split("[[stage]]")
    head = f'{head.partition("[initial]")[0]}[initial]\nfile = "{start.name}"\n'
    start.with_suffix(".toml").write_text(f"{head}[[stage]]{timed}", "utf-8")
    return start.with_suffix(".toml")


def problem4() -> Rows:
    """Whole processes, each from the same minimised start."""
    exact = published.problem4(1)[_MEAN].to_numpy()
    mesh = gs.Mesh(PROBLEM4.cells, PROBLEM4.cell_size)
    sim = gs.Simulation(mesh, gs.Material(MS, A, PROBLEM4.alpha), PROBLEM4.m or (1, 0, 0))
    sim.minimize()
    with tempfile.TemporaryDirectory() as folder:
        start = Path(folder, "start.ovf")
        gs.write_ovf(start, mesh, sim.m)
        ours = launch.ours("problem4", PROBLEM4, THREADS, str(start))
        error = np.abs(ours.pop("means") - exact).max()
        yield ours | {"seconds": ours["process_s"], "error": error}
        for program, flags in (("gspmag run", ["--no-pictures"]), ("gspmag run, pictures", [])):
            options = "--out", Path(folder, program), "--threads", THREADS, *flags
            _, seconds = launch.process("gspmag", "run", _from_file(start), *options)
            yield {"program": program, "seconds": seconds}
        if oommf.available():
            table = oommf.run(PROBLEM4._replace(B=PROBLEM4_FIELD), [5e-12] * 200, THREADS, start)
            yield {
                "program": "OOMMF",
                "seconds": table.process_s[0],
                "evaluations": table.evaluations.iloc[-1],
                "error": np.abs(table[_MEAN].to_numpy() - exact[1:]).max(),
            }


def scaling() -> Rows:
    for program, magnet in (("film", FILM), ("ten films", TEN_FILMS)):
        figures = launch.ours("run", magnet, THREADS, 40e-12)
        yield figures | {"program": program, "cells": math.prod(magnet.cells)}


def nanosecond() -> Rows:
    yield launch.ours("stability", FILM, THREADS, 1e-9)


def first_run(before: Path | None = None) -> Rows:
    """The whole of `gspmag run` on the example of problem 4: with no kernel compiled, and again."""
    for program, source in {"gspmag": None, **({"before": before} if before else {})}.items():
        with tempfile.TemporaryDirectory() as folder:
            cache, times = Path(folder, "kernels"), {}
            for column in ("seconds", "again_s"):
                options = EXAMPLES["sp4"], "--out", Path(folder, column), "--threads", THREADS
                _, times[column] = launch.process(
                    "gspmag", "run", *options, before=source, kernels=cache
                )
            if not any(path.is_file() for path in cache.rglob("*")):
                raise RuntimeError("the first run compiled nothing into NUMBA_CACHE_DIR")
        yield {"program": program, **times}


def measures(before: Path | None = None) -> dict[str, Callable[[], Rows]]:
    """`before` is the folder of an earlier gspmag, which then takes its turn in the runs."""
    named: dict[str, Callable[[], Rows]] = {
        "problem4": problem4,
        "first-run": partial(first_run, before),
        "scaling": scaling,
        "film-nanosecond": nanosecond,
        "film-stack": stack,
        "film-run-1": partial(run, "film", 1),
        **{name: partial(thermal, name) for name in THERMAL},
        **{name: partial(motion, name) for name in MOTIONS},
    }
    for name in CASES:
        named[f"{name}-run"] = partial(run, name, THREADS, before)
        named[f"{name}-minimise"] = partial(minimise, name)
        named[f"{name}-convolution"] = partial(convolution, name)
        named[f"{name}-magnum"] = partial(magnum, name)
        for threads in (1, THREADS):
            named[f"{name}-step-{threads}"] = partial(step, name, threads)
    return named


_ON_REQUEST = "-1", "-nanosecond", "-magnum", "layer-convolution", "cube-convolution"
DEFAULT = [name for name in measures() if not name.endswith(_ON_REQUEST)]
