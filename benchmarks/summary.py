"""Every figure of the measurements, as a long table. A ratio is formed within a repeat."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from benchmarks.cases import CASES, MOTIONS, SIZES, SMALL
from benchmarks.line import Line, Lines, markdown, shown

TIME, BEFORE, GAP, MEMORY = (
    "time (s)",
    "time, beside before (s)",
    "difference in mean m",
    "peak memory (MB)",
)
AVX2, AVX2_BEFORE = "time with AVX2 alone (s)", "time with AVX2 alone, beside before (s)"
STEP = "step of B in {}, beside a field evaluation (ms)"
TIME_PER_CELL, MEMORY_PER_CELL = "time per cell (µs)", "memory per cell (bytes)"
AGAIN, NANOSECOND, SIMULATED = "time of the second run (s)", "time for 1 ns (s)", "simulated (ps)"
ERROR, SCRIPT_ERROR = "error in mean m", "error of the mumax3 script in mean m"
GRAINS = "a step with a thousand grains (ms)"
PROCESSES = {  # of problem 4
    "gspmag run": "time of `gspmag run --no-pictures` (s)",
    "gspmag run, pictures": "time of `gspmag run` (s)",
    "mumax3 script": "time of a mumax3 script (s)",
}
# How many times as fast as before each is to be.
GAINS = {
    **dict.fromkeys((*SMALL, "short-calls"), 3.0),
    "spin-warm": 10.0,
    **dict.fromkeys(("ring-down", "layer-minimise", "cube-minimise"), 1.5),
    **{f"{name}-run": 1.15 for name in CASES},
    "first-run": 1.0,
}
_EVALUATIONS = "demag evaluations"


class _Measure:
    def __init__(self, rows: pd.DataFrame, name: str) -> None:
        self.name, self._rows = name, rows[rows.measure == name]

    def get(self, program: str, column: str = "seconds") -> pd.Series:
        own = self._rows[self._rows.program == program]
        return own.set_index("repeat").reindex(columns=[column])[column]

    def both(self, column: str, peer: str = "OOMMF") -> tuple[pd.Series, pd.Series]:
        return self.get("gspmag", column), self.get(peer, column)

    def speed(
        self,
        figure: str = TIME,
        least: float | None = None,
        peer: str = "OOMMF",
        program: str = "gspmag",
    ) -> Line:
        ours, theirs = self.get(program), self.get(peer)
        return Line(self.name, figure, ours, theirs, theirs / ours, peer, least)

    def cost(self, figure: str, program: str, peer: str, most: float | None = None) -> Line:
        ours, theirs = 1e3 * self.get(program), 1e3 * self.get(peer)
        return Line(self.name, figure, ours, theirs, ours / theirs, peer, most=most)

    def pair(
        self, figure: str, column: str, most: float | None = None, peer: str = "OOMMF"
    ) -> Line:
        return Line(self.name, figure, *self.both(column, peer), peer=peer, most=most)

    def gap(self, most: float | None = None) -> Line:
        gaps = pd.concat([np.subtract(*self.both(m)).abs() for m in ("mx", "my", "mz")])
        return Line(self.name, GAP, gaps.groupby("repeat").max(), most=most)

    def disagreement(self, figure: str, column: str) -> Line:
        return Line(self.name, figure, (np.divide(*self.both(column)) - 1).abs())


def _run(run: _Measure, duration: float) -> Iterator[Line]:
    yield run.speed()
    yield Line(run.name, SIMULATED, 0 * run.get("gspmag") + duration * 1e12)
    yield run.pair(_EVALUATIONS, "evaluations")
    yield run.gap(1e-3)
    yield run.pair("set-up (s)", "setup_s")
    yield run.pair(MEMORY, "peak_MB")


def _case(rows: pd.DataFrame, name: str) -> Iterator[Line]:
    yield from _run(_Measure(rows, f"{name}-run"), CASES[name].duration)
    run = _Measure(rows, f"{name}-run")
    yield run.speed(AVX2, program="gspmag, AVX2")
    if not run.get("before, AVX2").empty:
        yield run.speed(AVX2_BEFORE, GAINS[run.name], "before, AVX2", "gspmag, AVX2")
    yield _Measure(rows, f"{name}-run-1").speed()
    long_run = _Measure(rows, f"{name}-nanosecond")
    yield long_run.pair(TIME, "seconds")
    yield long_run.pair("intervals of 5 ps in which the energy did not fall", "rises", 0)
    minimise = _Measure(rows, f"{name}-minimise")
    yield minimise.speed()
    yield minimise.pair(_EVALUATIONS, "evaluations")
    yield minimise.disagreement("relative difference in energy", "energy")
    yield minimise.pair(MEMORY, "peak_MB")
    yield _Measure(rows, f"{name}-convolution").speed("one stray field (s)", peer="scipy.fft")
    for threads in (1, 2):
        step = _Measure(rows, f"{name}-step-{threads}")
        for precision in ("double", "single"):
            yield step.cost(STEP.format(precision), f"gspmag, {precision}", "OOMMF")
    yield _Measure(rows, f"{name}-magnum").cost(STEP.format("double"), "gspmag", "magnum.np")


def _size(run: _Measure) -> Iterator[Line]:
    """With noise the draws differ, so there the check is the change of energy."""
    ours, theirs = (1e-9 * run.get(p) / run.get(p, "simulated_s") for p in ("gspmag", "OOMMF"))
    yield Line(run.name, NANOSECOND, ours, theirs, theirs / ours)
    yield Line(run.name, SIMULATED, 1e12 * run.get("gspmag", "simulated_s"))
    yield run.pair(_EVALUATIONS, "evaluations")
    yield run.pair(MEMORY, "peak_MB")
    if SIZES[run.name].magnet.T:
        yield run.disagreement("relative difference in the change of energy", "energy_change")
    else:
        yield run.gap()


def _problem4(run: _Measure) -> Iterator[Line]:
    yield run.speed()
    for (program, figure), least in zip(PROCESSES.items(), (2, 1, None), strict=True):
        yield run.speed(figure, least, program=program)
    yield run.pair(_EVALUATIONS, "evaluations")
    yield run.pair(ERROR, "error", 1e-5)
    yield Line(run.name, SCRIPT_ERROR, run.get("mumax3 script", "error"))


def _scaling(run: _Measure) -> Iterator[Line]:
    for figure, column, most in (
        (TIME_PER_CELL, "seconds", 1.2),
        (MEMORY_PER_CELL, "peak_MB", 1.2),
        ("memory per cell, without Python and its libraries (bytes)", "arrays_MB", None),
    ):
        small, large = (
            1e6 * run.get(p, column) / run.get(p, "cells") for p in ("film", "ten films")
        )
        yield Line(run.name, figure, large, small, large / small, "the film", most=most)


def _all(rows: pd.DataFrame) -> Iterator[Line]:
    for name in CASES:
        yield from _case(rows, name)
    for name, motion in MOTIONS.items():
        yield from _run(_Measure(rows, name), motion.duration)
    for name in SIZES:
        yield from _size(_Measure(rows, name))
    yield from _problem4(_Measure(rows, "problem4"))
    yield from _scaling(_Measure(rows, "scaling"))
    yield _Measure(rows, "grains").cost(GRAINS, "a thousand grains", "two materials", 1.1)
    for task in ("run", "minimise"):
        peak = _Measure(rows, "film-memory").get(task, "peak_MB")
        yield Line("film-memory", f"{task}: {MEMORY}", peak, most=350)
    for name in (*SMALL, "short-calls", "ring-down", "first-run"):
        yield Line(name, TIME, _Measure(rows, name).get("gspmag"))
    yield Line("first-run", AGAIN, _Measure(rows, "first-run").get("gspmag", "again_s"))
    for name, least in GAINS.items():
        if not (run := _Measure(rows, name)).get("before").empty:
            yield run.speed(BEFORE, least, "before")


def lines(rows: pd.DataFrame) -> Lines:
    """Those that were measured."""
    cpus = rows.groupby("measure").cpu.first()
    return {
        (line.measure, line.figure): replace(line, cpu=cpus[line.measure])
        for line in _all(rows)
        if line.ours.notna().any()
    }


def frame(lines: Lines) -> pd.DataFrame:
    """For the manual, and so without targets and earlier commits."""

    def spread(name: str, values: pd.Series | None) -> dict[str, float]:
        figures = (
            values.agg(["median", "min", "max"])
            if values is not None and shown(values)
            else [np.nan] * 3
        )
        return dict(zip((f"{name}_median", f"{name}_low", f"{name}_high"), figures, strict=True))

    return pd.DataFrame(
        {
            "measure": line.measure,
            "figure": line.figure,
            **spread("gspmag", line.ours),
            "peer": line.peer if shown(line.theirs) else "",
            **spread("peer", line.theirs),
            **spread("ratio", line.ratio),
            "repeats": line.ours.count(),
            "cpu": line.cpu,
        }
        for line in lines.values()
        if not line.peer.startswith("before")
    )


def targets(lines: Lines) -> str:
    rows: list[tuple[str, ...]] = [("measure", "gspmag", "peer", "ratio", "target", "met")]
    for line in filter(lambda line: line.met, lines.values()):
        peer = shown(line.theirs) and f"{line.peer}: {shown(line.theirs)}"
        title = f"{line.measure}: {line.figure}"
        rows.append((title, shown(line.ours), peer, shown(line.ratio), line.target, line.met))
    return markdown(rows)
