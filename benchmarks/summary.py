"""The measurements as a table and as a plot. A ratio is formed within a repeat."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from benchmarks.cases import CASES

Line = tuple[str, Any, Any, Any, str]
_COLUMNS = "measure", "gspmag", "peer (OOMMF, unless named)", "ratio", "target"


def _shown(values: Any) -> str:
    """The median, and the range of the repeats where they differ."""
    if values is None or values.isna().all():
        return ""
    middle, low, high = (
        f"{v:.0f}" if v >= 999.5 or v == 0 else f"{v:.3g}" if v >= 1e-3 else f"{v:.1e}"
        for v in (values.median(), values.min(), values.max())
    )
    return middle if low == high else f"{middle} ({low} to {high})"


class Summary:
    def __init__(self, rows: pd.DataFrame) -> None:
        self._rows = rows

    def _get(self, measure: str, program: str, column: str = "seconds") -> pd.Series:
        own = self._rows[(self._rows.measure == measure) & (self._rows.program == program)]
        return own.set_index("repeat").reindex(columns=[column])[column]

    def _both(self, measure: str, column: str = "seconds") -> tuple[pd.Series, pd.Series]:
        return self._get(measure, "gspmag", column), self._get(measure, "OOMMF", column)

    def _case(self, name: str) -> Iterator[Line]:
        def target(text: str) -> str:
            return text if name == "film" else ""

        run, minimise = f"{name}-run", f"{name}-minimise"
        ours, theirs = self._both(run)
        title = f"{name}: {CASES[name].duration * 1e12:g} ps from stripes (s)"
        yield title, ours, theirs, theirs / ours, target("ratio ≥ 5")
        yield "… demag evaluations", *self._both(run, "evaluations"), None, ""
        gaps = pd.concat([np.subtract(*self._both(run, m)).abs() for m in ("mx", "my", "mz")])
        yield "… difference in mean m", gaps.groupby("repeat").max(), None, None, target("≤ 1e-3")
        yield "… set-up (s)", *self._both(run, "setup_s"), None, target("≤ 3")
        yield "… peak memory (MB)", self._get(run, "gspmag", "peak_MB"), None, None, target("≤ 700")
        ours, theirs = self._both(f"{run}-1")
        yield "… the same on 1 thread (s)", ours, theirs, theirs / ours, ""
        long_run = partial(self._get, f"{name}-nanosecond", "gspmag")
        yield f"{name}: 1 ns from stripes (s)", long_run(), None, None, ""
        yield (
            "… intervals of 5 ps in which the energy did not fall",
            long_run("rises"),
            None,
            None,
            "0",
        )
        ours, theirs = self._both(minimise)
        yield f"{name}: minimising (s)", ours, theirs, theirs / ours, target("ratio ≥ 5")
        yield "… demag evaluations", *self._both(minimise, "evaluations"), None, ""
        ours, theirs = self._both(minimise, "energy")
        yield "… relative difference in energy", (ours / theirs - 1).abs(), None, None, ""
        yield "… peak memory (MB)", self._both(minimise, "peak_MB")[0], None, None, target("≤ 700")
        ours, theirs = (1e3 * self._get(f"{name}-convolution", p) for p in ("gspmag", "scipy.fft"))
        yield f"{name}: one stray field, beside scipy.fft (ms)", ours, theirs, theirs / ours, ""
        for threads in (1, 2):
            step = f"{name}-step-{threads}"
            theirs = 1e3 * self._get(step, "OOMMF")
            for precision, most in (("double", 0.5), ("single", 0.3)):
                ours = 1e3 * self._get(step, f"gspmag, {precision}")
                title = (
                    f"{name}: step of B, {precision}, {threads} thread{'s' * (threads > 1)} (ms)"
                )
                yield title, ours, theirs, ours / theirs, target(f"ratio ≤ {most}")
            if len(theirs := 1e3 * self._get(step, "magnum.np")):
                ours = 1e3 * self._get(step, "gspmag, double")
                yield (
                    "… double, beside a field evaluation of magnum.np (ms)",
                    ours,
                    theirs,
                    ours / theirs,
                    "",
                )

    def _lines(self) -> Iterator[Line]:
        for name in CASES:
            yield from self._case(name)
        one, two = (1e3 * self._get("film-stack", p) for p in ("one material", "two materials"))
        title = "film: a substep of two materials with DMI, beside one material (ms)"
        yield title, two, one, two / one, "ratio ≤ 1.4"
        ours, theirs = self._both("problem4")
        yield "problem 4: a whole Python process (s)", ours, theirs, theirs / ours, "ratio ≥ 2"
        for program, title in (
            ("gspmag run", "… `gspmag run --no-pictures` (s)"),
            ("gspmag run, pictures", "… `gspmag run`, with its pictures (s)"),
        ):
            ours = self._get("problem4", program)
            yield title, ours, theirs, theirs / ours, ""
        yield "… demag evaluations", *self._both("problem4", "evaluations"), None, "≤ 1300"
        yield "… error in mean m", *self._both("problem4", "error"), None, "≤ 1e-5"
        for title, column, target in (
            ("ten times the film's cells: time per cell", "seconds", "ratio ≤ 1.5"),
            ("… memory per cell", "peak_MB", "ratio ≤ 1"),
            ("… without Python and its libraries", "arrays_MB", ""),
        ):
            small, large = (
                self._get("scaling", size, column) / self._get("scaling", size, "cells")
                for size in ("film", "ten films")
            )
            yield title, None, None, large / small, target

    def table(self) -> str:
        lines = [(title, *map(_shown, values), target) for title, *values, target in self._lines()]
        rows = [_COLUMNS, ("---",) * len(_COLUMNS), *(line for line in lines if any(line[1:4]))]
        return "".join(f"| {' | '.join(row)} |\n" for row in rows)

    def plot(self, path: Path) -> None:
        names = {"problem4": "standard problem 4, whole process"}
        for name, case in CASES.items():
            cells = " × ".join(map(str, case.magnet.cells))
            names |= {f"{name}-run": f"{cells}, dynamics", f"{name}-minimise": f"{cells}, minimum"}
        ratios = pd.DataFrame({t: np.divide(*self._both(m)[::-1]) for m, t in names.items()})
        ratios = ratios.dropna(axis=1, how="all")
        figure = Figure(figsize=(6.5, 2.7), layout="constrained")
        ax, middle = figure.subplots(), ratios.median()
        spread = [middle - ratios.min(), ratios.max() - middle]
        bars = ax.barh(ratios.columns, middle - 1, left=1, xerr=spread, color="#009E73")
        ax.bar_label(bars, [f"{value:.2g}" for value in middle], padding=4)
        ax.set_xscale("log")
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        ax.xaxis.set_major_formatter("{x:g}")
        ax.xaxis.set_minor_formatter(NullFormatter())
        ax.set_xlim(min(1, 0.9 * ratios.min(axis=None)), 1.5 * ratios.max(axis=None))
        ax.invert_yaxis()
        ax.set_xlabel("times as fast as OOMMF, on 2 threads")
        figure.savefig(path, dpi=130)
