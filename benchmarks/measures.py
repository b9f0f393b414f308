"""Each measure runs the programs one after the other, and yields a row for each."""

import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

import gspmag as gs
from benchmarks import oommf
from benchmarks.cases import CASES, MS, PROBLEM4, PROBLEM4_FIELD, TEN_FILMS, TORQUE, A, Magnet
from gspmag.cli.solving import EXAMPLES
from paper import published

Rows = Iterator[dict[str, Any]]
THREADS = 2
_MEAN = ["mx", "my", "mz"]
_INSTANT = 1e-16  # seconds: a first stage of about OOMMF's first step, which ends its set-up


def _process(*arguments: Any) -> tuple[str, float]:
    began = time.perf_counter()
    command = [sys.executable, "-m", *map(str, arguments)]
    ended = subprocess.run(command, capture_output=True, text=True)
    if ended.returncode:
        raise RuntimeError(f"{arguments[0]} failed:\n{ended.stderr}")
    return ended.stdout, time.perf_counter() - began


def _ours(task: str, magnet: Magnet, *arguments: Any) -> dict[str, Any]:
    output, seconds = _process("benchmarks.ours", task, json.dumps(magnet), json.dumps(arguments))
    return {"program": "gspmag", "process_s": seconds, **json.loads(output)}


def warm_up() -> None:
    """Compile, so that no measure includes it."""
    small = Magnet((100, 100, 2), m=(1, 0.1, 0), B=(0.5, 0, 0))
    for threads in (1, THREADS):
        _ours("step_of_b", small, threads, 1)
        _ours("run", small, threads, 1e-12)
        _ours("minimise", small, threads, TORQUE)


def run(name: str, threads: int = THREADS) -> Rows:
    case = CASES[name]
    yield _ours("run", case.magnet, threads, case.duration)
    if oommf.available():
        table = oommf.run(case.magnet, [_INSTANT, case.duration - _INSTANT], threads)
        yield {"program": "OOMMF", **oommf.between_stages(table)}


def minimise(name: str) -> Rows:
    magnet = CASES[name].near_saturation()
    yield _ours("minimise", magnet, THREADS, TORQUE)
    if oommf.available():
        yield {"program": "OOMMF", **oommf.between_stages(oommf.minimise(magnet, TORQUE, THREADS))}


def step(name: str, threads: int) -> Rows:
    """A step of Scheme B beside one field evaluation of each peer."""
    magnet = CASES[name].magnet
    times = _ours("step_of_b", magnet, threads, 20)
    for precision in ("double", "single"):
        yield {"program": f"gspmag, {precision}", "seconds": times[precision]}
    if oommf.available():
        figures = oommf.between_stages(oommf.run(magnet, [_INSTANT, 2e-13], threads))
        yield {"program": "OOMMF", "seconds": figures["seconds"] / figures["evaluations"]}
    if threads == THREADS and find_spec("magnumnp"):
        output, _ = _process("benchmarks.magnum", json.dumps(magnet), threads)
        yield {"program": "magnum.np", **json.loads(output.splitlines()[-1])}


def convolution(name: str) -> Rows:
    """Why gspmag has an FFT of its own."""
    output, _ = _process("benchmarks.library_fft", json.dumps(CASES[name].magnet), THREADS)
    for program, seconds in json.loads(output).items():
        yield {"program": program, "seconds": seconds}


def stack() -> Rows:
    """What constants by cell and a further term add to a substep on the film."""
    times = _ours("substeps", CASES["film"].magnet, THREADS)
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
        ours = _ours("problem4", PROBLEM4, THREADS, str(start))
        error = np.abs(ours.pop("means") - exact).max()
        yield ours | {"seconds": ours["process_s"], "error": error}
        for program, flags in (("gspmag run", ["--no-pictures"]), ("gspmag run, pictures", [])):
            options = "--out", Path(folder, program), "--threads", THREADS, *flags
            _, seconds = _process("gspmag", "run", _from_file(start), *options)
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
    for program, magnet in (("film", CASES["film"].magnet), ("ten films", TEN_FILMS)):
        figures = _ours("run", magnet, THREADS, 40e-12)
        yield figures | {"program": program, "cells": math.prod(magnet.cells)}


def nanosecond() -> Rows:
    yield _ours("stability", CASES["film"].magnet, THREADS, 1e-9)


MEASURES: dict[str, Callable[[], Rows]] = {
    "problem4": problem4,
    "scaling": scaling,
    "film-nanosecond": nanosecond,
    "film-stack": stack,
    "film-run-1": partial(run, "film", 1),
}
for _name in CASES:
    MEASURES[f"{_name}-run"] = partial(run, _name)
    MEASURES[f"{_name}-minimise"] = partial(minimise, _name)
    MEASURES[f"{_name}-convolution"] = partial(convolution, _name)
    for _threads in (1, THREADS):
        MEASURES[f"{_name}-step-{_threads}"] = partial(step, _name, _threads)
