"""Every figure of the measurements, as a long table. A ratio is formed within a repeat."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from benchmarks.cases import CASES, MOTIONS, THERMAL, THERMAL_STEPS, WARM_FILM
from benchmarks.line import Line, Lines, markdown, shown

TIME, BEFORE, GAP, MEMORY = (
    "time (s)",
    "time, beside before (s)",
    "difference in mean m",
    "peak memory (MB)",
)
STEP = "step of B in {}, beside a field evaluation (ms)"
TIME_PER_CELL, MEMORY_PER_CELL = "time per cell (µs)", "memory per cell (bytes)"
AGAIN = "time of the second run (s)"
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

    def disagreement(self, figure: str, column: str) -> Line:
        return Line(self.name, figure, (np.divide(*self.both(column)) - 1).abs())


def _run(run: _Measure, duration: float, least: float | None) -> Iterator[Line]:
    film = run.name == "film-run"
    yield run.speed(least=least)
    if run.name.endswith("-run") and not run.get("before").empty:
        yield run.speed(BEFORE, 1.5, "before")
    yield Line(run.name, "simulated time (ps)", 0 * run.get("gspmag") + duration * 1e12)
    yield run.pair(_EVALUATIONS, "evaluations")
    gaps = pd.concat([np.subtract(*run.both(m)).abs() for m in ("mx", "my", "mz")])
    yield Line(run.name, GAP, gaps.groupby("repeat").max(), most=1e-3)
    yield run.pair("set-up (s)", "setup_s", 3 if film else None)
    yield run.pair(MEMORY, "peak_MB", 350 if film else None)


def _case(rows: pd.DataFrame, name: str) -> Iterator[Line]:
    film = name == "film"
    yield from _run(_Measure(rows, f"{name}-run"), CASES[name].duration, 12 if film else None)
    yield _Measure(rows, f"{name}-run-1").speed()
    long_run = _Measure(rows, f"{name}-nanosecond")
    yield long_run.pair(TIME, "seconds")
    yield long_run.pair("intervals of 5 ps in which the energy did not fall", "rises", 0)
    minimise = _Measure(rows, f"{name}-minimise")
    yield minimise.speed(least=5)
    yield minimise.pair(_EVALUATIONS, "evaluations")
    yield minimise.disagreement("relative difference in energy", "energy")
    yield minimise.pair(MEMORY, "peak_MB", 350 if film else None)
    yield _Measure(rows, f"{name}-convolution").speed("one stray field (s)", peer="scipy.fft")
    for threads, in_double in ((1, 0.5), (2, 0.35)):
        step = _Measure(rows, f"{name}-step-{threads}")
        for precision, most in (("double", in_double), ("single", 0.3)):
            program = f"gspmag, {precision}"
            yield step.cost(STEP.format(precision), program, "OOMMF", most if film else None)
    yield _Measure(rows, f"{name}-magnum").cost(STEP.format("double"), "gspmag", "magnum.np")


def _thermal(run: _Measure) -> Iterator[Line]:
    """OOMMF's time and evaluations are scaled up from its first steps."""
    name, step = THERMAL[run.name]
    yield replace(run.speed(), peer=f"{name}, from {THERMAL_STEPS} steps of {step * 1e15:g} fs")
    yield Line(run.name, "simulated time (ps)", 0 * run.get("gspmag") + WARM_FILM.duration * 1e12)
    yield run.pair(_EVALUATIONS, "evaluations")
    yield run.disagreement("relative difference in the change of energy", "energy_change")
    yield run.pair("set-up (s)", "setup_s")
    yield run.pair(MEMORY, "peak_MB")


def _problem4(run: _Measure) -> Iterator[Line]:
    yield run.speed(least=2)
    yield run.speed("time of `gspmag run --no-pictures` (s)", program="gspmag run")
    yield run.speed("time of `gspmag run` (s)", program="gspmag run, pictures")
    yield run.pair(_EVALUATIONS, "evaluations", 1300)
    yield run.pair("error in mean m", "error", 1e-5)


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
        yield from _run(_Measure(rows, name), motion.duration, 5)
    for name in THERMAL:
        yield from _thermal(_Measure(rows, name))
    figure = "a substep of two materials with DMI (ms)"
    yield _Measure(rows, "film-stack").cost(figure, "two materials", "one material", 1.4)
    yield from _problem4(_Measure(rows, "problem4"))
    yield from _scaling(_Measure(rows, "scaling"))
    first = _Measure(rows, "first-run")
    yield first.pair(TIME, "seconds", peer="before")
    if not first.get("before").empty:  # the target is a ratio, since the seconds depend on the CPU
        yield first.speed(BEFORE, 2, "before")
    yield first.pair(AGAIN, "again_s", peer="before")


def lines(rows: pd.DataFrame) -> Lines:
    """Those that were measured."""
    cpus = rows.groupby("measure").cpu.first()
    return {
        (line.measure, line.figure): replace(line, cpu=cpus[line.measure])
        for line in _all(rows)
        if line.ours.notna().any()
    }


def frame(lines: Lines) -> pd.DataFrame:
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
            "target": line.target,
            "met": line.met,
            "repeats": line.ours.count(),
            "cpu": line.cpu,
        }
        for line in lines.values()
    )


def table(lines: Lines) -> str:
    rows: list[tuple[str, ...]] = [("measure", "gspmag", "peer", "ratio", "target", "met")]
    for line in lines.values():
        peer = shown(line.theirs) and f"{line.peer}: {shown(line.theirs)}"
        title = f"{line.measure}: {line.figure}"
        rows.append((title, shown(line.ours), peer, shown(line.ratio), line.target, line.met))
    return markdown(rows)
