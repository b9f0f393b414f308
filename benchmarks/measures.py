"""Each measure runs the programs one after the other, and yields a row for each."""

import json
import math
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import gspmag as gs
from benchmarks import cases, launch, magnets, oommf, processes
from benchmarks.cases import CASES, FILM, MOTIONS, SIZES, SMALL, THREADS, TORQUE, Magnet, Motion
from benchmarks.processes import Rows
from gspmag.kernels.register import REGISTER_BYTES

_INSTANT = 1e-16  # seconds: a first stage of about OOMMF's first step, which ends its set-up
_TRIAL = 2e-12  # seconds


def _oommf(magnet: Magnet, stages: list[float], threads: int, start: Path | None = None) -> Rows:
    """Times all but the first stage."""
    if oommf.available():
        table = oommf.run(magnet, stages, threads, start)
        yield {"program": "OOMMF", **oommf.between_stages(table)}


@dataclass(frozen=True)
class Measures:
    """`before` is the folder of an earlier gspmag, which then takes its turn too.

    A `trial` shrinks each magnet and each run. It shows that all works, and compiles the kernels.
    """

    before: Path | None = None
    trial: bool = False

    def _sized(self, magnet: Magnet, duration: float = 0.0) -> tuple[Magnet, float]:
        return (magnet.small(), min(duration, _TRIAL)) if self.trial else (magnet, duration)

    def _both(self, task: str, magnet: Magnet, *arguments: Any, avx2: bool = False) -> Rows:
        for before in dict.fromkeys((None, self.before)):
            yield launch.ours(task, magnet, *arguments, build=launch.Build(before, avx2))

    def size(self, name: str) -> Rows:
        magnet, span = self._sized(*SIZES[name][:2])
        yield launch.ours("steady", magnet, THREADS, span) | {"simulated_s": span}
        for row in _oommf(magnet, [span / 4, span], THREADS):
            yield row | {"simulated_s": span}

    def call(self, task: str, motion: Motion) -> Rows:
        magnet, duration = self._sized(motion.magnet, motion.duration)
        yield from self._both(task, magnet, THREADS, duration)

    def run(self, name: str, threads: int = THREADS) -> Rows:
        """A CPU that has AVX-512 also takes its turn without it."""
        magnet, duration = self._sized(CASES[name].magnet, CASES[name].duration)
        yield from self._both("run", magnet, threads, duration)
        if REGISTER_BYTES == 64 and threads == THREADS:
            for row in self._both("run", magnet, threads, duration, avx2=True):
                yield row | {"program": f"{row['program']}, AVX2"}
        yield from _oommf(magnet, [_INSTANT, duration - _INSTANT], threads)

    def motion(self, name: str) -> Rows:
        (magnet, duration), texture = self._sized(*MOTIONS[name][:2]), MOTIONS[name].texture
        with tempfile.TemporaryDirectory() as folder:
            start = Path(folder, "start.ovf") if texture else None
            if start:
                gs.write_ovf(start, *magnets.relaxed(magnet, texture))
            yield launch.ours("run", magnet, THREADS, duration, start and str(start))
            yield from _oommf(magnet, [_INSTANT, duration - _INSTANT], THREADS, start)

    def minimise(self, name: str) -> Rows:
        magnet, _ = self._sized(CASES[name].near_saturation())
        yield from self._both("minimise", magnet, THREADS, TORQUE)
        if oommf.available():
            table = oommf.minimise(magnet, TORQUE, THREADS)
            yield {"program": "OOMMF", **oommf.between_stages(table)}

    def memory(self) -> Rows:
        for task, magnet in (("run", FILM), ("minimise", CASES["film"].near_saturation())):
            yield {"program": task, **launch.memory(task, self._sized(magnet)[0], THREADS)}

    def scaling(self) -> Rows:
        for program, given in (("film", FILM), ("ten films", cases.TEN_FILMS)):
            magnet, duration = self._sized(given, 20e-12)
            figures = launch.ours("run", magnet, THREADS, duration)
            yield figures | {"program": program, "cells": math.prod(magnet.cells)}

    def grains(self) -> Rows:
        magnet, duration = self._sized(*cases.GRAINS[:2])
        times = launch.ours("grains", magnet, THREADS, duration)
        for program in ("two materials", "a thousand grains"):
            yield {"program": program, "seconds": times[program]}

    def nanosecond(self) -> Rows:
        magnet, duration = self._sized(FILM, 1e-9)
        yield launch.ours("stability", magnet, THREADS, duration)

    def step(self, name: str, threads: int) -> Rows:
        """A step of Scheme B beside one field evaluation of OOMMF."""
        magnet, _ = self._sized(CASES[name].magnet)
        times = launch.ours("step_of_b", magnet, threads, 20)
        for precision in ("double", "single"):
            yield {"program": f"gspmag, {precision}", "seconds": times[precision]}
        for row in _oommf(magnet, [_INSTANT, 2e-13], threads):
            yield {"program": "OOMMF", "seconds": row["seconds"] / row["evaluations"]}

    def magnum(self, name: str) -> Rows:
        """A step of Scheme B beside one field evaluation of magnum.np, where that is installed."""
        if find_spec("magnumnp"):
            magnet, _ = self._sized(CASES[name].magnet)
            seconds = launch.ours("step_of_b", magnet, THREADS, 20)["double"]
            yield {"program": "gspmag", "seconds": seconds}
            output, _ = launch.process("benchmarks.magnum", json.dumps(magnet), THREADS)
            yield {"program": "magnum.np", **json.loads(output.splitlines()[-1])}

    def convolution(self, name: str) -> Rows:
        """Why gspmag has an FFT of its own."""
        magnet, _ = self._sized(CASES[name].magnet)
        output, _ = launch.process("benchmarks.library_fft", json.dumps(magnet), THREADS)
        for program, seconds in json.loads(output).items():
            yield {"program": program, "seconds": seconds}

    def usual(self) -> dict[str, Callable[[], Rows]]:
        """All that the manual quotes, and all that has a target."""
        named: dict[str, Any] = {
            **{f"{name}-run": partial(self.run, name) for name in CASES},
            **{name: partial(self.size, name) for name in SIZES},
            "problem4": processes.problem4,
            "first-run": partial(processes.first_run, self.before),
            **{name: partial(self.call, "steady", motion) for name, motion in SMALL.items()},
            "short-calls": partial(self.call, "short_calls", cases.SHORT_CALLS),
            "ring-down": partial(self.call, "ring_down", cases.RING_DOWN),
            **{f"{name}-minimise": partial(self.minimise, name) for name in ("layer", "cube")},
            "film-memory": self.memory,
            "scaling": self.scaling,
            "grains": self.grains,
            **{name: partial(self.motion, name) for name in ("skyrmion", "problem5")},
        }
        return named

    def every(self) -> dict[str, Callable[[], Rows]]:
        named: dict[str, Any] = self.usual() | {
            "two-materials": partial(self.motion, "two-materials"),
            "film-minimise": partial(self.minimise, "film"),
            "film-run-1": partial(self.run, "film", 1),
            "film-nanosecond": self.nanosecond,
        }
        for name in CASES:
            named[f"{name}-convolution"] = partial(self.convolution, name)
            named[f"{name}-magnum"] = partial(self.magnum, name)
            for threads in (1, THREADS):
                named[f"{name}-step-{threads}"] = partial(self.step, name, threads)
        return named
